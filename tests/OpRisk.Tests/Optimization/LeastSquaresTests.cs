using CsCheck;
using OpRisk.Optimization;

namespace OpRisk.Tests.Optimization;

public abstract class LeastSquaresTests(Func<StoppingRule, ILeastSquaresSolver> create)
{
    private readonly ILeastSquaresSolver solver = create(StoppingRule.Tight);

    private static LeastSquaresProblem Valley { get; } = new(2, Rosenbrock);

    [Fact]
    public void A_step_out_of_the_domain_is_never_the_answer()
    {
        var problem = new LeastSquaresProblem(10, (p, r) =>
        {
            for (int t = 1; t <= 10; t++) r[t - 1] = (Math.Sqrt(p[0]) * t) - (0.1 * t);
        });
        LeastSquaresResult result = solver.Solve(problem, [4]);
        result.Converged.Should().BeTrue();
        result.Parameters[0].Should().BeRelativelyClose(0.01, 1e-10);
    }

    [Fact]
    public void The_trace_falls_from_the_start_to_the_result()
    {
        int calls = 0;
        LeastSquaresResult result = solver.Solve(new(2, (p, r) => { calls++; Rosenbrock(p, r); }), [-1.2, 1]);
        result.Parameters.Should().OnlyContain(p => Math.Abs(p - 1) < 1e-10);
        result.Evaluations.Should().Be(calls);
        result.Trace.Should().HaveCount(result.Iterations + 1).And.BeInDescendingOrder(step => step.SumOfSquares);
        result.Trace[0].Should().BeEquivalentTo(new { Parameters = new[] { -1.2, 1 }, Lambda = (double?)null });
        result.Trace[0].SumOfSquares.Should().BeApproximately(24.2, 1e-12);
        result.Trace[^1].Should().BeEquivalentTo(new { result.Parameters, result.SumOfSquares });
        result.Trace.Skip(1).Should().OnlyContain(step => step.Lambda > 0);
    }

    [Fact]
    public void A_bound_is_reached_exactly_and_never_crossed()
    {
        var problem = new LeastSquaresProblem(2, (p, r) =>
        {
            p[0].Should().BeLessThanOrEqualTo(0.5);
            Rosenbrock(p, r);
        })
        { UpperBounds = [0.5, double.PositiveInfinity] };
        LeastSquaresResult result = solver.Solve(problem, [-1.2, 1]);
        result.Warnings.Should().BeEmpty();
        result.Parameters[0].Should().Be(0.5);
        result.Parameters[1].Should().BeApproximately(0.25, 1e-8);
    }

    [Fact]
    public void A_parameter_is_held_when_its_step_points_outward_although_its_slope_does_not()
    {
        // Unbounded, the step from (0, 0) is (−1, 2); clamping that would overshoot the answer, (0, 1).
        var problem = new LeastSquaresProblem(2, (p, r) => (r[0], r[1]) = (p[0] + p[1] - 1, 0.1 * (p[0] + 1)))
        {
            LowerBounds = [0, double.NegativeInfinity],
        };
        solver.Solve(problem, [0, 0]).Trace[1].Parameters.Should().Equal([0, 1], (a, b) => Math.Abs(a - b) < 1e-5);
    }

    [Fact]
    public void Equal_bounds_fix_a_parameter()
    {
        LeastSquaresResult result = solver.Solve(new(2, Rosenbrock) { LowerBounds = [3, -99], UpperBounds = [3, 99] }, [3, 0]);
        result.Warnings.Should().BeEmpty();
        result.Parameters.Should().Equal([3, 9], (a, b) => Math.Abs(a - b) < 1e-8);
    }

