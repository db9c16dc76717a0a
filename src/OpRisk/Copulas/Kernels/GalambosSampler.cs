using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using OpRisk.Numerics;
using OpRisk.Numerics.Simd;

namespace OpRisk.Copulas.Kernels;

/// <summary>
/// Exact draws of the Galambos copula by extremal functions (Dombry, Engelke and Oesting, 2016). A row is the maximum of
/// vectors Wⱼ/Γ, for Weibull variables Wⱼ and Poisson arrivals Γ. The work is on θ times their logarithms, so ln Eⱼ of an
/// exponential stands for a Weibull variable, and nothing overflows.
/// </summary>
internal static class GalambosSampler
{
    private const int PoolSize = 1024;

    [MethodImpl(Lanes.KernelOptions)]
    public static void Fill(Random random, Span<double> destination, int dimension, double theta)
    {
        // A rejected vector uses only a few of its values, so they come from a pool that is drawn in bulk.
        Span<double> pool = stackalloc double[dimension + Math.Min(PoolSize, destination.Length)];
        Span<double> unused = pool[..0];
        destination.Fill(double.NegativeInfinity);
        for (int start = 0; start < destination.Length; start += dimension)
        {
            Span<double> row = destination.Slice(start, dimension);
            for (int j = 0; j < dimension; j++)
            {
                for (double arrival = Draw.Exponential(random); ; arrival += Draw.Exponential(random))
                {
                    double height = -theta * Math.Log(arrival);
                    if (height <= row[j]) break;
                    if (unused.Length < dimension)
                    {
                        GumbelLaw.DrawExponentialsLn(random, pool, factor: 1);
                        unused = pool;
                    }

                    // The vector's own Weibull variable is size-biased. One that tops an earlier coordinate was counted there.
                    double shift = height - Draw.GammaLn(random, 1 + (1 / theta));
                    int passed = 0;
                    while (passed < j && unused[passed] + shift < row[passed]) passed++;
                    if (passed < j)
                    {
                        unused = unused[(passed + 1)..];
                        continue;
                    }

                    row[j] = height;
                    for (int k = j + 1; k < dimension; k++) row[k] = double.MaxNative(row[k], unused[k] + shift);
                    unused = unused[dimension..];
                    break;
                }
            }
        }

        TensorPrimitives.Multiply(destination, -1 / theta, destination);
        GumbelLaw.ToUniforms(destination);
    }
}
