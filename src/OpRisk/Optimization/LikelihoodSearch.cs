using OpRisk.Numerics;

namespace OpRisk.Optimization;

/// <summary>
/// Maximises a smooth function of a few parameters inside a box, by Newton steps with Marquardt's damping, taken in the
/// parameters that no bound holds. Derivatives that are not supplied come from differences, so the parameters should be
/// of order one: standardise the data, and use the logarithm of a scale.
/// </summary>
/// <param name="logLikelihood">The function; −∞ or NaN marks a point that is not allowed.</param>
internal sealed class LikelihoodSearch(Func<double[], double> logLikelihood)
{
    // The damping moves by factors of ten. Below the least it is dropped; at the most, a step is lost in rounding.
    private const double LeastDamping = 1e-5;
    private const double FirstDamping = 1e-4;
    private const double MostDamping = 1e12;

    /// <summary>The relative rounding error of a log-likelihood.</summary>
    private const double Rounding = 1e-14;

    /// <summary>If no step helps, a promised gain of up to this many tolerances is noise in the differences.</summary>
    private const double NoiseAllowance = 1e4;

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
        double[] lower = Lower ?? Array.ConvertAll(start, _ => double.NegativeInfinity);
        double[] upper = Upper ?? Array.ConvertAll(start, _ => double.PositiveInfinity);
        var box = new BoundedDifferences(lower, upper);
        double[] point = box.Clamped(start);
        double value = logLikelihood(point);
        if (!double.IsFinite(value)) return new(point, double.NegativeInfinity, false, 0, new bool[point.Length], null);

        double damping = 0;
        bool converged = false;
        for (int iteration = 0; ; iteration++)
        {
            CancellationToken.ThrowIfCancellationRequested();
            double[] score = Score?.Invoke(point) ?? box.Score(logLikelihood, point);
            var model = new Quadratic(point, score, InformationAt(point, box), lower, upper);
            if (converged || iteration == MaxIterations) return model.Result(value, converged, iteration);

            double rounding = Rounding * Math.Abs(value);
            double promised = model.PromisedGain();
            converged = promised < Tolerance + rounding;
            damping = converged || damping < LeastDamping ? 0 : damping / 10;
            // The last step refines the point by more than comparing values could confirm.
            double toBeat = converged ? value - rounding : value;
            for (; ; damping = Math.Max(10 * damping, FirstDamping))
            {
                if (damping > MostDamping)
                    return model.Result(value, promised < NoiseAllowance * (Tolerance + rounding), iteration);
                if (model.Peak(damping) is not { } peak) continue;
                double[] trial = box.Clamped(peak);
                double trialValue = logLikelihood(trial);
                if (double.IsFinite(trialValue) && trialValue > toBeat)
                {
                    (point, value) = (trial, trialValue);
                    break;
                }

                if (converged) return model.Result(value, converged, iteration);
            }
        }
    }

    private double[][] InformationAt(double[] point, BoundedDifferences box) =>
        Information?.Invoke(point)
        ?? (Score is null ? box.InformationFromValues(logLikelihood, point) : box.InformationFromScores(Score, point));

    /// <summary>
    /// The log-likelihood near a point, in the parameters that the score does not press against a bound.
    /// </summary>
    private sealed class Quadratic
    {
        private readonly double[] point;
        private readonly int[] free;
        private readonly double[] slope;
        private readonly double[][] information;

        public Quadratic(double[] point, double[] score, double[][] full, double[] lower, double[] upper)
        {
            bool IsHeld(int i) => (score[i] <= 0 && point[i] <= lower[i]) || (score[i] >= 0 && point[i] >= upper[i]);
            this.point = point;
            free = [.. Enumerable.Range(0, point.Length).Where(i => !IsHeld(i))];
            slope = Array.ConvertAll(free, i => score[i]);
            information = Array.ConvertAll(free, i => Array.ConvertAll(free, j => full[i][j]));
        }

        public double PromisedGain() =>
            Step(damping: 0) is { } newton ? 0.5 * newton.Zip(slope, (d, g) => d * g).Sum() : double.PositiveInfinity;

        /// <summary>Where the damped model is highest; null if it has no peak.</summary>
        public double[]? Peak(double damping)
        {
            if (Step(damping) is not { } step) return null;
            double[] peak = [.. point];
            for (int k = 0; k < free.Length; k++) peak[free[k]] += step[k];
            return peak;
        }

        public LikelihoodMaximum Result(double value, bool converged, int iterations)
        {
            int[] place = [.. point.Select((_, i) => Array.IndexOf(free, i))];
            double[][]? covariance = Cholesky.Of(information)?.Inverse() is { } inverse
                ? Array.ConvertAll(place, i => Array.ConvertAll(place, j => i < 0 || j < 0 ? 0 : inverse[i][j]))
                : null;
            return new(point, value, converged, iterations, Array.ConvertAll(place, i => i < 0), covariance);
        }

        private double[]? Step(double damping)
        {
            double[][] damped = Array.ConvertAll(information, row => row.ToArray());
            for (int i = 0; i < damped.Length; i++) damped[i][i] += damping * Math.Max(Math.Abs(damped[i][i]), 1);
            if (Cholesky.Of(damped) is not { } factor) return null;
            double[] step = [.. slope];
            factor.Solve(step);
            return step.All(double.IsFinite) ? step : null;
        }
    }
}
