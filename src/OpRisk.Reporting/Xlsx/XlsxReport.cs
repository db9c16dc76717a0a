using OpRisk.Capital;
using OpRisk.Reporting.Xlsx;

namespace OpRisk.Reporting;

/// <summary>
/// A capital result as an Excel workbook, with sheets for the capital, totals, cells, curve, reconciliation, warnings
/// and settings. Figures are unrounded numbers; an infinite one is the text "infinite". Names stay text, and there is
/// no formula.
/// </summary>
public static class XlsxReport
{
    /// <summary>The bytes of the workbook.</summary>
    /// <param name="result">The result of a run.</param>
    /// <param name="input">The name, hash, unit, columns and warnings of the input, if they are known.</param>
    public static byte[] Render(CapitalResult result, InputSource? input = null) =>
        ReportData.Make(result, input, report => Workbook.Of(new CapitalSheets(report).All));

    /// <summary>Writes the workbook to a file, whole or not at all.</summary>
    /// <param name="result">The result of a run.</param>
    /// <param name="path">The file, in a folder that exists. Any file of that name is replaced.</param>
    /// <param name="input">The name, hash, unit, columns and warnings of the input, if they are known.</param>
    public static void Save(CapitalResult result, string path, InputSource? input = null)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        WholeFile.Write(path, Render(result, input));
    }
}
