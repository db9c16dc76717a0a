using System.Numerics.Tensors;
using OpRisk.Numerics;

namespace OpRisk.Optimization;

/// <summary>
/// The Levenberg-Marquardt method, (J′J + λD²)d = −J′r, with geodesic acceleration: each step is bent to follow the curvature of
/// the residuals, and is refused when that bend is large, which keeps it from leaping onto a plateau.
/// </summary>
public sealed record LevenbergMarquardt : ILeastSquaresSolver
{
    /// <summary>When to stop; <see cref="StoppingRule.Tight"/> by default.</summary>
    public StoppingRule StoppingRule { get; init => field = Guard.NotNull(value, nameof(StoppingRule)); } = StoppingRule.Tight;

    /// <inheritdoc/>
    public LeastSquaresResult Solve(LeastSquaresProblem problem, ReadOnlySpan<double> start, Execution? execution = null)
    {
        var search = new LeastSquaresSearch(problem, start);
        return search.Run(StoppingRule, execution, new Stepper(search).Advance);
    }

    private sealed class Stepper(LeastSquaresSearch search)
    {
        private const double ProbeShare = 0.02;
        private const double LargestBend = 0.75;

        private readonly LinearLeastSquares linear = new(search.Residuals.Length, search.Point.Length);
        private readonly double[] scales = new double[search.Point.Length];
        private readonly double[] step = new double[search.Point.Length];
        private readonly double[] probe = new double[search.Point.Length];
        private readonly double[] bend = new double[search.Point.Length];
        private readonly double[] curvature = new double[search.Residuals.Length];
        private double damping = 1e-6;

        public bool Advance()
        {
            // D remembers large columns, so a parameter that is losing its effect is not flung away; the memory fades,
            // so one that has truly changed its scale is not frozen.
            for (int j = 0; j < scales.Length; j++)
                scales[j] = search.FreeNorms[j] > 0 ? Math.Max(search.FreeNorms[j], scales[j] / 2) : 0;
            linear.Factor(search.Jacobian, scales);

            for (; damping <= 1e20; damping *= 10)
            {
                linear.Solve(search.Residuals, damping, step);
                if (Accelerate() && search.Try(step, 1, damping))
                {
                    damping = Math.Max(damping / 10, 1e-30);
                    return true;
                }

                if (search.NearRoundingLimit && damping > 1) break;
                if (search.NearRoundingLimit) damping = Math.Max(damping, 0.01);
            }

            return false;
        }

        /// <summary>Adds the second-order term to the step; false when it is too large for the step to be trusted.</summary>
        private bool Accelerate()
        {
            bool isShort = true;
            for (int j = 0; j < step.Length; j++)
            {
                probe[j] = search.Point[j] + (ProbeShare * step[j]);
                if (!double.IsFinite(probe[j])) return false;
                if (probe[j] < search.Problem.Lower[j] || probe[j] > search.Problem.Upper[j]) return true;
                isShort &= Math.Abs(step[j]) <= 1e-4 * Math.Abs(search.Point[j]);
            }

            // Over a very short step the second difference is all rounding.
            if (isShort || search.NearRoundingLimit) return true;
            if (!double.IsFinite(search.Problem.Evaluate(probe, curvature))) return false;
            TensorPrimitives.Subtract(curvature, search.Residuals, curvature);
            for (int j = 0; j < step.Length; j++)
            {
                if (step[j] != 0) TensorPrimitives.MultiplyAdd(search.Column(j), -ProbeShare * step[j], curvature, curvature);
            }

            TensorPrimitives.Multiply(curvature, 2 / (ProbeShare * ProbeShare), curvature);
            linear.Solve(curvature, damping, bend);
            if (!(ScaledLength(bend) <= LargestBend * ScaledLength(step))) return false;
            TensorPrimitives.MultiplyAdd(bend, 0.5, step, step);
            return true;
        }

        private double ScaledLength(double[] vector)
        {
            double sum = 0;
            for (int j = 0; j < vector.Length; j++) sum += scales[j] * vector[j] * (scales[j] * vector[j]);
            return Math.Sqrt(sum);
        }
    }
}
