using System.Globalization;
using System.Text.Json.Nodes;
using OpRisk.Distributions;
using OpRisk.Extremes;

namespace OpRisk.Tests.Extremes;

[Trait("Category", "Kernel")]
public class LikelihoodReferenceTests
{
    [Theory]
    [InlineData(10)]
    [InlineData(20)]
    public void The_Gpd_fit_of_the_Danish_losses_matches_mpmath(int threshold)
    {
        JsonNode expected = TailData.Entry($"gpd-ml-danish-u{threshold}");
        GpdFit fit = new GpdMaximumLikelihood(threshold).Fit(TailData.Danish);

        (fit.Threshold, fit.Exceedances, fit.Observations)
            .Should().Be((threshold, (int)expected["exceedances"]!, (int)expected["n"]!));
        fit.LogLikelihood.Should().BeRelativelyClose(expected.Number("logLikelihood"), 1e-11);
        ParametersMatch(fit, expected);
        fit.Covariance![0][1].Should().BeRelativelyClose(expected.Number("scaleShapeCovariance"), 1e-9);
        foreach (string name in new[] { "0.99", "0.999" })
        {
            double level = double.Parse(name, CultureInfo.InvariantCulture);
            fit.ValueAtRisk(level).Should().BeRelativelyClose(expected["var"]!.Number(name), 1e-10);
            fit.ReturnLevel(1 / (1 - level)).Should().BeRelativelyClose(expected["var"]!.Number(name), 1e-10);
            fit.ExpectedShortfall(level).Should().BeRelativelyClose(expected["es"]!.Number(name), 1e-10);
        }

        fit.ShapeInterval().ShouldMatch(expected.Numbers("shapeInterval"), 1e-7);
        fit.ValueAtRiskInterval(0.99).ShouldMatch(expected.Numbers("var99Interval"), 1e-7);
        fit.ReturnLevelInterval(100).ShouldMatch(expected.Numbers("var99Interval"), 1e-7);
    }

    [Theory]
    [InlineData("port-pirie")]
    [InlineData("danish-monthly-total")]
    [InlineData("danish-monthly-building")]
    [InlineData("danish-monthly-contents")]
    public void The_Gev_fit_matches_mpmath(string name)
    {
        JsonNode expected = TailData.Entry($"gev-ml-{name}");
        GevFit fit = new GevMaximumLikelihood().Fit(TailData.Maxima(name));

        fit.SampleSize.Should().Be((int)expected["n"]!);
        fit.Warnings.Should().BeEmpty();
        fit.LogLikelihood.Should().BeRelativelyClose(expected.Number("logLikelihood"), 1e-11);
        ParametersMatch(fit, expected);
        fit.ValueAtRisk(0.99).Should().BeRelativelyClose(expected.Number("quantile99"), 1e-10);
        fit.ReturnLevel(100).Should().BeRelativelyClose(expected.Number("quantile99"), 1e-10);
        fit.ShapeInterval().ShouldMatch(expected.Numbers("shapeInterval"), 1e-7);
        fit.ValueAtRiskInterval(0.99).ShouldMatch(expected.Numbers("quantile99Interval"), 1e-7);
        fit.ReturnLevelInterval(100).ShouldMatch(expected.Numbers("quantile99Interval"), 1e-7);
    }

    [Theory]
    [InlineData("danish")]
    [InlineData("bmw")]
    public void The_stability_rule_matches_scipy(string name)
    {
        JsonNode expected = TailData.Entry($"stability-rule-{name}");
        ThresholdChoice choice = new StabilityRule().Choose(TailData.Losses(name));

        choice.Threshold.Should().Be(expected.Number("threshold"));
        choice.Fit.Exceedances.Should().Be((int)expected["exceedances"]!);
        choice.Candidates.Should().Equal(
            expected["candidates"]!.AsArray(),
            (ours, theirs) =>
                ours.Exceedances == (int)theirs!["exceedances"]! && Math.Abs(ours.Shape - theirs.Number("shape")) < 1e-5);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e3)]
    [InlineData(1e6)]
    public void The_Gev_fit_does_not_depend_on_the_currency_unit(double unit)
    {
        var law = new GevDistribution(10, 2, 0.5);
        double[] quantiles = [.. Enumerable.Range(0, 50).Select(i => unit * law.InverseCumulativeDistribution((i + 0.5) / 50))];
        GevDistribution model = new GevMaximumLikelihood().Fit(quantiles).Model;

        (model.Location / unit).Should().BeApproximately(9.9884, 5e-5);
        (model.Scale / unit).Should().BeApproximately(1.9652, 5e-5);
        model.Shape.Should().BeApproximately(0.50746, 5e-6);
    }

    private static void ParametersMatch<TModel>(FitResult<TModel> fit, JsonNode expected)
    {
        foreach (ParameterEstimate parameter in fit.Parameters)
        {
            string name = parameter.Name.ToLowerInvariant();
            parameter.Value.Should().BeRelativelyClose(expected.Number(name), 1e-10);
            parameter.StandardError!.Value.Should().BeRelativelyClose(expected.Number(name + "Se"), 1e-9);
        }
    }
}
