using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OpRisk.Numerics;
using OpRisk.Numerics.Simd;

namespace OpRisk.Extremes.Likelihood;

/// <summary>
/// The GEV likelihood as a Gumbel likelihood of v = ln(1 + θz)/t, which lies in [0, 1]. The Gumbel centre a has a closed form,
/// and the spread b is the single root of b − mean v + Σ v·e^(−v/b)/Σ e^(−v/b). One thread uses an instance at a time.
/// </summary>
internal sealed class GevProfile(UnitSample sample) : ShapeProfile
{
    /// <summary>Nearer to t = 0 than this, dv/dt cancels, so the slope is interpolated.</summary>
    private const double SlopeGap = 1e-5;

    private readonly double[] values = new double[sample.Padded.Length];
    private readonly double[] drifts = new double[sample.Padded.Length];
    private double valueSum;
    private double driftSum;
    private double spreadShare = 0.5;

    public override int Count => sample.Count;

    // Far past the gap between the two least values, a larger t only makes the least one an outlier, until the likelihood
    // diverges.
    public override double ScanEnd
    {
        get
        {
            double gap = 1;
            foreach (double z in sample.Values) gap = z > 0 && z < gap ? z : gap;
            return 40 - Math.Log(gap);
        }
    }

    public override ProfilePoint At(double t)
    {
        if (Math.Abs(t) >= SlopeGap) return Solve(t);
        double slope = double.Lerp(Solve(-SlopeGap).Slope, Solve(SlopeGap).Slope, 0.5 + (0.5 * t / SlopeGap));
        return Solve(t) with { Slope = slope };
    }

    public override double LogLikelihood(double t, double spread)
    {
        Transform(t);
        return Value(t, spread, Weigh(1 / spread).Total);
    }

    /// <summary>
    /// The log-likelihood maximised with one standardised quantile held fixed, given its Gumbel variate −ln(−ln level).
    /// </summary>
    public double AtQuantile(double quantile, double variate, ProfilePoint peak) => ProfileInterval.Climb(
        t => AtQuantile(quantile, variate, t, peak.Spread),
        Math.Min(peak.T, HighestFor(quantile) - 0.1),
        quantile > 1 ? Math.Max(LowestT, Accurate.Log1P(-1 / quantile)) : LowestT,
        HighestFor(quantile));

    /// <summary>
    /// The inverse observed information of (μ/σ̂, ln σ, ξ) at a peak; null when the peak is flat. In those parameters the
    /// information is nearly singular for a heavy tail, so this adds up three independent errors: in a, in b with a following,
    /// and in t with both.
    /// </summary>
    public double[][]? Covariance(ProfilePoint peak)
    {
        const double Step = 2e-3;
        (double t, double b) = (peak.T, peak.Spread);
        ProfilePoint[] around = [At(t - (2 * Step)), At(t - Step), At(t + Step), At(t + (2 * Step))];
        double Rate(Func<ProfilePoint, double> of) =>
            ((8 * (of(around[2]) - of(around[1]))) - of(around[3]) + of(around[0])) / (12 * Step);
        double curvature = -Rate(p => p.Slope);
        if (!(curvature > 0)) return null;

        Transform(t);
        Weights weights = Weigh(1 / b);
        double lag = (weights.Mean - peak.Centre) / b;
        (double Variance, double[] Effect)[] errors =
        [
            (1.0 / Count, [1, peak.Shape, 0]),
            (1 / (Count * (1 + (weights.Variance / (b * b)))), [-lag, 1 - (lag * peak.Shape), peak.Shape]),
            (1 / curvature, [Rate(p => p.Location) / peak.Scale, Rate(p => p.Scale) / peak.Scale, Rate(p => p.Shape)]),
        ];
        double[][] covariance = [new double[3], new double[3], new double[3]];
        foreach ((double variance, double[] effect) in errors)
        {
            for (int i = 0; i < 9; i++) covariance[i / 3][i % 3] += variance * (effect[i / 3] * effect[i % 3]);
        }

        return covariance;
    }

    // A quantile below the data must stay above the lower end of the support.
    private static double HighestFor(double quantile) =>
        quantile < 0 ? Math.Min(HighestT, Accurate.Log1P(-1 / quantile)) : HighestT;

    private double AtQuantile(double quantile, double variate, double t, double fittedSpread)
    {
        double fixedValue = Accurate.ShapeLog(Accurate.ExpM1(t), quantile) * Accurate.ShapeExp(t, 1);
        if (!double.IsFinite(fixedValue)) return double.NegativeInfinity;
        Transform(t);

        // In β = 1/b the log-likelihood is concave; its slope is found in ln β, and ξ = t/β stays at or above −1.
        double Rate(double beta, double total) => total * Math.Exp(Math.Min((beta * fixedValue) - variate, 600));
        double Slope(double betaLn)
        {
            double beta = Math.Exp(betaLn);
            Weights weights = Weigh(beta);
            return (Count / beta) - valueSum + (Count * fixedValue) + (Rate(beta, weights.Total) * (weights.Mean - fixedValue));
        }

        double least = t < 0 ? Math.Log(-t) : -50, start = Math.Max(least, -Math.Log(fittedSpread));
        (double X, double F) near = (start, Slope(start)), far = near;
        for (double step = Math.CopySign(0.25, near.F); far.F * step > 0 && Math.Abs(step) < 100 && !(step < 0 && far.X == least);
            step *= 2)
        {
            double x = Math.Max(least, far.X + step);
            (near, far) = (far, (x, Slope(x)));
        }

        double best = Math.Exp(far.F * near.F > 0 ? far.X : Roots.Find(Slope, near, far, 1e-9));
        double gumbel = (Count * (Math.Log(best) + (best * fixedValue) - variate)) - (best * valueSum)
            - Rate(best, Weigh(best).Total);
        return gumbel + (Count * StretchLn(t)) - (t * valueSum);
    }

