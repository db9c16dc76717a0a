using OpRisk.Extremes.Likelihood;
using OpRisk.Numerics;

namespace OpRisk.Extremes;

/// <summary>
/// The normal distribution with the losses' mean and standard deviation. It understates a heavy tail, and serves as a benchmark.
/// </summary>
public sealed record NormalRiskEstimator : IRiskEstimator
{
    /// <inheritdoc/>
    public RiskEstimate Estimate(ReadOnlySpan<double> losses, double level)
    {
        double score = StandardNormal.Quantile(Guard.Level(level));
        Guard.Sample(losses, 2);
        Guard.NotConstant(losses);
        var spread = LossSpread.Of(losses);
        List<ModelWarning> warnings = [];
        FitEvidence.AddSampleWarnings(warnings, losses.Length, "losses", repeatedMaximum: null);
        return new()
        {
            Level = level,
            ValueAtRisk = spread.AtScore(score),
            ExpectedShortfall = spread.AtScore(StandardNormal.Density(score) / (1 - level)),
            StandardScore = score,
            Warnings = warnings,
        };
    }
}
