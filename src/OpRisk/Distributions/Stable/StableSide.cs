using MathNet.Numerics;
using OpRisk.Numerics;

namespace OpRisk.Distributions.Stable;

/// <summary>
/// A standard stable distribution to the right of its pole: the angles of Zolotarev's integral, and the choice between that
/// integral and the expansions that hold at the pole and far out in the tail.
/// </summary>
internal sealed class StableSide
{
    // No formula here cancels as α nears 1, so α = 1 itself is just a distance from 1 that changes no digit.
    private const double EpsilonAtOne = -1e-40;

    // Below this index the tails no longer change, and the density is proportional to α.
    private const double LeastAlpha = 1e-20;

    private readonly double densityFactorLn;
    private readonly double poleReachLn;

    public StableSide(double alpha, double beta)
    {
        Alpha = Math.Max(alpha, LeastAlpha);
        Epsilon = alpha == 1 ? EpsilonAtOne : alpha - 1;
        double tangent = alpha == 1 ? -2 / (Math.PI * Epsilon) : StableExponent.Tangent(Alpha);
        Offset = beta * (alpha < LeastAlpha ? StableExponent.Tangent(alpha) : tangent);
        Radius = Math.Sqrt(1 + (Offset * Offset));
        RadiusBeyondOffset = Offset > 0 ? 1 / (Radius + Offset) : Radius - Offset;

        // Each angle has its own arctangent: any of them can be tiny, and π minus another would lose it.
        double square = beta * tangent * tangent;
        if (Epsilon < 0)
        {
            Arc = Math.Atan2((1 + beta) * tangent, 1 - square) / Alpha;
            NearGap = Math.Atan2((1 - beta) * tangent, 1 + square) / Alpha;
            FarGap = (-Math.PI * Epsilon) + (Alpha * NearGap);
            // At tan(πα/2) > 1 a fully skewed distribution puts the arctangent on its branch cut.
            if (Math.Abs(beta) == 1) (Arc, NearGap) = beta > 0 ? (Math.PI, 0.0) : (0.0, Math.PI);
        }
        else
        {
            FarGap = Math.Atan2((1 + beta) * Math.Abs(tangent), 1 - square);
            Arc = (Offset > 0 ? Math.PI - FarGap : Math.Atan2((1 + beta) * Math.Abs(tangent), square - 1)) / Alpha;
            NearGap = ((Math.PI * Epsilon) + FarGap) / Alpha;
        }

        densityFactorLn = Math.Log(alpha) - Math.Log(Math.PI * Math.Abs(Epsilon));
        // Within this distance the second term of the series about the pole is below e⁻⁴⁰ of the first.
        poleReachLn = -40 + (Math.Log(Radius) / Alpha) + SpecialFunctions.GammaLn(1 / Alpha)
            - SpecialFunctions.GammaLn(2 / Alpha);
    }

    public double Alpha { get; }

    /// <summary>ε = α − 1, never 0.</summary>
    public double Epsilon { get; }

    /// <summary>β tan(πα/2), which is y − z.</summary>
    public double Offset { get; }

    /// <summary>r = √(1 + offset²).</summary>
    public double Radius { get; }

    /// <summary>r − offset.</summary>
    public double RadiusBeyondOffset { get; }

    /// <summary>L, the length of the range of integration; L/π is the mass on this side.</summary>
    public double Arc { get; }

    /// <summary>π − L.</summary>
    public double NearGap { get; }

    /// <summary>π − αL.</summary>
    public double FarGap { get; }

    /// <summary>Whether this side has the faster than exponential end of a fully skewed distribution.</summary>
    public bool IsLight => (Epsilon < 0 ? NearGap : FarGap) == 0;

    public StablePoint At(double z, double y)
    {
        if (Arc == 0 || double.IsInfinity(y)) return StablePoint.AboveSupport;
        double yLn = Math.Log(y), powerLn = Math.Log(Radius) - (Alpha * yLn);
        if (y == 0 || (yLn < poleReachLn && NearGap > 0)) return AtPole();
        if (powerLn < -7 && FarGap > 0) return InHeavyTail(yLn, powerLn);

        double excess = (z - RadiusBeyondOffset) / Radius;
        double distanceLn = Math.Abs(excess) < 0.5 && Offset > 0 ? Accurate.Log1P(excess) : Scaled.Log(y, Radius);
        ZolotarevSums sums = ZolotarevIntegral.Evaluate(new ZolotarevCurve(this, distanceLn));
        (double innerLn, double outerLn) = Epsilon < 0 ? (sums.DecayLn, sums.RestLn) : (sums.RestLn, sums.DecayLn);
        double lowerLn = Accurate.LogSumExp(Math.Log(NearGap), innerLn) - Constants.LnPi;
        return new(densityFactorLn + sums.PeakLn - yLn, LogTails.FromSmaller(lowerLn, outerLn - Constants.LnPi));
    }

    private StablePoint AtPole()
    {
        if (NearGap == 0) return StablePoint.AboveSupport.Reflected;
        double heightLn = SpecialFunctions.GammaLn(1 + (1 / Alpha)) - (Math.Log(Radius) / Alpha);
        return new(
            heightLn + Math.Log(Math.Sin(Math.Min(NearGap, Arc)) / Math.PI),
            LogTails.FromSmaller(Math.Log(NearGap / Math.PI), Math.Log(Arc / Math.PI)));
    }

    /// <summary>Bergström's series in p = r/y^α, whose k-th term is Γ(kα + 1)/k!·pᵏ·sin(k(π − αL)).</summary>
    private StablePoint InHeavyTail(double yLn, double powerLn)
    {
        // Of the two supplementary angles, the smaller has the digits; it flips the sign of the even terms.
        (double angle, double ratio) = Alpha * Arc < FarGap ? (Alpha * Arc, -Math.Exp(powerLn)) : (FarGap, Math.Exp(powerLn));
        double density = 0, tail = 0, factor = 1;
        for (int k = 1; k <= 12 && Math.Abs(factor) > 1e-32; k++)
        {
            double term = SpecialFunctions.Gamma((k * Alpha) + 1) * factor * Math.Sin(k * angle);
            density += term;
            tail += term / k;
            factor *= ratio / (k + 1);
        }

        return new(Math.Log(density / Math.PI) + powerLn - yLn, LogTails.FromUpper(Math.Log(tail / (Math.PI * Alpha)) + powerLn));
    }
}