    [Fact]
    public void Bounded_linear_problems_end_where_no_allowed_direction_descends() =>
        Gen.Select(Gen.Int[1, 6], Gen.Int).ForAll(c =>
        {
            (int count, int seed) = c;
            var random = new Random(seed);
            // A common part makes the columns correlated, so that steps and slopes disagree at the bounds.
            double[] common = Values(9, 3), target = Values(9, 4);
            double[][] columns = [.. Enumerable.Range(0, count).Select(_ => Values(9, 1).Zip(common, (a, b) => a + b).ToArray())];
            var problem = new LeastSquaresProblem(9, (p, r) =>
            {
                for (int i = 0; i < 9; i++)
                {
                    r[i] = -target[i];
                    for (int j = 0; j < count; j++) r[i] += columns[j][i] * p[j];
                }
            })
            { LowerBounds = [.. Enumerable.Repeat(-1.0, count)], UpperBounds = [.. Enumerable.Repeat(1.0, count)] };

            LeastSquaresResult result = solver.Solve(problem, [.. Values(count, 1.5).Select(x => Math.Clamp(x, -1, 1))]);

            result.Converged.Should().BeTrue();
            double[] residuals = new double[9];
            problem.Residuals([.. result.Parameters], residuals);
            foreach ((double[] column, double value) in columns.Zip(result.Parameters))
                Math.Clamp(value - column.Zip(residuals, (a, b) => a * b).Sum(), -1, 1).Should().BeApproximately(value, 1e-5);

            double[] Values(int length, double size) =>
                [.. Enumerable.Range(0, length).Select(_ => size * ((2 * random.NextDouble()) - 1))];
        }, cases: 500);

    [Theory]
    [InlineData(1e-150)]
    [InlineData(1e-8)]
    [InlineData(1e200)]
    public void The_unit_of_a_parameter_does_not_matter(double unit)
    {
        LeastSquaresResult result = solver.Solve(new(2, (p, r) => Rosenbrock([p[0] / unit, p[1]], r)), [-1.2 * unit, 1]);
        result.Parameters[0].Should().BeRelativelyClose(unit, 1e-9);
    }

    [Fact]
    public void The_iteration_limit_is_reported()
    {
        LeastSquaresResult result = create(new() { MaxIterations = 2 }).Solve(Valley, [-1.2, 1]);
        (result.StopReason, result.Iterations, result.Converged).Should().Be((StopReason.IterationLimit, 2, false));
        result.Warnings.Should().ContainSingle().Which.Code.Should().Be(WarningCodes.NotConverged);
    }

    [Theory]
    [InlineData(-1, StopReason.NoImprovement)]
    [InlineData(double.NaN, StopReason.JacobianNotFinite)]
    [InlineData(double.PositiveInfinity, StopReason.JacobianNotFinite)]
    public void A_wrong_Jacobian_returns_the_start_and_says_so(double slope, StopReason reason)
    {
        LeastSquaresResult result = solver.Solve(new(1, (p, r) => r[0] = p[0] - 1) { Jacobian = (_, j) => j[0] = slope }, [5]);
        (result.StopReason, result.Converged, result.Parameters[0], result.SumOfSquares).Should().Be((reason, false, 5, 16));
    }

    [Fact]
    public void A_rough_Jacobian_still_leads_to_the_answer()
    {
        var problem =
            new LeastSquaresProblem(2, Rosenbrock) { Jacobian = (p, j) => (j[0], j[1], j[2]) = (-21 * p[0], -1.05, 10.5) };
        solver.Solve(problem, [0.5, 1]).Parameters.Should().OnlyContain(p => Math.Abs(p - 1) < 1e-8);
    }

    [Fact]
    public void Parameters_that_only_act_together_are_flagged()
    {
        LeastSquaresResult result = solver.Solve(new(2, (p, r) => (r[0], r[1]) = (p[0] + p[1] - 1, p[0] + p[1] - 3))
        {
            Jacobian = (_, j) => j.Fill(1),
        }, [0, 0]);
        result.Parameters.Sum().Should().BeApproximately(2, 1e-7);
        result.Warnings.Should().ContainSingle().Which.Code.Should().Be(WarningCodes.NotIdentified);
    }

