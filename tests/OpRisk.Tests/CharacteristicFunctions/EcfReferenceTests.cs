using System.Text.Json.Nodes;
using OpRisk.CharacteristicFunctions;
using OpRisk.Distributions;
using OpRisk.Optimization;
using static OpRisk.Tests.CharacteristicFunctions.EcfSamples;

namespace OpRisk.Tests.CharacteristicFunctions;

public class EcfReferenceTests(ITestOutputHelper output)
{
    private static readonly Dictionary<string, string> Names = new()
    {
        ["alpha"] = "Alpha",
        ["beta"] = "Beta",
        ["gamma"] = "Scale",
        ["delta0"] = "Location",
        ["shape"] = "Shape",
        ["scale"] = "Scale",
    };

    public static MatrixTheoryData<string, bool> Fits => new(
        [
            "danish-stable-ols", "danish-stable-gls", "danish-auto-stable-ols", "danish-auto-stable-gls", "danish-gamma-ols",
            "bmw-stable-ols", "bmw-stable-gls", "bmw-auto-stable-ols", "bmw-auto-stable-gls", "bmw-losses-gamma-ols",
        ],
        [false, true]);

    [Theory]
    [MemberData(nameof(Fits))]
    public void A_fit_matches_scipy_and_R(string id, bool gaussNewton)
    {
        JsonNode entry = Entry(id), shape = entry["grid"]!;
        double[] sample = id.StartsWith("danish", StringComparison.Ordinal) ? Danish
            : id.Contains("losses", StringComparison.Ordinal) ? [.. Bmw.Where(x => x < 0).Select(x => -x)]
            : Bmw;
        EcfGrid? grid = shape["automatic"] is null ? new(shape.Number("step"), (int)shape.Number("count")) : null;
        EcfWeighting weighting = id.EndsWith("gls", StringComparison.Ordinal) ? EcfWeighting.Gls : EcfWeighting.None;
        ILeastSquaresSolver solver = gaussNewton ? new GaussNewton() : new LevenbergMarquardt();

        if (id.Contains("gamma", StringComparison.Ordinal))
            Check(new GammaEcfFitter { Grid = grid, Weighting = weighting, Solver = solver }.Fit(sample), entry);
        else Check(new StableEcfFitter { Grid = grid, Weighting = weighting, Solver = solver }.Fit(sample), entry);
    }

    [Fact]
    public void The_rows_reproduce_the_printed_tables()
    {
        foreach (JsonNode? printed in Entry("paper-fit-tables")["rows"]!.AsArray())
        {
            double sse = printed!.Number("sse"), model = printed!.Number("df_model");
            var row = new EcfFitRow
            {
                ModelDegreesOfFreedom = model,
                ErrorDegreesOfFreedom = 300 - model,
                SumOfSquares = sse,
                TotalSumOfSquares = sse / (1 - printed!.Number("r2")),
            };
            row.MeanSquaredError.Should().BeApproximately(printed!.Number("mse"), sse < 1 ? 1e-6 : 1e-4);
            row.RootMeanSquaredError.Should().BeApproximately(printed!.Number("rmse"), 1e-4);
            row.AdjustedRSquared.Should().BeApproximately(printed!.Number("adj_r2"), 1e-4);
        }
    }

    [Fact]
    public void The_papers_preset_recovers_the_papers_law_from_its_function()
    {
        var law = new StableDistribution(0.838855, -1, 532.3561, -1429.71, StableForm.Press);
        EcfGrid grid = StableEcfFitter.Paper.Grid!;
        var exact = new Ecf(grid, [.. grid.Points.Select(law.CharacteristicFunction)], 169_219);

        EcfFit<StableDistribution> fit = StableEcfFitter.Paper.Fit(exact, Draw(law, 20_000));

        fit.Converged.Should().BeTrue();
        fit.Start.Alpha.Should().BeApproximately(0.838855, 0.03);
        fit.Start.Location.Should().BeApproximately(628.306, 40);
        StableParameters press = fit.Model.ToParameters(StableForm.Press);
        new[] { press.Alpha / 0.838855, -press.Beta, press.Scale / 532.3561, press.Location / -1429.71 }
            .Should().OnlyContain(ratio => Math.Abs(ratio - 1) < 1e-6);
    }

