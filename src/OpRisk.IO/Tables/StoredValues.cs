using OpRisk.IO.Sources;
using OpRisk.IO.Text;

namespace OpRisk.IO.Tables;

/// <summary>
/// Watches the used columns of a sheet for stored values that are not what its author saw: the zeros of formulas that
/// were never calculated, and amounts that a number format shows in thousands.
/// </summary>
/// <param name="table">The table.</param>
/// <param name="used">The columns that have a job.</param>
/// <param name="canWarn">False if the file's reader returns no warnings, so that a doubt must be a fault.</param>
internal sealed class StoredValues(FoundTable table, IEnumerable<int> used, bool canWarn)
{
    // One or two formulas may well give 0.
    private const int FewestCertainPlaceholders = 3;

    private readonly RowSource rows = table.Rows;
    private readonly string[] headers = table.Search.Row.Fields;
    private readonly Formulas[] columns = table.Sheet is null ? [] : [.. used.Select(column => new Formulas(column))];
    private Place? firstScaled;

    /// <summary>Call on each row of data.</summary>
    public void Add()
    {
        foreach (Formulas formulas in columns)
        {
            int column = formulas.Column;
            if (rows.ScalingOf(column) == Scaling.Thousands) firstScaled ??= rows.PlaceOf(column, headers);
            if (formulas.HasResult || !rows.IsFormula(column)) continue;
            if (rows[column] is "0") formulas.Zeros.Add(rows.Number);
            else formulas.HasResult = true;
        }
    }

    /// <summary>Reports the doubts, and returns the unit of the stored amounts.</summary>
    /// <param name="statedUnit">The unit that the headers or titles state.</param>
    public string? Settle(string? statedUnit)
    {
        foreach (Formulas formulas in columns.Where(formulas => formulas is { HasResult: false, Zeros.Count: > 0 }))
            DoubtZeros(headers[formulas.Column], formulas.Zeros);

        string? unit = Units.WithoutMultiple(statedUnit);
        if (firstScaled is not { } place || unit == statedUnit) return statedUnit;
        string cause = $"has a number format that divides by 1,000 or more, so the stored amounts seem not to be in {statedUnit}";
        if (canWarn) Warn($"Column {Printable.Quote(place.Column)} {cause}. They were read as stored, as in {place}.");
        else table.Findings.Add(InputFaultKind.Ambiguous, place, $"{cause}: remove the format or the unit");
        return unit;
    }

    private void DoubtZeros(string header, RowTally zeros)
    {
        const string Cause = $"is 0, as if it was not calculated: {Findings.Recalculate}, or write 0 in place of the formulas";
        if (zeros.Count >= FewestCertainPlaceholders && !rows.HasResults())
            table.Findings.Add(InputFaultKind.BadNumber, new(zeros.First[0].Row, header), $"every formula of the sheet {Cause}");
        else
            Warn($"Every formula in column {Printable.Quote(header)} {Cause}. They are in {zeros}.");
    }

    private void Warn(string message) => table.Findings.Warn(WarningCodes.DoubtfulAmounts, message, WarningWeight.Grave);

    private sealed class Formulas(int column)
    {
        public int Column => column;

        public RowTally Zeros { get; } = new();

        public bool HasResult { get; set; }
    }
}
