using static OpRisk.Reporting.NumberText;

namespace OpRisk.Reporting.Html;

/// <summary>From the input to the events that were modelled: the columns, and the reconciliation.</summary>
internal sealed class DataSection(Page page, ReportData report)
{
    /// <summary>False for scenarios alone, which have no rows to account for.</summary>
    public static bool Applies(ReportData report) => report.Result.Reconciliation.Rows > 0;

    public void Write()
    {
        if (!Applies(report)) return;
        page.Section("data", "Data", () =>
        {
            page.Facts(
                ("Columns used", Wording.ColumnsUsed(report.Input)),
                ("Passed over", Wording.ColumnsPassedOver(report.Input)),
                ("Unit of the amounts", report.Unit ?? "not stated"));
            page.Table(
                "Reconciliation",
                ["Step", "Rows", "Amount"],
                from line in Wording.Lines(report.Result.Reconciliation)
                select new Entry[] { line.Name, Count(line.Rows), Wording.Money(line.Amount).Replace('-', '−') });
            page.Note("The lines add up to the last exactly, before they are rounded for this table.");
        });
    }
}
