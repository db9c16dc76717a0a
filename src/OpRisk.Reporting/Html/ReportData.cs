using OpRisk.Capital;

namespace OpRisk.Reporting.Html;

/// <summary>What the sections of a page share: the result, its cells by size, and the limits that bound the page.</summary>
internal sealed class ReportData(CapitalResult result, InputSource? input)
{
    public const int MostChartedCells = 56;
    public const int MostDetailedCells = 200;

    public CapitalResult Result => result;

    public InputSource? Input => input;

    public string? Unit { get; } = string.IsNullOrWhiteSpace(input?.Unit) ? null : PlainText.Visible(input.Unit, 40);

    /// <summary>The cells, largest VaR first.</summary>
    public CellCapital[] Cells { get; } = [.. result.Cells.OrderByDescending(cell => cell.ValueAtRisk)];

    /// <summary>The size of two charts side by side, at which their text is still legible on paper.</summary>
    public ChartOptions HalfWidth => new() { Unit = Unit, Width = 440, Height = 340 };

    public ChartOptions FullWidth => new() { Unit = Unit, Width = 900 };

    public string IntervalHeader => $"{NumberText.Level(result.Settings.Confidence)} interval";

    public static string Name(string cell) => PlainText.Visible(cell, 100);

    public static string Anchor(int rank) => Invariant($"cell-{rank + 1}");

    public static string BasisName(TotalBasis basis) =>
        basis switch
        {
            TotalBasis.Comonotonic => "Sum of the cells",
            TotalBasis.Independent => "Independent cells",
            _ => "Copula",
        };

    /// <summary>A cell's name, linked to its section if it has one.</summary>
    public Entry Link(int rank) => new(Name(Cells[rank].Name), rank < MostDetailedCells ? Anchor(rank) : null);
}
