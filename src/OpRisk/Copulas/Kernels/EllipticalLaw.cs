using System.Buffers;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OpRisk.Distributions;
using OpRisk.Numerics;
using OpRisk.Numerics.Simd;

namespace OpRisk.Copulas.Kernels;

/// <summary>
/// The density and the sampler of the t copula in any dimension; the Gaussian copula is its case of infinite ν.
/// </summary>
internal sealed class EllipticalLaw(Cholesky factor, StudentT margin)
{
    private const int RowsAtOnce = 4 * Lanes.Widest;
    private const int BlockValues = 2048;

    private readonly double constantLn =
        margin.PeakLn(factor.Lower.Length) - (factor.Lower.Length * margin.PeakLn(1)) - (0.5 * factor.DeterminantLn);

    private readonly GammaDistribution meanSquare = new(0.5 * margin.DegreesOfFreedom, 2 / margin.DegreesOfFreedom);

    private int Dimension => factor.Lower.Length;

    private double[][] Correlation => field ??= Array.ConvertAll(factor.Lower, row => Array.ConvertAll(factor.Lower, other =>
        row.Zip(other, (a, b) => a * b).Sum()));

    public static double CheckDegrees(double degreesOfFreedom) => Guard.InRange(degreesOfFreedom, 0.1, double.MaxValue);

    public double DensityLn(ReadOnlySpan<double> u)
    {
        UnitCube.CheckPoint(u, Dimension);
        Span<EllipticalScore> scores = stackalloc EllipticalScore[u.Length];
        for (int j = 0; j < u.Length; j++) scores[j] = EllipticalScore.Of(margin, Coordinate.Of(u[j]));
        return DensityLn(scores);
    }

    public double DensityLn(ReadOnlySpan<EllipticalScore> scores)
    {
        double widest = 0, spreads = 0, nu = margin.DegreesOfFreedom;
        foreach (EllipticalScore score in scores) (widest, spreads) = (Math.Max(widest, score.Spread), spreads + score.Spread);
        Span<double> scaled = stackalloc double[scores.Length];
        for (int j = 0; j < scaled.Length; j++) scaled[j] = scores[j].ScaledBy(widest);
        factor.Whiten(scaled);
        double jointSpread = margin.Spread(TensorPrimitives.Norm<double>(scaled), 0.5 * widest);
        return constantLn + (0.5 * (((nu + 1) * spreads) - ((nu + Dimension) * jointSpread)));
    }

    public void Samples(Random random, Span<double> destination, ReadOnlySpan<KnownCoordinate> known = default)
    {
        int d = Dimension, rows = UnitCube.CheckRows(random, destination, d);
        int blockRows = RowsAtOnce * Math.Max(1, BlockValues / (RowsAtOnce * d));
        double[] rented = ArrayPool<double>.Shared.Rent((2 * blockRows * d) + Lanes.Widest);
        Span<double> scratch = Aligned(rented);
        for (int start = 0; start < rows; start += blockRows)
        {
            // The block holds one coordinate after another, so that a register spans rows.
            int count = Math.Min(blockRows, rows - start), stride = (count + RowsAtOnce - 1) & -RowsAtOnce;
            Span<double> block = scratch[..(stride * d)], scales = scratch.Slice(stride * d, stride);
            Draw.Normal(random, block);
            DrawScales(random, scales);
            var mix = new Mix(factor.Lower, block, scales);
            Lanes.Run(ref mix);
            if (!known.IsEmpty) Condition(block, known.Slice(start, count), scales);
            margin.Cdf(block, scratch[block.Length..]);
            UnitCube.Inside(block);
            Transpose(block, stride, destination.Slice(start * d, count * d), d);
        }

        ArrayPool<double>.Shared.Return(rented);
    }

    /// <summary>The array from its first cache line on. Should the collector move it, only speed is lost.</summary>
    private static unsafe Span<double> Aligned(double[] array) =>
        array.AsSpan((int)(-(nint)Unsafe.AsPointer(ref array[0]) & 63) / sizeof(double));

