using System.Numerics.Tensors;

namespace OpRisk.Optimization;

/// <summary>All that the solvers share: the best point, the linear model there, the bounds and the tests for stopping.</summary>
internal sealed class LeastSquaresSearch
{
    private const double RoundingUnit = 1.1e-16;

    private readonly LinearLeastSquares linear;
    private readonly List<LeastSquaresIteration> trace = [];
    private readonly double[] trialPoint;
    private readonly double[] trialResiduals;

    public LeastSquaresSearch(LeastSquaresProblem problem, ReadOnlySpan<double> start)
    {
        Problem = new(problem, start);
        int rows = problem.ResidualCount, columns = start.Length;
        linear = new(rows, columns);
        (Point, trialPoint, FullStep, FreeNorms) =
            (start.ToArray(), new double[columns], new double[columns], new double[columns]);
        (Residuals, trialResiduals, Jacobian) = (new double[rows], new double[rows], new double[rows * columns]);
        SumOfSquares = Problem.Evaluate(Point, Residuals);
        if (!double.IsFinite(SumOfSquares))
        {
            int bad = Array.FindIndex(Residuals, residual => !double.IsFinite(residual));
            string cause = bad < 0 ? "the sum of squares overflows" : Invariant($"residual {bad} is {Residuals[bad]}");
            throw new ArgumentException($"The search cannot begin at start, where {cause}.", nameof(start));
        }

        trace.Add(new() { Parameters = [.. Point], SumOfSquares = SumOfSquares });
    }

    public BoundedResiduals Problem { get; }

    public double[] Point { get; }

    public double[] Residuals { get; }

    public double SumOfSquares { get; private set; }

    public double[] Jacobian { get; }

    /// <summary>The length of each column of the Jacobian; 0 for a parameter that is held in this iteration.</summary>
    public double[] FreeNorms { get; }

    /// <summary>The Gauss-Newton step of the free parameters.</summary>
    public double[] FullStep { get; }

    /// <summary>The fall in the sum of squares that the linear model expects of the full step.</summary>
    public double PromisedGain { get; private set; }

    /// <summary>Whether that gain could be hidden by rounding, so that failure is no surprise.</summary>
    public bool NearRoundingLimit { get; private set; }

    /// <summary>Iterates a solver's step, which calls <see cref="Try"/> until that succeeds, or else returns false.</summary>
    public LeastSquaresResult Run(StoppingRule rule, Execution? execution, Func<bool> advance)
    {
        StopReason reason = Iterate(rule, advance, execution?.CancellationToken ?? default);
        execution?.Progress?.Report(1);
        return new()
        {
            Parameters = trace[^1].Parameters,
            SumOfSquares = SumOfSquares,
            StopReason = reason,
            Iterations = trace.Count - 1,
            Evaluations = Problem.Evaluations,
            Trace = [.. trace],
            Warnings = WarningFor(reason) is { } warning ? [warning] : [],
        };
    }

    /// <summary>
    /// Moves by a share of a step, clamped to the box, if that lowers the sum of squares by more than the least gain.
    /// </summary>
    public bool Try(ReadOnlySpan<double> step, double share, double lambda, double leastGain = 0)
    {
        for (int j = 0; j < Point.Length; j++)
        {
            trialPoint[j] = Math.Clamp(Point[j] + (share * step[j]), Problem.Lower[j], Problem.Upper[j]);
            if (!double.IsFinite(trialPoint[j])) return false;
        }

        if (trialPoint.AsSpan().SequenceEqual(Point)) return false;
        double sumOfSquares = Problem.Evaluate(trialPoint, trialResiduals);
        if (!(sumOfSquares < SumOfSquares - leastGain)) return false;

        trialPoint.CopyTo(Point, 0);
        trialResiduals.CopyTo(Residuals, 0);
        SumOfSquares = sumOfSquares;
        trace.Add(new() { Parameters = [.. Point], SumOfSquares = sumOfSquares, Lambda = lambda });
        return true;
    }

