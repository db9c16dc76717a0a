using OpRisk;
using OpRisk.Reporting;

namespace Papers;

/// <summary>Prints a walk-through, and writes its charts into a folder.</summary>
internal sealed class Page(TextWriter output, string chartFolder)
{
    private const int Width = 100;

    public void Title(string text) => output.WriteLine($"\n{text}\n{new string('=', text.Length)}");

    public void Section(string text) => output.WriteLine($"\n{text}\n{new string('-', text.Length)}");

    public void Say(string text)
    {
        while (text.Length > Width && text.LastIndexOf(' ', Width) is > 0 and var end)
        {
            output.WriteLine(text[..end]);
            text = text[(end + 1)..];
        }

        output.WriteLine(text);
    }

    public void Warnings(string subject, IEnumerable<ModelWarning> warnings)
    {
        foreach (ModelWarning warning in warnings) Say($"! {subject}: {warning.Message}");
    }

    /// <summary>A table whose header and rows have their columns separated by bars.</summary>
    public void Table(string header, params IEnumerable<string> rows)
    {
        string[][] cells = [.. rows.Prepend(header).Select(row => row.Split('|', StringSplitOptions.TrimEntries))];
        int[] widths = [.. cells[0].Select((_, i) => cells.Max(row => row[i].Length))];
        foreach (string[] row in cells)
            output.WriteLine(
                "  " + string.Join("  ", row.Select((text, i) => i == 0 ? text.PadRight(widths[i]) : text.PadLeft(widths[i]))));
    }

    public void Chart(string name, Chart chart)
    {
        string path = Path.Combine(Directory.CreateDirectory(chartFolder).FullName, $"{name}.svg");
        chart.Save(path);
        output.WriteLine($"  chart: {Path.GetRelativePath(".", path)}");
    }

    public static string WithError(ParameterEstimate estimate) =>
        estimate.StandardError is { } error ? $"{estimate.Value:F3} ({error:F3})" : $"{estimate.Value:F3}";
}
