using OpRisk;
using OpRisk.Copulas;
using OpRisk.Distributions;
using OpRisk.Extremes;
using OpRisk.Reporting;

namespace Papers;

/// <summary>GEV margins joined by extreme-value copulas, and the thesis' capital tables.</summary>
internal static class Oliveira
{
    private const double Level = 0.99;
    private static readonly CopulaFamily<ExtremeValueCopula>[] Families = [CopulaFamily.Gumbel, CopulaFamily.Galambos];

    public static void Walk(Page page)
    {
        page.Title("Oliveira (2012), on the Danish fire losses and the loss-ALAE claims");

        page.Section("GEV margins for the Danish monthly maxima");
        double[] building = MonthlyMaxima("building"), contents = MonthlyMaxima("contents");
        page.Table(
            "Losses | Location | Scale | Shape | 99% quantile", Margin("Building", building), Margin("Contents", contents));

        page.Section("Is the dependence of extreme-value type? (p-values)");
        double[] claims = PublicData.Numbers("loss-alae.csv", "loss"), expenses = PublicData.Numbers("loss-alae.csv", "alae");
        page.Table(
            "Pair | Extreme-value test | Gumbel fit",
            Tested("Danish maxima", building, contents),
            Tested("Loss and ALAE", claims, expenses));
        page.Say("The Danish maxima fail, so the estimators are shown on loss and ALAE.");
        page.Chart("ranks", Charts.RankScatter(claims, expenses, "Loss", "ALAE"));

        page.Section("Theta by every estimator (standard errors)");
        (string Name, ICopulaEstimator Estimator)[] estimators =
        [
            ("Kendall's tau", new KendallTauInversion()),
            ("Canonical likelihood", new CanonicalMaximumLikelihood()),
            ("Two steps, GEV margins", new TwoStepMaximumLikelihood()),
            ("Full likelihood, GEV margins", new FullMaximumLikelihood()),
            ("Above 100,000 and 25,000", new ThresholdMaximumLikelihood(100_000, 25_000)),
        ];
        page.Table(
            "Estimator | Gumbel | Galambos",
            estimators.Select(
                each =>
                    string.Join(
                        '|',
                        [
                            each.Name,
                            .. Families.Select(
                                family => Page.WithError(each.Estimator.Fit(family, claims, expenses).Parameter("Theta"))),
                        ])));
        page.Chart("pickands", Charts.Pickands(
            new PickandsEstimator().Estimate(claims, expenses),
            Families.Select(family => new CanonicalMaximumLikelihood().Fit(family, claims, expenses).Model)));

        AllCells(page);
        ThesisTables(page);
    }

    private static void AllCells(Page page)
    {
        page.Section("The thesis' two copulas on the monthly maxima of all three Danish cells (standard errors)");
        double[][] cells = [MonthlyMaxima("building"), MonthlyMaxima("contents"), MonthlyMaxima("profits")];
        var fitter = new MultivariateCopulaFitter();
        var gumbel = fitter.FitGumbel(cells);
        var galambos = fitter.FitGalambos(cells);
        var nested = fitter.FitNestedGumbel(cells, groups: [[1, 2]]);
        page.Table(
            "Copula | Theta | Upper tail dependence",
            Row("Gumbel", gumbel.Parameters[0], new GumbelCopula(gumbel.Model.Theta)),
            Row("Galambos", galambos.Parameters[0], galambos.Model.Pair()),
            Row("Nested Gumbel: contents with profits", nested.Parameters[1], nested.Model.Pair(1, 2)),
            Row("Nested Gumbel: building with either", nested.Parameters[0], nested.Model.Pair(0, 1)));
        foreach (ModelWarning warning in gumbel.Warnings.Concat(galambos.Warnings)) page.Say(warning.Message);

        static string Row(string name, ParameterEstimate theta, BivariateCopula pair) =>
            $"{name} | {Page.WithError(theta)} | {pair.UpperTailDependence:F3}";
    }

    /// <summary>The parameters are those of the thesis' Tables 8.2 and 8.3; the literal figures are as it prints them.</summary>
    private static void ThesisTables(Page page)
    {
        GevDistribution flt = new(1_697_430, 3_465_688, 0.83508), dnn = new(23_086.27, 30_610.8, 1.33843);
        BivariateModel gumbel = new(flt, dnn, new GumbelCopula(1.22781)), galambos = new(flt, dnn, new GalambosCopula(0.52906));

        page.Section("Table 8.4: VaR at 99%. The printed quantile formula has a misplaced bracket");
        page.Table(
            "Risk | Printed | Corrected",
            $"FLT | 195,019,843 | {flt.InverseCumulativeDistribution(Level):N0}",
            $"DNN | 10,800,162 | {dnn.InverseCumulativeDistribution(Level):N0}",
            $"Sum | 205,820,004 | {gumbel.ComonotonicValueAtRisk(Level):N0}");

        page.Section("Table 8.5: dependence. The first two rows are printed in each other's column");
        page.Table(
            "Figure | Gumbel, printed | Corrected | Galambos, printed | Corrected",
            Row("A(1/2)", 0.86513, 0.87932, copula => ((ExtremeValueCopula)copula).Pickands(0.5)),
            Row("Upper tail dependence", 0.26974, 0.24135, copula => copula.UpperTailDependence),
            Row("C(0.99, 0.99)", 0.98248, 0.98276, copula => copula.CumulativeDistribution(Level, Level)),
            Row("Joint survival", 0.00223, 0.00251, copula => copula.JointSurvival(Level, Level)),
            Row("Conditional exceedance", 0.24819, 0.27606, copula => copula.ConditionalExceedance(Level)));

        page.Section("Table 8.6: the thesis' \"copula VaR\" beside the true VaR of the sum");
        page.Table(
            "Copula | Printed | Corrected | True VaR | Printed is low by | True chance of passing it",
            Total("Gumbel", gumbel, 127_440_736),
            Total("Galambos", galambos, 129_200_666));
        page.Say(
            "The thesis' figure is the sum of the VaRs at a lower level, so it shows a saving for any copula. "
            + "The true VaR is above the sum of the VaRs.");

        string Row(string name, double first, double second, Func<BivariateCopula, double> figure) =>
            $"{name} | {first} | {figure(gumbel.Copula):F5} | {second} | {figure(galambos.Copula):F5}";
    }

    private static string Total(string name, BivariateModel model, double printed)
    {
        ThesisComparison figures = model.ReproduceThesisFigure(Level);
        return $"{name} | {printed:N0} | {figures.FigureNotForCapital:N0} | {figures.ValueAtRisk:N0} "
            + $"| {1 - (printed / figures.ValueAtRisk):0.0%} | {model.SurvivalOfSum(printed):0.00%}";
    }

    private static double[] MonthlyMaxima(string column) =>
        BlockMaxima.Of(PublicData.Dates("danish-fire.csv"), PublicData.Numbers("danish-fire.csv", column), BlockLength.Month)
            .ToArray();

    private static string Margin(string name, double[] maxima)
    {
        GevFit fit = new GevMaximumLikelihood().Fit(maxima);
        return string.Join('|', [name, .. fit.Parameters.Select(Page.WithError), $"{fit.ValueAtRisk(Level):F1}"]);
    }

    private static string Tested(string name, double[] x, double[] y) =>
        $"{name} | {new ExtremeValueDependenceTest().Test(x, y).PValue:F3} | "
        + $"{new CopulaGoodnessOfFit().Test(CopulaFamily.Gumbel, x, y).PValue:F3}";
}
