using System.Buffers;

namespace OpRisk.Extremes.Resampling;

/// <summary>
/// What both bootstraps start from and end with: the sorted positive values, their logarithms, and the warnings so far.
/// </summary>
internal sealed class BootstrapSample : IDisposable
{
    private const int LeastPositive = 100;

    // Both are pooled: the page faults of fresh large arrays can cost more than all the resamples.
    private readonly double[] values;
    private readonly double[] logs;

    private BootstrapSample(double[] values, int count, int sampleSize)
    {
        (this.values, Count, SampleSize) = (values, count, sampleSize);
        logs = ArrayPool<double>.Shared.Rent(Count);
        LogExcesses.Logs(Descending, logs);
    }

    /// <summary>n, the number of all values.</summary>
    public int SampleSize { get; }

    /// <summary>m, the number of positive values.</summary>
    public int Count { get; }

    public ReadOnlySpan<double> Descending => values.AsSpan(0, Count);

    public List<ModelWarning> Warnings { get; } = [];

    public static Outcome<BootstrapSample> Of(ReadOnlySpan<double> sample, Execution execution)
    {
        double[] values = ArrayPool<double>.Shared.Rent(sample.Length);
        Refusal? refusal = Hill.SortPositive(sample, LeastPositive, values, execution, out int count);
        if (refusal is null && values[0] == values[count - 1])
        {
            string ties = Invariant($"all {count} positive values equal {values[0]}");
            refusal = new($"sample is constant: {ties}.", nameof(sample));
        }

        if (refusal is null) return new BootstrapSample(values, count, sample.Length);
        ArrayPool<double>.Shared.Return(values);
        return refusal;
    }

    public double Gamma(int k) => LogExcesses.Mean(logs, k);

    public OrderedResampler Resampler(int size, int replicates, long seed) =>
        new(logs.AsMemory(0, Count), size, replicates, seed);

    /// <summary>The nearest whole k from 2 to m − 1.</summary>
    public int Nearest(double k) => (int)Math.Clamp(Math.Floor(k + 0.5), 2, Count - 1);

    public void WarnIfClamped(double k)
    {
        if (Math.Abs(Nearest(k) - k) > 0.5)
            Warnings.Add(new(
                WarningCodes.KAtLimit, Invariant($"The bootstrap asks for k = {k:F0}, which was clamped to {Nearest(k)}.")));
    }

    public void WarnIfAtEnd(BootstrapCurve curve)
    {
        if (curve.BestK != curve.FirstK && curve.BestK != curve.LastK) return;
        Warnings.Add(new(
            WarningCodes.KAtLimit,
            Invariant($"In resamples of {curve.SubsampleSize}, the error is least at k = {curve.BestK}, ")
            + Invariant($"an end of the range {curve.FirstK} to {curve.LastK}.")));
    }

    public void Dispose()
    {
        ArrayPool<double>.Shared.Return(logs);
        ArrayPool<double>.Shared.Return(values);
    }
}
