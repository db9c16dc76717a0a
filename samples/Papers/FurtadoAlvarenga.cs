using OpRisk.Capital;
using OpRisk.CharacteristicFunctions;
using OpRisk.Distributions;
using OpRisk.Optimization;
using OpRisk.Reporting;
using OpRisk.Statistics;

namespace Papers;

/// <summary>Stable and Gamma laws, fitted through the empirical characteristic function.</summary>
internal static class FurtadoAlvarenga
{
    public static void Walk(Page page)
    {
        double[] losses = PublicData.Numbers("danish-fire.csv", "total");
        var options = new ChartOptions { Unit = "million DKK" };
        page.Title("Furtado and Alvarenga (2008), on the Danish fire losses");

        page.Section("The losses, in million DKK");
        var summary = SampleSummary.Of(losses);
        page.Table(
            "n | Mean | Deviation | Median | Largest | Chebyshev bound at 99.9%",
            $"{summary.SampleSize} | {summary.Mean:F2} | {summary.StandardDeviation:F2} | {summary.Median:F2} | "
            + $"{summary.Maximum:F1} "
            + $"| {MomentBounds.Chebyshev(summary.Mean, summary.StandardDeviation, 0.999):F1}");
        page.Chart("histogram", Charts.Histogram(losses, options: options));

        page.Section("Unweighted fits to the characteristic function at t = 0.1 to 5, by both solvers");
        var grid = new EcfGrid(step: 0.1, count: 50);
        var stableFitter = new StableEcfFitter { Grid = grid, Weighting = EcfWeighting.None };
        var gammaFitter = new GammaEcfFitter { Grid = grid, Weighting = EcfWeighting.None };
        EcfFit<StableDistribution> stable = stableFitter.Fit(losses);
        EcfFit<GammaDistribution> gamma = gammaFitter.Fit(losses);
        page.Table(
            "Solver | Steps | Estimates (standard errors)",
            Solved("Levenberg-Marquardt", stable),
            Solved("Gauss-Newton", (stableFitter with { Solver = new GaussNewton() }).Fit(losses)),
            Solved("Levenberg-Marquardt", gamma),
            Solved("Gauss-Newton", (gammaFitter with { Solver = new GaussNewton() }).Fit(losses)));
        StableParameters press = stable.Model.ToParameters(StableForm.Press);
        page.Say($"In the paper's own form, the stable law has beta {press.Beta} and location {press.Location:F3}.");

        page.Section("The fit table");
        page.Table(
            "Law and part | DF model | DF error | SSE | MSE | R2 | Adjusted R2",
            Part("Stable, real", stable.Table.Real),
            Part("Stable, imaginary", stable.Table.Imaginary),
            Part("Gamma, real", gamma.Table.Real),
            Part("Gamma, imaginary", gamma.Table.Imaginary));
        page.Chart("characteristic-function", Charts.CharacteristicFunction(stable.Ecf, [stable.Model, gamma.Model], options));

        page.Section("Tests of fit, with p-values from 99 refits");
        var bootstrap = new GoodnessOfFitBootstrap { Replicates = 99 };
        page.Table(
            "Law | Kolmogorov-Smirnov | Cramer-von Mises | Anderson-Darling",
            Tested("Stable", bootstrap.Test(losses, stableFitter)),
            Tested("Gamma", bootstrap.Test(losses, gammaFitter)));

        page.Section("The tail check, which the paper lacks");
        page.Table(
            "Above | Observed | Stable expects | Gamma expects",
            stable.TailCheck.UpperTail.Zip(
                gamma.TailCheck.UpperTail, (s, g) => $"{s.Threshold:F1} | {s.Observed} | {s.Expected:G3} | {g.Expected:G3}"));
        page.Warnings("Stable", stable.Warnings);
        page.Warnings("Gamma", gamma.Warnings);
        page.Chart("stable-tail", Charts.Survival(losses, stable.Model, options));

        page.Section("One-year VaR at 99.9%");
        var frequency = new PoissonFrequency(losses.Length / 11.0);
        (string Name, IDistribution Law)[] severities =
        [
            ("Stable", new ClampedDistribution(stable.Model, lower: 0)),
            ("Gamma", gamma.Model),
            ("The losses, then a GPD tail", new SplicedSeverity().Fit(losses).Model),
        ];
        page.Table(
            "Severity | VaR",
            severities.Select(
                each => $"{each.Name} | {new FftAggregator().Aggregate(frequency, each.Law).ValueAtRisk(0.999):N0}"));
        page.Say($"The mean year cost {summary.Sum / 11:N0}. Both laws follow the body, and neither can be trusted for capital.");
    }

    private static string Solved<TModel>(string solver, EcfFit<TModel> fit) =>
        $"{solver} | {fit.Iterations} | "
        + $"{string.Join(", ", fit.Parameters.Select(parameter => $"{parameter.Name} {Page.WithError(parameter)}"))}";

    private static string Part(string name, EcfFitRow row) =>
        $"{name} | {row.ModelDegreesOfFreedom} | {row.ErrorDegreesOfFreedom} | {row.SumOfSquares:F4} | "
        + $"{row.MeanSquaredError:F6} | {row.RSquared:F4} | {row.AdjustedRSquared:F4}";

    private static string Tested(string name, GoodnessOfFitResult result) =>
        $"{name} | {Shown(result.KolmogorovSmirnov)} | {Shown(result.CramerVonMises)} | {Shown(result.AndersonDarling)}";

    private static string Shown(GoodnessOfFitTest test) => $"{test.Statistic:G4} (p {test.PValue:F2})";
}
