using System.Globalization;
using System.IO.Compression;
using System.Xml.Linq;
using OpRisk.Capital;
using OpRisk.Reporting.Tests.Support;

namespace OpRisk.Reporting.Tests;

public class XlsxReportTests
{
    private static readonly XNamespace Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";

    [Fact]
    public void The_figures_are_unrounded_numbers_in_any_culture()
    {
        CapitalResult result = Runs.WithExperts;
        CultureInfo.CurrentCulture = new("de-DE");
        Dictionary<string, object?[][]> book = Read(XlsxReport.Render(result, Runs.DanishSource));
        CellCapital[] cells = [.. result.Cells.OrderByDescending(cell => cell.ValueAtRisk)];

        book.Keys.Should().Equal("Capital", "Totals", "Cells", "Curve", "Reconciliation", "Warnings", "Settings");
        book["Capital"][1][1].Should().Be(result.Capital);
        Column(book["Totals"], "VaR").Should().Contain(result.Totals.Copula.ValueAtRisk);
        Column(book["Cells"], "VaR").Should().Equal(cells.Select(cell => (object)cell.ValueAtRisk));
        Column(book["Cells"], "Part of capital").Cast<double>().Sum().Should().BeRelativelyClose(result.Capital, 1e-12);
        book["Curve"][^1][..3].Should().Equal(1000.0, 0.999, result.Capital);
        Column(book["Reconciliation"], "Amount").Cast<double>().SkipLast(1).Sum()
            .Should().Be(result.Reconciliation.EventAmount);
        Column(book["Warnings"], "Message").Should().BeEquivalentTo(result.Warnings.Select(warning => warning.Message));
        Column(book["Settings"], "Value").Should().Contain(Runs.DanishEvents.Sha256);
    }

    [Fact]
    public void Names_stay_text_and_an_infinite_figure_is_a_word()
    {
        string[] names = ["=1+1", "@SUM(A1)", "007", "a\0b\u001B", "_x0041_", new('é', 40_000)];
        CapitalResult result = Runs.Quick.Run(Runs.Cell("A", 600, shape: 1.6));
        result = result with { Cells = [.. names.Select(name => result.Cells[0] with { Name = name })] };
        object?[][] cells = Read(XlsxReport.Render(result))["Cells"];

        Column(cells, "Cell")[..^1].Should().Equal("=1+1", "@SUM(A1)", "007", @"a\u0000b\u001b", "_x005F_x0041_");
        ((string)Column(cells, "Cell")[^1]!).Should().EndWith("é…").And.Match(text => text.Length <= 32_767);
        Column(cells, "Expected shortfall").Should().AllBeEquivalentTo("infinite");
    }

    private static object?[] Column(object?[][] sheet, string header) =>
        [.. sheet.Skip(1).Select(row => row[Array.IndexOf(sheet[0], header)])];

    private static Dictionary<string, object?[][]> Read(byte[] bytes)
    {
        using var zip = new ZipArchive(new MemoryStream(bytes));
        return Part("xl/workbook.xml").Descendants(Main + "sheet").Index().ToDictionary(
            sheet => sheet.Item.Attribute("name")!.Value,
            sheet => Part($"xl/worksheets/sheet{sheet.Index + 1}.xml").Descendants(Main + "row")
                .Select(row => row.Elements().Select(ValueOf).ToArray()).ToArray());

        XDocument Part(string name) => XDocument.Load(zip.GetEntry(name)!.Open());
    }

    private static object? ValueOf(XElement cell)
    {
        cell.Element(Main + "f").Should().BeNull("nothing is a formula");
        return (string?)cell.Attribute("t") == "inlineStr" ? cell.Value : cell.Value == "" ? null : (double)cell;
    }
}
