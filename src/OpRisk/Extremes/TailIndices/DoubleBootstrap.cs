using OpRisk.Extremes.Resampling;
using OpRisk.Numerics;

namespace OpRisk.Extremes;

/// <summary>
/// The double bootstrap of Danielsson, de Haan, Peng and de Vries (2001). It needs no pilot: it finds the best k in resamples of
/// two sizes, n₁ and n₂ = n₁²/m, and extrapolates to the m positive values of the sample, of which it needs 100.
/// </summary>
public sealed record DoubleBootstrap : ITailIndexEstimator, INestable<ITailIndexEstimator>
{
    /// <summary>The number of resamples of each size, from 1 to 1,000,000; 500 by default.</summary>
    public int Replicates
    {
        get;
        init => field = Guard.InRange(value, 1, OrderedResampler.MaxReplicates, nameof(Replicates));
    } = 500;

    /// <summary>The larger size n₁, from √(10m) to m − 1; null, the default, takes ⌊m^0.9⌋.</summary>
    public int? SubsampleSize
    {
        get;
        init => field = value is { } size ? Guard.InRange(size, 10, int.MaxValue, nameof(SubsampleSize)) : null;
    }

    /// <summary>The seed of the resamples.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>Threads, cancellation and progress.</summary>
    public Execution Execution { get; init => field = Guard.NotNull(value, nameof(Execution)); } = Execution.Default;

    /// <inheritdoc cref="ITailIndexEstimator.Estimate"/>
    public BootstrapTailIndex Estimate(ReadOnlySpan<double> sample) => TryEstimate(sample).OrThrow();

    TailIndex ITailIndexEstimator.Estimate(ReadOnlySpan<double> sample) => Estimate(sample);

    Outcome<TailIndex> ITailIndexEstimator.TryEstimate(ReadOnlySpan<double> sample) =>
        TryEstimate(sample).Select<TailIndex>(index => index);

    ITailIndexEstimator INestable<ITailIndexEstimator>.Within(Execution outer) =>
        this with { Execution = outer.Nested() };

    internal Outcome<BootstrapTailIndex> TryEstimate(ReadOnlySpan<double> sample)
    {
        Outcome<BootstrapSample> sorted = BootstrapSample.Of(sample, Execution);
        if (sorted.IsRefused) return sorted.Refusal;
        using BootstrapSample data = sorted.Value;
        int m = data.Count;
        int n1 = SubsampleSize ?? (int)(Math.Pow(m, 0.9) + 1e-9);
        int leastSize = (int)Math.Ceiling(Math.Sqrt(10.0 * m));
        if (Refuse.UnlessInRange(n1, leastSize, m - 1, nameof(SubsampleSize)) is { } refusal) return refusal;
        int n2 = (int)((long)n1 * n1 / m);
        double firstShare = n1 / ((double)n1 + n2);
        BootstrapCurve first = Curve(data, n1, part: 1, Execution.Stage(0, firstShare));
        BootstrapCurve second = Curve(data, n2, part: 2, Execution.Stage(firstShare, 1));

        double k1 = first.BestK, k2 = Math.Clamp(second.BestK, k1 * n2 / n1, k1);
        if (k2 != second.BestK)
        {
            data.Warnings.Add(new(
                WarningCodes.SecondOrderUnresolved,
                Invariant($"The best k of the two sizes, {k1} and {second.BestK}, ")
                + Invariant($"fit no second-order term, so the second was clamped to {k2:F1}.")));
        }

        double kLn = Math.Log(k1), sizeLn = Math.Log(n1);
        double exact = k1 * k1 / k2 * Math.Pow(kLn / ((2 * sizeLn) - kLn), 2 * (sizeLn - kLn) / sizeLn);
        data.WarnIfClamped(exact);
        return new BootstrapTailIndex(data, data.Nearest(exact))
        {
            Curve = first,
            SecondCurve = second,
            SecondOrderRatio = kLn / (2 * (sizeLn - kLn)),
            Replicates = Replicates,
            Seed = Seed,
        };
    }

    private BootstrapCurve Curve(BootstrapSample data, int size, int part, Execution execution)
    {
        OrderedResampler resampler = data.Resampler(size, Replicates, RandomStream.DeriveSeed(Seed, part));
        double[] errors = resampler.Average(new MomentContrast(resampler.MaxK), execution);
        // At a tiny k, values that were drawn twice make the contrast small for no good reason.
        var curve = new BootstrapCurve(size, errors, Math.Max(2, (size / 50) + 1), resampler.MaxK);
        data.WarnIfAtEnd(curve);
        return curve;
    }
}
