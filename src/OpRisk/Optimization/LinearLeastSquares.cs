using System.Numerics.Tensors;

namespace OpRisk.Optimization;

/// <summary>
/// Minimises ‖r + Jd‖² + λ‖Dd‖² for any r and λ from one singular value decomposition of JD⁻¹. It uses one-sided Jacobi
/// rotations, which keep the small singular values accurate; unlike Math.NET's factorisations, it allocates nothing in an
/// iteration.
/// </summary>
internal sealed class LinearLeastSquares(int rows, int columns)
{
    private const int MaxSweeps = 40;

    // JD⁻¹V, whose columns are orthogonal, and V; both column by column.
    private readonly double[] left = new double[rows * columns];
    private readonly double[] right = new double[columns * columns];
    private readonly double[] squaredSingularValues = new double[columns];
    private readonly double[] scales = new double[columns];
    private double negligible;

    /// <summary>The number of directions in which the residuals change.</summary>
    public int Rank => squaredSingularValues.Count(value => value > negligible);

    /// <summary>Factors the Jacobian. A column whose scale is 0 is left out, and its parameter does not move.</summary>
    public void Factor(ReadOnlySpan<double> jacobian, ReadOnlySpan<double> columnScales)
    {
        columnScales.CopyTo(scales);
        Array.Clear(right);
        for (int j = 0; j < columns; j++)
        {
            right[(j * columns) + j] = 1;
            if (scales[j] > 0) TensorPrimitives.Divide(jacobian.Slice(j * rows, rows), scales[j], Left(j));
            else Left(j).Clear();
            squaredSingularValues[j] = TensorPrimitives.SumOfSquares<double>(Left(j));
        }

        bool rotated = true;
        for (int sweep = 0; rotated && sweep < MaxSweeps; sweep++)
        {
            rotated = false;
            for (int j = 1; j < columns; j++)
            {
                for (int i = 0; i < j; i++) rotated |= Orthogonalise(i, j);
            }
        }

        negligible = 1e-30 * columns * TensorPrimitives.Max<double>(squaredSingularValues);
    }

    /// <summary>Writes the step d, and returns by how much it lowers ‖r + Jd‖².</summary>
    public double Solve(ReadOnlySpan<double> residuals, double damping, Span<double> step)
    {
        step.Clear();
        double gain = 0;
        for (int j = 0; j < columns; j++)
        {
            double square = squaredSingularValues[j];
            if (square + damping <= negligible) continue;
            double length = -TensorPrimitives.Dot(Left(j), residuals) / (square + damping);
            gain += length * length * (square + (2 * damping));
            for (int i = 0; i < columns; i++) step[i] += length * right[(j * columns) + i];
        }

        for (int i = 0; i < columns; i++) step[i] = scales[i] > 0 ? step[i] / scales[i] : 0;
        return gain;
    }

    private static void Rotate(Span<double> a, Span<double> b, double cos, double sin)
    {
        for (int k = 0; k < a.Length; k++) (a[k], b[k]) = ((cos * a[k]) - (sin * b[k]), (sin * a[k]) + (cos * b[k]));
    }

    private Span<double> Left(int column) => left.AsSpan(column * rows, rows);

    private bool Orthogonalise(int i, int j)
    {
        double a = squaredSingularValues[i], b = squaredSingularValues[j];
        if (a == 0 || b == 0) return false;
        double product = TensorPrimitives.Dot<double>(Left(i), Left(j));
        if (Math.Abs(product) <= 1e-15 * Math.Sqrt(a) * Math.Sqrt(b)) return false;

        double cotangent = (b - a) / (2 * product);
        double tan = Math.CopySign(1, cotangent) / (Math.Abs(cotangent) + double.Hypot(1, cotangent));
        double cos = 1 / Math.Sqrt(1 + (tan * tan));
        Rotate(Left(i), Left(j), cos, cos * tan);
        Rotate(right.AsSpan(i * columns, columns), right.AsSpan(j * columns, columns), cos, cos * tan);
        squaredSingularValues[i] = TensorPrimitives.SumOfSquares<double>(Left(i));
        squaredSingularValues[j] = TensorPrimitives.SumOfSquares<double>(Left(j));
        return true;
    }
}
