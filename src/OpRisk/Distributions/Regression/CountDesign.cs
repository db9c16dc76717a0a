using OpRisk.Numerics;

namespace OpRisk.Distributions;

/// <summary>The columns of a count regression, in an orthonormal basis.</summary>
internal sealed class CountDesign
{
    public const string Intercept = "Intercept";
    public const string Time = "Time";

    private readonly bool hasTime;
    private readonly OrthonormalBasis basis;

    public CountDesign(CountPeriods past, bool includeTime)
    {
        (Past, hasTime) = (past, includeTime);
        string[] time = includeTime ? [Time] : [];
        Names = [Intercept, .. time, .. past.Covariates.Select(each => each.Name)];
        double[][] columns = Columns(past, -past.Years.Sum());
        basis = new(Names, columns);
        Refusal = basis.Collinearity;
        if (past.Years.Count <= columns.Length)
        {
            Refusal = Invariant($"The fit has {columns.Length} columns ({string.Join(", ", Names)}), so it needs ")
                + Invariant($"more periods than that, but has {past.Years.Count}.");
        }

        Rows = [.. Enumerable.Range(0, past.Years.Count).Select(i => basis.Vectors.Select(vector => vector[i]).ToArray())];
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
        return [.. Enumerable.Range(0, path.Years.Count).Select(i => basis.InBasis(k => columns[k][i]))];
    }

    /// <inheritdoc cref="OrthonormalBasis.Loadings"/>
    public double[] Loadings(int column) => basis.Loadings(column);

    private double[][] Columns(CountPeriods periods, double start) =>
    [
        [.. Enumerable.Repeat(1.0, periods.Years.Count)],
        .. hasTime ? [periods.Midpoints(start)] : Array.Empty<double[]>(),
        .. Past.Covariates.Select(known => periods.Covariates.First(each => each.Name == known.Name).Values.ToArray()),
    ];
}
