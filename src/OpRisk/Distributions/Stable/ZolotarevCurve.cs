using System.Runtime.CompilerServices;
using OpRisk.Numerics.Simd;

namespace OpRisk.Distributions.Stable;

/// <summary>
/// Zolotarev's function g for one point y: ln g = α/(α − 1)·ln(yA/(rB)) + ln(rC/A). Its argument is s = ln(u/w), which resolves
/// both ends of the arc; the sign of s is chosen so that g rises with it.
/// </summary>
/// <param name="side">The distribution.</param>
/// <param name="distanceLn">ln(y/r).</param>
internal readonly struct ZolotarevCurve(StableSide side, double distanceLn)
{
    /// <summary>A share e⁻³⁰⁰ of the arc is too little to matter, and still far from underflow.</summary>
    private const double Reach = 300;

    private readonly double power = side.Alpha / side.Epsilon;

    public StableSide Side => side;

    /// <summary>The logarithm of the least value of g, which is −∞ except on a light side.</summary>
    public double FloorLn => side.IsLight
        ? (power * (distanceLn - AlphaLn)) + Math.Log(side.Radius * Math.Abs(side.Epsilon))
        : double.NegativeInfinity;

    // At α = 1 the distance from 1 lives in ε alone.
    private double AlphaLn => side.Alpha == 1 ? side.Epsilon : Math.Log(side.Alpha);

    /// <summary>The lengths of the arc below and above s.</summary>
    public (double Below, double Above) Split(double s)
    {
        double odds = Math.Exp(s), above = side.Arc / (1 + odds);
        return (above * odds, above);
    }

    /// <summary>ln g where the arc splits into these lengths.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T HeightLn<T>(T below, T above, out ZolotarevSines<T> sines)
        where T : struct, ILanes<T>
    {
        bool rising = side.Epsilon < 0;
        sines = new(
            side.Alpha, side.Epsilon, T.Of(side.NearGap), T.Of(side.FarGap), rising ? below : above, rising ? above : below);
        return T.MultiplyAdd(T.Of(power), T.Of(distanceLn) + sines.RatioLn, LaneMath.Log(T.Of(side.Radius) * sines.C / sines.A));
    }

    /// <summary>Finds where ln g meets a height, by Newton's method inside a bracket. It also gives d ln g/ds there.</summary>
    /// <param name="heightLn">The height.</param>
    /// <param name="start">A first guess.</param>
    /// <param name="tolerance">The gap in ln g that is close enough; 0 asks for every digit of s.</param>
    public (double S, double Slope) Crossing(double heightLn, double start, double tolerance)
    {
        double low = -Reach, high = Reach, s = start, stride = 2, lastStep = double.PositiveInfinity;
        for (int i = 0; ; i++)
        {
            (double height, double slope) = Tangent(s);
            double gap = height - heightLn, step = -gap / slope;
            if (gap > 0) high = s;
            else low = s;
            double resolution = 4e-16 * (4 + Math.Abs(s));
            if (Math.Abs(gap) <= tolerance || (slope > 0 && Math.Abs(step) <= resolution) || high - low <= resolution || i == 200)
                return (s, slope);

            // Plateaus throw Newton's step far away, and exponential walls make it creep.
            bool isShrinking = Math.Abs(step) < 0.7 * lastStep && Math.Abs(step) < 4 * stride;
            if (!(slope > 0 && isShrinking && s + step > low && s + step < high))
            {
                step = Math.Clamp((0.5 * (low + high)) - s, -stride, stride);
                stride *= 2;
            }

            lastStep = Math.Abs(step);
            s += step;
        }
    }

    private (double HeightLn, double Slope) Tangent(double s)
    {
        (double below, double above) = Split(s);
        double height = Lanes1.Sum(HeightLn(Lanes1.Of(below), Lanes1.Of(above), out ZolotarevSines<Lanes1> sines));
        (double u, double w) = side.Epsilon < 0 ? (below, above) : (above, below);
        double a = Lanes1.Sum(sines.A), b = Lanes1.Sum(sines.B), c = Lanes1.Sum(sines.C), stretched = side.Alpha * u;
        double perAngle = (Math.Cos(w) / a) - (side.Alpha * Math.Cos(stretched) / b)
            + (side.Epsilon * Math.Cos(stretched + w) / c)
            - (power * (c / a) / b);
        return (height, -Math.Sign(side.Epsilon) * perAngle * (u / side.Arc) * w);
    }
}
