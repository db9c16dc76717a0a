using System.Buffers;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using OpRisk.Numerics;
using OpRisk.Numerics.Simd;

namespace OpRisk.Distributions.Stable;

/// <summary>
/// The stable log density at many points. In the coordinate t = ±ln(1 + |z|) it is smooth and nearly straight in the heavy tails,
/// so the points are split by t until one Chebyshev series serves each group, or the group is cheaper to evaluate exactly.
/// </summary>
internal readonly ref struct StableBatch(
    StableDistribution law, StandardStable standard, ReadOnlySpan<double> x, Span<double> destination)
{
    private const int Degree = 24;
    private const int MostSplits = 64;
    private const double Tolerance = 2e-12;

    // Points are taken in blocks, so that the scratch space does not grow with the batch.
    private const int BlockLength = 1 << 20;

    private static readonly double[] Cosines = [.. Enumerable.Range(0, 2 * Degree).Select(i => double.CosPi((double)i / Degree))];

    private readonly ReadOnlySpan<double> x = x;
    private readonly Span<double> destination = destination;

    public static void DensityLn(
        StableDistribution law, StandardStable standard, Coordinate coordinate, ReadOnlySpan<double> x, Span<double> destination)
    {
        if (double.IsNaN(TensorPrimitives.Sum(x)))
        {
            for (int i = 0; i < x.Length; i++)
            {
                if (double.IsNaN(x[i])) throw Guard.BadElement(nameof(x), i, x[i], "be a number");
            }
        }

        double[] coordinates = ArrayPool<double>.Shared.Rent(Math.Min(x.Length, BlockLength));
        int[] indices = ArrayPool<int>.Shared.Rent(Math.Min(x.Length, BlockLength));
        for (int start = 0, count; start < x.Length; start += count)
        {
            count = Math.Min(BlockLength, x.Length - start);
            Lanes.Map(x.Slice(start, count), coordinates, coordinate);
            for (int i = 0; i < count; i++) indices[i] = start + i;
            new StableBatch(law, standard, x, destination).Fill(
                coordinates.AsSpan(0, count), indices.AsSpan(0, count), splits: 0);
        }

        ArrayPool<double>.Shared.Return(coordinates);
        ArrayPool<int>.Shared.Return(indices);
    }

    /// <summary>Moves the points below a pivot to the front, without a branch, and counts them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Partition(Span<double> t, Span<int> indices, double pivot)
    {
        int count = 0;
        for (int i = 0; i < t.Length; i++)
        {
            double value = t[i];
            (t[i], t[count]) = (t[count], value);
            (indices[i], indices[count]) = (indices[count], indices[i]);
            count += value < pivot ? 1 : 0;
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(Span<double> t, Span<int> indices, int splits)
    {
        if (t.Length <= Degree || splits == MostSplits)
        {
            foreach (int i in indices) destination[i] = law.DensityLn(x[i]);
            return;
        }

        double low = TensorPrimitives.Min(t), high = TensorPrimitives.Max(t);
        if (low == high)
        {
            double tied = x[indices[0]], value = law.DensityLn(tied);
            foreach (int i in indices) destination[i] = x[i] == tied ? value : law.DensityLn(x[i]);
            return;
        }

        // The coordinate has a kink at 0, so no series spans it.
        bool spansZero = low < 0 && high >= 0;
        if (!spansZero && TryInterpolate(t, low, high))
        {
            for (int i = 0; i < t.Length; i++) destination[indices[i]] = t[i];
            return;
        }

        // Detail lies near 0, so a wide range is cut nearer to that end.
        double share = high - low < 3 ? 0.5 : low >= 0 ? 0.25 : 0.75;
        int below = Partition(t, indices, spansZero ? 0 : double.Lerp(low, high, share));
        Fill(t[..below], indices[..below], splits + 1);
        Fill(t[below..], indices[below..], splits + 1);
    }

    /// <summary>Replaces each coordinate with its log density, if one series is accurate over the whole range.</summary>
    private bool TryInterpolate(Span<double> t, double low, double high)
    {
        double middle = 0.5 * (low + high), radius = 0.5 * (high - low), least = double.PositiveInfinity;
        if (radius < 1e-300 || radius > 1 + Math.Min(Math.Abs(low), Math.Abs(high))) return false;
        Span<double> values = stackalloc double[Degree + 1], series = stackalloc double[Degree + 1];
        values[0] = StandardDensityLn(high);
        values[Degree] = StandardDensityLn(low);
        if (!double.IsFinite(values[0] + values[Degree])) return false;
        for (int j = 1; j < Degree; j++) values[j] = StandardDensityLn(middle + (radius * Cosines[j]));

        double scaleLn = Math.Log(law.Scale);
        foreach (double value in values) least = Math.Min(least, Math.Abs(value - scaleLn));
        for (int k = 0; k <= Degree; k++)
        {
            double sum = 0.5 * (values[0] + (k % 2 == 0 ? values[Degree] : -values[Degree]));
            for (int j = 1; j < Degree; j++) sum += values[j] * Cosines[j * k % Cosines.Length];
            series[k] = sum * (k is 0 or Degree ? 1.0 : 2.0) / Degree;
        }

        if (!(TensorPrimitives.SumOfMagnitudes<double>(series[^3..]) <= Tolerance * Math.Max(1, least))) return false;
        series[0] -= scaleLn;
        Lanes.Map(t, t, new ChebyshevSeries(series, middle, 1 / radius));
        return true;
    }

    private double StandardDensityLn(double t) => standard.FromOrigin(Math.CopySign(Accurate.ExpM1(Math.Abs(t)), t)).DensityLn;

    /// <summary>Gives t for z = (x − location)/scale + shift.</summary>
    public readonly struct Coordinate(double location, double scale, double shift) : ILaneFunction
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Apply<T>(T x)
            where T : struct, ILanes<T>
        {
            // An overflow gets a coordinate beyond every finite one, where no series is accepted.
            T z = ((x - T.Of(location)) / T.Of(scale)) + T.Of(shift), size = T.Abs(z);
            return T.Select(T.LessThan(size, T.Of(double.PositiveInfinity)), LaneMath.Log1P(size), T.Of(1000)) | (z & T.Of(-0.0));
        }
    }

    private readonly struct ChebyshevSeries : ILaneFunction
    {
        private readonly Coefficients coefficients;
        private readonly double middle;
        private readonly double inverseRadius;

        public ChebyshevSeries(ReadOnlySpan<double> series, double middle, double inverseRadius)
        {
            series.CopyTo(coefficients);
            (this.middle, this.inverseRadius) = (middle, inverseRadius);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Apply<T>(T x)
            where T : struct, ILanes<T>
        {
            // Clenshaw's recurrence.
            T unit = (x - T.Of(middle)) * T.Of(inverseRadius), twice = unit + unit, odd = T.Of(0), even = T.Of(0);
            for (int k = Degree; k > 0; k -= 2)
            {
                even = T.MultiplyAdd(twice, odd, T.Of(coefficients[k]) - even);
                odd = T.MultiplyAdd(twice, even, T.Of(coefficients[k - 1]) - odd);
            }

            return T.MultiplyAdd(unit, odd, T.Of(coefficients[0]) - even);
        }
    }

    [InlineArray(Degree + 1)]
    private struct Coefficients
    {
        private double first;
    }
}
