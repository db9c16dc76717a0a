using OpRisk.Capital;
using OpRisk.IO.Sources;
using OpRisk.IO.Text;

namespace OpRisk.IO.Tables;

/// <summary>Decides from a whole column of periods whether they are fiscal years, since "2009/10" may also be a month.</summary>
internal sealed class FiscalYears(FoundTable table)
{
    private Place? firstCertain;
    private string? firstPossible;
    private bool severalPossible;
    private bool anyOther;

    public void Add(RowSource rows, int column)
    {
        ReadOnlySpan<char> text = rows[column];
        if (!table.Dates.MayBeFiscalYear(text)) anyOther = true;
        else if (table.Dates.PrecisionOf(text) != DatePrecision.Year)
            severalPossible |= !text.SequenceEqual(firstPossible ??= text.ToString());
        else firstCertain ??= rows.PlaceOf(column, table.Search.Row.Fields);
    }

    /// <summary>If they are, dates each by 1 January of the year in which it ends, a day that it always holds.</summary>
    public bool Settle(EntryList entries)
    {
        if (anyOther && firstCertain is { } place)
            table.Findings.Add(InputFaultKind.BadDate, place, "is not a date, or is a fiscal year, unlike the rest");
        if (anyOther || (firstCertain is null && !severalPossible)) return false;
        for (int i = 0; i < entries.Count; i++) entries[i].Date = DateReading.Of(new(entries[i].Date.Day.Year + 1, 1, 1));
        return true;
    }
}
