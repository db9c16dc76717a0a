using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace OpRisk.Copulas.Kernels;

/// <summary>
/// The eigenvalues and eigenvectors of a symmetric matrix, from which it is rebuilt with its small eigenvalues raised.
/// </summary>
internal sealed class Spectrum
{
    private readonly double[][] matrix;
    private readonly double[] values;
    private readonly double[][] vectors;

    public Spectrum(double[][] matrix)
    {
        var decomposition = Matrix<double>.Build.DenseOfRowArrays(matrix).Evd(Symmetricity.Symmetric);
        this.matrix = matrix;
        values = [.. decomposition.EigenValues.Select(value => value.Real)];
        vectors = decomposition.EigenVectors.ToColumnArrays();
    }

    public double Smallest => values.Min();

    /// <summary>The nearest matrix with no eigenvalue below the floor.</summary>
    public double[][] Floored(double floor)
    {
        double[][] result = [.. matrix.Select(row => row.ToArray())];
        for (int k = 0; k < values.Length; k++)
        {
            for (int i = 0; i < result.Length && values[k] < floor; i++)
                TensorPrimitives.MultiplyAdd<double>(vectors[k], (floor - values[k]) * vectors[k][i], result[i], result[i]);
        }

        return result;
    }

    /// <summary><see cref="Floored"/>, rescaled to a unit diagonal and exactly symmetric.</summary>
    public double[][] FlooredCorrelation(double floor)
    {
        double[][] raised = Floored(floor);
        return [.. raised.Select((row, i) => row.Select((_, j) => Entry(Math.Max(i, j), Math.Min(i, j))).ToArray())];

        double Entry(int i, int j) => i == j ? 1 : raised[i][j] / Math.Sqrt(raised[i][i] * raised[j][j]);
    }
}
