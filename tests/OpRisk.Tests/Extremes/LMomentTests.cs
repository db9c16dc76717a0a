using System.Text.Json.Nodes;
using OpRisk.Distributions;
using OpRisk.Extremes;

namespace OpRisk.Tests.Extremes;

public class LMomentTests
{
    [Theory]
    [InlineData(10)]
    [InlineData(20)]
    public void The_Gpd_fit_matches_numpy_and_warns_of_a_heavy_tail(int threshold)
    {
        FitResult<GpdDistribution> fit = new GpdLMoments(threshold).Fit(TailData.Danish);

        Matches(fit.Parameters, TailData.Entry($"gpd-pwm-danish-u{threshold}"));
        fit.Model.Location.Should().Be(threshold);
        fit.Warnings.Codes().Should().Equal(WarningCodes.TooHeavyForLMoments);
    }

    [Theory]
    [InlineData("port-pirie")]
    [InlineData("danish-monthly-total")]
    [InlineData("danish-monthly-building")]
    [InlineData("danish-monthly-contents")]
    public void The_Gev_fit_matches_scipy(string name) =>
        Matches(new GevLMoments().Fit(TailData.Maxima(name)).Parameters, TailData.Entry($"gev-pwm-{name}"));

    [Fact]
    public void A_law_that_ends_short_of_the_data_is_flagged()
    {
        // λ₁ = 12 and λ₂ = 2, so ξ = −4 and σ = 60: the law ends at 15.
        FitResult<GpdDistribution> fit = new GpdLMoments(0).Fit([10, 10, 10, 10, 20]);

        fit.Model.InverseSurvival(0).Should().BeRelativelyClose(15, 1e-14);
        fit.Warnings.Codes().Should().Contain(WarningCodes.OutsideSupport);
    }

    [Theory]
    [InlineData(9)]
    [InlineData(-9)]
    public void A_single_value_apart_from_ties_fits_no_Gev(double apart) =>
        new GevLMoments().Invoking(e => e.Fit([1, 1, 1, 1, apart])).Should().Throw<ArgumentException>().WithMessage("*tied*");

    private static void Matches(IReadOnlyList<ParameterEstimate> parameters, JsonNode expected)
    {
        parameters.Should().NotBeEmpty();
        foreach (ParameterEstimate parameter in parameters)
            parameter.Value.Should().BeRelativelyClose(expected.Number(parameter.Name.ToLowerInvariant()), 1e-9);
    }
}
