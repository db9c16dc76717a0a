using Spectre.Console;
using Spectre.Console.Rendering;

namespace OpRisk.Cli;

/// <summary>Lines, lists and tables in 80 columns. Text from the input is never read as markup.</summary>
internal sealed class ConsolePage(TextWriter output)
{
    public const string Absent = "-";

    private const int Width = 80;
    private const int WarningsOfAKind = 3;
    private static readonly Padding Gap = new(0, 0, 1, 0);

    public void Line(string text) => Render(Plain(text));

    public void Paragraph(string text)
    {
        output.WriteLine();
        Line(text);
    }

    public void Item(string text)
    {
        Grid grid = new Grid().AddColumn(new() { NoWrap = true, Padding = Gap }).AddColumn();
        Render(grid.AddRow(Plain("-"), Plain(text)));
    }

    /// <summary>Items under a heading, or nothing if there are none.</summary>
    public void List(string heading, IEnumerable<string> items)
    {
        foreach ((int index, string item) in items.Index())
        {
            if (index == 0) Paragraph(heading);
            Item(item);
        }
    }

    /// <summary>The first few of each kind. The unit is given when it is not that of the tables.</summary>
    public void Warnings(IReadOnlyList<ModelWarning> warnings, string? unit = null, int mostOfAKind = WarningsOfAKind)
    {
        string amounts = unit is null ? "" : $", with amounts in {unit}";
        Paragraph(warnings.Count == 0 ? "No warnings." : $"Warnings ({warnings.Count}){amounts}");
        ByKind(warnings, mostOfAKind);
    }

    /// <summary>The first note of each kind; nothing if there is none.</summary>
    public void Notes(IReadOnlyList<ModelWarning> notes)
    {
        if (notes.Count > 0) Paragraph($"Notes ({notes.Count})");
        ByKind(notes, mostOfAKind: 1);
    }

    private void ByKind(IReadOnlyList<ModelWarning> warnings, int mostOfAKind)
    {
        foreach (IGrouping<string, ModelWarning> kind in warnings.GroupBy(warning => warning.Code))
        {
            foreach (ModelWarning warning in kind.Take(mostOfAKind))
                Item($"{(warning.Cell is null ? "" : $"{warning.Cell}: ")}{warning.Message} [{warning.Code}]");
            int rest = kind.Count() - mostOfAKind;
            if (rest > 0) Item($"{rest} more of [{kind.Key}]; --json and --html list them all.");
        }
    }

    /// <summary>A table without the columns of figures that are absent in every row.</summary>
    public void TableOfKnown(string[] headers, IEnumerable<string[]> rows)
    {
        string[][] all = [.. rows];
        string[] Known(string[] row) => [.. row.Where((_, i) => i == 0 || all.Any(other => other[i] != Absent))];
        Table(Known(headers), all.Select(Known));
    }

    /// <summary>A column of names, then columns of figures.</summary>
    public void Table(string[] headers, IEnumerable<string[]> rows)
    {
        Table table = new Table().Border(TableBorder.Simple);
        table.AddColumn(new TableColumn(Plain(headers[0])) { Padding = new(0, 0, 0, 0) });
        foreach (string header in headers[1..])
            table.AddColumn(new TableColumn(Plain(header)) { NoWrap = true, Alignment = Justify.Right, Padding = Gap });
        foreach (string[] row in rows) table.AddRow(row.Select(Plain));
        Render(table);
    }

    private static Text Plain(string text) => new(ConsoleText.Safe(text));

    private void Render(IRenderable content)
    {
        var buffer = new StringWriter();
        IAnsiConsole plain = AnsiConsole.Create(new()
        {
            Out = new AnsiConsoleOutput(buffer),
            Ansi = AnsiSupport.No,
            Enrichment = { UseDefaultEnrichers = false },
        });
        plain.Profile.Width = Width;
        plain.Write(content);
        foreach (string line in buffer.ToString().TrimEnd().Split('\n')) output.WriteLine(line.TrimEnd());
    }
}
