using OpRisk.Numerics;

namespace OpRisk.Extremes;

/// <summary>
/// Peaks over threshold, the "parametric" method of Morita, Bueno and Pires, with shape and scale from one GPD fit. At a level
/// below the tail it gives the empirical measures, and says so.
/// </summary>
public sealed record GpdRiskEstimator : IRiskEstimator
{
    /// <summary>How the threshold is chosen; by default, <see cref="StabilityRule"/>.</summary>
    public IThresholdRule ThresholdRule
    {
        get;
        init => field = Guard.NotNull(value, nameof(ThresholdRule));
    } = new StabilityRule();

    /// <summary>
    /// Above 0, the tail's shape is fitted to the peaks of the clusters that <see cref="Clusters"/> finds with this run length,
    /// and the losses must be in time order. By default 0, which fits every exceedance.
    /// </summary>
    public int RunLength { get; init => field = Clusters.CheckRunLength(value); }

    /// <inheritdoc/>
    public RiskEstimate Estimate(ReadOnlySpan<double> losses, double level) => TryEstimate(losses, level).OrThrow();

    Outcome<RiskEstimate> IRiskEstimator.TryEstimate(ReadOnlySpan<double> losses, double level) =>
        TryEstimate(losses, level);

    private Outcome<RiskEstimate> TryEstimate(ReadOnlySpan<double> losses, double level)
    {
        Guard.Level(level);
        Guard.Sample(losses, 1);
        Outcome<ThresholdChoice> tail = ThresholdRule.TryChoose(losses);
        if (tail.IsRefused) return tail.Refusal;
        ThresholdChoice choice = tail.Value;
        if (RunLength > 0)
        {
            Outcome<GpdFit> peaks = Clusters.ByRuns(losses, choice.Threshold, RunLength).TryFitPeaks();
            if (peaks.IsRefused) return peaks.Refusal;
            choice = new() { Fit = peaks.Value, Candidates = choice.Candidates };
        }

        if (!TailLevel.IsInTail(level, choice.Fit.Exceedances, choice.Fit.Observations))
            return HistoricalRiskEstimator.Empirical(losses, level, choice, null);
        double valueAtRisk = choice.Fit.ValueAtRisk(level);
        return new RiskEstimate
        {
            Level = level,
            ValueAtRisk = valueAtRisk,
            ExpectedShortfall = choice.Fit.ExpectedShortfall(level),
            StandardScore = LossSpread.Of(losses).Score(valueAtRisk),
            ThresholdChoice = choice,
            Warnings = choice.Warnings,
        };
    }
}
