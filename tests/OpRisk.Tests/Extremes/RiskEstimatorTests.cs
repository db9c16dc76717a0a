using OpRisk.Extremes;

namespace OpRisk.Tests.Extremes;

public class RiskEstimatorTests
{
    private static readonly double[] OneToThousand = [.. Enumerable.Range(1, 1000).Select(i => (double)i)];

    [Theory]
    [InlineData(1)]
    [InlineData(1e300)]
    [InlineData(1e-300)]
    public void The_normal_measures_match_their_closed_forms(double unit)
    {
        RiskEstimate risk = new NormalRiskEstimator().Estimate([-unit, unit, 3 * unit], 0.99);

        risk.ValueAtRisk.Should().BeRelativelyClose(unit * (1 + (2 * 2.3263478740408408)), 1e-14);
        risk.ExpectedShortfall.Should().BeRelativelyClose(unit * (1 + (2 * 2.665214220345808)), 1e-14);
        risk.Warnings.Codes().Should().Equal(WarningCodes.SmallSample);
    }

    [Theory]
    [InlineData(0.999, 999, 1000)]
    [InlineData(0.99, 990, 995.5)]
    [InlineData(0.9975, 998, 999.2)]
    [InlineData(1e-9, 1, 500.5000004995)]
    public void Historical_simulation_never_interpolates(double level, double valueAtRisk, double shortfall)
    {
        RiskEstimate risk = new HistoricalRiskEstimator().Estimate(OneToThousand, level);

        risk.ValueAtRisk.Should().Be(valueAtRisk);
        risk.ExpectedShortfall.Should().BeRelativelyClose(shortfall, 1e-13);
        risk.StandardScore!.Value.Should().BeRelativelyClose((valueAtRisk - 500.5) / Math.Sqrt(1000 * 1001 / 12.0), 1e-13);
        risk.Warnings.Should().BeEmpty();
    }

    [Fact]
    public void Historical_simulation_says_when_the_level_is_beyond_the_data()
    {
        RiskEstimate risk = new HistoricalRiskEstimator().Estimate([3, 3], 0.99);

        (risk.ValueAtRisk, risk.ExpectedShortfall, risk.StandardScore).Should().Be((3, 3, null));
        risk.Warnings.Codes().Should().Equal(WarningCodes.SmallSample);
    }

    [Fact]
    public void The_tail_methods_match_the_references()
    {
        RiskEstimate gpd = new GpdRiskEstimator { ThresholdRule = new FixedThreshold(10) }.Estimate(TailData.Danish, 0.999);
        RiskEstimate hill = new HillRiskEstimator { TailIndexEstimator = new FixedK(109) }.Estimate(TailData.Danish, 0.999);

        gpd.ValueAtRisk.Should().BeRelativelyClose(94.339350992, 1e-10);
        gpd.ExpectedShortfall.Should().BeRelativelyClose(191.535266232, 1e-10);
        hill.ValueAtRisk.Should().BeRelativelyClose(117.20421423, 1e-10);
        hill.ExpectedShortfall.Should().BeRelativelyClose(117.20421423 / (1 - 0.631218032931), 1e-10);
        new GpdRiskEstimator().Estimate(TailData.Danish, 0.999).ThresholdChoice!.Threshold.Should().Be(7.142857);
        new HillRiskEstimator().Estimate(TailData.Danish, 0.999).TailIndex.Should().BeOfType<BootstrapTailIndex>();
    }

    [Fact]
    public void Below_the_tail_both_methods_give_the_empirical_measures_and_say_so()
    {
        RiskEstimate empirical = new HistoricalRiskEstimator().Estimate(TailData.Danish, 0.9);
        foreach (IRiskEstimator estimator in
            new IRiskEstimator[] { new GpdRiskEstimator(), new HillRiskEstimator { TailIndexEstimator = new FixedK(100) } })
        {
            RiskEstimate risk = estimator.Estimate(TailData.Danish, 0.9);
            (risk.ValueAtRisk, risk.ExpectedShortfall).Should().Be((empirical.ValueAtRisk, empirical.ExpectedShortfall));
            risk.Warnings.Codes().Should().Equal(WarningCodes.LevelBelowTail);
        }
    }
}
