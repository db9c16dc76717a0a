using System.Runtime.CompilerServices;
using OpRisk.Numerics.Simd;

namespace OpRisk.Capital;

/// <summary>
/// One family's binned likelihood on a grid of shapes and of medians m of ln(x/u). Entry [median, shape] of the results
/// is at median·shapes + shape; the lanes run across the shapes, whose number must be a multiple of the widest
/// register.
/// </summary>
/// <param name="threshold">The bins.</param>
/// <param name="positions">The shapes, as positions in (0, 1).</param>
/// <param name="medians">The values of m.</param>
/// <param name="logLikelihood">Receives the log-likelihood, less that of the bins' own rates.</param>
/// <param name="logHeaviness">Receives ln g.</param>
/// <param name="jacobian">Receives |∂ ln g/∂ position|.</param>
internal readonly ref struct TailLikelihood<TFamily>(
    TailThreshold threshold, ReadOnlySpan<double> positions, ReadOnlySpan<double> medians, Span<double> logLikelihood,
    Span<double> logHeaviness, Span<double> jacobian) : IKernel
    where TFamily : struct, ITailFamily
{
    // The step of the difference quotient for the Jacobian.
    private const double Nudge = 1e-5;

    // Keeps logarithms finite at points that the losses rule out.
    private const double Tiny = 1e-300;

    private readonly ReadOnlySpan<double> positions = positions;
    private readonly ReadOnlySpan<double> medians = medians;
    private readonly Span<double> logLikelihood = logLikelihood;
    private readonly Span<double> logHeaviness = logHeaviness;
    private readonly Span<double> jacobian = jacobian;

    [MethodImpl(Lanes.KernelOptions)]
    public void Run<T>()
        where T : struct, ILanes<T>
    {
        TailBin[] bins = threshold.Bins;
        Span<double> ends = stackalloc double[bins.Length];
        double best = 0;
        for (int i = 0; i < bins.Length; i++)
        {
            ends[i] = TailCurve<TFamily>.ToExcess(bins[i].End);
            best += bins[i].BestLogLikelihood;
        }

        for (int first = 0; first < positions.Length; first += T.Count)
        {
            T position = T.Load(in positions[first], 0);
            var shape = new ShapeLanes<T>(position, threshold.Above);
            var nudged = new ShapeLanes<T>(position + T.Of(Nudge), threshold.Above);
            for (int row = 0; row < medians.Length; row++)
            {
                int at = (row * positions.Length) + first;
                T median = T.Of(TailCurve<TFamily>.ToExcess(medians[row]));
                T heaviness = shape.LogHeaviness(median);
                T.Store(heaviness, ref logHeaviness[at], 0);
                T.Store(T.Abs(nudged.LogHeaviness(median) - heaviness) / T.Of(Nudge), ref jacobian[at], 0);
                T.Store(Binned(shape.Value, shape.Median / median, bins, ends) - T.Of(best), ref logLikelihood[at], 0);
            }
        }
    }

    /// <summary>A loss that reaches a bin passes it with probability exp(−the hazard across it).</summary>
    [MethodImpl(Lanes.KernelOptions)]
    private static T Binned<T>(T shape, T inverseScale, TailBin[] bins, ReadOnlySpan<double> ends)
        where T : struct, ILanes<T>
    {
        T sum = default;
        T before = TFamily.Hazard(shape, default);
        for (int i = 0; i < bins.Length; i++)
        {
            T hazard = TFamily.Hazard(shape, inverseScale * T.Of(ends[i]));
            T passLn = before - hazard;
            T stopLn = LaneMath.Log(T.Max(-LaneMath.ExpM1(passLn), T.Of(Tiny)));
            sum = T.MultiplyAdd(stopLn, T.Of(bins[i].Stopped), T.MultiplyAdd(passLn, T.Of(bins[i].Passed), sum));
            before = hazard;
        }

        return sum;
    }

    /// <summary>
    /// A register of shapes, with the excesses at unit scale that define the median and the heaviness.
    /// </summary>
    private readonly struct ShapeLanes<T>
        where T : struct, ILanes<T>
    {
        private readonly T near;
        private readonly T far;

        [MethodImpl(Lanes.KernelOptions)]
        public ShapeLanes(T position, double exceedances)
        {
            Value = TFamily.Shape(position);
            Median = TFamily.Excess(Value, T.Of(Math.Log(2)));
            near = TFamily.Excess(Value, T.Of(Math.Log(exceedances))) / Median;
            far = TFamily.Excess(Value, T.Of(Math.Log(exceedances) + HeavinessGrid.Reach)) / Median;
        }

        public T Value { get; }

        public T Median { get; }

        [MethodImpl(Lanes.KernelOptions)]
        public T LogHeaviness(T median)
        {
            T rise = median * (far - near);
            if (!TFamily.IsLogarithmic) rise = LaneMath.Log1P(rise / T.MultiplyAdd(median, near, T.Of(1)));
            return LaneMath.Log(T.Max(rise / T.Of(HeavinessGrid.Reach), T.Of(Tiny)));
        }
    }
}
