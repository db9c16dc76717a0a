using OpRisk.Capital;
using static OpRisk.Reporting.NumberText;

namespace OpRisk.Reporting.Html;

/// <summary>The reasons to doubt the capital: the warnings, and how far it moves under other assumptions.</summary>
internal sealed class DoubtsSection(Page page, ReportData report)
{
    private const int OpenOfAKind = 3;
    private const int MostOfAKind = 100;
    private const int MostFolded = 500;

    private readonly CapitalResult result = report.Result;

    public void Write()
    {
        page.Section("warnings", "Warnings", Warnings);
        page.Section("sensitivity", "Sensitivity", Sensitivity);
    }

    private void Warnings()
    {
        ModelWarning[] warnings = Array.FindAll(report.Warnings, warning => warning.Weight > WarningWeight.Note);
        ModelWarning[] notes = Array.FindAll(report.Warnings, warning => warning.Weight == WarningWeight.Note);
        page.Paragraph(warnings.Length == 0
            ? "The run raised no warning about the capital. Supporting fits may have their own, under each cell."
            : $"Read {(warnings.Length == 1 ? "this" : "these")} before relying on the figure.");
        ByKind(warnings);
        if (notes.Length > 0) page.Folded($"{Count(notes.Length, "note")} for the record", () => ByKind(notes));
    }

    private void ByKind(ModelWarning[] warnings)
    {
        int room = MostFolded;
        foreach (IGrouping<string, ModelWarning> group in warnings.GroupBy(warning => $"{warning.Weight} {warning.Code}"))
        {
            (string?, ModelWarning)[] kind =
            [
                .. group.Select(warning => (warning.Cell is null ? null : ReportData.Name(warning.Cell), warning)),
            ];
            page.Warnings(kind.Take(OpenOfAKind));
            int rest = kind.Length - OpenOfAKind;
            if (rest <= 0) continue;
            int folded = Math.Min(rest, Math.Min(room, MostOfAKind - OpenOfAKind));
            room -= folded;
            page.Folded($"{Count(rest)} more of this kind", () =>
            {
                page.Warnings(kind.Skip(OpenOfAKind).Take(folded));
                if (rest > folded)
                    page.Note($"{Count(rest - folded)} of them are left out here. The JSON record lists them all.");
            });
        }
    }

    private void Sensitivity()
    {
        (string Name, double? Capital)[] others =
        [
            ("With a lighter prior", result.ByPrior?.Lighter),
            ("With a heavier prior", result.ByPrior?.Heavier),
            ("Without the peers", result.CapitalWithoutPeers),
            ("Without the experts' floors", result.CapitalWithoutFloors),
            ("Without the named scenarios", report.HasEvents ? result.CapitalWithoutScenarios : null),
        ];
        others = Array.FindAll(others, other => other.Capital is not null);
        if (others.Length + result.ByTailShare.Count + result.WithoutLargestLosses.Count == 0)
        {
            page.Paragraph(report.HasEvents
                ? "The run computed no sensitivities."
                : "There are no losses to vary. A scenario that the other family can meet shows that VaR too.");
        }

        page.Table(
            "The capital under other assumptions",
            ["Assumption", "Capital", "Change"],
            from other in others
            select new Entry[] { other.Name, Number(other.Capital), Change(other.Capital, result.Capital) });

        double sum = result.Totals.Comonotonic.ValueAtRisk;
        page.Within("div", "class=\"tables\"", () => ByTailShare(sum));
        LargestLosses.Write(page, "The sum of the cells' VaRs", result.WithoutLargestLosses, sum, nameCells: true);
    }

    private void ByTailShare(double sum)
    {
        page.Table(
            "The sum of the cells' VaRs at other tail thresholds",
            ["Tail of each cell", "Cells refitted", "VaR", "Change"],
            result.ByTailShare.Select(point => new Entry[]
            {
                $"Largest {Level(point.Share)}", Count(point.RefittedCells), Number(point.ValueAtRisk),
                Change(point.ValueAtRisk, sum),
            }));
        if (result.ByTailShare.Count > 1) page.Figures(Charts.CapitalByThreshold(result, report.HalfWidth));
    }
}
