using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OpRisk.Numerics;
using OpRisk.Numerics.Simd;

namespace OpRisk.Extremes.Likelihood;

/// <summary>
/// The GPD likelihood in Grimshaw's form: with W(θ) = Σ ln(1 + θz)/θ, it is ℓ = −N ln σ − W/σ − θW, whose best σ is W/N.
/// </summary>
internal sealed class GpdProfile(UnitSample sample) : ShapeProfile
{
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
        return new(t, w / Count * Accurate.ShapeExp(-t, 1), 0, logLikelihood, (-Count * slope / w) - w - (share * slope));
    }

    public override double LogLikelihood(double t, double spread)
    {
        double total = Sums(t).W * Accurate.ShapeExp(-t, 1);
        return (Count * (StretchLn(t) - Math.Log(spread))) - (total / spread) - (t * total);
    }

    /// <summary>The log-likelihood maximised with the cumulative hazard at one standardised excess held fixed.</summary>
    public double AtQuantile(double excess, double hazard, double fittedT) => ProfileInterval.Climb(
        t =>
        {
            double spread = Accurate.ShapeLog(Accurate.ExpM1(t), excess) * Accurate.ShapeExp(t, 1) / hazard;
            return t * spread >= -1 ? LogLikelihood(t, spread) : double.NegativeInfinity;
        },
        fittedT,
        LowestT,
        HighestT);

    /// <summary>The inverse observed information of (ln σ, ξ) at a peak; null when it is not positive definite.</summary>
    public double[][]? Covariance(ProfilePoint peak)
    {
        (double w, double slope, double bend, double share) = Sums(peak.T);
        double cross = Count * slope / w, inT = (Count * bend / w) + (2 * slope) + (share * bend);
        if (Cholesky.Of([[Count], [-cross, inT]])?.Inverse() is not [[var aa, var at], [_, var tt]]) return null;
        // From (ln σ, t) to (ln σ, ξ = θσ): ξ changes by ξ with the first and by eᵗσ with the second.
        double byScale = peak.Shape, byT = w / Count;
        double mixed = (byScale * aa) + (byT * at);
        return [[aa, mixed], [mixed, (byScale * mixed) + (byT * ((byScale * at) + (byT * tt)))]];
    }

    /// <summary>κW, κ²W′ and κ³W″ for κ = eᵗ, which keeps them near 1 for any θ; and θ/κ.</summary>
    private (double W, double Slope, double Bend, double Share) Sums(double t)
    {
        double theta = Accurate.ExpM1(t), kappa = Math.Exp(t);
        if (Math.Abs(theta) < SeriesLimit)
        {
            (double w, double slope, double bend) = Series(theta);
            return (kappa * w, kappa * kappa * slope, kappa * kappa * kappa * bend, theta / kappa);
        }

        var sums = new LogSums(sample.Padded, theta);
        Lanes.Run(ref sums);
        double ratio = kappa / theta, gap = sums.Logs - sums.Fractions;
        return (ratio * sums.Logs, -ratio * ratio * gap, ratio * ratio * ratio * ((2 * gap) - sums.SquaredFractions), 1 / ratio);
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

        double w = 0, slope = 0, bend = 0;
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
            T one = T.Of(1), slope = T.Of(theta), mantissa = one, exponents = T.Of(0), fractions = T.Of(0), squares = T.Of(0);
            int length = padded.Length;
            for (nint i = 0; i < length; i += T.Count)
            {
                T y = slope * T.Load(in z, i), factor = y + one, fraction = y / factor;
                fractions += fraction;
                squares = T.MultiplyAdd(fraction, fraction, squares);
                // Moving the exponent out at each step keeps the product in [1, 2).
                mantissa *= factor;
                exponents = T.AddBits(exponents, mantissa >>> 52);
                mantissa = (mantissa & T.OfBits(0x000FFFFFFFFFFFFF)) | one;
            }

            T powers = (exponents | T.Of(LaneMath.IntegerShift)) - T.Of(LaneMath.IntegerShift + (1023.0 * (length / T.Count)));
            Logs = T.Sum(T.MultiplyAdd(powers, T.Of(0.6931471805599453), LaneMath.Log(mantissa)));
            (Fractions, SquaredFractions) = (T.Sum(fractions), T.Sum(squares));
        }
    }
}
