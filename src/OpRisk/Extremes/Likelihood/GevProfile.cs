using OpRisk.Numerics;

namespace OpRisk.Extremes.Likelihood;

/// <summary>
/// The GEV likelihood as a Gumbel likelihood of v = ln(1 + θz)/t, which lies in [0, 1]. The Gumbel centre a has a
/// closed form, and the spread b is the single root of b − mean v + Σ v·e^(−v/b)/Σ e^(−v/b). The reduction is ours,
/// after Grimshaw's for the GPD: one variable can be searched whole. One thread uses an instance at a time.
/// </summary>
internal sealed class GevProfile(UnitSample sample) : ShapeProfile
{
    /// <summary>Nearer to t = 0 than this, dv/dt cancels, so the slope is interpolated.</summary>
    private const double SlopeGap = 1e-5;

    /// <summary>The step in t of a fourth-order difference.</summary>
    private const double CurvatureStep = 2e-3;

    /// <summary>After a Newton step this small, relative to b, the next would be lost in rounding.</summary>
    private const double SpreadTolerance = 1e-7;
    private const int MostSpreadSteps = 200;

    /// <summary>Keeps a product with an exponential short of overflow.</summary>
    private const double LargestExponent = 600;

    private readonly GumbelValues values = new(sample);

    /// <summary>b over the mean of v at the last t, from which the next search starts.</summary>
    private double spreadShare = 0.5;

    public override int Count => sample.Count;