    private ProfilePoint Solve(double t)
    {
        Transform(t);
        double mean = valueSum / Count, low = 0, high = mean, b = spreadShare * mean;
        for (int i = 0; ; i++)
        {
            Weights weights = Weigh(1 / b);
            double excess = b - mean + weights.Mean, step = -excess / (1 + (weights.Variance / (b * b)));
            if (Math.Abs(step) < 1e-7 * b || i == 200)
            {
                // The last Newton step is applied to the sums to first order, which saves a pass over the data.
                double logLikelihood = Value(t, b, weights.Total), betaStep = -step / (b * b);
                double totalLn = Math.Log(weights.Total / Count) - (betaStep * weights.Mean);
                double drift = weights.Drift - (betaStep * weights.DriftCovariance);
                b += step;
                spreadShare = Math.Min(b / mean, 1);
                double stretchSlope = (-1 / Accurate.ExpM1(-t)) - (1 / t);
                double slope = (((Count * drift) - driftSum) / b) - valueSum - (t * driftSum) + (Count * stretchSlope);
                return new(t, b, -b * totalLn, logLikelihood, slope);
            }

            (low, high) = excess < 0 ? (b, high) : (low, b);
            b = b + step > low && b + step <= high && i % 8 != 7 ? b + step : 0.5 * (low + high);
        }
    }

    private double Value(double t, double spread, double totalWeight) =>
        (Count * (StretchLn(t) - Math.Log(spread * totalWeight / Count) - 1)) - (valueSum / spread) - (t * valueSum);

    private void Transform(double t)
    {
        var kernel = new Transformation(sample.Padded, values, drifts, Math.Abs(t) < 1e-100 ? 1e-100 : t);
        Lanes.Run(ref kernel);
        (valueSum, driftSum) = (kernel.ValueSum, kernel.DriftSum);
    }

    private Weights Weigh(double beta)
    {
        var kernel = new Weighting(values, drifts, beta, values.Length - Count);
        Lanes.Run(ref kernel);
        return kernel.Result;
    }

    /// <summary>
    /// The sum of the weights e^(−βv), and under them the mean and variance of v, and the mean of dv/dt and its covariance with
    /// v.
    /// </summary>
    private readonly record struct Weights(double Total, double Mean, double Variance, double Drift, double DriftCovariance);

    /// <summary>Fills in v and its drift dv/dt.</summary>
    private ref struct Transformation(ReadOnlySpan<double> padded, double[] values, double[] drifts, double t) : IKernel
    {
        public double ValueSum;
        public double DriftSum;

        private readonly ReadOnlySpan<double> padded = padded;

        [MethodImpl(Lanes.KernelOptions)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            double thetaValue = Accurate.ExpM1(t), kappaValue = Math.Exp(t);
            ref double source = ref MemoryMarshal.GetReference(padded), v = ref values[0], drift = ref drifts[0];
            T theta = T.Of(thetaValue), kappa = T.Of(kappaValue), inverseT = T.Of(1 / t), one = T.Of(1), sum = T.Of(0);
            T moves = T.Of(0);
            for (nint i = 0; i < padded.Length; i += T.Count)
            {
                T z = T.Load(in source, i), y = theta * z, factor = y + one, inverse = one / factor;
                T value = T.MultiplyAdd(y - (factor - one), inverse, LaneMath.Log(factor)) * inverseT;
                T move = ((kappa * z * inverse) - value) * inverseT;
                T.Store(value, ref v, i);
                T.Store(move, ref drift, i);
                sum += value;
                moves += move;
            }

            (ValueSum, DriftSum) = (T.Sum(sum), T.Sum(moves));
        }
    }

    private struct Weighting(double[] values, double[] drifts, double beta, int padding) : IKernel
    {
        public Weights Result;

        [MethodImpl(Lanes.KernelOptions)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            ref double source = ref values[0], drift = ref drifts[0];
            T rate = T.Of(-beta), total = T.Of(0), first = total, second = total, moves = total, mixed = total;
            for (nint i = 0; i < values.Length; i += T.Count)
            {
                T v = T.Load(in source, i), move = T.Load(in drift, i), weight = LaneMath.Exp(T.Max(rate * v, T.Of(-300)));
                T weighted = weight * v;
                total += weight;
                first += weighted;
                second = T.MultiplyAdd(weighted, v, second);
                moves = T.MultiplyAdd(weight, move, moves);
                mixed = T.MultiplyAdd(weighted, move, mixed);
            }

            // Each padding zero added 1 to the total and nothing to the rest.
            double sum = T.Sum(total) - padding, mean = T.Sum(first) / sum, meanMove = T.Sum(moves) / sum;
            Result =
                new(
                    sum,
                    mean,
                    Math.Max(0, (T.Sum(second) / sum) - (mean * mean)),
                    meanMove,
                    (T.Sum(mixed) / sum) - (mean * meanMove));
        }
    }
}
