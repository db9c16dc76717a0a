using System.Numerics;
using OpRisk.CharacteristicFunctions;

namespace OpRisk.Benchmarks.CharacteristicFunctions;

/// <summary>The ECF on the paper's grid, by OpRisk and by the plain loop, as pairs of a real and an imaginary part.</summary>
internal static class EcfWork
{
    public const double Step = 1e-5;
    public const int Count = 300;

    public static EcfGrid Grid { get; } = new(Step, Count);

    public static Agreement Agreement { get; } = Agreement.Absolute(1e-12);

    public static double[] Ours(double[] losses, Execution execution)
    {
        IReadOnlyList<Complex> values = Ecf.Compute(losses, Grid, execution).Values;
        double[] parts = new double[2 * Count];
        for (int k = 0; k < Count; k++) (parts[2 * k], parts[(2 * k) + 1]) = (values[k].Real, values[k].Imaginary);
        return parts;
    }

    public static double[] ScalarLoop(double[] losses)
    {
        double[] parts = new double[2 * Count];
        for (int k = 0; k < Count; k++)
        {
            double t = (k + 1) * Step, real = 0, imaginary = 0;
            foreach (double x in losses)
            {
                (double sin, double cos) = Math.SinCos(t * x);
                real += cos;
                imaginary += sin;
            }

            (parts[2 * k], parts[(2 * k) + 1]) = (real / losses.Length, imaginary / losses.Length);
        }

        return parts;
    }
}