    [MethodImpl(Lanes.KernelOptions)]
    private static void Transpose(ReadOnlySpan<double> block, int stride, Span<double> rows, int d)
    {
        for (int j = 0; j < d; j++)
        {
            ReadOnlySpan<double> column = block.Slice(j * stride, rows.Length / d);
            ref double first = ref rows[j];
            for (int i = 0; i < column.Length; i++) Unsafe.Add(ref first, (nint)i * d) = column[i];
        }
    }

    /// <summary>
    /// Moves each row's known coordinate from its score y to the score x of its value. What that coordinate leaves unexplained
    /// in the others is independent of it, but for a scale of √(ν + y²), which becomes √(ν + x²).
    /// </summary>
    [MethodImpl(Lanes.KernelOptions)]
    private void Condition(Span<double> block, ReadOnlySpan<KnownCoordinate> known, Span<double> scratch)
    {
        int stride = scratch.Length;
        Span<double> scores = scratch[..known.Length];
        for (int row = 0; row < known.Length; row++) scores[row] = -Math.Log(known[row].Value);
        margin.QuantilesAtExponents(scores, scores);
        for (int row = 0; row < known.Length; row++)
        {
            if (known[row].Index < 0) continue;
            double x = scores[row], y = block[(known[row].Index * stride) + row], nu = margin.DegreesOfFreedom;
            double scale = margin.IsNormal ? 1 : Math.Sqrt(nu + (x * x)) / Math.Sqrt(nu + (y * y));
            double[] correlations = Correlation[known[row].Index];
            for (int j = 0, at = row; j < correlations.Length; j++, at += stride)
                block[at] = (correlations[j] * x) + (scale * (block[at] - (correlations[j] * y)));
        }
    }

    /// <summary>√(ν/χ²) for each row.</summary>
    private void DrawScales(Random random, Span<double> scales)
    {
        if (margin.IsNormal)
        {
            scales.Fill(1);
            return;
        }

        meanSquare.Samples(random, scales);
        TensorPrimitives.Max(scales, 1e-290, scales);
        TensorPrimitives.ReciprocalSqrt<double>(scales, scales);
    }

    /// <summary>Multiplies each row by L and by its scale, in place, four registers of rows at a time.</summary>
    private readonly ref struct Mix(double[][] lower, Span<double> block, Span<double> scales) : IKernel
    {
        private readonly Span<double> block = block;
        private readonly Span<double> scales = scales;

        [MethodImpl(Lanes.KernelOptions)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            nint stride = scales.Length, width = T.Count;
            for (nint row = 0; row < stride; row += 4 * width)
            {
                ref double values = ref Unsafe.Add(ref MemoryMarshal.GetReference(block), row);
                ref double scale = ref Unsafe.Add(ref MemoryMarshal.GetReference(scales), row);
                // A coordinate needs only those before it, so the last goes first.
                for (int i = lower.Length - 1; i >= 0; i--)
                {
                    T a = T.Of(0), b = a, c = a, d = a;
                    nint at = 0;
                    foreach (double entry in lower[i])
                    {
                        T weight = T.Of(entry);
                        a = T.MultiplyAdd(weight, T.Load(in values, at), a);
                        b = T.MultiplyAdd(weight, T.Load(in values, at + width), b);
                        c = T.MultiplyAdd(weight, T.Load(in values, at + (2 * width)), c);
                        d = T.MultiplyAdd(weight, T.Load(in values, at + (3 * width)), d);
                        at += stride;
                    }

                    at -= stride;
                    T.Store(a * T.Load(in scale, 0), ref values, at);
                    T.Store(b * T.Load(in scale, width), ref values, at + width);
                    T.Store(c * T.Load(in scale, 2 * width), ref values, at + (2 * width));
                    T.Store(d * T.Load(in scale, 3 * width), ref values, at + (3 * width));
                }
            }
        }
    }
}
