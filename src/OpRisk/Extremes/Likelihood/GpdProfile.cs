using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OpRisk.Numerics;
using OpRisk.Numerics.Simd;

namespace OpRisk.Extremes.Likelihood;

/// <summary>
/// The GPD likelihood in the form of Grimshaw (1993): with W(θ) = Σ ln(1 + θz)/θ, it is ℓ = −N ln σ − W/σ − θW, whose
/// best σ is W/N.
/// </summary>
internal sealed class GpdProfile(UnitSample sample) : ShapeProfile
{
    // Below this |θ| the derivatives of W cancel, and that many terms of its series are exact to rounding.
    private const double SeriesLimit = 0.05;
    private const int SeriesTerms = 16;

    private double[]? powerSums;

    public override int Count => sample.Count;

    // At a stationary point the mean of 1/(1 + θz) is 1/(1 + ξ), and ξ ≤ t; so θ·min z ≤ t.
    public override double ScanEnd
    {
        get
        {
            double depth = -Math.Log(TensorPrimitives.Min(sample.Values));
            return depth + Math.Log(depth + 10) + 1;
        }
    }

    public override ProfilePoint At(double t)
    {
        (double w, double slope, _, double share) = Sums(t);
        double logLikelihood = (-Count * (Math.Log(w / Count) - t + 1)) - (share * w);
        double profileSlope = (-Count * slope / w) - w - (share * slope);
        return new(t, Spread: w / Count * Accurate.ShapeExp(-t, 1), Centre: 0, logLikelihood, profileSlope);
    }

    public override double LogLikelihood(double t, double spread)
    {
        double total = Sums(t).W * Accurate.ShapeExp(-t, 1);
        return (Count * (StretchLn(t) - Math.Log(spread))) - (total / spread) - (t * total);
    }

    /// <summary>The log-likelihood maximised with the cumulative hazard at one standardised excess held fixed.</summary>
    public double AtQuantile(double excess, double hazard, double fittedT)
    {
        return ProfileInterval.Climb(AtT, fittedT, LowestT, HighestT);

        double AtT(double t)
        {
            double spread = Accurate.ShapeLog(Accurate.ExpM1(t), excess) * Accurate.ShapeExp(t, 1) / hazard;
            return t * spread >= -1 ? LogLikelihood(t, spread) : double.NegativeInfinity;
        }
    }

    /// <summary>The inverse observed information of (ln σ, ξ) at a peak; null when it is not positive definite.</summary>
    public double[][]? Covariance(ProfilePoint peak)
    {
        (double w, double slope, double bend, double share) = Sums(peak.T);
        double cross = Count * slope / w;
        double inT = (Count * bend / w) + (2 * slope) + (share * bend);
        double[][]? inverse = Cholesky.Of([[Count], [-cross, inT]])?.Inverse();
        if (inverse is not [[var scaleVariance, var covariance], [_, var tVariance]]) return null;

        // From (ln σ, t) to (ln σ, ξ = θσ): ξ changes by ξ with the first and by eᵗσ with the second.
        (double byScale, double byT) = (peak.Shape, w / Count);
        double shapeWithScale = (byScale * scaleVariance) + (byT * covariance);
        double shapeWithT = (byScale * covariance) + (byT * tVariance);
        return [[scaleVariance, shapeWithScale], [shapeWithScale, (byScale * shapeWithScale) + (byT * shapeWithT)]];
    }

    /// <summary>κW, κ²W′ and κ³W″ for κ = eᵗ, which keeps them near 1 for any θ; and θ/κ.</summary>
    private (double W, double Slope, double Bend, double Share) Sums(double t)
    {
        (double theta, double kappa) = (Accurate.ExpM1(t), Math.Exp(t));
        if (Math.Abs(theta) < SeriesLimit)
        {
            (double w, double slope, double bend) = Series(theta);
            return (kappa * w, kappa * kappa * slope, kappa * kappa * kappa * bend, theta / kappa);
        }

        var sums = new LogSums(sample.Padded, theta);
        Lanes.Run(ref sums);
        double ratio = kappa / theta;
        double gap = sums.Logs - sums.Fractions;
        double secondGap = (2 * gap) - sums.SquaredFractions;
        return (ratio * sums.Logs, -ratio * ratio * gap, ratio * ratio * ratio * secondGap, 1 / ratio);
    }

    /// <summary>W = Σₖ (−θ)ᵏ Σ zᵏ⁺¹/(k + 1) and its derivatives, where the closed forms cancel.</summary>
    private (double W, double Slope, double Bend) Series(double theta)
    {
        if (powerSums is null)
        {
            powerSums = new double[SeriesTerms];
            double[] powers = [.. sample.Values];
            for (int k = 0; k < SeriesTerms; k++)
            {
                powerSums[k] = TensorPrimitives.Sum(powers);
                TensorPrimitives.Multiply(powers, sample.Values, powers);
            }
        }

        (double w, double slope, double bend) = (0, 0, 0);
        for (int k = SeriesTerms - 1; k >= 0; k--)
        {
            bend = (bend * theta) + (2 * slope);
            slope = (slope * theta) + w;
            w = (w * theta) + ((k % 2 == 0 ? 1 : -1) * powerSums[k] / (k + 1));
        }

        return (w, slope, bend);
    }

    /// <summary>Σ ln(1 + θz), Σ q and Σ q² for q = θz/(1 + θz). The logarithms are one logarithm of a running product.</summary>
    private ref struct LogSums(ReadOnlySpan<double> padded, double theta) : IKernel
    {
        public double Logs;
        public double Fractions;
        public double SquaredFractions;

        private readonly ReadOnlySpan<double> padded = padded;

        [MethodImpl(Lanes.KernelOptions)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            ref double z = ref MemoryMarshal.GetReference(padded);
            (T one, T slope) = (T.Of(1), T.Of(theta));
            (T mantissa, T exponents, T fractions, T squares) = (one, T.Of(0), T.Of(0), T.Of(0));
            int length = padded.Length;
            for (nint i = 0; i < length; i += T.Count)
            {
                T y = slope * T.Load(in z, i);
                T factor = y + one;
                T fraction = y / factor;
                fractions += fraction;
                squares = T.MultiplyAdd(fraction, fraction, squares);
                // Moving the exponent out at each step keeps the product in [1, 2).
                mantissa *= factor;
                exponents = T.AddBits(exponents, mantissa >>> 52);
                mantissa = (mantissa & T.OfBits(0x000FFFFFFFFFFFFF)) | one;
            }

            double exponentBias = 1023.0 * (length / T.Count);
            T powers = (exponents | T.Of(LaneMath.IntegerShift)) - T.Of(LaneMath.IntegerShift + exponentBias);
            Logs = T.Sum(T.MultiplyAdd(powers, T.Of(0.6931471805599453), LaneMath.Log(mantissa)));
            (Fractions, SquaredFractions) = (T.Sum(fractions), T.Sum(squares));
        }
    }
}
