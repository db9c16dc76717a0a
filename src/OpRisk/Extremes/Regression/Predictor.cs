using System.Numerics.Tensors;
using OpRisk.Distributions;
using OpRisk.Numerics;

namespace OpRisk.Extremes;

/// <summary>
/// One parameter of a distribution as a linear function of covariates. Its columns are orthogonal with a mean square of 1,
/// and the first is all ones.
/// </summary>
internal sealed class Predictor
{
    // More than a sample of extremes can support; the work grows with the square.
    private const int MostCovariates = 30;

    private readonly OrthonormalBasis basis;
    private readonly double rootCount;

    /// <param name="name">The name of the parameter.</param>
    /// <param name="covariates">Its covariates.</param>
    /// <param name="count">The number of rows.</param>
    /// <param name="start">Where its coefficients start among those of the whole model.</param>
    public Predictor(string name, IReadOnlyList<Covariate> covariates, int count, int start)
    {
        (Covariates, Start, rootCount) = (covariates, start, Math.Sqrt(count));
        Names = [name, .. covariates.Select(each => $"{name}.{each.Name}")];
        Columns = [[.. Enumerable.Repeat(1.0, count)], .. covariates.Select(each => each.Values.ToArray())];
        basis = new([name, .. covariates.Select(each => each.Name)], Columns);
        if (basis.Collinearity is { } cause)
            throw new ArgumentException(Invariant($"{name} cannot be fitted to the {count} values. {cause}"));
        foreach (double[] column in Columns) TensorPrimitives.Multiply(column, rootCount, column);
    }

    public IReadOnlyList<Covariate> Covariates { get; }

    public int Start { get; }

    public int End => Start + Columns.Length;

    public string[] Names { get; }

    public double[][] Columns { get; }

    public static IReadOnlyList<Covariate> Checked(IReadOnlyList<Covariate> covariates, string name)
    {
        Guard.InRange(Guard.NotNull(covariates, name).Count, 0, MostCovariates, $"The number of covariates in {name}");
        return Covariate.Distinct(covariates, name);
    }

    /// <summary>Each covariate of a model needs a value for every row, and one name must mean one series.</summary>
    public static void CheckValues(Covariate[] covariates, int count)
    {
        foreach (Covariate each in covariates)
        {
            Guard.SameLength(each.Values.Count, count, $"The covariate '{each.Name}'", "sample");
            Covariate first = covariates.First(other => IsNamed(other, each.Name));
            if (!ReferenceEquals(first, each) && !first.Values.SequenceEqual(each.Values))
                throw new ArgumentException($"Two covariates with different values have the name '{each.Name}'.");
        }
    }

    public static bool IsNamed(Covariate covariate, string name) =>
        string.Equals(covariate.Name, name, StringComparison.OrdinalIgnoreCase);

    /// <summary>Writes the parameter's value in each row.</summary>
    public void Evaluate(double[] point, Span<double> values)
    {
        values.Fill(point[Start]);
        for (int j = 1; j < Columns.Length; j++) TensorPrimitives.MultiplyAdd(Columns[j], point[Start + j], values, values);
    }

    /// <summary>The weights that turn the coefficients into the parameter's value at some covariates.</summary>
    public double[] Weights(Func<Covariate, double> value) =>
        Stretched(basis.InBasis(k => k == 0 ? 1 : value(Covariates[k - 1])));

    /// <summary>The weights that turn the coefficients into that of one of <see cref="Names"/>.</summary>
    public double[] Loadings(int column) => Stretched(basis.Loadings(column));

    public double Combine(double[] weights, double[] point) => TensorPrimitives.Dot<double>(weights, point.AsSpan(Start..End));

    private double[] Stretched(double[] weights) => Array.ConvertAll(weights, weight => weight * rootCount);
}
