using System.Numerics;
using System.Runtime.CompilerServices;
using OpRisk.Numerics.Simd;

namespace OpRisk.CharacteristicFunctions.Kernels;

/// <summary>
/// Turns binned moments into phase sums. With x·step = 2π(b + d)/L and ω = exp(2πi/L),
/// Σ exp(ik·step·x) = Σⱼ cⱼ(k) Σ_b ω^(kb) Mⱼ(b), where Mⱼ(b) sums dʲ over bin b and Σⱼ cⱼ(k)dʲ approximates ω^(kd).
/// </summary>
/// <remarks>
/// A library FFT would need the eight moments apart and would give all L frequencies. Here they share a register, and the table
/// is read as rows of 32 bins: an FFT runs down the columns, and the sum along a row is taken only for the wanted k.
/// </remarks>
internal sealed unsafe class BinnedTransform
{
    public const int Moments = 8;
    public const int RowSize = RowBins * Moments;

    private const int RowBins = 32;

    // The first half of a row serves as real parts and the second as imaginary parts, so one complex FFT does two real ones.
    private const int HalfRow = RowSize / 2;

    private readonly int rows;
    private readonly Complex[] rowTwiddles;
    private readonly Output[] outputs;

    /// <summary>
    /// For each point, the weights of the moments in the real part (even j) and then in the imaginary part (odd j).
    /// </summary>
    private readonly double[] weights;

    public BinnedTransform(double step, int[] multiples)
    {
        StepInTurns = Frequencies.InTurns(step);
        Bins = BinsFor(multiples[^1]);
        rows = Bins / RowBins;
        rowTwiddles = [.. Enumerable.Range(0, rows).Select(row => Root(row * RowBins))];
        outputs = Array.ConvertAll(multiples, k => new Output(RowOf(k), RowOf(-k), Root(k), Root(k * RowBins / 2)));
        weights = new double[2 * Moments * multiples.Length];
        for (int i = 0; i < multiples.Length; i++)
            WriteWeights(Math.PI * multiples[i] / Bins, weights.AsSpan(2 * Moments * i, 2 * Moments));
    }

    public (double High, double Low) StepInTurns { get; }

    /// <summary>L, a power of two.</summary>
    public int Bins { get; }

    /// <summary>With 19 bins for each multiple, the polynomial is within 1.2e-13 of ω^(kd).</summary>
    public static int BinsFor(int largestMultiple) =>
        (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(19 * largestMultiple, 1024));

    /// <summary>Writes the sums, and overwrites the table.</summary>
    public void Apply<T>(double* table, Span<Complex> sums)
        where T : struct, ILanes<T>
    {
        Fft<T>(table, rows);
        for (int i = 0; i < outputs.Length; i++) sums[i] = Combine<T>(table, in outputs[i], in weights[2 * Moments * i]);
    }

    /// <summary>
    /// The Taylor series of exp(izy) for y = 2d in [−1, 1], with its terms in y⁸ and y⁹ folded into lower ones by Chebyshev
    /// economisation, which makes it 128 times as accurate.
    /// </summary>
    private static void WriteWeights(double z, Span<double> weights)
    {
        ReadOnlySpan<double> folded =
            [-1 / 128.0, -9 / 256.0, 32 / 128.0, 120 / 256.0, -160 / 128.0, -432 / 256.0, 256 / 128.0, 576 / 256.0];
        Span<double> series = stackalloc double[Moments + 2];
        series[0] = 1;
        for (int j = 1; j < series.Length; j++) series[j] = series[j - 1] * z / (j % 2 == 0 ? -j : j);
        for (int j = 0; j < Moments; j++)
            weights[(j % 2 * Moments) + j] = (series[j] + (folded[j] * series[Moments + (j % 2)])) * (1 << j);
    }

    [MethodImpl(Lanes.KernelOptions)]
    private static Complex Combine<T>(double* table, in Output output, ref readonly double weights)
        where T : struct, ILanes<T>
    {
        Pair<T> root = new(output.Root), total = new(Complex.Zero);
        for (int lane = 0; lane < Moments; lane += T.Count)
        {
            // Horner's rule along the rows of k and −k, from which the transforms of the two real halves are then untangled.
            double* forward = table + (output.Row * RowSize) + lane, backward = table + (output.MirrorRow * RowSize) + lane;
            Pair<T> a = new(Complex.Zero), b = a;
            for (int column = HalfRow - Moments; column >= 0; column -= Moments)
            {
                a = Pair<T>.MultiplyAdd(a, root, Pair<T>.Load(forward + column));
                b = Pair<T>.MultiplyAdd(b, root, Pair<T>.Load(backward + column).Conjugate);
            }

            Pair<T> twice = Pair<T>.MultiplyAdd((b - a).TimesI, new(output.HalfRowRoot), a + b);
            total = Pair<T>.MultiplyAdd(twice, new(T.Load(in weights, lane), T.Load(in weights, Moments + lane)), total);
        }

        return new(T.Sum(total.Real) / 2, T.Sum(total.Imaginary) / 2);
    }

