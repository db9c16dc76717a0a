using System.Numerics.Tensors;
using OpRisk.Distributions;
using OpRisk.Numerics;

namespace OpRisk.Capital.Lattice;

/// <summary>gₖ = Σⱼ (a + bj/k)·fⱼ·gₖ₋ⱼ/(1 − a·f₀), for the masses f of the severity and g of the annual loss.</summary>
internal static class PanjerRecursion
{
    private const double RescaleAbove = 1e200;

    public static LatticeMethod Method { get; } = new(Solve, MostPoints: 1 << 18);

    private static void Solve(
        LatticeCell[] cells, double step, int points, double floor, Span<double> survival, CancellationToken cancellation)
    {
        int count = survival.Length;
        IFrequency frequency = cells[0].Model.Frequency;
        (double a, double b, double oneLessA) = frequency is NegativeBinomialFrequency { Mean: var mean, Size: var size }
            ? (mean / (mean + size), (size - 1) * mean / (mean + size), size / (mean + size))
            : (0, frequency.Mean, 1);

        double[] beyond = new double[count];
        cells[0].AddSurvival(step, 1, beyond);

        // The masses are kept in reverse, so that each sum is a dot product of two forward spans.
        double[] masses = new double[count], weighted = new double[count], g = new double[count];
        for (int j = 1; j < count; j++)
        {
            masses[count - j] = (beyond[j - 1] - beyond[j]) / (oneLessA + (a * beyond[0]));
            weighted[count - j] = j * masses[count - j];
        }

        // g₀ underflows at high frequencies, so g is kept divided by exp(scaleLn).
        double scaleLn = frequency.GeneratingFunctionLn(beyond[0]).Real;
        CompensatedSum left = default;
        survival.Clear();
        left.Add(survival[0] = -Accurate.ExpM1(scaleLn));
        g[0] = 1;
        for (int k = 1; k < count && (k < 4 || survival[k - 4] > floor); k++)
        {
            cancellation.ThrowIfCancellationRequested();
            Span<double> earlier = g.AsSpan(0, k);
            g[k] = (b / k * TensorPrimitives.Dot(earlier, weighted.AsSpan(count - k)))
                + (a == 0 ? 0 : a * TensorPrimitives.Dot(earlier, masses.AsSpan(count - k)));
            left.Add(-g[k] * Math.Exp(scaleLn));
            survival[k] = left.Value;
            if (g[k] < RescaleAbove) continue;

            // What falls below 1e-280 is of no account, and subnormal numbers would slow every later sum.
            foreach (ref double value in g.AsSpan(0, k + 1)) value = value < 1e-80 ? 0 : value / RescaleAbove;
            scaleLn += Math.Log(RescaleAbove);
        }
    }
}
