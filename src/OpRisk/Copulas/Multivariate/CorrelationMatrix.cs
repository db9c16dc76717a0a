using OpRisk.Copulas.Kernels;
using OpRisk.Numerics;

namespace OpRisk.Copulas;

/// <summary>
/// Tests and repairs correlation matrices. One that is put together pair by pair is often not positive definite.
/// </summary>
public static class CorrelationMatrix
{
    private const int MostRepairedRows = 256;
    private const double Rounding = 1e-12;

    /// <summary>Whether the Gaussian and t copulas accept the matrix as it is.</summary>
    /// <exception cref="ArgumentException">
    /// It is not square and symmetric, with a unit diagonal and entries in [−1, 1].
    /// </exception>
    public static bool IsPositiveDefinite(IReadOnlyList<IReadOnlyList<double>> correlation) =>
        Cholesky.Of(Copy(correlation, UnitCube.MostDimensions)) is not null;

    /// <summary>
    /// The nearest correlation matrix, in the sum of squared differences, with no eigenvalue below a floor (Higham's alternating
    /// projections). A matrix that already meets the floor comes back unchanged.
    /// </summary>
    /// <param name="correlation">The rows; at most 256.</param>
    /// <param name="minimumEigenvalue">The floor, from 1e-10 to 0.5.</param>
    /// <param name="execution">Cancellation.</param>
    /// <exception cref="ArgumentException">
    /// It is not square and symmetric, with a unit diagonal and entries in [−1, 1].
    /// </exception>
    public static IReadOnlyList<IReadOnlyList<double>> Repair(
        IReadOnlyList<IReadOnlyList<double>> correlation, double minimumEigenvalue = 1e-6, Execution? execution = null)
    {
        Guard.InRange(minimumEigenvalue, 1e-10, 0.5);
        double[][] matrix = Copy(correlation, MostRepairedRows);
        var spectrum = new Spectrum(matrix);
        if (spectrum.Smallest >= minimumEigenvalue) return ReadOnly(matrix);

        // With Dykstra's correction, the two projections come down to moving the diagonal until the floored matrix has a unit
        // one.
        for (int iteration = 0; iteration < 1000; iteration++)
        {
            execution?.CancellationToken.ThrowIfCancellationRequested();
            double[] excess = [.. spectrum.Floored(minimumEigenvalue).Select((row, i) => row[i] - 1)];
            if (excess.Max(Math.Abs) < 1e-10) break;
            for (int i = 0; i < matrix.Length; i++) matrix[i][i] -= excess[i];
            spectrum = new(matrix);
        }

        return ReadOnly(spectrum.FlooredCorrelation(minimumEigenvalue));
    }

    /// <summary>A checked, unchangeable copy of the matrix, and its factor.</summary>
    internal static (IReadOnlyList<IReadOnlyList<double>> Rows, Cholesky Factor) Factor(
        IReadOnlyList<IReadOnlyList<double>> correlation)
    {
        double[][] matrix = Copy(correlation, UnitCube.MostDimensions);
        Cholesky factor = Cholesky.Of(matrix) ?? throw new ArgumentException(
            "correlation is not positive definite; CorrelationMatrix.Repair gives the nearest matrix that is.",
            nameof(correlation));
        return (ReadOnly(matrix), factor);
    }

    private static IReadOnlyList<IReadOnlyList<double>> ReadOnly(double[][] matrix) => [.. matrix.Select(Array.AsReadOnly)];

    private static double[][] Copy(IReadOnlyList<IReadOnlyList<double>> correlation, int mostRows)
    {
        int d = Guard.NotNull(correlation).Count;
        if (d < 1 || d > mostRows) throw Invalid(Invariant($"correlation must have from 1 to {mostRows:N0} rows, but has {d}."));
        double[][] matrix = new double[d][];
        for (int i = 0; i < d; i++)
        {
            if (correlation[i]?.Count != d)
                throw Invalid(Invariant($"correlation must be square, but row {i} does not have {d} values."));
            double[] row = matrix[i] = [.. correlation[i]];
            if (!(Math.Abs(row[i] - 1) <= Rounding))
                throw Invalid(Invariant($"correlation[{i}][{i}] is {row[i]}; the diagonal must be 1."));
            row[i] = 1;
            for (int j = 0; j < d; j++)
            {
                if (!(Math.Abs(row[j]) <= 1))
                    throw Invalid(Invariant($"correlation[{i}][{j}] is {row[j]}; it must lie in [-1, 1]."));
                if (j >= i) continue;
                if (Math.Abs(row[j] - matrix[j][i]) > Rounding)
                    throw Invalid(
                        "correlation must be symmetric, "
                        + Invariant($"but [{i}][{j}] is {row[j]} and [{j}][{i}] is {matrix[j][i]}."));
                row[j] = matrix[j][i];
            }
        }

        return matrix;

        static ArgumentException Invalid(string message) => new(message, nameof(correlation));
    }
}
