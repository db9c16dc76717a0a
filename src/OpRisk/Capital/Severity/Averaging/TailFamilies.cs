using System.Runtime.CompilerServices;
using OpRisk.Copulas.Kernels;
using OpRisk.Numerics.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace OpRisk.Capital;

/// <summary>
/// A family of tails above a threshold u, in which the excess is a scale times a function of the shape and of the
/// cumulative hazard h = −ln P(X &gt; x | X &gt; u).
/// </summary>
internal interface ITailFamily
{
    static abstract TailFamily Name { get; }

    /// <summary>Whether the excess is ln(x/u); otherwise it is x/u − 1.</summary>
    static abstract bool IsLogarithmic { get; }

    /// <summary>
    /// Maps (0, 1) onto the shapes, so that equal steps change the heaviness by roughly equal factors.
    /// </summary>
    static abstract T Shape<T>(T position)
        where T : struct, ILanes<T>;

    /// <summary>The excess at a cumulative hazard, for a scale of 1.</summary>
    static abstract T Excess<T>(T shape, T hazard)
        where T : struct, ILanes<T>;

    /// <summary>The inverse of <see cref="Excess"/>, up to a constant that depends on the shape.</summary>
    static abstract T Hazard<T>(T shape, T excess)
        where T : struct, ILanes<T>;
}

/// <summary>
/// The shape is the threshold's place in standard deviations: from −4 up to the Pareto limit at infinity.
/// </summary>
internal readonly struct LogNormalTail : ITailFamily
{
    // Halley's method cubes the error, so a step this small leaves about 1e-13.
    private const double LastStep = 5e-5;
    private const int MostSteps = 30;

    public static TailFamily Name => TailFamily.LogNormal;

    public static bool IsLogarithmic => true;

    [MethodImpl(AggressiveInlining)]
    public static T Shape<T>(T position)
        where T : struct, ILanes<T> => (T.Of(2) / T.Sqrt(position)) - (T.Of(6) * position);

    [MethodImpl(Lanes.KernelOptions)]
    public static T Excess<T>(T shape, T hazard)
        where T : struct, ILanes<T>
    {
        T target = hazard + Hazard(shape, default);

        // Above 0 the normal hazard is close to (z² + ln(4 + 2πz²))/2, and z² is about twice the hazard's excess over ln 2.
        T roughSquare = T.Max(T.Of(2) * (target - T.Of(Math.Log(2))), default);
        T correction = LaneMath.Log(T.MultiplyAdd(roughSquare, T.Of(Math.PI / 2), T.Of(1)));
        T z = T.Sqrt(T.Max(roughSquare - correction, default));
        for (int i = 0; i < MostSteps; i++)
        {
            T newton = (-NormalLanes.CdfLn(-z, out _, out T rate) - target) / rate;
            T step = newton / (T.Of(1) - (T.Of(0.5) * newton * (rate - z)));
            z -= step;
            if (T.MaskBits(T.LessThan(T.Of(LastStep), T.Abs(step))) == 0) break;
        }

        return z - shape;
    }

    [MethodImpl(AggressiveInlining)]
    public static T Hazard<T>(T shape, T excess)
        where T : struct, ILanes<T> => -NormalLanes.CdfLn(-(shape + excess), out _, out _);
}

/// <summary>
/// The shape is the whole Weibull distribution's hazard at the threshold: from 0.0005 up to the Pareto limit.
/// </summary>
internal readonly struct WeibullTail : ITailFamily
{
    // A position p maps to t = Flattest·(e^(Growth·p) − 1), which is the Weibull's shape times the median of ln(x/u). So t runs
    // from 0, the Pareto limit, to about 7, in steps that grow with it.
    private const double Flattest = 0.05;
    private const double Growth = 5;

    public static TailFamily Name => TailFamily.Weibull;

    public static bool IsLogarithmic => true;

    [MethodImpl(Lanes.KernelOptions)]
    public static T Shape<T>(T position)
        where T : struct, ILanes<T> =>
        T.Of(Math.Log(2)) / LaneMath.ExpM1(T.Of(Flattest) * LaneMath.ExpM1(T.Of(Growth) * position));

    [MethodImpl(Lanes.KernelOptions)]
    public static T Excess<T>(T shape, T hazard)
        where T : struct, ILanes<T> => LaneMath.Log1P(hazard / shape);

    // The cap keeps a hopeless point finite.
    [MethodImpl(AggressiveInlining)]
    public static T Hazard<T>(T shape, T excess)
        where T : struct, ILanes<T> => shape * LaneMath.ExpM1(T.Min(excess, T.Of(300)));
}

/// <summary>The shape is ξ, from 0 to 3. Lighter tails than the exponential are left to the Weibull.</summary>
internal readonly struct GpdTail : ITailFamily
{
    public static TailFamily Name => TailFamily.Gpd;

    public static bool IsLogarithmic => false;

    [MethodImpl(AggressiveInlining)]
    public static T Shape<T>(T position)
        where T : struct, ILanes<T> => position * T.MultiplyAdd(position * position, T.Of(2), T.Of(1));

    [MethodImpl(Lanes.KernelOptions)]
    public static T Excess<T>(T shape, T hazard)
        where T : struct, ILanes<T> => LaneMath.ExpM1(shape * hazard);

    [MethodImpl(AggressiveInlining)]
    public static T Hazard<T>(T shape, T excess)
        where T : struct, ILanes<T> => LaneMath.Log(T.Of(1) + excess) / shape;
}
