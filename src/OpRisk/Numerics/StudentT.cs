using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OpRisk.Numerics.Simd;

namespace OpRisk.Numerics;

/// <summary>
/// The standard Student distribution for one ν, the normal distribution included, without branches and accurate in relative terms
/// in the tail. P(T &gt; t) = (1 + t²/ν)^(−ν/2)·F(z), where z = t/√(1 + t²/ν) is bounded and F is so smooth that one polynomial,
/// fitted by the constructor, gives it to rounding.
/// </summary>
internal sealed class StudentT
{
    private const int Terms = 24;

    // From here on no digit of the distribution differs from the normal one.
    private const double NormalDegrees = 1e30;

    // Double-exponential nodes for the integral of e^(−q)·g(q) over q > 0, where g may be singular at 0.
    private static readonly (double Q, double Weight)[] Nodes =
    [
        .. from step in Enumerable.Range(-88, 165)
           let fall = Math.Exp(-step / 20.0)
           let q = Math.Exp((step / 20.0) - fall)
           select (q, Math.Exp(-q) * q * (1 + fall) / 20),
    ];

    private readonly double[] polynomial;
    private readonly double degrees;
    private readonly double knee;
    private readonly double stretch;
    private readonly double peak;

    public StudentT(double degreesOfFreedom)
    {
        degrees = Math.Min(degreesOfFreedom, NormalDegrees);
        // w = stretch·z/(z + knee) − 1 maps the range of z onto [−1, 1], and sends F's singularity at −√ν far away.
        knee = 1 / Math.Sqrt((1 / degrees) + 0.04);
        stretch = 2 * (1 + (knee / Math.Sqrt(degrees)));
        double[] decay = Array.ConvertAll(Nodes, node => -Accurate.ExpM1(-2 * node.Q / degrees));
        peak = 0.5 / FactorOverPeak(0, decay);
        polynomial = Chebyshev.Interpolate(Terms, w =>
        {
            double z = knee * (w + 1) / (stretch - w - 1);
            return peak * FactorOverPeak(z, decay) * (z + knee);
        });
    }

    public static StudentT Normal { get; } = new(NormalDegrees);

    public double DegreesOfFreedom => degrees;

    public bool IsNormal => degrees == NormalDegrees;

    /// <summary>The logarithm of the density at the centre of the spherical distribution in this many dimensions.</summary>
    public double PeakLn(int dimension)
    {
        double sum = dimension % 2 == 0 ? 0 : Math.Log(peak);
        for (int k = dimension % 2; k < dimension; k += 2) sum += Math.Log((1 + (k / degrees)) / Math.Tau);
        return sum;
    }

    /// <summary>ln(1 + t²/ν) for t = value·e^exponent, which need not fit in a double.</summary>
    public double Spread(double value, double exponent = 0)
    {
        double t = value == 0 ? 0 : value * Math.Exp(exponent);
        return Math.Abs(t) < 1e100
            ? Accurate.Log1P(t * t / degrees)
            : (2 * (Math.Log(Math.Abs(value)) + exponent)) - Math.Log(degrees);
    }

    /// <summary>ln P(T ≤ t) for t = value·e^exponent.</summary>
    public double CdfLn(double value, double exponent = 0)
    {
        double spread = Spread(value, exponent);
        double tailLn = Math.Log(Lanes1.Sum(TailFactor(Lanes1.Of(Bounded(spread))))) - (0.5 * degrees * spread);
        return value > 0 ? Accurate.LogOneMinusExp(tailLn) : tailLn;
    }

    /// <summary>|z| for a given <see cref="Spread"/>; |t| is this times e^(spread/2).</summary>
    public double Bounded(double spread) => Math.Sqrt(-degrees * Accurate.ExpM1(-spread));

    /// <summary>The <see cref="Spread"/> of the quantile whose tail, of at most a half, has this logarithm.</summary>
    public double SpreadAt(double tailLn) => Lanes1.Sum(SpreadAt(Lanes1.Of(tailLn)));

    /// <summary>
    /// Replaces values, of size up to 1e150, by their probabilities. Short passes pipeline better than one long one.
    /// </summary>
    /// <param name="values">A whole number of the widest registers.</param>
    /// <param name="scratch">At least as long.</param>
    public void Cdf(Span<double> values, Span<double> scratch)
    {
        Lanes.Map(values, scratch, new ExponentOfTail(this));
        Lanes.Map(values, values, new SignedFactor(this));
        var join = new Join(values, scratch[..values.Length]);
        Lanes.Run(ref join);
    }

    /// <summary>The quantiles at the probabilities e^(−x), for x of at least 1e-300.</summary>
    public void QuantilesAtExponents(ReadOnlySpan<double> x, Span<double> destination) =>
        Lanes.Map(x, destination, new Quantile(this));

