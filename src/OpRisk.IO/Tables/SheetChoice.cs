using OpRisk.IO.Sources;
using OpRisk.IO.Text;

namespace OpRisk.IO.Tables;

/// <summary>Picks the sheet that the caller names, or else the only one that holds the table.</summary>
internal static class SheetChoice
{
    private const string Option = nameof(TableFileOptions.Sheet);

    public static (SheetRows Rows, HeaderSearch Search) Open(
        Workbook workbook, TableRequest request, DateParser dates, Findings findings)
    {
        string? wanted = request.Options.Sheet?.Trim();
        var sheets = new List<Sheet>();
        for (int i = 0; i < workbook.SheetCount; i++)
        {
            SheetRows rows = workbook.Open(i);
            var search = new HeaderSearch(rows.Peek(), request, dates);
            if (rows.Name.Trim().Equals(wanted, StringComparison.OrdinalIgnoreCase)) return (rows, search);
            sheets.Add(new(i, rows, search));
        }

        if (sheets.Count == 0) throw Findings.Fatal(InputFaultKind.NoData, default, "the workbook has no sheets");
        if (wanted is not null)
            throw Findings.Fatal(
                InputFaultKind.NotFound, default, $"no sheet {Printable.Quote(wanted)} among {Names(sheets)}", Option);

        Sheet best = sheets.MaxBy(sheet => (sheet.Search.HasData, sheet.Rows.IsVisible, sheet.Search.Score))!;
        List<Sheet> rivals = sheets.FindAll(sheet => sheet.Search.HasData && sheet.Rows.IsVisible == best.Rows.IsVisible);
        if (rivals.Count > 1)
            throw Findings.Fatal(
                InputFaultKind.Ambiguous, default, $"the table could be on any of the sheets {Names(rivals)}", Option);

        List<Sheet> others = sheets.FindAll(sheet => sheet != best && !sheet.Search.IsEmpty);
        if (others.Count > 0)
        {
            string chosen = Printable.Quote(best.Rows.Name);
            findings.Warn(WarningCodes.OtherSheets, $"Sheet {chosen} was read, and not {Names(others)}.");
            if (!best.Search.IsComplete)
                findings.Add(
                    InputFaultKind.NotFound, default, $"no sheet has all the columns, and {chosen} comes closest", Option);
        }

        return (best == sheets[^1] ? best.Rows : workbook.Open(best.Index, again: true), best.Search);
    }

    private static string Names(IEnumerable<Sheet> sheets) => Printable.List(sheets.Select(sheet => sheet.Rows.Name));

    private sealed record Sheet(int Index, SheetRows Rows, HeaderSearch Search);
}
