using OpRisk.Capital;
using OpRisk.Reporting.Html;

namespace OpRisk.Reporting;

/// <summary>
/// A capital result as one self-contained page, with no script and no external request: the answer, then the doubts,
/// then the evidence, the method and the settings. The same result always gives the same bytes.
/// </summary>
public static class HtmlReport
{
    /// <summary>The page. Of a result with very many cells it shows the largest in full, and says what it leaves out.</summary>
    /// <param name="result">The result of a run.</param>
    /// <param name="input">The name, hash, unit, columns and warnings of the input, if they are known.</param>
    public static string Render(CapitalResult result, InputSource? input = null) =>
        ReportData.Make(result, input, Write);

    /// <summary>Writes the page to a file, whole or not at all.</summary>
    /// <param name="result">The result of a run.</param>
    /// <param name="path">The file, in a folder that exists. Any file of that name is replaced.</param>
    /// <param name="input">The name, hash, unit, columns and warnings of the input, if they are known.</param>
    public static void Save(CapitalResult result, string path, InputSource? input = null)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        WholeFile.Write(path, Render(result, input));
    }

    private static string Write(ReportData report)
    {
        var page = new Page("Operational-risk capital" + (report.Input is null ? "" : $": {report.Input.Name}"));
        new SummarySection(page, report).Write();
        new DoubtsSection(page, report).Write();
        new TotalsSection(page, report).Write();
        new ProgrammeSections(page, report).Write();
        new DataSection(page, report).Write();
        new CellSections(page, report).Write();
        new MethodSection(page, report).Write();
        return page.Finish();
    }
}
