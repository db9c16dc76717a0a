using OpRisk.Numerics;

namespace OpRisk.Extremes;

/// <summary>Takes a fixed share of the sample as its tail: the threshold is the (⌊share·n⌋ + 1)-th largest value.</summary>
public sealed record TopShareRule : IThresholdRule
{
    /// <summary>A rule that takes this share, strictly between 0 and 1.</summary>
    public TopShareRule(double share = 0.1) => Share = Guard.Level(share);

    /// <summary>The share of the sample in the tail. Ties at the threshold make the tail smaller.</summary>
    public double Share { get; init => field = Guard.Level(value, nameof(Share)); }

    /// <inheritdoc/>
    public ThresholdChoice Choose(ReadOnlySpan<double> sample) => TryChoose(sample).OrThrow();

    Outcome<ThresholdChoice> IThresholdRule.TryChoose(ReadOnlySpan<double> sample) => TryChoose(sample);

    internal Outcome<ThresholdChoice> TryChoose(ReadOnlySpan<double> sample)
    {
        if (Refuse.UnlessFinite(sample, 4) is { } refusal) return refusal;
        return new FixedThreshold(Ranked.Largest(sample, Count(Share, sample.Length) + 1)[^1]).TryChoose(sample);
    }

    /// <summary>⌊share·n⌋, unharmed by the rounding of a share such as 0.07, and below n.</summary>
    internal static int Count(double share, int observations) =>
        Math.Min((int)(share * observations * (1 + 1e-14)), observations - 1);
}
