using OpRisk.CharacteristicFunctions;
using OpRisk.Distributions;
using static OpRisk.Tests.CharacteristicFunctions.EcfSamples;

namespace OpRisk.Tests.CharacteristicFunctions;

public class TailCheckTests
{
    [Fact]
    public void The_papers_law_expects_559_losses_above_the_maximum_and_some_below_zero()
    {
        var law = new StableDistribution(0.838855, -1, 532.3561, -1429.71, StableForm.Press);
        var check = TailCheck.Of(law, [.. Losses(169_218), 315_392.83]);
        check.UpperTail[0].Expected.Should().BeRelativelyClose(169_219 * 0.0033004887518, 1e-9);
        check.BelowZero.Expected.Should().BeRelativelyClose(169_219 * 0.034227163023, 1e-9);
        check.Warnings.Select(warning => warning.Code).Should().Equal(WarningCodes.TailTooHeavy, WarningCodes.MassBelowZero);
        check.Warnings[0].Message.Should().Contain("expects 559 values above the sample's maximum of 315393");
        check.Warnings[1].Message.Should().Contain("3.42%");
    }

    [Fact]
    public void The_Danish_fits_miss_the_tail_on_opposite_sides()
    {
        Codes(new StableEcfFitter().Fit(Danish)).Should().BeEquivalentTo(WarningCodes.InfiniteMean, WarningCodes.TailTooHeavy);
        Codes(new GammaEcfFitter().Fit(Danish)).Should().Equal(WarningCodes.TailTooLight);
    }

    [Fact]
    public void A_true_law_is_rarely_accused()
    {
        var law = new StableDistribution(1.2, 0.5);
        Enumerable.Range(1, 500).Count(seed => TailCheck.Of(law, Draw(law, 1000, seed)).Warnings.Count > 0)
            .Should().BeLessThanOrEqualTo(5);
    }

    [Theory]
    [InlineData(6.8, null)] // no value above the maximum has probability exp(−6.8) = 0.0011
    [InlineData(7.0, WarningCodes.TailTooHeavy)]
    [InlineData(0.0011, null)]
    [InlineData(0.0009, WarningCodes.TailTooLight)]
    public void The_alarm_sounds_at_one_in_a_thousand(double expected, string? code)
    {
        double maximum = -Math.Log(expected / 50);
        var check = TailCheck.Of(new GammaDistribution(1, 1), [.. Enumerable.Range(1, 50).Select(i => maximum * i / 50)]);
        (check.Warnings.SingleOrDefault()?.Code).Should().Be(code);
    }

    [Fact]
    [Trait("Category", "Kernel")]
    public void Counts_are_strict_at_ties_and_at_zero()
    {
        double[] capped = [.. Bmw.Select(x => Math.Min(x, 0.05)), -0.0, -5e-324, 0.04];
        var check = TailCheck.Of(new StableDistribution(1.5, 0, 0.0075), capped);
        check.UpperTail.Should().HaveCount(3).And.OnlyContain(count => count.Observed == capped.Count(x => x > count.Threshold));
        check.BelowZero.Observed.Should().Be(2770);
    }

    // Above the 101st largest value each of these ratios is significant, so the factor of 2 decides.
    [Theory]
    [InlineData(1 / 2.2, WarningCodes.TailTooHeavy)]
    [InlineData(1 / 1.8, null)]
    [InlineData(1.8, null)]
    [InlineData(2.2, WarningCodes.TailTooLight)]
    public void A_count_within_a_factor_of_two_raises_no_alarm(double observedOverExpected, string? code)
    {
        double[] sample = [.. Enumerable.Range(0, 2000).Select(i => Math.Log(observedOverExpected * 2000 / (i + 0.5)))];
        (TailCheck.Of(new GammaDistribution(1, 1), sample).Warnings.SingleOrDefault()?.Code).Should().Be(code);
    }
}
