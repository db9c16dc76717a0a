namespace OpRisk.Optimization;

/// <summary>Why a least-squares search ended.</summary>
public enum StopReason
{
    /// <summary>The last step met the <see cref="StoppingRule"/>.</summary>
    ToleranceMet,

    /// <summary>
    /// What a further step could gain is below the rounding error of the sum of squares. This counts as converged.
    /// </summary>
    RoundingLimit,

    /// <summary>No step lowered the sum of squares, although the Jacobian promised that one would.</summary>
    NoImprovement,

    /// <summary>The search used up <see cref="StoppingRule.MaxIterations"/>.</summary>
    IterationLimit,

    /// <summary>A derivative was NaN or infinite at the best point.</summary>
    JacobianNotFinite,
}

/// <summary>A point that a least-squares search accepted.</summary>
public sealed class LeastSquaresIteration
{
    /// <summary>The parameters.</summary>
    public required IReadOnlyList<double> Parameters { get; init; }

    /// <summary>The sum of squared residuals there.</summary>
    public required double SumOfSquares { get; init; }

    /// <summary>The λ that led here: Hartley's share of the full step, or Marquardt's damping. Null at the start.</summary>
    public double? Lambda { get; init; }
}

/// <summary>The outcome of a least-squares search.</summary>
public sealed class LeastSquaresResult
{
    /// <summary>The best point found; never a trial that was rejected.</summary>
    public required IReadOnlyList<double> Parameters { get; init; }

    /// <summary>The sum of squared residuals there.</summary>
    public required double SumOfSquares { get; init; }

    /// <summary>Why the search ended.</summary>
    public required StopReason StopReason { get; init; }

    /// <summary>Whether it ended at a local minimum.</summary>
    public bool Converged => StopReason is StopReason.ToleranceMet or StopReason.RoundingLimit;

    /// <summary>The number of steps taken.</summary>
    public required int Iterations { get; init; }

    /// <summary>The number of times that the residuals were computed, for differences too.</summary>
    public long Evaluations { get; init; }

    /// <summary>The start, then the point after each step. The sum of squares falls along it.</summary>
    public IReadOnlyList<LeastSquaresIteration> Trace { get; init; } = [];

    /// <summary>Every reason to doubt the result; empty when there is none.</summary>
    public IReadOnlyList<ModelWarning> Warnings { get; init; } = [];
}
