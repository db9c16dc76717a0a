using OpRisk.Distributions;
using OpRisk.Extremes;

namespace OpRisk.Tests.Extremes;

public class BlockMaximaTests
{
    private static readonly DateOnly[] Dates =
        [new(2021, 4, 1), new(2020, 12, 31), new(2021, 3, 31), new(2021, 1, 1), new(2021, 4, 30)];
    private static readonly double[] Values = [4, -2, 9, 1, 3];

    [Fact]
    public void The_Danish_months_match_a_plain_grouping()
    {
        var maxima = BlockMaxima.Of(TestData.Dates("danish-fire.csv"), TailData.Danish, BlockLength.Month);

        maxima.ToArray().Should().Equal(TailData.Maxima("danish-monthly-total")).And.HaveCount(132);
        maxima.Blocks.Sum(block => block.Count).Should().Be(2167);
        maxima.Warnings.Should().BeEmpty();
    }

    [Theory]
    [InlineData(BlockLength.Month, new[] { -2.0, 1, 9, 4 }, 12, 1)]
    [InlineData(BlockLength.Quarter, new[] { -2.0, 9, 4 }, 10, 0)]
    [InlineData(BlockLength.Year, new[] { -2.0, 9 }, 1, 0)]
    public void Blocks_follow_the_calendar(BlockLength length, double[] expected, int firstMonth, int empty)
    {
        var maxima = BlockMaxima.Of(Dates, Values, length);

        maxima.ToArray().Should().Equal(expected);
        (maxima.Blocks[0].Start, maxima.EmptyBlocks.Count).Should().Be((new DateOnly(2020, firstMonth, 1), empty));
    }

    [Fact]
    public void Empty_blocks_are_reported_and_enter_the_quantile()
    {
        var maxima = BlockMaxima.Of(Dates, Values, BlockLength.Quarter, from: new(2020, 7, 1), to: new(2021, 9, 30));
        var law = new GevDistribution(5, 2, 0.3);

        maxima.EmptyBlocks.Should().Equal(new DateOnly(2020, 7, 1), new DateOnly(2021, 7, 1));
        maxima.Warnings.Codes().Should().Equal(WarningCodes.EmptyBlocks);
        maxima.ValueAtRisk(law, 0.94).Should().BeRelativelyClose(law.InverseCumulativeDistribution(0.9), 1e-13);
        maxima.ValueAtRisk(law, Math.Pow(0.94, 4), blocks: 4)
            .Should().BeRelativelyClose(law.InverseCumulativeDistribution(0.9), 1e-13);
        maxima.Invoking(m => m.ValueAtRisk(law, 0.3)).Should().Throw<ArgumentException>().WithMessage("level must be above 0.4*");
    }

    [Fact]
    public void A_date_outside_the_window_is_not_dropped_in_silence() =>
        FluentActions.Invoking(() => BlockMaxima.Of(Dates, Values, BlockLength.Month, from: new(2021, 1, 1)))
            .Should().Throw<ArgumentException>().WithMessage("dates[1] is 2020-12-31*");

    [Fact]
    public void The_whole_calendar_can_be_the_window() =>
        BlockMaxima.Of([DateOnly.MaxValue, DateOnly.MinValue], [1, 2], BlockLength.Month).Blocks.Should().HaveCount(9999 * 12);

    [Fact]
    public void Log_returns_keep_their_digits_and_their_range()
    {
        double[] returns = LogReturns.FromPrices([3, 3 + Math.ScaleB(3, -40), 1e-300, 1e300]);

        returns[0].Should().BeRelativelyClose(Math.ScaleB(1, -40) - Math.ScaleB(1, -81), 1e-15);
        returns[2].Should().BeRelativelyClose(600 * Math.Log(10), 1e-15);
        LogReturns.LossesFromPrices([100, 50]).Should().Equal(Math.Log(2));
        FluentActions.Invoking(() => LogReturns.FromPrices([1, 0]))
            .Should().Throw<ArgumentException>().WithMessage("prices[1] is 0*positive*");
    }
}
