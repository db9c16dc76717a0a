using OpRisk.IO.Sources;
using OpRisk.IO.Text;

namespace OpRisk.IO.Tables;

/// <summary>A sheet and its header: the one that the caller names, or else the only one that holds the table.</summary>
internal sealed record SheetChoice(Sheet Sheet, HeaderSearch Search)
{
    private const string Option = nameof(TableFileOptions.Sheet);

    public static SheetChoice Of(Workbook workbook, TableShape shape, DateParser dates, Findings findings)
    {
        SheetChoice Searched(Sheet sheet)
        {
            using var rows = new SheetRows(workbook, sheet, shape.Options.Execution.CancellationToken);
            return new(sheet, new(rows.Head(), shape, dates));
        }

        if (workbook.Sheets.Count == 0)
            throw Findings.Fatal(InputFaultKind.NoData, default, "the workbook has no sheets");
        if (shape.Options.Sheet?.Trim() is { } wanted)
        {
            string all = Printable.List(workbook.Sheets.Select(sheet => sheet.Name));
            return Searched(
                workbook.Sheets.Find(sheet => sheet.Name.Trim().Equals(wanted, StringComparison.OrdinalIgnoreCase))
                ?? throw Findings.Fatal(
                    InputFaultKind.NotFound, default, $"no sheet {Printable.Quote(wanted)} among {all}", Option));
        }

        List<SheetChoice> choices = workbook.Sheets.ConvertAll(Searched);
        SheetChoice best =
            choices.MaxBy(choice => (choice.Search.HasData, choice.Sheet.IsVisible, choice.Search.Score))!;
        List<SheetChoice> rivals =
            choices.FindAll(choice => choice.Search.HasData && choice.Sheet.IsVisible == best.Sheet.IsVisible);
        if (rivals.Count > 1)
            throw Findings.Fatal(
                InputFaultKind.Ambiguous, default, $"the table could be on any of the sheets {Names(rivals)}", Option);

        List<SheetChoice> others = choices.FindAll(choice => choice != best && !choice.Search.IsEmpty);
        if (others.Count > 0)
        {
            string chosen = Printable.Quote(best.Sheet.Name);
            findings.Warn(WarningCodes.OtherSheets, $"Sheet {chosen} was read, and not {Names(others)}.");
            if (!best.Search.IsComplete)
                findings.Add(
                    InputFaultKind.NotFound, default, $"no sheet has all the columns, and {chosen} comes closest", Option);
        }

        return best;
    }

    private static string Names(List<SheetChoice> choices) =>
        Printable.List(choices.Select(choice => choice.Sheet.Name));
}
