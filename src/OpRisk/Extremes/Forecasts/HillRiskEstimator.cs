using OpRisk.Numerics;

namespace OpRisk.Extremes;

/// <summary>
/// Weissman's quantile from Hill's estimate, the "non-parametric" method of Morita, Bueno and Pires. At a level below the tail it
/// gives the empirical measures, and says so.
/// </summary>
public sealed record HillRiskEstimator : IRiskEstimator, INestable<IRiskEstimator>
{
    /// <summary>How k is chosen; by default, <see cref="DanielssonDeVries"/>.</summary>
    public ITailIndexEstimator TailIndexEstimator
    {
        get;
        init => field = Guard.NotNull(value, nameof(TailIndexEstimator));
    } = new DanielssonDeVries();

    /// <inheritdoc cref="GpdRiskEstimator.RunLength"/>
    public int RunLength { get; init => field = Clusters.CheckRunLength(value); }

    /// <inheritdoc/>
    public RiskEstimate Estimate(ReadOnlySpan<double> losses, double level) => TryEstimate(losses, level).OrThrow();

    Outcome<RiskEstimate> IRiskEstimator.TryEstimate(ReadOnlySpan<double> losses, double level) =>
        TryEstimate(losses, level);

    private Outcome<RiskEstimate> TryEstimate(ReadOnlySpan<double> losses, double level)
    {
        Guard.Level(level);
        Guard.Sample(losses, 1);
        Outcome<TailIndex> tail = TailIndexEstimator.TryEstimate(losses);
        if (tail.IsRefused) return tail.Refusal;
        TailIndex index = tail.Value;
        if (RunLength > 0 && index.Gamma > 0) index = new(index, Clusters.ByRuns(losses, index.Threshold, RunLength));
        if (!TailLevel.IsInTail(level, index.K, index.SampleSize))
            return HistoricalRiskEstimator.Empirical(losses, level, null, index);
        double valueAtRisk = index.ValueAtRisk(level);
        return new RiskEstimate
        {
            Level = level,
            ValueAtRisk = valueAtRisk,
            ExpectedShortfall = index.ExpectedShortfall(level),
            StandardScore = LossSpread.Of(losses).Score(valueAtRisk),
            TailIndex = index,
            Warnings = index.Warnings,
        };
    }

    IRiskEstimator INestable<IRiskEstimator>.Within(Execution outer) =>
        TailIndexEstimator is INestable<ITailIndexEstimator> inner
            ? this with { TailIndexEstimator = inner.Within(outer) }
            : this;
}
