using System.Text.Json.Nodes;
using CsCheck;
using OpRisk.Copulas;
using OpRisk.Distributions;

namespace OpRisk.Tests.Copulas;

/// <summary>The non-parametric Pickands function and the two tests.</summary>
public class DependenceCheckTests
{
    public static TheoryData<string> Sets => [Cases.LossAlae, Cases.Danish];

    [Theory]
    [MemberData(nameof(Sets))]
    public void Pickands_estimates_match(string name)
    {
        (double[] x, double[] y) = Cases.Data(name);
        JsonNode expected = Cases.Reference[name]!["pickandsFunction"]!;
        foreach (JsonNode entry in expected.Entries())
        {
            var method = Enum.Parse<PickandsMethod>(entry["estimator"]!.ToString(), ignoreCase: true);
            PickandsCurve curve = new PickandsEstimator { Method = method, Replicates = 0 }.Estimate(x, y);
            foreach ((int i, double t) in expected.Numbers("t").Index())
            {
                curve.Points.Single(point => point.T == t).RawValue.Should().BeApproximately(entry.Numbers("raw")[i], 1e-12);
                curve.Pickands(t).Should().BeApproximately(entry.Numbers("convex")[i], 1e-12);
            }

            curve.UpperTailDependence.Should().BeApproximately(2 - (2 * entry.Numbers("convex")[2]), 1e-12);
            curve.Points.Should().OnlyContain(point => point.ConfidenceInterval == null);
        }
    }

    [Fact]
    public void Every_estimate_is_a_valid_Pickands_function() =>
        Gen.Select(Gen.Int[-30, 30], Gen.Int[5, 60], Gen.Int[3, 40], Gen.Int[0, 3]).ForAll(drawn =>
    {
        (int theta, int count, int size, int method) = drawn;
        (double[] x, double[] y) = Cases.Simulate(new FrankCopula(theta), count, seed: count);
        var points =
            new PickandsEstimator { Method = (PickandsMethod)method, GridSize = size, Replicates = 5 }.Estimate(x, y).Points;
        (points[0].Value, points[^1].Value).Should().Be((1.0, 1.0));
        points.Should().OnlyContain(
            p => p.Value >= Math.Max(p.T, 1 - p.T) - 1e-15 && p.Value <= 1 && p.ConfidenceInterval!.Value.Lower >= 0.5);
        for (int k = 2; k < size; k++)
            (points[k].Value + points[k - 2].Value - (2 * points[k - 1].Value)).Should().BeGreaterThan(-1e-15);
    });

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_bands_cover_the_true_function(bool knownMargins)
    {
        var truth = new GalambosCopula(1);
        var margin = new GevDistribution(0, 1, 0.2);
        var estimator = new PickandsEstimator { Replicates = 99, GridSize = 5, Confidence = 0.9 };
        int covered = Enumerable.Range(0, 200).Count(seed =>
        {
            (double[] x, double[] y) = Cases.Simulate(truth, 200, seed, margin);
            PickandsCurve curve = knownMargins ? estimator.Estimate(x, y, margin, margin) : estimator.Estimate(x, y);
            return curve.Points[2].ConfidenceInterval!.Value.Contains(truth.Pickands(0.5));
        });
        covered.Should().BeInRange(166, 193);
    }

    [Theory]
    [MemberData(nameof(Sets))]
    public void Goodness_of_fit_matches(string name)
    {
        (double[] x, double[] y) = Cases.Data(name);
        JsonNode expected = Cases.Reference[name]!["goodnessOfFit"]!;
        int replicates = (int)expected.Number("replicates");
        foreach (JsonNode entry in expected.Entries())
        {
            double? p = entry["pValue"]?.GetValue<double>();
            var result = new CopulaGoodnessOfFit { Replicates = p is null ? 1 : replicates }.Test(entry.Family(), x, y);
            result.Statistic.Should().BeRelativelyClose(entry.Number("statistic"), 1e-5);
            if (p is { } value)
                result.PValue.Should().BeApproximately(value, (3 * Math.Sqrt(value * (1 - value) / replicates)) + 0.01);
        }
    }

    [Theory]
    [InlineData("gaussian")]
    [InlineData("t")]
    public void Goodness_of_fit_tells_an_elliptical_copula_from_Clayton(string family)
    {
        var test = new CopulaGoodnessOfFit { Replicates = 49 };
        (double[] x, double[] y) = Cases.Simulate(Cases.Copula(family, -0.6), 300, seed: 1);
        test.Test(Cases.Family(family), x, y).PValue.Should().BeGreaterThan(0.05);
        (x, y) = Cases.Simulate(new ClaytonCopula(3), 300, seed: 1);
        test.Test(Cases.Family(family), x, y).PValue.Should().Be(0.01);
    }

    [Theory]
    [MemberData(nameof(Sets))]
    public void The_test_of_extreme_value_dependence_matches(string name)
    {
        (double[] x, double[] y) = Cases.Data(name);
        JsonNode expected = Cases.Reference[name]!["extremeValueTest"]!;
        var plain = new ExtremeValueDependenceTest { Replicates = 0 }.Test(x, y);
        plain.Statistic.Should().BeApproximately(expected.Number("statistic"), 1e-12);
        plain.StandardError.Should().BeApproximately(expected.Number("se"), 1e-12);
        plain.PValue.Should().BeApproximately(expected.Number("pValueUncorrected"), 1e-10);

        var corrected = new ExtremeValueDependenceTest().Test(x, y);
        corrected.TieBias.Should().BeApproximately(expected.Number("tieBias"), 6 * expected.Number("tieBiasSe"));
        corrected.PValue.Should().BeRelativelyClose(expected.Number("pValueCorrected"), 0.3);
    }

    [Theory]
    [InlineData("gumbel", 2, 0.02, 0.09)]
    [InlineData("galambos", 1, 0.02, 0.09)]
    [InlineData("frank", 3, 0.33, 0.5)]
    [InlineData("clayton", 1, 0.98, 1)]
    public void The_test_of_extreme_value_dependence_has_its_size_and_power(
        string family, double theta, double least, double most) =>
        Enumerable.Range(0, 500).Select(seed => Cases.Simulate(Cases.Copula(family, theta), 200, seed))
            .Average(pair => new ExtremeValueDependenceTest().Test(pair.X, pair.Y).PValue < 0.05 ? 1 : 0)
                .Should().BeInRange(least, most);
}
