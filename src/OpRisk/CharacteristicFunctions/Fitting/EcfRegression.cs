using System.Numerics;
using System.Numerics.Tensors;
using OpRisk.Numerics;
using OpRisk.Optimization;

namespace OpRisk.CharacteristicFunctions.Fitting;

/// <summary>
/// The regression of an ECF on a model: K real residuals stacked on K imaginary ones, their weights and their covariance.
/// </summary>
internal sealed class EcfRegression(Ecf ecf, EcfModel model)
{
    /// <summary>
    /// The share of the mean variance added to Ω's diagonal. Less gains little in large samples and hurts in small ones.
    /// </summary>
    private const double Ridge = 0.1;

    private readonly Complex[] observed = ecf.CentredOn(model.Centre);
    private readonly double[] points = [.. ecf.Grid.Points.Select(t => t * model.Unit)];

    /// <summary>The factor of the inverse weight matrix; null when unweighted.</summary>
    private Cholesky? weights;

    public LeastSquaresProblem Problem =>
        new(2 * points.Length, Residuals) { Jacobian = Jacobian, LowerBounds = model.Lower, UpperBounds = model.Upper };

    public double Objective(double[] parameters)
    {
        double[] residuals = new double[2 * points.Length];
        Residuals(parameters, residuals);
        return TensorPrimitives.SumOfSquares<double>(residuals);
    }

    /// <summary>
    /// From now on, weights the residuals by their covariance at these parameters. False if that is all rounding.
    /// </summary>
    public bool WeighAt(double[] parameters)
    {
        double[][] omega = Omega(parameters);
        double ridge = Ridge * omega.Select((row, i) => row[i]).Average();
        for (int i = 0; i < omega.Length; i++) omega[i][i] += ridge;
        return (weights = ridge > 1e-14 ? Cholesky.Of(omega) : null) is not null;
    }

    /// <summary>B⁻¹J′MΩMJB⁻¹/n with B = J′MJ, for the listed parameters; null when they are not identified.</summary>
    public double[][]? Sandwich(double[] parameters, int[] free)
    {
        int rows = 2 * points.Length;
        double[] all = new double[rows * parameters.Length];
        PlainJacobian(parameters, all);
        double[][] jacobian = [.. free.Select(j => all.AsSpan(j * rows, rows).ToArray())];
        double[][] weighted = [.. jacobian.Select(column => column.ToArray())];
        foreach (double[] column in weighted) weights?.Solve(column);
        if (Cholesky.Of(Products(jacobian, weighted))?.Inverse() is not { } bread) return null;

        // Row j says how parameter j moves with the residuals.
        double[][] influence =
            Products(bread, [.. Enumerable.Range(0, rows).Select(i => weighted.Select(column => column[i]).ToArray())]);
        double[][] covariance = Products(Products(influence, Omega(parameters)), influence);
        for (int i = 0; i < free.Length; i++)
        {
            for (int j = 0; j <= i; j++) covariance[j][i] = covariance[i][j] /= ecf.SampleSize;
            if (!(covariance[i][i] > 0 && double.IsFinite(covariance[i][i]))) return null;
        }

        return covariance;
    }

    /// <summary>The dot product of each of one list of vectors with each of another.</summary>
    private static double[][] Products(double[][] left, double[][] right) =>
        Array.ConvertAll(left, a => Array.ConvertAll(right, b => TensorPrimitives.Dot<double>(a, b)));

    private void Residuals(ReadOnlySpan<double> parameters, Span<double> residuals)
    {
        for (int k = 0; k < points.Length; k++)
        {
            Complex gap = model.Value(parameters, points[k]) - observed[k];
            (residuals[k], residuals[points.Length + k]) = (gap.Real, gap.Imaginary);
        }

        weights?.Whiten(residuals);
        // A point whose distribution cannot be written down is not allowed.
        if (!model.IsRepresentable(parameters)) residuals[0] = double.NaN;
    }

    private void Jacobian(ReadOnlySpan<double> parameters, Span<double> jacobian)
    {
        PlainJacobian(parameters, jacobian);
        for (int j = 0; j < parameters.Length; j++) weights?.Whiten(jacobian.Slice(2 * j * points.Length, 2 * points.Length));
    }

    private void PlainJacobian(ReadOnlySpan<double> parameters, Span<double> jacobian)
    {
        Span<Complex> slopes = stackalloc Complex[parameters.Length];
        for (int k = 0; k < points.Length; k++)
        {
            model.Value(parameters, points[k], slopes);
            for (int j = 0, at = k; j < slopes.Length; j++, at += 2 * points.Length)
                (jacobian[at], jacobian[at + points.Length]) = (slopes[j].Real, slopes[j].Imaginary);
        }
    }

    /// <summary>The covariance of (cos tX, sin tX) over the grid, under the model.</summary>
    private double[][] Omega(double[] parameters)
    {
        int count = points.Length;
        int[]? multiples = ecf.Grid.Multiples;
        // Sums and differences of multiples recur: a uniform grid has only 2K different ones.
        var known = new Complex?[multiples is null ? 0 : (2 * multiples[^1]) + 1];
        Complex[] phi = Array.ConvertAll(points, t => model.Value(parameters, t));
        double[][] omega = [.. Enumerable.Range(0, 2 * count).Select(_ => new double[2 * count])];
        for (int s = 0; s < count; s++)
        {
            for (int t = 0; t <= s; t++)
            {
                Complex sum = At(s, t, 1), gap = At(s, t, -1);
                Set(s, t, (0.5 * (gap.Real + sum.Real)) - (phi[s].Real * phi[t].Real));
                Set(count + s, count + t, (0.5 * (gap.Real - sum.Real)) - (phi[s].Imaginary * phi[t].Imaginary));
                Set(s, count + t, (0.5 * (sum.Imaginary - gap.Imaginary)) - (phi[s].Real * phi[t].Imaginary));
                Set(t, count + s, (0.5 * (sum.Imaginary + gap.Imaginary)) - (phi[t].Real * phi[s].Imaginary));
            }
        }

        return omega;

        void Set(int i, int j, double value) => omega[i][j] = omega[j][i] = value;

        Complex At(int s, int t, int sign)
        {
            double point = points[s] + (sign * points[t]);
            if (multiples is not null) return known[multiples[s] + (sign * multiples[t])] ??= model.Value(parameters, point);
            return point < 0 ? Complex.Conjugate(model.Value(parameters, -point)) : model.Value(parameters, point);
        }
    }
}
