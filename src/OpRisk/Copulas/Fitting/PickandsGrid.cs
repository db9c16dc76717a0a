using System.Numerics.Tensors;
using OpRisk.Copulas.Kernels;

namespace OpRisk.Copulas.Fitting;

/// <summary>The non-parametric Pickands estimators on an even grid, in O(n + points) time.</summary>
internal static class PickandsGrid
{
    /// <summary>
    /// Each estimator averages m = min(x/(1 − t), y/t), or its logarithm. A row uses y beyond t = y/(x + y) and x before it, so
    /// the rows are summed by the step of the grid at which they change over.
    /// </summary>
    public static double[] Raw(PickandsMethod method, CopulaColumn u, CopulaColumn v, int steps)
    {
        int n = u.Count;
        bool logs = method == PickandsMethod.Cfg, rescaled = method == PickandsMethod.HallTajvidi;
        double[] first = logs ? u.LnX : u.X, second = logs ? v.LnX : v.X;
        double firstMean = TensorPrimitives.Sum<double>(first) / n, secondMean = TensorPrimitives.Sum<double>(second) / n;
        double firstUnit = rescaled ? firstMean : 1, secondUnit = rescaled ? secondMean : 1;
        var cells = new (double Count, double First, double Second)[steps];
        for (int i = 0; i < n; i++)
        {
            double x = u.X[i] / firstUnit, y = v.X[i] / secondUnit;
            ref var cell = ref cells[Math.Min((int)(steps * (y / (x + y))), steps - 1)];
            cell = (cell.Count + 1, cell.First + (first[i] / firstUnit), cell.Second + (second[i] / secondUnit));
        }

        double[] raw = new double[steps + 1], firstFrom = new double[steps + 1];
        for (int k = steps - 1; k >= 0; k--) firstFrom[k] = firstFrom[k + 1] + cells[k].First;
        double changed = 0, secondBefore = 0;
        for (int k = 0; k <= steps; k++)
        {
            double t = k / (double)steps, s = 1 - t, ends = (s * firstMean) + (t * secondMean);
            double mean = (Part(firstFrom[k], n - changed, s) + Part(secondBefore, changed, t)) / n;
            raw[k] = logs ? Math.Exp(ends - mean) : 1 / (method == PickandsMethod.Deheuvels ? mean - ends + 1 : mean);
            if (k < steps) (changed, secondBefore) = (changed + cells[k].Count, secondBefore + cells[k].Second);
        }

        return raw;

        double Part(double sum, double count, double share) =>
            count == 0 ? 0 : logs ? sum - (count * Math.Log(share)) : sum / share;
    }

    /// <summary>The greatest convex function below the estimate, once that is clipped to its bounds.</summary>
    public static double[] Valid(double[] raw)
    {
        int steps = raw.Length - 1, size = 0;
        // Deheuvels' reciprocal can pass through 0, beyond which the estimate is above every bound.
        double[] values =
            [.. raw.Select((value, k) => value < 0 ? 1 : Math.Clamp(value, Math.Max(k, steps - k) / (double)steps, 1))];
        int[] hull = new int[raw.Length];
        for (int k = 0; k <= steps; k++)
        {
            while (size > 1 && Chord(hull[size - 2], k, hull[size - 1]) <= values[hull[size - 1]]) size--;
            hull[size++] = k;
        }

        for (int i = 1; i < size; i++)
        {
            for (int k = hull[i - 1] + 1; k < hull[i]; k++) values[k] = Chord(hull[i - 1], hull[i], k);
        }

        return values;

        double Chord(int from, int to, int at) => values[from] + ((values[to] - values[from]) * (at - from) / (to - from));
    }
}
