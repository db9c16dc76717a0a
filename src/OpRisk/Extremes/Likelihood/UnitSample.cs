using System.Buffers;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using OpRisk.Numerics.Simd;

namespace OpRisk.Extremes.Likelihood;

/// <summary>
/// A sample mapped onto [0, 1], so that no fit depends on the unit. It lives in a pooled buffer, padded with zeros.
/// </summary>
internal sealed class UnitSample : IDisposable
{
    private readonly double[] buffer;

    private UnitSample(ReadOnlySpan<double> sample, double origin, double largest)
    {
        (Count, Origin, Largest) = (sample.Length, origin, largest);
        buffer = ArrayPool<double>.Shared.Rent(Lanes.Padded(Count));
        Lanes.Map(sample, buffer, new Standardise(origin, Range));
        buffer.AsSpan(Count..Lanes.Padded(Count)).Clear();
    }

    public int Count { get; }

    public double Origin { get; }

    public double Largest { get; }

    public double Range => Largest - Origin;

    public ReadOnlySpan<double> Values => buffer.AsSpan(0, Count);

    public ReadOnlySpan<double> Padded => buffer.AsSpan(0, Lanes.Padded(Count));

    public bool MaximumIsRepeated => Values.Count(1.0) > 1;

    /// <summary>Maps <paramref name="origin"/>, which no value is below, to 0 and the largest value to 1.</summary>
    public static Outcome<UnitSample> Of(ReadOnlySpan<double> sample, double origin)
    {
        double largest = TensorPrimitives.Max(sample);
        if (largest - origin is >= 1e-300 and <= 1e305) return new UnitSample(sample, origin, largest);
        string found = Invariant($"The values run from {origin} to {largest}");
        return new Refusal($"{found}; a fit needs a range from 1e-300 to 1e305. Change the unit.", nameof(sample));
    }

    /// <summary>The log-likelihood in the data's own unit.</summary>
    public double InOwnUnit(double logLikelihood) => logLikelihood - (Count * Math.Log(Range));

    public void Dispose() => ArrayPool<double>.Shared.Return(buffer);

    private readonly struct Standardise(double origin, double range) : ILaneFunction
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Apply<T>(T x)
            where T : struct, ILanes<T> => (x - T.Of(origin)) / T.Of(range);
    }
}
