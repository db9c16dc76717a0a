using OpRisk.Capital;
using static OpRisk.Reporting.NumberText;

namespace OpRisk.Reporting.Html;

/// <summary>The table of a VaR without the largest losses, for the bank or for one cell.</summary>
internal static class LargestLosses
{
    public static void Write(
        Page page, string figure, IReadOnlyList<CapitalWithoutLoss> points, double withAll, bool nameCells)
    {
        if (points.Count == 0) return;
        page.Within("div", "", () =>
        {
            page.Table(
                $"{figure} without the largest losses",
                ["Left out", "Cell", "Date", "Loss", "VaR", "Change"],
                points.Select(point => new Entry[]
                {
                    Ordinal(point.Removed), nameCells ? ReportData.Name(point.Loss.Cell) : Absent, Day(point.Loss.Date),
                    Number(point.Loss.Amount), Number(point.ValueAtRisk), Change(point.ValueAtRisk, withAll),
                }),
                wordColumns: 2);
            foreach (CapitalWithoutLoss point in points.Where(point => point.Note is not null))
                page.Note($"Without {Count(point.Removed, "loss")}: {point.Note}");
        });
    }
}
