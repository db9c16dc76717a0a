using System.Numerics.Tensors;

namespace OpRisk.Numerics;

/// <summary>
/// The factor L of a symmetric matrix A = LLᵀ. Searches meet indefinite matrices all the time, so here that is a null result;
/// Math.NET's factorisation throws, and starts threads of its own.
/// </summary>
internal sealed class Cholesky
{
    private Cholesky(double[][] lower) => Lower = lower;

    /// <summary>The rows of L; row i has i + 1 entries.</summary>
    public double[][] Lower { get; }

    public double DeterminantLn => 2 * Lower.Sum(row => Math.Log(row[^1]));

    /// <summary>Factors the matrix from its lower triangle; null when it is not positive definite beyond rounding.</summary>
    public static Cholesky? Of(double[][] matrix)
    {
        double[][] lower = new double[matrix.Length][];
        for (int i = 0; i < lower.Length; i++)
        {
            double[] row = lower[i] = new double[i + 1];
            for (int j = 0; j < i; j++) row[j] = (matrix[i][j] - Dot(row, lower[j], j)) / lower[j][j];
            double pivot = matrix[i][i] - Dot(row, row, i);
            if (!(pivot > 1e-15 * matrix[i][i] && double.IsFinite(pivot))) return null;
            row[i] = Math.Sqrt(pivot);
        }

        return new(lower);
    }

    /// <summary>Replaces b by L⁻¹b.</summary>
    public void Whiten(Span<double> b)
    {
        for (int i = 0; i < Lower.Length; i++) b[i] = (b[i] - Dot(Lower[i], b, i)) / Lower[i][i];
    }

    /// <summary>Replaces b by A⁻¹b.</summary>
    public void Solve(Span<double> b)
    {
        Whiten(b);
        for (int i = Lower.Length - 1; i >= 0; i--)
        {
            b[i] /= Lower[i][i];
            for (int j = 0; j < i; j++) b[j] -= Lower[i][j] * b[i];
        }
    }

    public double[][] Inverse()
    {
        double[][] inverse = new double[Lower.Length][];
        for (int i = 0; i < inverse.Length; i++)
        {
            inverse[i] = new double[inverse.Length];
            inverse[i][i] = 1;
            Solve(inverse[i]);
            for (int j = 0; j < i; j++) inverse[i][j] = inverse[j][i];
        }

        return inverse;
    }

    private static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b, int length) =>
        TensorPrimitives.Dot(a[..length], b[..length]);
}
