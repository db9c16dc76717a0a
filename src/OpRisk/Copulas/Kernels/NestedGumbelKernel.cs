using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using OpRisk.Numerics;
using OpRisk.Numerics.Simd;

namespace OpRisk.Copulas.Kernels;

/// <summary>The nested Gumbel copula: the outer Gumbel copula at each group's θ-norm of its xⱼ = −ln uⱼ.</summary>
internal sealed class NestedGumbelKernel
{
    private const int BlockRows = GumbelLaw.BlockRows;

    private readonly double theta;
    private readonly int[][] members;
    private readonly double[] thetas;
    private readonly int[] groupOf;
    private readonly GumbelLaw outer;

    // Given the outer stable variable, the values xⱼ^θ of a group follow a Gumbel copula with the ratio of the two θs.
    private readonly GumbelLaw[] inner;

    public NestedGumbelKernel(double theta, int[][] members, double[] thetas)
    {
        (this.theta, this.members, this.thetas) = (theta, members, thetas);
        groupOf = new int[members.Sum(group => group.Length)];
        for (int g = 0; g < members.Length; g++)
        {
            foreach (int member in members[g]) groupOf[member] = g;
        }

        outer = new(theta, groupOf.Length);
        inner = [.. members.Select((group, g) => new GumbelLaw(thetas[g] / theta, group.Length))];
    }

    public double ThetaOf(int first, int second) => groupOf[first] == groupOf[second] ? thetas[groupOf[first]] : theta;

    public double Cdf(double[] u) => Math.Exp(-Math.Exp(outer.NormLn(NormsLn(u))));

    /// <summary>
    /// Each group's derivative is a polynomial in the outer stable variable. The moments of that variable, which are the outer
    /// copula's derivatives, turn the product of the polynomials into the density. Every term is positive.
    /// </summary>
    public double DensityLn(double[] u)
    {
        double[] normsLn = NormsLn(u), productLn = [0];
        double normLn = outer.NormLn(normsLn), sum = 0;
        for (int g = 0; g < members.Length; g++)
        {
            int size = members[g].Length;
            foreach (int j in members[g]) sum += ((thetas[g] - 1) * (Math.Log(-Math.Log(u[j])) - normsLn[g])) - Math.Log(u[j]);
            double[] next = [.. Enumerable.Repeat(double.NegativeInfinity, productLn.Length + size)];
            for (int k = 1; k <= size; k++)
            {
                double coefficientLn = inner[g].CoefficientsLn[size][k] + ((size - k) * (Math.Log(theta) - normsLn[g]))
                    + (k * (theta - 1) * (normsLn[g] - normLn));
                for (int i = 0; i < productLn.Length; i++)
                    next[i + k] = Accurate.LogSumExp(next[i + k], productLn[i] + coefficientLn);
            }

            productLn = next;
        }

        IEnumerable<double> termsLn = productLn.Select((termLn, order) => termLn + outer.DerivativeLn(order, normLn));
        return sum + termsLn.Aggregate(Accurate.LogSumExp);
    }

    /// <summary>
    /// McNeil's (2008) method: xⱼ = (Eⱼ/V)^(1/θ_g), where a group's V is the outer stable variable to the power θ_g/θ, times
    /// a stable variable of its own.
    /// </summary>
    [MethodImpl(Lanes.KernelOptions)]
    public void Samples(Random random, Span<double> destination)
    {
        int d = groupOf.Length, rows = UnitCube.CheckRows(random, destination, d);
        Span<double> shared = stackalloc double[BlockRows], own = stackalloc double[BlockRows];
        for (int start = 0; start < rows; start += BlockRows)
        {
            int count = Math.Min(BlockRows, rows - start), padded = Lanes.Padded(count);
            Span<double> block = destination.Slice(start * d, count * d);
            outer.DrawShifts(random, shared[..padded]);
            GumbelLaw.DrawExponentialsLn(random, block, factor: 1);
            for (int g = 0; g < members.Length; g++)
            {
                inner[g].DrawShifts(random, own[..padded]);
                TensorPrimitives.MultiplyAdd<double>(own, 1 / theta, shared, own);
                double power = 1 / thetas[g];
                foreach (int member in members[g])
                {
                    for (int i = 0, at = member; i < count; i++, at += d) block[at] = (power * block[at]) - own[i];
                }
            }

            GumbelLaw.ToUniforms(block);
        }
    }

    private double[] NormsLn(double[] u) =>
        [.. members.Select((group, g) => inner[g].NormLn([.. group.Select(j => theta * Math.Log(-Math.Log(u[j])))]) / theta)];
}
