using Spectre.Console;
using Spectre.Console.Rendering;

namespace OpRisk.Cli;

/// <summary>Lines, lists and tables in 80 columns. Text from the input is never read as markup.</summary>
internal sealed class ConsolePage(TextWriter output)
{
    private const int Width = 80;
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
