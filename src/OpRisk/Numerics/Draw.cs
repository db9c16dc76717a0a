using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OpRisk.Numerics.Simd;

namespace OpRisk.Numerics;

/// <summary>The basic random variates, singly and in bulk, from any generator. Bulk draws are vectorised.</summary>
internal static class Draw
{
    /// <summary>A uniform on the open interval (0, 1).</summary>
    public static double Uniform(Random random) => Math.Max(random.NextDouble(), 1.0 / (1L << 54));

    public static double Exponential(Random random) => -Math.Log(Uniform(random));

    public static double Normal(Random random) => Math.Sqrt(2 * Exponential(random)) * double.CosPi(2 * random.NextDouble());

    /// <summary>
    /// The logarithm of a Gamma(shape, 1) variate, by Marsaglia and Tsang. The variate itself underflows at small shapes.
    /// </summary>
    public static double GammaLn(Random random, double shape)
    {
        if (shape < 1) return GammaLn(random, shape + 1) - (Exponential(random) / shape);
        double d = shape - (1.0 / 3), c = 1 / (3 * Math.Sqrt(d));
        while (true)
        {
            double z = Normal(random), step = c * z;
            if (step <= -1) continue;
            double cubeLn = 3 * Accurate.Log1P(step);
            // At huge shapes the exact exponent cancels to noise; its series starts at the fourth power.
            double acceptLn = Math.Abs(step) < 1e-4
                ? -z * z * step * step / 12
                : (0.5 * z * z) + (d * (cubeLn - Accurate.ExpM1(cubeLn)));
            if (-Exponential(random) < acceptLn) return Math.Log(d) + cubeLn;
        }
    }

    public static void Uniform(Random random, Span<double> destination)
    {
        if (random is RandomStream stream) stream.FillUniform(destination);
        else foreach (ref double value in destination) value = Uniform(random);
    }

    public static void Exponential(Random random, Span<double> destination)
    {
        Uniform(random, destination);
        Lanes.Map(destination, destination, default(NegativeLog));
    }

    public static void Normal(Random random, Span<double> destination)
    {
        int paired = destination.Length & -(2 * Lanes.Widest);
        Uniform(random, destination[..paired]);
        var kernel = new BoxMuller(destination[..paired]);
        Lanes.Run(ref kernel);
        foreach (ref double value in destination[paired..]) value = Normal(random);
    }

    private readonly struct NegativeLog : ILaneFunction
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Apply<T>(T x)
            where T : struct, ILanes<T> => -LaneMath.Log(x);
    }

    /// <summary>Turns uniforms into normals in place: the first half gives the radii, the second the angles.</summary>
    private readonly ref struct BoxMuller(Span<double> values) : IKernel
    {
        private readonly Span<double> values = values;

        [MethodImpl(Lanes.KernelOptions)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            ref double first = ref MemoryMarshal.GetReference(values);
            nint half = values.Length / 2;
            for (nint i = 0; i < half; i += T.Count)
            {
                T radius = T.Sqrt(T.Of(-2) * LaneMath.Log(T.Load(in first, i)));
                LaneMath.SinCosTurns(T.Load(in first, half + i), out T sin, out T cos);
                T.Store(radius * cos, ref first, i);
                T.Store(radius * sin, ref first, half + i);
            }
        }
    }
}