    [Fact]
    public void The_papers_rule_stops_sooner()
    {
        var problem = new LeastSquaresProblem(2, (p, r) => (r[0], r[1]) = (p[0] + 1, (0.5 * p[0] * p[0]) + p[0] - 1));
        LeastSquaresResult loose =
            create(StoppingRule.Paper with { Offset = 1 }).Solve(problem, [1]), tight = solver.Solve(problem, [1]);
        loose.StopReason.Should().Be(StopReason.ToleranceMet);
        Math.Abs(loose.Parameters[0]).Should().BeInRange(1e-6, 1e-4);
        tight.Parameters[0].Should().BeApproximately(0, 1e-7);
    }

    [Fact]
    public void Cancellation_stops_the_search()
    {
        using var source = new CancellationTokenSource();
        var problem = new LeastSquaresProblem(2, (p, r) => { source.Cancel(); Rosenbrock(p, r); });
        solver.Invoking(s => s.Solve(problem, [-1.2, 1], new() { CancellationToken = source.Token }))
            .Should().Throw<OperationCanceledException>();
    }

    [Fact]
    public void Hostile_starts_give_a_finite_result_or_a_clear_error()
    {
        double[] values = [double.NaN, double.NegativeInfinity, -1e300, 1e70, 1e-300, 5e-324, 0, 1];
        foreach (double[] start in values.SelectMany(a => values.Select(b => new[] { a, b })))
        {
            LeastSquaresResult? result = null;
            if (Record.Exception(() => result = solver.Solve(Valley, start)) is { } error)
            {
                error.Should().BeOfType<ArgumentException>().Which.ParamName.Should().Be("start");
                continue;
            }

            result!.Parameters.Append(result.SumOfSquares).Should().OnlyContain(x => double.IsFinite(x));
            if (result.Warnings.Count == 0)
                result.SumOfSquares.Should().BeLessThan(1e-15, "of the start ({0}, {1})", start[0], start[1]);
        }
    }

    [Fact]
    public void Bad_problems_name_their_fault()
    {
        Refuses(() => solver.Solve(null!, [1]), "*problem*");
        Refuses(() => solver.Solve(Valley, []), "start is empty*");
        Refuses(() => solver.Solve(Valley, new double[201]), "*at most 200*");
        Refuses(() => solver.Solve(new(2, Rosenbrock) { LowerBounds = [0] }, [1, 1]), "LowerBounds and start*");
        Refuses(() => solver.Solve(new(2, Rosenbrock) { LowerBounds = [0, 2] }, [1, 1]), "start[1] is 1*");
        Refuses(() => solver.Solve(new(2, (_, r) => r[1] = double.NaN), [1]), "*residual 1 is NaN*");
        Refuses(() => new LeastSquaresProblem(2, Rosenbrock) { UpperBounds = [double.NaN] }, "UpperBounds[0] is NaN*");
        Refuses(() => new LeastSquaresProblem(int.MaxValue, Rosenbrock), "residualCount*");
        Refuses(() => create(new() { Tolerance = double.NaN }), "Tolerance*");
        Refuses(() => create(new() { MaxIterations = 0 }), "MaxIterations*");
        Refuses(() => create(null!), "*StoppingRule*");

        static void Refuses(Func<object> call, string message) => call.Should().Throw<ArgumentException>().WithMessage(message);
    }

    private static void Rosenbrock(ReadOnlySpan<double> p, Span<double> r) =>
        (r[0], r[1]) = (10 * (p[1] - (p[0] * p[0])), 1 - p[0]);
}

public class GaussNewtonTests() : LeastSquaresTests(rule => new GaussNewton { StoppingRule = rule })
{
    [Fact]
    public void It_takes_the_first_of_Hartleys_shares_that_helps()
    {
        // The full step from 2 is −5·atan 2 = −5.54, and |2 − 5.54λ| < 2 needs λ < 0.72.
        LeastSquaresResult result = new GaussNewton().Solve(new(1, (p, r) => r[0] = Math.Atan(p[0])), [2]);
        result.Trace[1].Lambda.Should().Be(0.7);
        result.Trace[1].Parameters[0].Should().BeApproximately(2 - (3.5 * Math.Atan(2)), 1e-8);
    }
}

public class LevenbergMarquardtTests() : LeastSquaresTests(rule => new LevenbergMarquardt { StoppingRule = rule });