    // Far past the gap between the two least values, a larger t only makes the least one an outlier, until the
    // likelihood diverges. At e⁴⁰ times the gap, the 1 in 1 + θz is lost in rounding.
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
        values.MoveTo(t);
        return Value(t, spread, values.Weigh(1 / spread).Total);
    }

    /// <summary>
    /// The maximum with one standardised quantile held fixed, given its Gumbel variate −ln(−ln level).
    /// </summary>
    public double AtQuantile(double quantile, double variate, ProfilePoint peak)
    {
        // A quantile beyond the data must stay inside the support, where 1 + θ·quantile > 0.
        double low = quantile > 1 ? Math.Max(LowestT, Accurate.Log1P(-1 / quantile)) : LowestT;
        double high = quantile < 0 ? Math.Min(HighestT, Accurate.Log1P(-1 / quantile)) : HighestT;
        double start = Math.Min(peak.T, high - 0.1);
        return ProfileInterval.Climb(t => AtQuantile(quantile, variate, t, peak.Spread), start, low, high);
    }

    /// <summary>
    /// The inverse observed information of (μ/σ̂, ln σ, ξ) at a peak; null when the peak is flat. In those parameters the
    /// information is nearly singular for a heavy tail, so this adds up three independent errors: in a, in b with a
    /// following, and in t with both.
    /// </summary>
    public double[][]? Covariance(ProfilePoint peak)
    {
        (double t, double b) = (peak.T, peak.Spread);
        ProfilePoint[] around = Array.ConvertAll([-2, -1, 1, 2], steps => At(t + (steps * CurvatureStep)));
        double Rate(Converter<ProfilePoint, double> of) =>
            FiniteDifference.Slope(Array.ConvertAll(around, of), CurvatureStep);
        double curvature = -Rate(p => p.Slope);
        if (!(curvature > 0)) return null;

        values.MoveTo(t);
        GumbelWeights weights = values.Weigh(1 / b);
        double lag = (weights.Mean - peak.Centre) / b;
        double[] effectOfT = [Rate(p => p.Location) / peak.Scale, Rate(p => p.Scale) / peak.Scale, Rate(p => p.Shape)];
        (double Variance, double[] Effect)[] errors =
        [
            (1.0 / Count, [1, peak.Shape, 0]),
            (1 / (Count * (1 + (weights.Variance / (b * b)))), [-lag, 1 - (lag * peak.Shape), peak.Shape]),
            (1 / curvature, effectOfT),
        ];
        double Entry(int i, int j) => errors.Sum(error => error.Variance * (error.Effect[i] * error.Effect[j]));
        return Array.ConvertAll([0, 1, 2], i => Array.ConvertAll([0, 1, 2], j => Entry(i, j)));
    }

    /// <summary>
    /// The root of a falling function, bracketed by doubling steps; the last point tried if there is none.
    /// </summary>
    private static double FallingRoot(Func<double, double> function, double start, double least)
    {
        (double X, double F) near = (start, function(start));
        (double X, double F) far = near;
        for (double step = Math.CopySign(0.25, near.F); far.F * step > 0 && Math.Abs(step) < 100; step *= 2)
        {
            if (step < 0 && far.X == least) break;
            double x = Math.Max(least, far.X + step);
            (near, far) = (far, (x, function(x)));
        }

        return far.F * near.F > 0 ? far.X : Roots.Find(function, near, far, tolerance: 1e-9);
    }

    private double AtQuantile(double quantile, double variate, double t, double fittedSpread)
    {
        double fixedValue = Accurate.ShapeLog(Accurate.ExpM1(t), quantile) * Accurate.ShapeExp(t, 1);
        if (!double.IsFinite(fixedValue)) return double.NegativeInfinity;
        values.MoveTo(t);

        // In β = 1/b the log-likelihood is concave; its slope is found in ln β, and ξ = t/β stays at or above −1.
        double Rate(double beta, double total) =>
            total * Math.Exp(Math.Min((beta * fixedValue) - variate, LargestExponent));
        double Slope(double betaLn)
        {
            double beta = Math.Exp(betaLn);
            GumbelWeights weights = values.Weigh(beta);
            double fromTail = Rate(beta, weights.Total) * (weights.Mean - fixedValue);
            return (Count / beta) - values.Sum + (Count * fixedValue) + fromTail;
        }

        double leastLn = t < 0 ? Math.Log(-t) : -SpreadReachLn;
        double best = Math.Exp(FallingRoot(Slope, Math.Max(leastLn, -Math.Log(fittedSpread)), leastLn));
        double perValue = Math.Log(best) + (best * fixedValue) - variate;
        double gumbel = (Count * perValue) - (best * values.Sum) - Rate(best, values.Weigh(best).Total);
        return gumbel + (Count * StretchLn(t)) - (t * values.Sum);
    }

    /// <summary>
    /// Finds b by Newton's method inside a bracket. Every eighth step bisects, so that it cannot stall.
    /// </summary>
    private ProfilePoint Solve(double t)
    {
        values.MoveTo(t);
        double mean = values.Sum / Count;
        (double low, double high, double b) = (0, mean, spreadShare * mean);
        for (int i = 0; ; i++)
        {
            GumbelWeights weights = values.Weigh(1 / b);
            double excess = b - mean + weights.Mean;
            double step = -excess / (1 + (weights.Variance / (b * b)));
            if (Math.Abs(step) < SpreadTolerance * b || i == MostSpreadSteps)
            {
                spreadShare = Math.Min((b + step) / mean, 1);
                return AfterLastStep(t, b, step, weights);
            }

            (low, high) = excess < 0 ? (b, high) : (low, b);
            b = b + step > low && b + step <= high && i % 8 != 7 ? b + step : 0.5 * (low + high);
        }
    }

    /// <summary>Applies the last Newton step to the sums to first order, which saves a pass over the data.</summary>
    private ProfilePoint AfterLastStep(double t, double b, double step, GumbelWeights weights)
    {
        double spread = b + step;
        double betaStep = -step / (b * b);
        double totalLn = Math.Log(weights.Total / Count) - (betaStep * weights.Mean);
        double drift = weights.Drift - (betaStep * weights.DriftCovariance);
        double gumbelSlope = ((Count * drift) - values.DriftSum) / spread;
        double stretchSlope = (-1 / Accurate.ExpM1(-t)) - (1 / t);
        double slope = gumbelSlope - values.Sum - (t * values.DriftSum) + (Count * stretchSlope);
        return new(t, spread, -spread * totalLn, Value(t, b, weights.Total), slope);
    }

    private double Value(double t, double spread, double totalWeight)
    {
        double perValue = StretchLn(t) - Math.Log(spread * totalWeight / Count) - 1;
        return (Count * perValue) - (values.Sum / spread) - (t * values.Sum);
    }
}
