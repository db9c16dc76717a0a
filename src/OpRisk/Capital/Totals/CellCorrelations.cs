using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>
/// Experts' correlations between the cells' annual losses, for a Gaussian or t copula. Names match the run's cells whatever
/// their case and spaces, and their order changes nothing.
/// </summary>
public sealed record CellCorrelations
{
    private const int MostCells = 256;
    private const double Rounding = 1e-9;

    /// <summary>A matrix with the name of each row and column.</summary>
    /// <param name="cells">From 2 to 256 names.</param>
    /// <param name="matrix">The rows: symmetric, with entries from −1 to 1, and 1 on the diagonal.</param>
    /// <exception cref="ArgumentException">They are not as described; the message names the cells.</exception>
    public CellCorrelations(IReadOnlyList<string> cells, IReadOnlyList<IReadOnlyList<double>> matrix)
    {
        string[] names = CellSpellings.Checked(cells, nameof(cells));
        if (names.Length is < 2 or > MostCells)
            throw new ArgumentException(Invariant($"A matrix needs 2 to {MostCells} cells, not {names.Length}."), nameof(cells));
        if (Guard.NotNull(matrix).Count != names.Length || matrix.Any(row => row?.Count != names.Length))
            throw new ArgumentException("The matrix needs a row and a column for each cell.", nameof(matrix));

        int[] order = [.. Enumerable.Range(0, names.Length).OrderBy(i => names[i], StringComparer.Ordinal)];
        Cells = [.. order.Select(i => names[i])];
        Matrix = [.. order.Select(IReadOnlyList<double> (i) => [.. order.Select(j => Entry(i, j))])];

        double Entry(int i, int j)
        {
            (double value, double mirrored) = (matrix[i][j], matrix[j][i]);
            string? fault = i == j && !(Math.Abs(value - 1) <= Rounding) ? "it must be 1"
                : i != j && !(Math.Abs(value) <= 1) ? "it must lie between -1 and 1"
                : Math.Abs(value - mirrored) > Rounding ? Invariant($"the other way round it is {mirrored}")
                : null;
            if (fault is null) return i == j ? 1 : Math.Max(value, mirrored);
            throw new ArgumentException(
                Invariant($"The correlation of '{names[i]}' with '{names[j]}' is {value}, but {fault}."), nameof(matrix));
        }
    }

    /// <summary>The cell of each row and column, in ordinal order.</summary>
    public IReadOnlyList<string> Cells { get; }

    /// <summary>The entries as they were stated, in that order.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Matrix { get; }

    /// <summary>What the entries are; the copula's own parameters by default.</summary>
    public CorrelationKind Kind { get; init => field = Guard.Defined(value, nameof(Kind)); }

    /// <summary>
    /// Those of a t copula, at least 0.1. By default the copula is Gaussian, under which extreme years hardly ever coincide.
    /// </summary>
    public double? DegreesOfFreedom
    {
        get;
        init => field = value is { } degrees ? Guard.InRange(degrees, 0.1, 1e15, nameof(DegreesOfFreedom)) : null;
    }

    /// <summary>Whether correlations that contradict each other give way to the nearest that do not, or are refused.</summary>
    public bool Repair { get; init; }

    /// <summary>The cells that the matrix leaves out because they are independent. Any other that it omits is an error.</summary>
    /// <exception cref="ArgumentException">A name is blank or repeated.</exception>
    public IReadOnlyList<string> IndependentCells
    {
        get;
        init => field = CellSpellings.Checked(value, nameof(IndependentCells)).AsReadOnly();
    } = [];

    /// <summary>Compares by value, lists included.</summary>
    public bool Equals(CellCorrelations? other) => Structure.Equal(this, other);

    /// <inheritdoc/>
    public override int GetHashCode() => Structure.Hash(this);
}
