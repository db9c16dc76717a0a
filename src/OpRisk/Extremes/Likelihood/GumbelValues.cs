using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OpRisk.Numerics;
using OpRisk.Numerics.Simd;

namespace OpRisk.Extremes.Likelihood;

/// <summary>
/// The values v = ln(1 + θz)/t at one t, which are Gumbel if z is GEV, with their drifts dv/dt. It makes the two passes
/// over the data that <see cref="GevProfile"/> needs.
/// </summary>
internal sealed class GumbelValues(UnitSample sample)
{
    /// <summary>A t this small changes no digit, and spares the kernel a case for 0.</summary>
    private const double NearlyZero = 1e-100;

    /// <summary>A smaller weight counts for nothing, and would be slow if it were subnormal.</summary>
    private const double LeastWeightLn = -300;

    private readonly double[] values = new double[sample.Padded.Length];
    private readonly double[] drifts = new double[sample.Padded.Length];

    public double Sum { get; private set; }

    public double DriftSum { get; private set; }

    public void MoveTo(double t)
    {
        var kernel = new Transformation(sample.Padded, values, drifts, Math.Abs(t) < NearlyZero ? NearlyZero : t);
        Lanes.Run(ref kernel);
        (Sum, DriftSum) = (kernel.ValueSum, kernel.DriftSum);
    }

    public GumbelWeights Weigh(double beta)
    {
        var kernel = new Weighting(values, drifts, beta, padding: values.Length - sample.Count);
        Lanes.Run(ref kernel);
        return kernel.Result;
    }

    private ref struct Transformation(ReadOnlySpan<double> padded, double[] values, double[] drifts, double t) : IKernel
    {
        public double ValueSum;
        public double DriftSum;

        private readonly ReadOnlySpan<double> padded = padded;

        [MethodImpl(Lanes.KernelOptions)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            (double thetaValue, double kappaValue) = (Accurate.ExpM1(t), Math.Exp(t));
            ref double source = ref MemoryMarshal.GetReference(padded);
            ref double firstValue = ref values[0];
            ref double firstDrift = ref drifts[0];
            (T theta, T kappa, T inverseT) = (T.Of(thetaValue), T.Of(kappaValue), T.Of(1 / t));
            (T one, T valueSum, T driftSum) = (T.Of(1), T.Of(0), T.Of(0));
            for (nint i = 0; i < padded.Length; i += T.Count)
            {
                T z = T.Load(in source, i);
                T factor = (theta * z) + one;
                T inverse = one / factor;
                T lostInRounding = (theta * z) - (factor - one);
                T value = T.MultiplyAdd(lostInRounding, inverse, LaneMath.Log(factor)) * inverseT;
                T drift = ((kappa * z * inverse) - value) * inverseT;
                T.Store(value, ref firstValue, i);
                T.Store(drift, ref firstDrift, i);
                valueSum += value;
                driftSum += drift;
            }

            (ValueSum, DriftSum) = (T.Sum(valueSum), T.Sum(driftSum));
        }
    }

    private struct Weighting(double[] values, double[] drifts, double beta, int padding) : IKernel
    {
        public GumbelWeights Result;

        [MethodImpl(Lanes.KernelOptions)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            ref double firstValue = ref values[0];
            ref double firstDrift = ref drifts[0];
            T rate = T.Of(-beta);
            (T total, T first, T second, T moves, T mixed) = (T.Of(0), T.Of(0), T.Of(0), T.Of(0), T.Of(0));
            for (nint i = 0; i < values.Length; i += T.Count)
            {
                (T v, T drift) = (T.Load(in firstValue, i), T.Load(in firstDrift, i));
                T weight = LaneMath.Exp(T.Max(rate * v, T.Of(LeastWeightLn)));
                T weighted = weight * v;
                total += weight;
                first += weighted;
                second = T.MultiplyAdd(weighted, v, second);
                moves = T.MultiplyAdd(weight, drift, moves);
                mixed = T.MultiplyAdd(weighted, drift, mixed);
            }

            // Each padding zero added 1 to the total and nothing to the rest.
            double sum = T.Sum(total) - padding;
            (double mean, double meanDrift) = (T.Sum(first) / sum, T.Sum(moves) / sum);
            double variance = Math.Max(0, (T.Sum(second) / sum) - (mean * mean));
            Result = new(sum, mean, variance, meanDrift, (T.Sum(mixed) / sum) - (mean * meanDrift));
        }
    }
}

/// <summary>The sum of the weights e^(−βv), and the moments of v and of dv/dt under them.</summary>
internal readonly record struct GumbelWeights(
    double Total, double Mean, double Variance, double Drift, double DriftCovariance);