    public ReadOnlySpan<double> Column(int j) => Jacobian.AsSpan(j * Residuals.Length, Residuals.Length);

    /// <summary>The Euclidean norm, also where the squares overflow or underflow.</summary>
    private static double Length(ReadOnlySpan<double> values)
    {
        double length = TensorPrimitives.Norm(values);
        if (length is > 1e-140 and < 1e140 or double.NaN) return length;
        length = 0;
        foreach (double value in values) length = double.Hypot(length, value);
        return length;
    }

    private StopReason Iterate(StoppingRule rule, Func<bool> advance, CancellationToken cancellation)
    {
        for (int iteration = 0; ; iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (Linearise() is not { } promised) return StopReason.JacobianNotFinite;
            if (promised <= RoundingUnit * SumOfSquares) return StopReason.RoundingLimit;
            if (iteration == rule.MaxIterations) return StopReason.IterationLimit;

            double before = SumOfSquares;
            bool smallStep = rule.IsSmall(FullStep, Point);
            (PromisedGain, NearRoundingLimit) = (promised, promised <= RoundingError());
            if (!advance())
            {
                return smallStep && rule.IsSmall(promised, before) ? StopReason.ToleranceMet
                    // Derivatives from differences, or residuals with noise of their own, promise a little that is not there.
                    : NearRoundingLimit || promised <= 1e-10 * before ? StopReason.RoundingLimit
                    : StopReason.NoImprovement;
            }

            if (smallStep && rule.IsSmall(before - SumOfSquares, before)) return StopReason.ToleranceMet;
        }
    }

    /// <summary>Chooses the free parameters and their full step, and returns the gain that it promises.</summary>
    private double? Linearise()
    {
        Problem.Differentiate(Point, Residuals, Jacobian);
        for (int j = 0; j < Point.Length; j++)
        {
            FreeNorms[j] = PointsOutward(j, -TensorPrimitives.Dot(Column(j), Residuals)) ? 0 : Length(Column(j));
            if (!double.IsFinite(FreeNorms[j])) return null;
        }

        while (true)
        {
            linear.Factor(Jacobian, FreeNorms);
            double promised = linear.Solve(Residuals, 0, FullStep);
            // The slope may point inward while the step, pulled by the other parameters, points outward.
            int blocked = 0;
            while (blocked < Point.Length && !PointsOutward(blocked, FullStep[blocked])) blocked++;
            if (blocked == Point.Length) return promised;
            FreeNorms[blocked] = 0;
        }
    }

    private bool PointsOutward(int j, double direction) =>
        (direction < 0 && Point[j] <= Problem.Lower[j]) || (direction > 0 && Point[j] >= Problem.Upper[j]);

    /// <summary>A residual is a difference of terms about as large as θⱼ·∂r/∂θⱼ, and carries their rounding error.</summary>
    private double RoundingError()
    {
        double length = Math.Sqrt(SumOfSquares), terms = length;
        for (int j = 0; j < Point.Length; j++) terms += FreeNorms[j] * Math.Abs(Point[j]);
        return 16 * RoundingUnit * length * terms;
    }

    private ModelWarning? WarningFor(StopReason reason)
    {
        string? failure = reason switch
        {
            StopReason.NoImprovement => "no step lowered the sum of squares; the Jacobian may be wrong, or the start too far off",
            StopReason.IterationLimit => "it reached the limit on iterations",
            StopReason.JacobianNotFinite => "a derivative was not finite",
            _ => null,
        };
        if (failure is not null)
            return new(
                WarningCodes.NotConverged,
                Invariant($"The search stopped after {trace.Count - 1} iterations because {failure}."));

        int moving = Enumerable.Range(0, Point.Length).Count(
            j => FreeNorms[j] > 0 || (Point[j] > Problem.Lower[j] && Point[j] < Problem.Upper[j]));
        return linear.Rank < moving
            ? new(
                WarningCodes.NotIdentified,
                Invariant($"The residuals fix only {linear.Rank} of the {moving} free parameters here; ")
                + "other values fit as well.")
            : null;
    }
}