    [Fact]
    public void The_Gamma_law_fitted_properly_to_the_papers_function_trails_by_far_less_than_printed()
    {
        var law = new StableDistribution(0.838855, 1, 532.3561, 628.3063526203);
        EcfGrid grid = GammaEcfFitter.Paper.Grid!;
        var standIn = new Ecf(grid, [.. grid.Points.Select(law.CharacteristicFunction)], 169_219);

        EcfFit<GammaDistribution> fit = (GammaEcfFitter.Paper with { Start = new(0.4372, 4351.8) }).Fit(standIn, Losses(1000));

        fit.Model.Shape.Should().BeApproximately(0.89, 0.005);
        fit.Model.Scale.Should().BeApproximately(1656, 0.5);
        fit.Table.Real.RSquared.Should().BeApproximately(0.977, 0.0005);
        fit.Table.Imaginary.RSquared.Should().BeApproximately(0.795, 0.0005);
    }

    private static void Check(EcfFitRow row, JsonNode entry, string part)
    {
        row.ModelDegreesOfFreedom.Should().Be(entry.Number("df_model"));
        row.ErrorDegreesOfFreedom.Should().Be(entry.Number("df_error"));
        row.SumOfSquares.Should().BeRelativelyClose(entry[part]!.Number("sse"), 1e-5);
        row.MeanSquaredError.Should().BeRelativelyClose(entry[part]!.Number("mse"), 1e-5);
        row.RSquared!.Value.Should().BeRelativelyClose(entry[part]!.Number("r2"), 1e-5);
        row.AdjustedRSquared!.Value.Should().BeRelativelyClose(entry[part]!.Number("adj_r2"), 1e-5);
    }

    private void Check<T>(EcfFit<T> fit, JsonNode entry)
    {
        fit.Converged.Should().BeTrue();
        fit.SampleSize.Should().Be((int)entry.Number("n"));
        fit.Warnings
            .Should().NotContain(warning => warning.Code == WarningCodes.OnBound || warning.Code == WarningCodes.UnsuitableGrid);
        if (entry["grid"]!["top"] is { } top) fit.Ecf.Grid.Points[^1].Should().BeRelativelyClose((double)top, 1e-9);
        double worst = 0, worstError = 0;
        foreach ((string key, JsonNode? value) in entry["parameters"]!.AsObject())
        {
            var property = typeof(T).GetProperty(Names[key])!;
            ParameterEstimate estimate = fit.Parameter(Names[key]);
            property.GetValue(fit.Model).Should().Be(estimate.Value);
            ((double)property.GetValue(fit.Start)!)
                .Should().BeRelativelyClose(entry["start"]!.Number(key), 1e-5, "of the start of {0}", key);
            estimate.Value.Should().BeRelativelyClose((double)value!, 1e-5, "of {0}", key);
            worst = Math.Max(worst, Math.Abs((estimate.Value / (double)value!) - 1));
            if (entry["sandwich_se"]![key] is not { } error)
            {
                estimate.StandardError.Should().BeNull();
                continue;
            }

            estimate.StandardError!.Value.Should().BeRelativelyClose((double)error, 1e-4, "of the error of {0}", key);
            worstError = Math.Max(worstError, Math.Abs((estimate.StandardError.Value / (double)error) - 1));
        }

        fit.Parameters.Where(estimate => estimate.StandardError is null).Select(estimate => estimate.Name)
            .Should().Equal(entry["at_bound"]!.AsArray().Select(key => Names[(string)key!]));
        fit.Objective.Should().BeRelativelyClose(entry.Number("objective"), 1e-8);
        Check(fit.Table.Real, entry, "real");
        Check(fit.Table.Imaginary, entry, "imag");
        output.WriteLine(
            $"{entry["id"]}: worst error {worst:G2}, in standard errors {worstError:G2}, {fit.Iterations} iterations");
    }
}
