using OpRisk.Extremes.Likelihood;
using OpRisk.Numerics;

namespace OpRisk.Extremes;

/// <summary>
/// The automatic threshold: the lowest candidate whose fitted shape agrees with the shape at every higher one. With k
/// and k′ &lt; k exceedances, they agree when |ξ(k) − ξ(k′)| ≤ tolerance·(1 + ξ(k))·√(1/k′ − 1/k).
/// </summary>
/// <remarks>
/// The rule is ours. It reads the parameter-stability plot as an analyst would, with the variance (1 + ξ)²/k of the
/// fitted shape for a yardstick, and it uses no random numbers, so a bootstrap can repeat it in every replicate.
/// </remarks>
public sealed record StabilityRule : IThresholdRule
{
    private static readonly IReadOnlyList<double> DefaultShares = [0.01, 0.02, 0.03, 0.05, 0.07, 0.10, 0.15, 0.20];

    /// <summary>
    /// The shares of the sample to try as the tail, each strictly between 0 and 1; by default eight, from 1% to 20%.
    /// </summary>
    public IReadOnlyList<double> Shares
    {
        get;
        init => field = Guard.NotNull(value, nameof(Shares)).Count is >= 1 and <= 1000
            ? [.. value.Select(share => Guard.Level(share, nameof(Shares))).Order()]
            : throw Guard.OutOfRange(nameof(Shares), value.Count, "have a count from 1 to 1,000");
    } = DefaultShares;

    /// <summary>A candidate with fewer exceedances is dropped; 25 by default, and at least 3.</summary>
    public int MinExceedances
    {
        get;
        init => field = Guard.InRange(value, 3, int.MaxValue, nameof(MinExceedances));
    } = TrustedSize.Severity;

    /// <summary>How many standard errors two shapes may differ by; 2 by default.</summary>
    public double Tolerance { get; init => field = Guard.Positive(value, nameof(Tolerance)); } = 2;

    /// <inheritdoc/>
    public ThresholdChoice Choose(ReadOnlySpan<double> sample) => TryChoose(sample).OrThrow();

    Outcome<ThresholdChoice> IThresholdRule.TryChoose(ReadOnlySpan<double> sample) => TryChoose(sample);

    /// <summary>Compares by value, lists included.</summary>
    public bool Equals(StabilityRule? other) => Structure.Equal(this, other);

    /// <inheritdoc/>
    public override int GetHashCode() => Structure.Hash(this);

    internal Outcome<ThresholdChoice> TryChoose(ReadOnlySpan<double> sample)
    {
        if (Refuse.UnlessFinite(sample, 1) is { } refusal) return refusal;
        double[] top = Ranked.Largest(sample, TopShareRule.Count(Shares[^1], sample.Length) + 1);
        List<ThresholdCandidate> candidates = [];
        int previous = 0;
        foreach (double share in Shares)
        {
            double threshold = top[TopShareRule.Count(share, sample.Length)];
            int k = Ranked.CountAbove(top, threshold);
            if (k < MinExceedances || k == previous || top[0] == top[k - 1]) continue;
            previous = k;
            Outcome<GpdFit> tail = GpdMaximumLikelihood.TryFit(top.AsMemory(0, k), threshold, sample.Length);
            if (tail.IsRefused) return tail.Refusal;
            GpdFit fit = tail.Value;
            if (fit.Model.Shape <= FitEvidence.RegularShape) continue;
            candidates.Add(new() { Fit = fit, IsStable = candidates.TrueForAll(higher => Agree(fit, higher.Fit)) });
        }

        if (candidates.FindLast(candidate => candidate.IsStable) is { } chosen)
            return new ThresholdChoice { Fit = chosen.Fit, Candidates = candidates };
        string searched = Invariant($"in the top {Shares[^1] * 100:G3}% of {sample.Length}");
        return new Refusal(
            $"sample has too few values in its tail for an automatic threshold: {searched}, "
            + Invariant($"no candidate has {MinExceedances} exceedances and a fitted shape above -0.5. ")
            + "Give an explicit threshold.",
            nameof(sample));
    }

    // The higher tail is part of the lower one, so the variance of the difference is the difference of the variances.
    private bool Agree(GpdFit lower, GpdFit higher) =>
        Math.Abs(lower.Model.Shape - higher.Model.Shape)
        <= Tolerance * (1 + lower.Model.Shape) * Math.Sqrt((1.0 / higher.Exceedances) - (1.0 / lower.Exceedances));
}