    /// <summary>
    /// In place, by decimation in frequency, two levels at a time and depth first; the rows end in bit-reversed order.
    /// </summary>
    [MethodImpl(Lanes.KernelOptions)]
    private void Fft<T>(double* first, int count)
        where T : struct, ILanes<T>
    {
        if (count == 2)
        {
            for (double* at = first; at < first + HalfRow; at += T.Count)
            {
                Pair<T> a = Pair<T>.Load(at), b = Pair<T>.Load(at + RowSize);
                (a + b).Store(at);
                (a - b).Store(at + RowSize);
            }

            return;
        }

        int quarter = count / 4, stride = rows / count;
        nint apart = quarter * RowSize;
        for (int row = 0; row < quarter; row++)
        {
            Pair<T> once = new(rowTwiddles[row * stride]), twice = new(rowTwiddles[2 * row * stride]);
            Pair<T> thrice = new(rowTwiddles[3 * row * stride]);
            for (double* at = first + (row * RowSize), end = at + HalfRow; at < end; at += T.Count)
            {
                Pair<T> a = Pair<T>.Load(at), b = Pair<T>.Load(at + apart);
                Pair<T> c = Pair<T>.Load(at + (2 * apart)), d = Pair<T>.Load(at + (3 * apart));
                Pair<T> evenSum = a + c, evenGap = a - c, oddSum = b + d, oddGap = (b - d).TimesI;
                (evenSum + oddSum).Store(at);
                ((evenSum - oddSum) * twice).Store(at + apart);
                ((evenGap + oddGap) * once).Store(at + (2 * apart));
                ((evenGap - oddGap) * thrice).Store(at + (3 * apart));
            }
        }

        for (int part = 0; part < 4 && quarter > 1; part++) Fft<T>(first + (part * apart), quarter);
    }

    private Complex Root(int power)
    {
        (double sin, double cos) = double.SinCosPi(2.0 * power / Bins);
        return new(cos, sin);
    }

    private int RowOf(int k)
    {
        int reversed = 0;
        for (int bit = 1; bit < rows; bit *= 2) reversed = (2 * reversed) + ((k & bit) == 0 ? 0 : 1);
        return reversed;
    }

    private readonly record struct Output(int Row, int MirrorRow, Complex Root, Complex HalfRowRoot);

    /// <summary>A register of complex numbers.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct Pair<T>(T real, T imaginary)
        where T : struct, ILanes<T>
    {
        public readonly T Real = real;
        public readonly T Imaginary = imaginary;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Pair(Complex value)
            : this(T.Of(value.Real), T.Of(value.Imaginary))
        {
        }

        public Pair<T> Conjugate { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => new(Real, -Imaginary); }

        public Pair<T> TimesI { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => new(-Imaginary, Real); }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Pair<T> operator +(Pair<T> a, Pair<T> b) => new(a.Real + b.Real, a.Imaginary + b.Imaginary);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Pair<T> operator -(Pair<T> a, Pair<T> b) => new(a.Real - b.Real, a.Imaginary - b.Imaginary);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Pair<T> operator *(Pair<T> a, Pair<T> b) =>
            new(
                T.MultiplyAdd(a.Real, b.Real, a.Imaginary * -b.Imaginary),
                T.MultiplyAdd(a.Real, b.Imaginary, a.Imaginary * b.Real));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Pair<T> MultiplyAdd(Pair<T> a, Pair<T> b, Pair<T> c) => new(
            T.MultiplyAdd(a.Real, b.Real, T.MultiplyAdd(a.Imaginary, -b.Imaginary, c.Real)),
            T.MultiplyAdd(a.Real, b.Imaginary, T.MultiplyAdd(a.Imaginary, b.Real, c.Imaginary)));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Pair<T> Load(double* at) => new(T.Load(in *at, 0), T.Load(in *at, HalfRow));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Store(double* at)
        {
            T.Store(Real, ref *at, 0);
            T.Store(Imaginary, ref *at, HalfRow);
        }
    }
}
