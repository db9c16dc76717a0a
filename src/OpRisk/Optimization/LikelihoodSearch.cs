using OpRisk.Numerics;

namespace OpRisk.Optimization;

/// <summary>
/// Maximises a smooth function of a few parameters inside a box, by damped Newton steps. Derivatives that are not supplied
/// come from differences, so the parameters should be of order one: standardise the data, and use the logarithm of a scale.
/// </summary>
/// <param name="logLikelihood">The function; −∞ or NaN marks a point that is not allowed.</param>
internal sealed class LikelihoodSearch(Func<double[], double> logLikelihood)
{
    /// <summary>The gradient, if there is a formula. It must return a new array.</summary>
    public Func<double[], double[]>? Score { get; init; }

    /// <summary>Minus the matrix of second derivatives, if there is a formula.</summary>
    public Func<double[], double[][]>? Information { get; init; }

    public double[]? Lower { get; init; }

    public double[]? Upper { get; init; }

    /// <summary>The search ends after a Newton step that promised to gain less than this.</summary>
    public double Tolerance { get; init; } = 1e-9;

    public int MaxIterations { get; init; } = 200;

    public CancellationToken CancellationToken { get; init; }

    public LikelihoodMaximum Maximise(double[] start)
    {
        double[] point = Clamped(start);
        double value = logLikelihood(point), damping = 0;
        if (!double.IsFinite(value)) return new(point, double.NegativeInfinity, false, 0, new bool[point.Length], null);

        bool converged = false;
        for (int iteration = 0; ; iteration++)
        {
            CancellationToken.ThrowIfCancellationRequested();
            double[] score = Score?.Invoke(point) ?? DifferencedScore(point);
            int[] free =
            [
                .. Enumerable.Range(0, point.Length).Where(
                    i => !(score[i] <= 0 && point[i] <= Low(i)) && !(score[i] >= 0 && point[i] >= High(i))),
            ];
            double[][] full = Information?.Invoke(point)
                ?? (Score is null ? InformationFromValues(point) : InformationFromScores(point));
            double[][] information = [.. free.Select(i => free.Select(j => full[i][j]).ToArray())];
            double[] slope = [.. free.Select(i => score[i])];
            if (converged || iteration == MaxIterations) return Result(point, value, converged, iteration, free, information);

            double[]? newton = Step(information, slope, 0);
            double promised = newton is null ? double.PositiveInfinity : 0.5 * newton.Zip(slope, (d, g) => d * g).Sum();
            double rounding = 1e-14 * Math.Abs(value);
            converged = promised < Tolerance + rounding;
            for (damping = converged || damping < 1e-5 ? 0 : damping / 10; ; damping = Math.Max(10 * damping, 1e-4))
            {
                // No step helps. Near the top, that is only the noise in the differences.
                if (damping > 1e12)
                    return Result(point, value, promised < 1e4 * (Tolerance + rounding), iteration, free, information);
                if (Step(information, slope, damping) is not { } step) continue;
                double[] trial = [.. point];
                for (int k = 0; k < free.Length; k++) trial[free[k]] += step[k];
                trial = Clamped(trial);
                double trialValue = logLikelihood(trial);
                // The last step refines the point by more than comparing values could confirm.
                if (double.IsFinite(trialValue) && trialValue > (converged ? value - rounding : value))
                {
                    (point, value) = (trial, trialValue);
                    break;
                }

                if (converged) return Result(point, value, true, iteration, free, information);
            }
        }
    }

    private static double[]? Step(double[][] information, double[] slope, double damping)
    {
        double[][] damped = [.. information.Select(row => row.ToArray())];
        for (int i = 0; i < damped.Length; i++) damped[i][i] += damping * Math.Max(Math.Abs(damped[i][i]), 1);
        if (Cholesky.Of(damped) is not { } factor) return null;
        double[] step = [.. slope];
        factor.Solve(step);
        return step.All(double.IsFinite) ? step : null;
    }

    private static LikelihoodMaximum Result(
        double[] point, double value, bool converged, int iterations, int[] free, double[][] information)
    {
        int[] place = [.. point.Select((_, i) => Array.IndexOf(free, i))];
        double[][]? covariance = Cholesky.Of(information)?.Inverse() is { } inverse
            ? [.. place.Select(i => place.Select(j => i < 0 || j < 0 ? 0 : inverse[i][j]).ToArray())]
            : null;
        return new(point, value, converged, iterations, [.. place.Select(i => i < 0)], covariance);
    }

    private static double[] Moved(double[] point, int index, double by)
    {
        double[] moved = [.. point];
        moved[index] += by;
        return moved;
    }

    private double Low(int i) => Lower?[i] ?? double.NegativeInfinity;

    private double High(int i) => Upper?[i] ?? double.PositiveInfinity;

    private double[] Clamped(double[] point) => [.. point.Select((x, i) => Math.Clamp(x, Low(i), High(i)))];

    private double[] DifferencedScore(double[] point) =>
        [.. point.Select((_, i) => Slopes(p => [logLikelihood(p)], point, i)[0])];

    private double[][] InformationFromScores(double[] point)
    {
        double[][] columns = [.. point.Select((_, i) => Slopes(Score!, point, i))];
        return [.. columns.Select((column, i) => column.Select((entry, j) => -0.5 * (entry + columns[j][i])).ToArray())];
    }

    /// <summary>A central difference along one axis: one-sided at a bound, and shorter beside the edge of the support.</summary>
    private double[] Slopes(Func<double[], double[]> function, double[] point, int i)
    {
        double[] slopes = [];
        for (double relative = 1e-5; relative > 1e-12; relative /= 30)
        {
            double step = relative * Math.Max(1, Math.Abs(point[i]));
            double[] above = Clamped(Moved(point, i, step)), below = Clamped(Moved(point, i, -step));
            double width = above[i] - below[i];
            slopes = [.. function(above).Zip(function(below), (a, b) => width > 0 ? (a - b) / width : 0)];
            if (slopes.All(double.IsFinite)) break;
        }

        return slopes;
    }

    private double[][] InformationFromValues(double[] point)
    {
        double[][] information = [.. point.Select(_ => new double[point.Length])];
        for (double relative = 2e-4; relative > 1e-8; relative /= 20)
        {
            double[] h = [.. point.Select((x, i) => Math.Min(relative * Math.Max(1, Math.Abs(x)), 0.49 * (High(i) - Low(i))))];
            // The stencil is moved inside the box, so that no point of it is out of bounds.
            double[] centre = [.. point.Select((x, i) => Math.Clamp(x, Low(i) + h[i], High(i) - h[i]))];
            double middle = logLikelihood(centre);
            double[] bend = [.. centre.Select((_, i) => Bend(Moved(centre, i, h[i]), Moved(centre, i, -h[i])))];
            for (int i = 0; i < point.Length; i++)
            {
                if (h[i] == 0) continue;
                information[i][i] = -bend[i] / (h[i] * h[i]);
                for (int j = 0; j < i; j++)
                {
                    if (h[j] == 0) continue;
                    double both = Bend(Moved(Moved(centre, i, h[i]), j, h[j]), Moved(Moved(centre, i, -h[i]), j, -h[j]));
                    information[i][j] = information[j][i] = -(both - bend[i] - bend[j]) / (2 * h[i] * h[j]);
                }
            }

            if (information.All(row => row.All(double.IsFinite))) break;

            double Bend(double[] a, double[] b) => logLikelihood(Clamped(a)) - middle + (logLikelihood(Clamped(b)) - middle);
        }

        return information;
    }
}
