using System.Globalization;
using OpRisk.Capital;

namespace OpRisk.Reporting;

/// <summary>
/// What the parts of a report share: the result, its cells by size, and the limits that bound the page.
/// </summary>
internal sealed class ReportData(CapitalResult result, InputSource? input)
{
    public const int MostChartedCells = 56;
    public const int MostDetailedCells = 200;

    public CapitalResult Result => result;

    public InputSource? Input => input;

    public string? Unit { get; } = string.IsNullOrWhiteSpace(input?.Unit) ? null : PlainText.Visible(input.Unit, 40);

    /// <summary>The cells, largest VaR first.</summary>
    public CellCapital[] Cells { get; } = [.. result.Cells.OrderByDescending(cell => cell.ValueAtRisk)];

    public ModelWarning[] Warnings { get; } = Wording.Warnings(result, input);

    /// <summary>All that marks the headline, as one warning.</summary>
    public ModelWarning? Doubt { get; } = ModelWarning.Together(Wording.Doubts(result, input));

    /// <summary>False for a bank of scenarios alone, which has no window and no sampling error.</summary>
    public bool HasEvents { get; } = result.Events > 0;

    /// <summary>The size of two charts side by side, at which their text is still legible on paper.</summary>
    public ChartOptions HalfWidth => new() { Unit = Unit, Width = 440, Height = 340 };

    public ChartOptions FullWidth => new() { Unit = Unit, Width = 900 };

    public string IntervalHeader => $"{NumberText.Level(result.Settings.Confidence)} interval";

    /// <summary>
    /// Makes a report in the invariant culture, since a user's own estimator describes itself in the current one.
    /// </summary>
    public static T Make<T>(CapitalResult result, InputSource? input, Func<ReportData, T> write)
    {
        ArgumentNullException.ThrowIfNull(result);
        CultureInfo culture = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            return write(new(result, input));
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
        }
    }

    public static string Name(string cell) => PlainText.Visible(cell, 100);

    public static string Anchor(int rank) => Invariant($"cell-{rank + 1}");

    /// <summary>A cell's name, linked to its section if it has one.</summary>
    public Html.Entry Link(int rank) => new(Name(Cells[rank].Name), rank < MostDetailedCells ? Anchor(rank) : null);

    /// <summary>At most that many rows: the largest cells, each alone, and the rest together.</summary>
    public IEnumerable<(Html.Entry Name, CellCapital[] Cells)> Largest(int rows)
    {
        int alone = Cells.Length <= rows ? Cells.Length : rows - 1;
        for (int rank = 0; rank < alone; rank++) yield return (Link(rank), [Cells[rank]]);
        if (alone < Cells.Length) yield return (NumberText.Count(Cells.Length - alone, "other cell"), Cells[alone..]);
    }
}
