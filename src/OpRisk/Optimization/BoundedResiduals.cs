using System.Numerics.Tensors;
using OpRisk.Numerics;

namespace OpRisk.Optimization;

/// <summary>
/// A problem checked against a start: its box, its residuals and their derivatives. It never looks outside the box.
/// </summary>
internal sealed class BoundedResiduals
{
    private const int MaxParameters = 200;
    private const int MaxJacobianEntries = 50_000_000;

    private readonly LeastSquaresProblem problem;
    private double[]? shiftedResiduals;

    public BoundedResiduals(LeastSquaresProblem problem, ReadOnlySpan<double> start)
    {
        this.problem = Guard.NotNull(problem);
        Guard.Sample(start, 1);
        int most = Math.Min(MaxParameters, MaxJacobianEntries / problem.ResidualCount);
        if (start.Length > most)
            throw new ArgumentException(
                Invariant($"start has {start.Length} parameters; this problem may have at most {most}."), nameof(start));

        Lower = [.. problem.LowerBounds ?? Enumerable.Repeat(double.NegativeInfinity, start.Length)];
        Upper = [.. problem.UpperBounds ?? Enumerable.Repeat(double.PositiveInfinity, start.Length)];
        Guard.SameLength(Lower.Length, start.Length, nameof(problem.LowerBounds), nameof(start));
        Guard.SameLength(Upper.Length, start.Length, nameof(problem.UpperBounds), nameof(start));
        for (int j = 0; j < start.Length; j++)
        {
            if (start[j] < Lower[j] || start[j] > Upper[j])
                throw Guard.BadElement(
                    nameof(start), j, start[j], Invariant($"lie within its bounds, here [{Lower[j]}, {Upper[j]}]"));
        }
    }

    public double[] Lower { get; }

    public double[] Upper { get; }

    public long Evaluations { get; private set; }

    /// <summary>Writes the residuals and returns their sum of squares.</summary>
    public double Evaluate(ReadOnlySpan<double> point, Span<double> residuals)
    {
        Evaluations++;
        problem.Residuals(point, residuals);
        return TensorPrimitives.SumOfSquares<double>(residuals);
    }

    public void Differentiate(ReadOnlySpan<double> point, ReadOnlySpan<double> residuals, Span<double> jacobian)
    {
        jacobian.Clear();
        if (problem.Jacobian is { } formula)
        {
            formula(point, jacobian);
            return;
        }

        Span<double> moved = stackalloc double[point.Length];
        point.CopyTo(moved);
        for (int j = 0; j < point.Length; j++)
        {
            // The cube root of the rounding unit balances truncation against rounding.
            const double Relative = 6e-6;
            Span<double> column = jacobian.Slice(j * residuals.Length, residuals.Length);
            double size = Math.Abs(point[j]), change = Difference(moved, j, Relative * size, residuals, column);
            // A parameter that is passing through 0 says nothing of its own scale, and its step is lost in rounding.
            if (size < 1 && change <= 1e-10 * TensorPrimitives.Norm(residuals)) Difference(moved, j, Relative, residuals, column);
        }
    }

    /// <summary>
    /// A central difference, or a one-sided one beside a bound or a point that is not allowed. Returns the change seen.
    /// </summary>
    private double Difference(Span<double> point, int j, double step, ReadOnlySpan<double> residuals, Span<double> column)
    {
        Span<double> below = shiftedResiduals ??= new double[residuals.Length];
        double high = Shift(point, j, step, residuals, column), low = Shift(point, j, -step, residuals, below);
        if (high == low)
        {
            column.Fill(Lower[j] == Upper[j] ? 0 : double.NaN);
            return 0;
        }

        TensorPrimitives.Subtract(column, below, column);
        double change = TensorPrimitives.Norm<double>(column);
        TensorPrimitives.Divide(column, high - low, column);
        return change;
    }

    /// <summary>Writes the residuals with one parameter moved, if it can be moved, and returns the value that it had.</summary>
    private double Shift(Span<double> point, int j, double step, ReadOnlySpan<double> residuals, Span<double> shifted)
    {
        double centre = point[j], moved = point[j] = Math.Clamp(centre + step, Lower[j], Upper[j]);
        bool allowed = moved != centre && double.IsFinite(moved) && double.IsFinite(Evaluate(point, shifted));
        point[j] = centre;
        if (!allowed) residuals.CopyTo(shifted);
        return allowed ? moved : centre;
    }
}
