using System.Numerics.Tensors;

namespace OpRisk.Distributions;

/// <summary>
/// The columns of a count regression, made orthonormal by Gram-Schmidt. Working in that basis frees the fit from the
/// covariates' units, and a column that leaves nothing new shows which ones are collinear.
/// </summary>
internal sealed class CountDesign
{
    public const string Intercept = "Intercept";
    public const string Time = "Time";

    // A column with less than this share of its length outside the earlier ones would leave too few digits.
    private const double LeastNewShare = 1e-8;

    private readonly bool hasTime;
    private readonly double[] units;

    // Basis vector j is the sum over k ≤ j of recipes[j][k] times column k, in its unit.
    private readonly List<double[]> recipes = [];

    public CountDesign(CountPeriods past, bool includeTime)
    {
        (Past, hasTime) = (past, includeTime);
        string[] time = includeTime ? [Time] : [];
        Names = [Intercept, .. time, .. past.Covariates.Select(each => each.Name)];
        double[][] columns = Columns(past, -past.Years.Sum());
        units = Array.ConvertAll(columns, column => Math.Max(column.Max(Math.Abs), 1e-300));
        if (past.Years.Count <= columns.Length)
        {
            Refusal = Invariant($"The fit has {columns.Length} columns ({string.Join(", ", Names)}), so it needs ")
                + Invariant($"more periods than that, but has {past.Years.Count}.");
        }

        List<double[]> basis = [];
        for (int j = 0; j < columns.Length && Refusal is null; j++) Refusal = Orthonormalise(columns[j], basis);
        Rows = [.. Enumerable.Range(0, past.Years.Count).Select(i => basis.Select(vector => vector[i]).ToArray())];
    }

    public CountPeriods Past { get; }

    public string[] Names { get; }

    /// <summary>Each past period's row in the orthonormal basis, whose first vector is constant.</summary>
    public double[][] Rows { get; }

    /// <summary>Why the columns cannot be fitted; null when they can.</summary>
    public string? Refusal { get; }

    /// <summary>The rows, in the basis, of the periods that follow the past.</summary>
    public double[][] RowsOf(CountPeriods path)
    {
        double[][] columns = Columns(path, start: 0);
        return [.. Enumerable.Range(0, path.Years.Count).Select(i => InBasis(k => columns[k][i]))];
    }

    /// <summary>The weights that turn coefficients in the basis into the coefficient of one named column.</summary>
    public double[] Loadings(int column) => InBasis(k => k == column ? 1 : 0);

    private double[] InBasis(Func<int, double> row) =>
        [.. recipes.Select(recipe => recipe.Select((weight, k) => weight * (row(k) / units[k])).Sum())];

    private double[][] Columns(CountPeriods periods, double start) =>
    [
        [.. Enumerable.Repeat(1.0, periods.Years.Count)],
        .. hasTime ? [periods.Midpoints(start)] : Array.Empty<double[]>(),
        .. Past.Covariates.Select(known => periods.Covariates.First(each => each.Name == known.Name).Values.ToArray()),
    ];

    private string? Orthonormalise(double[] column, List<double[]> basis)
    {
        int index = basis.Count;
        TensorPrimitives.Divide(column, units[index], column);
        double length = TensorPrimitives.Norm<double>(column);
        double[] recipe = new double[index + 1];
        recipe[index] = 1;

        // The second pass removes what rounding left of the first.
        for (int pass = 0; pass < 2; pass++)
        {
            for (int j = 0; j < index; j++)
            {
                double overlap = TensorPrimitives.Dot<double>(basis[j], column);
                TensorPrimitives.MultiplyAdd<double>(basis[j], -overlap, column, column);
                for (int k = 0; k <= j; k++) recipe[k] -= overlap * recipes[j][k];
            }
        }

        double rest = TensorPrimitives.Norm<double>(column);
        if (!(rest > LeastNewShare * length)) return Collinearity(recipe);
        TensorPrimitives.Divide(column, rest, column);
        TensorPrimitives.Divide(recipe, rest, recipe);
        basis.Add(column);
        recipes.Add(recipe);
        return null;
    }

    private string Collinearity(double[] recipe)
    {
        string name = Names[recipe.Length - 1];
        string[] others =
        [
            .. Enumerable.Range(1, recipe.Length - 2)
                .Where(k => Math.Abs(recipe[k]) > 100 * LeastNewShare).Select(k => $"'{Names[k]}'"),
        ];
        return others.Length == 0
            ? $"The column '{name}' is constant, and so collinear with the intercept. Leave it out."
            : $"The column '{name}' is collinear with {string.Join(" and ", others)}. Leave one of them out.";
    }
}
