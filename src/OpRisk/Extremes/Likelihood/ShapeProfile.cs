using OpRisk.Numerics;

namespace OpRisk.Extremes.Likelihood;

/// <summary>
/// A GPD or GEV likelihood on data z standardised to [0, 1], maximised over all but one variable, t. With θ = eᵗ − 1, the values
/// ln(1 + θz)/θ are exponential or Gumbel; t fixes where the support ends, has the sign of ξ, and keeps every point inside.
/// </summary>
internal abstract class ShapeProfile
{
    /// <summary>Here the support ends within 4e-11 of the largest value.</summary>
    public const double LowestT = -24;

    /// <summary>Just short of where eᵗ overflows.</summary>
    public const double HighestT = 700;

    /// <summary>A spread beyond e⁵⁰, for values in [0, 1], is never searched.</summary>
    protected const double SpreadReachLn = 50;

    // Outside this range of t the profile is nearly straight, so the scan takes longer steps.
    private const double CurvedFrom = -9;
    private const double CurvedTo = 12;

    /// <summary>The number of points.</summary>
    public abstract int Count { get; }

    /// <summary>No maximum lies beyond this t.</summary>
    public abstract double ScanEnd { get; }

    /// <summary>The profile at t.</summary>
    public abstract ProfilePoint At(double t);

    /// <summary>The log-likelihood at t and ξ = t·spread, maximised over any parameter that is left.</summary>
    public abstract double LogLikelihood(double t, double spread);

    /// <summary>
    /// The highest local maximum with ξ above −1; null when there is none. The likelihood has no bound at the ends.
    /// </summary>
    public ProfilePoint? HighestPeak()
    {
        // The slope is a sum of logistic curves in t, so it has no feature much narrower than 1. A peak that hides between two
        // steps is a ripple on the way to higher ground, and matters only when no other peak exists.
        return Scan(Count > 1000 ? 1 : 0.5) ?? Scan(1.0 / 16);
    }

    /// <summary>The log-likelihood maximised with ξ held fixed, climbing from the fitted spread ξ/t.</summary>
    public double AtShape(double shape, double fittedSpread)
    {
        double leastSpread = Math.Max(shape / (shape < 0 ? LowestT : HighestT), 1e-300);
        double AtSpreadLn(double spreadLn) => LogLikelihood(shape / Math.Exp(spreadLn), Math.Exp(spreadLn));
        return ProfileInterval.Climb(AtSpreadLn, Math.Log(fittedSpread), Math.Log(leastSpread), SpreadReachLn);
    }

    /// <summary>ln(θ/t), which tends to 0 with t.</summary>
    protected static double StretchLn(double t) => Math.Log(Accurate.ShapeExp(t, 1));

    private ProfilePoint? Scan(double step)
    {
        ProfilePoint? best = null;
        double end = Math.Min(ScanEnd, HighestT);
        ProfilePoint left = At(LowestT + (step / 2));
        while (left.T < end)
        {
            double stride = left.T is < CurvedFrom or > CurvedTo ? 4 * step : step;
            ProfilePoint right = At(Math.Min(left.T + stride, HighestT));
            if (left.Slope > 0 && right.Slope <= 0 && right.Shape > -1)
            {
                ProfilePoint peak = Refine(left, right);
                if (peak.Shape > -1 && !(best?.LogLikelihood >= peak.LogLikelihood)) best = peak;
            }

            left = right;
        }

        return best;
    }

    // Comparing values would place the peak to only 1e-7; the root of the slope places it to rounding.
    private ProfilePoint Refine(ProfilePoint left, ProfilePoint right) =>
        At(Roots.Find(t => At(t).Slope, (left.T, left.Slope), (right.T, right.Slope), 1e-13));
}

/// <summary>The best standardised parameters at one t.</summary>
/// <param name="T">t.</param>
/// <param name="Spread">ξ/t, which is positive: the scale of the values ln(1 + θz)/t.</param>
/// <param name="Centre">The location of those values; 0 for the GPD.</param>
/// <param name="LogLikelihood">The log-likelihood of the standardised data.</param>
/// <param name="Slope">Its derivative in t.</param>
internal readonly record struct ProfilePoint(double T, double Spread, double Centre, double LogLikelihood, double Slope)
{
    public double Shape => T * Spread;

    public double Scale => Spread * Math.Exp(T * Centre) / Accurate.ShapeExp(T, 1);

    public double Location => Accurate.ShapeExp(T, Centre) / Accurate.ShapeExp(T, 1);
}
