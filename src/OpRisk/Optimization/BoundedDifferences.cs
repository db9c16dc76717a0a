using static OpRisk.Numerics.FiniteDifference;

namespace OpRisk.Optimization;

/// <summary>
/// The score and the information of a log-likelihood by differences that never leave a box. Beside the edge of the
/// support, where a value is not finite, they try again with shorter steps.
/// </summary>
internal sealed class BoundedDifferences(double[] lower, double[] upper)
{
    // Relative steps. Each first one balances rounding against truncation, and at each last one only noise is left.
    private static readonly (double First, double Shrink, double Last) SlopeSteps = (1e-5, 30, 1e-12);
    private static readonly (double First, double Shrink, double Last) BendSteps = (2e-4, 20, 1e-8);

    public double[] Clamped(double[] point)
    {
        double[] inside = new double[point.Length];
        for (int i = 0; i < inside.Length; i++) inside[i] = Math.Clamp(point[i], lower[i], upper[i]);
        return inside;
    }

    public double[] Score(Func<double[], double> function, double[] point) =>
        [.. point.Select((_, axis) => Slopes(moved => [function(moved)], point, axis)[0])];

    public double[][] InformationFromScores(Func<double[], double[]> score, double[] point)
    {
        double[][] slopes = [.. point.Select((_, axis) => Slopes(score, point, axis))];
        return [.. slopes.Select((row, i) => row.Select((entry, j) => -0.5 * (entry + slopes[j][i])).ToArray())];
    }

    public double[][] InformationFromValues(Func<double[], double> function, double[] point)
    {
        double[][] information = [];
        for (double relative = BendSteps.First; relative > BendSteps.Last; relative /= BendSteps.Shrink)
        {
            // A step is under half the width of the box, so the stencil can be moved inside it.
            double[] steps = [.. point.Select((x, i) => Math.Min(Step(x, relative), 0.49 * (upper[i] - lower[i])))];
            double[] centre = [.. point.Select((x, i) => Math.Clamp(x, lower[i] + steps[i], upper[i] - steps[i]))];
            information = Information(function, centre, steps);
            if (information.All(row => row.All(double.IsFinite))) break;
        }

        return information;
    }

    private static double Step(double x, double relative) => relative * Math.Max(1, Math.Abs(x));

    /// <summary>A central difference along one axis, or a one-sided one at a bound.</summary>
    private double[] Slopes(Func<double[], double[]> function, double[] point, int axis)
    {
        double[] slopes = [];
        for (double relative = SlopeSteps.First; relative > SlopeSteps.Last; relative /= SlopeSteps.Shrink)
        {
            double[] above = Clamped(Moved(point, axis, Step(point[axis], relative)));
            double[] below = Clamped(Moved(point, axis, -Step(point[axis], relative)));
            slopes = Secants(function, below, above, above[axis] - below[axis]);
            if (slopes.All(double.IsFinite)) break;
        }

        return slopes;
    }

    private double[][] Information(Func<double[], double> function, double[] centre, double[] h)
    {
        double middle = function(centre);
        double Bend(double[] a, double[] b) => function(Clamped(a)) - middle + (function(Clamped(b)) - middle);

        double[][] information = Array.ConvertAll(centre, _ => new double[centre.Length]);
        double[] bends = new double[centre.Length];
        for (int i = 0; i < centre.Length; i++)
        {
            if (h[i] == 0) continue;
            (double[] above, double[] below) = (Moved(centre, i, h[i]), Moved(centre, i, -h[i]));
            bends[i] = Bend(above, below);
            information[i][i] = -bends[i] / (h[i] * h[i]);
            for (int j = 0; j < i; j++)
            {
                if (h[j] == 0) continue;
                double diagonal = Bend(Moved(above, j, h[j]), Moved(below, j, -h[j]));
                information[i][j] = information[j][i] = -(diagonal - bends[i] - bends[j]) / (2 * h[i] * h[j]);
            }
        }

        return information;
    }
}