    /// <summary>F(z), for z from 0 to √ν. For the normal distribution it is P(T &gt; z)·e^(z²/2).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T TailFactor<T>(T z)
        where T : struct, ILanes<T>
    {
        T reciprocal = T.Of(1) / (z + T.Of(knee));
        T w = T.MultiplyAdd(z * T.Of(stretch), reciprocal, T.Of(-1)), square = w * w;
        // Estrin's scheme, written out: a loop or one long chain would keep the next register from starting.
        ref double c = ref MemoryMarshal.GetArrayDataReference(polynomial);
        T fourth = square * square, eighth = fourth * fourth;
        T sum = T.MultiplyAdd(Cubic(ref c, 20, w, square), fourth, Cubic(ref c, 16, w, square));
        sum = T.MultiplyAdd(sum, eighth, T.MultiplyAdd(Cubic(ref c, 12, w, square), fourth, Cubic(ref c, 8, w, square)));
        sum = T.MultiplyAdd(sum, eighth, T.MultiplyAdd(Cubic(ref c, 4, w, square), fourth, Cubic(ref c, 0, w, square)));
        return sum * reciprocal;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Cubic<T>(ref double c, int first, T w, T square)
        where T : struct, ILanes<T> => T.MultiplyAdd(
            T.MultiplyAdd(T.Of(Unsafe.Add(ref c, first + 3)), w, T.Of(Unsafe.Add(ref c, first + 2))),
            square,
            T.MultiplyAdd(T.Of(Unsafe.Add(ref c, first + 1)), w, T.Of(Unsafe.Add(ref c, first))));

    /// <summary>
    /// Newton's method in r = √(ν·spread), in which the logarithm of the tail is nearly a parabola for every ν.
    /// </summary>
    [MethodImpl(Lanes.KernelOptions)]
    private T SpreadAt<T>(T tailLn)
        where T : struct, ILanes<T>
    {
        T nu = T.Of(degrees), least = T.Of(1e-100), slope = T.Of(1.6 * peak);
        T r = T.Max(T.Sqrt(T.Max(T.MultiplyAdd(slope, slope, T.Of(-2) * (tailLn + T.Of(Math.Log(2)))), least)) - slope, least);
        for (int i = 0; i < 4; i++)
        {
            T z = IsNormal ? r : T.Sqrt(-nu * LaneMath.ExpM1(-r * r / nu));
            T factor = TailFactor(z);
            T excess = LaneMath.Log(factor) - T.MultiplyAdd(T.Of(0.5) * r, r, tailLn);
            r = T.Max(r + (excess * factor * z / (T.Of(peak) * r)), least);
        }

        return r * r / nu;
    }

    private double FactorOverPeak(double z, double[] decay)
    {
        CompensatedSum sum = default;
        for (int i = 0; i < decay.Length; i++) sum.Add(Nodes[i].Weight / Math.Sqrt((z * z) + ((degrees - (z * z)) * decay[i])));
        return sum.Value;
    }

    private readonly struct ExponentOfTail(StudentT law) : ILaneFunction
    {
        private readonly double inverseDegrees = 1 / law.degrees;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Apply<T>(T x)
            where T : struct, ILanes<T> =>
            law.IsNormal ? T.Of(-0.5) * x * x : T.Of(-0.5 * law.degrees) * LaneMath.Log1P(x * x * T.Of(inverseDegrees));
    }

    private readonly struct SignedFactor(StudentT law) : ILaneFunction
    {
        private readonly double inverseDegrees = 1 / law.degrees;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Apply<T>(T x)
            where T : struct, ILanes<T> =>
            law.TailFactor(law.IsNormal ? T.Abs(x) : T.Abs(x) / T.Sqrt(T.MultiplyAdd(x * x, T.Of(inverseDegrees), T.Of(1))))
            | (x & T.Of(-0.0));
    }

    private readonly ref struct Join(Span<double> factors, Span<double> exponents) : IKernel
    {
        private readonly Span<double> factors = factors;
        private readonly Span<double> exponents = exponents;

        [MethodImpl(Lanes.KernelOptions)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            ref double values = ref MemoryMarshal.GetReference(factors);
            for (nint i = 0; i <= factors.Length - T.Count; i += T.Count)
            {
                T factor = T.Load(in values, i);
                T tail = T.Abs(factor) * LaneMath.Exp(T.Load(in MemoryMarshal.GetReference(exponents), i));
                T.Store(T.Select(T.LessThan(factor, T.Of(0)), tail, T.Of(1) - tail), ref values, i);
            }
        }
    }

    private readonly struct Quantile(StudentT law) : ILaneFunction
    {
        [MethodImpl(Lanes.KernelOptions)]
        public T Apply<T>(T x)
            where T : struct, ILanes<T>
        {
            T upper = T.LessThan(x, T.Of(Math.Log(2)));
            T spread = law.SpreadAt(T.Select(upper, LaneMath.Log(-LaneMath.ExpM1(-x)), -x));
            T size = T.Sqrt(T.Of(law.degrees) * (law.IsNormal ? spread : LaneMath.ExpM1(spread)));
            return T.Select(upper, size, -size);
        }
    }
}
