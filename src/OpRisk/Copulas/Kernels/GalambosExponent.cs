using System.Numerics;
using MathNet.Numerics;
using OpRisk.Numerics;

namespace OpRisk.Copulas.Kernels;

/// <summary>
/// The exponent ℓ of the Galambos copula C = e^(−ℓ(x)). Its usual sum over all subsets alternates in sign and has 2^d terms.
/// With aⱼ = xⱼ^(−θ) it is also the integral of w^(1/θ − 1)(1 − Π(1 − e^(−aⱼw)))/Γ(1/θ) over w, which has neither fault.
/// </summary>
internal static class GalambosExponent
{
    /// <summary>An alternating sum of terms up to 1 that is smaller than this has lost too many digits.</summary>
    private const double LeastAlternatingSum = 1e-4;

    /// <summary>ℓ, for two or more finite and positive xⱼ.</summary>
    public static double Value(double theta, double[] x)
    {
        // The largest x integrates in closed form, and what the others add falls off quickly at both ends.
        double largest = x.Max(), shape = 1 / theta;
        double[] ratiosLn = [.. x.OrderDescending().Skip(1).Select(each => theta * Math.Log(largest / each))];
        return largest * (1 + Integrate(shape, x.Length, wLn =>
        {
            double restLn = ratiosLn.Sum(ratioLn => FactorLn(ratioLn + wLn));
            return (shape * wLn) + FactorLn(wLn) + Accurate.LogOneMinusExp(restLn) - SpecialFunctions.GammaLn(shape);
        }));
    }

    /// <summary>The density is C/Πuⱼ times the sum, over all partitions, of the product of each block's |∂ℓ|.</summary>
    public static double DensityLn(double theta, double[] x)
    {
        // A subset is a bit mask. The aⱼ are relative to that of the largest x, which keeps their digits at a large θ.
        int all = (1 << x.Length) - 1;
        double largest = x.Max(), shape = 1 / theta, exponent = 0;
        double[] sumsLn = new double[all + 1], blocksLn = new double[all + 1], partitionsLn = new double[all + 1];
        sumsLn[0] = double.NegativeInfinity;
        for (int set = 1; set <= all; set++)
        {
            double ownLn = theta * Math.Log(largest / x[BitOperations.TrailingZeroCount(set)]);
            sumsLn[set] = Accurate.LogSumExp(sumsLn[set & (set - 1)], ownLn);
        }

        for (int set = 1; set <= all; set++)
        {
            int size = 0;
            blocksLn[set] = Math.Log(largest) - (shape * sumsLn[set]);
            foreach (int j in Members(set))
                blocksLn[set] += Math.Log((1 + (theta * size++)) / x[j]) + sumsLn[1 << j] - sumsLn[set];
            blocksLn[set] += OthersBelowLn(sumsLn, set, all ^ set, shape + size);

            // ℓ is homogeneous, so it is Σ xⱼ ∂ℓ/∂xⱼ.
            int lowest = set & -set, rest = set ^ lowest;
            if (rest == 0) exponent += x[BitOperations.TrailingZeroCount(set)] * Math.Exp(blocksLn[set]);
            partitionsLn[set] = blocksLn[set];
            for (int apart = rest; apart > 0; apart = (apart - 1) & rest)
                partitionsLn[set] = Accurate.LogSumExp(partitionsLn[set], blocksLn[set ^ apart] + partitionsLn[apart]);
        }

        return partitionsLn[all] + x.Sum() - exponent;
    }

    /// <summary>ln E Π(1 − e^(−G aⱼ/A)) over the others, where A is the block's Σaⱼ and G is Gamma with this shape.</summary>
    private static double OthersBelowLn(double[] sumsLn, int block, int others, double shape)
    {
        double sum = 1;
        for (int some = others; some > 0; some = (some - 1) & others)
            sum += (int.IsOddInteger(int.PopCount(some)) ? -1 : 1) * Math.Exp(shape * (sumsLn[block] - sumsLn[block | some]));
        if (sum >= LeastAlternatingSum) return Math.Log(sum);

        // A small ratio is taken out of its factor, which would underflow.
        double[] ratiosLn = [.. Members(others).Select(j => sumsLn[1 << j] - sumsLn[block])];
        double takenOut = ratiosLn.Sum(ratioLn => Math.Min(ratioLn, 0)), gammaLn = SpecialFunctions.GammaLn(shape);
        return takenOut + Math.Log(Integrate(shape, ratiosLn.Length, wLn =>
            (shape * wLn) - Math.Exp(wLn) - gammaLn + ratiosLn.Sum(ratioLn => Rest(ratioLn, wLn))));

        static double Rest(double ratioLn, double wLn) =>
            ratioLn < 0 ? wLn + Math.Log(Accurate.ShapeExp(-Math.Exp(ratioLn + wLn), 1)) : FactorLn(ratioLn + wLn);
    }

    private static IEnumerable<int> Members(int set)
    {
        for (; set > 0; set &= set - 1) yield return BitOperations.TrailingZeroCount(set);
    }

    /// <summary>ln(1 − e⁻ᶻ), from ln z.</summary>
    private static double FactorLn(double zLn) => Accurate.LogOneMinusExp(-Math.Exp(zLn));

    /// <summary>Integrates over ln w a function, given by its logarithm, that is much like a Gamma density.</summary>
    private static double Integrate(double shape, int factors, Func<double, double> functionLn)
    {
        double end = Math.Log(60 + (3 * (shape + factors)));
        return Quadrature.Integrate(wLn => Math.Exp(functionLn(wLn)), [-40, -12, -4, -1, 1, 2, 3, end], 1e-12, 1e-300);
    }
}
