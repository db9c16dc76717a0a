using System.Numerics.Tensors;

namespace OpRisk.Numerics;

/// <summary>
/// The columns of a regression, made orthonormal by Gram-Schmidt. Working in that basis frees a fit from the covariates'
/// units, and a column that leaves nothing new shows which ones are collinear.
/// </summary>
internal sealed class OrthonormalBasis
{
    // A column with less than this share of its length outside the earlier ones would leave too few digits.
    private const double LeastNewShare = 1e-8;

    private readonly string[] names;
    private readonly double[] units;

    // Basis vector j is the sum over k ≤ j of recipes[j][k] times column k, in its unit.
    private readonly List<double[]> recipes = [];

    /// <param name="names">The name of each column.</param>
    /// <param name="columns">The columns, of which the first is the intercept's. They become the basis.</param>
    public OrthonormalBasis(string[] names, double[][] columns)
    {
        this.names = names;
        units = Array.ConvertAll(columns, column => Math.Max(Math.Abs(TensorPrimitives.MaxMagnitude<double>(column)), 1e-300));
        for (int j = 0; j < columns.Length && Collinearity is null; j++) Collinearity = Orthonormalise(columns[j]);
    }

    public List<double[]> Vectors { get; } = [];

    /// <summary>Which columns are collinear; null when none are.</summary>
    public string? Collinearity { get; }

    /// <summary>A row, given by column, in the basis.</summary>
    public double[] InBasis(Func<int, double> row) =>
        [.. recipes.Select(recipe => recipe.Select((weight, k) => weight * (row(k) / units[k])).Sum())];

    /// <summary>The weights that turn coefficients in the basis into the coefficient of one column.</summary>
    public double[] Loadings(int column) => InBasis(k => k == column ? 1 : 0);

    private string? Orthonormalise(double[] column)
    {
        int index = Vectors.Count;
        TensorPrimitives.Divide(column, units[index], column);
        double length = TensorPrimitives.Norm<double>(column);
        double[] recipe = new double[index + 1];
        recipe[index] = 1;

        // The second pass removes what rounding left of the first.
        for (int pass = 0; pass < 2; pass++)
        {
            for (int j = 0; j < index; j++)
            {
                double overlap = TensorPrimitives.Dot<double>(Vectors[j], column);
                TensorPrimitives.MultiplyAdd<double>(Vectors[j], -overlap, column, column);
                for (int k = 0; k <= j; k++) recipe[k] -= overlap * recipes[j][k];
            }
        }

        double rest = TensorPrimitives.Norm<double>(column);
        if (!(rest > LeastNewShare * length)) return Describe(recipe);
        TensorPrimitives.Divide(column, rest, column);
        TensorPrimitives.Divide(recipe, rest, recipe);
        Vectors.Add(column);
        recipes.Add(recipe);
        return null;
    }

    private string Describe(double[] recipe)
    {
        string name = names[recipe.Length - 1];
        string[] others =
        [
            .. Enumerable.Range(1, recipe.Length - 2)
                .Where(k => Math.Abs(recipe[k]) > 100 * LeastNewShare).Select(k => $"'{names[k]}'"),
        ];
        return others.Length == 0
            ? $"The column '{name}' is constant, and so collinear with the intercept. Leave it out."
            : $"The column '{name}' is collinear with {string.Join(" and ", others)}. Leave one of them out.";
    }
}
