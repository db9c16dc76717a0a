using System.Numerics.Tensors;

namespace OpRisk.Numerics;

/// <summary>The first and second derivatives of a whole array of values in a few variables, by central differences.</summary>
/// <param name="First">By variable, then by element.</param>
/// <param name="Second">By two variables, then by element.</param>
internal sealed record Stencil(double[][] First, double[][][] Second)
{
    /// <summary>The fourth root of the rounding unit, which suits a second difference.</summary>
    private const double LongestStep = 1e-4;
    private const double ShortestStep = 1e-8;

    /// <summary>A larger second difference shows that the step is too long for some element.</summary>
    private const double MostBend = 1e-5;

    /// <summary>Differentiates a function of the offsets from a point, which must return a new array at each call.</summary>
    public static Stencil Of(int variables, Func<double[], double[]> function)
    {
        double[] centre = function(new double[variables]);
        double[] steps = new double[variables];
        double[][] first = new double[variables][];
        double[][] bends = new double[variables][];
        for (int i = 0; i < variables; i++)
        {
            // Strong dependence, or a value near the edge of a support, bends an element sharply and needs a shorter step.
            for (steps[i] = LongestStep; ; steps[i] /= 8)
            {
                (first[i], bends[i]) = Along(i, i);
                double sharpest = Math.Abs(TensorPrimitives.MaxMagnitude<double>(bends[i]));
                if (sharpest < MostBend || steps[i] < ShortestStep) break;
            }

            TensorPrimitives.Multiply(first[i], 0.5 / steps[i], first[i]);
        }

        double[][][] second = [.. steps.Select(_ => new double[variables][])];
        for (int i = 0; i < variables; i++)
        {
            for (int j = 0; j < i; j++)
            {
                double[] mixed = second[i][j] = second[j][i] = Along(i, j).Bend;
                TensorPrimitives.Subtract(mixed, bends[i], mixed);
                TensorPrimitives.Subtract(mixed, bends[j], mixed);
                TensorPrimitives.Multiply(mixed, 0.5 / (steps[i] * steps[j]), mixed);
            }
        }

        for (int i = 0; i < variables; i++)
            TensorPrimitives.Multiply(bends[i], 1 / (steps[i] * steps[i]), second[i][i] = bends[i]);
        return new(first, second);

        (double[] Rise, double[] Bend) Along(int i, int j)
        {
            double[] offsets = new double[variables];
            (offsets[i], offsets[j]) = (steps[i], steps[j]);
            double[] above = function(offsets);
            double[] below = function(Array.ConvertAll(offsets, offset => -offset));
            // The rise replaces the upper values, and the bend, which is rise + 2(below − centre), the lower ones.
            TensorPrimitives.Subtract(above, below, above);
            TensorPrimitives.Subtract(below, centre, below);
            TensorPrimitives.MultiplyAdd<double>(below, 2, above, below);
            return (above, below);
        }
    }

    /// <summary>A point moved by offsets.</summary>
    public static double[] Moved(double[] point, ReadOnlySpan<double> offsets)
    {
        double[] moved = new double[point.Length];
        TensorPrimitives.Add(point, offsets, moved);
        return moved;
    }
}
