using OpRisk.Numerics;

namespace OpRisk.Distributions;

/// <summary>A distribution that can give both of its tails where they underflow.</summary>
internal interface ILogTails
{
    LogTails TailsLn(double x);
}

/// <summary>ln P(X ≤ x) and ln P(X &gt; x).</summary>
internal readonly record struct LogTails(double Lower, double Upper)
{
    public static LogTails BelowSupport => new(double.NegativeInfinity, 0);

    public static LogTails AboveSupport => new(0, double.NegativeInfinity);

    public LogTails Reflected => new(Upper, Lower);

    public static LogTails FromLower(double lowerLn) => FromUpper(lowerLn).Reflected;

    public static LogTails FromUpper(double upperLn) => new(Accurate.LogOneMinusExp(Math.Min(upperLn, 0)), Math.Min(upperLn, 0));

    /// <summary>Keeps the smaller tail, which has the digits, and derives the other from it.</summary>
    public static LogTails FromSmaller(double lowerLn, double upperLn) =>
        lowerLn < upperLn ? FromLower(lowerLn) : FromUpper(upperLn);

    public static LogTails OfNormal(double score) =>
        score < 0 ? FromLower(StandardNormal.CdfLn(score)) : FromUpper(StandardNormal.CdfLn(-score));

    /// <summary>The logarithm of the probability between two points, from whichever tail keeps more digits.</summary>
    public static double BetweenLn(LogTails from, LogTails to) => from.Upper < from.Lower
        ? from.Upper + Accurate.LogOneMinusExp(to.Upper - from.Upper)
        : to.Lower + Accurate.LogOneMinusExp(from.Lower - to.Lower);

    /// <summary>
    /// The t in [−limit, limit] at which a distribution's tails equal these, or the infinity beyond. The search steps out from 0,
    /// so t should be a coordinate in which the distribution's body is about <paramref name="step"/> wide.
    /// </summary>
    public double Locate(Func<double, LogTails> tailsAt, double step, double limit)
    {
        bool useLower = Lower < Upper;
        // The double logarithm makes even the lightest tails nearly straight.
        double target = useLower ? Lower : Upper;
        double Gap(double t) =>
            useLower ? -Math.Log(Math.Abs(tailsAt(t).Lower / target)) : Math.Log(Math.Abs(tailsAt(t).Upper / target));

        (double X, double F) near = (0, Gap(0));
        double direction = near.F < 0 ? 1 : -1;
        for (double reach = step; Math.Abs(near.X) < limit; reach *= 2)
        {
            double t = direction * Math.Min(reach, limit);
            (double X, double F) far = (t, Gap(t));
            if (direction * far.F >= 0) return Roots.Find(Gap, far, near, tolerance: 4e-16 * step);
            near = far;
        }

        return direction * double.PositiveInfinity;
    }
}
