using System.Text;

namespace OpRisk.Reporting.Html;

/// <summary>Text in a table or a list of links, and the id of the element that it points to, if any.</summary>
internal readonly record struct Entry(string Text, string? Target = null)
{
    public static implicit operator Entry(string text) => new(text);
}

/// <summary>
/// Writes HTML that is also well-formed XML. Only this class writes markup, and it escapes all text that it is given.
/// </summary>
internal sealed class Page
{
    private const int LongestText = 1500;

    private readonly StringBuilder html = new();

    public Page(string title) => html.Append(
        $"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8"/>
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:"/>
        <meta name="viewport" content="width=device-width, initial-scale=1"/>
        <link rel="icon" href="data:,"/>
        <title>{Safe(title)}</title>
        <style>
        {PageStyle.Css}
        </style>
        </head>
        <body>

        """.ReplaceLineEndings("\n"));

    /// <summary>An element around whatever the action writes. The tag and the attributes are never a user's text.</summary>
    public void Within(string tag, string attributes, Action content)
    {
        html.Append(Open(tag, attributes)).Append('\n');
        content();
        html.Append("</").Append(tag).Append(">\n");
    }

    public void Section(string id, string heading, Action content) => Within("section", $"id=\"{id}\"", () =>
    {
        Text("h2", heading);
        content();
    });

    /// <summary>Content that a click shows or hides, and that is always printed.</summary>
    public void Folded(string summary, Action content, bool open = false) =>
        Within("details", open ? "open=\"\"" : "", () =>
        {
            Text("summary", summary);
            content();
        });

    public void Text(string tag, string text, string attributes = "") =>
        html.Append(Open(tag, attributes) + Safe(text) + $"</{tag}>\n");

    public void Paragraph(string text) => Text("p", text);

    public void Note(string text) => Text("p", text, "class=\"note\"");

    public void Links(IEnumerable<Entry> links) => Within("nav", "", () => html.AppendJoin('\n', links.Select(Markup)));

    /// <summary>A list of warnings, each under the name of what it is about, if that is not plain.</summary>
    public void Warnings(IEnumerable<(string? About, ModelWarning Warning)> warnings)
    {
        string items = string.Concat(warnings.Select(item =>
            $"<li{ClassOf(item.Warning)}>{(item.About is null ? "" : $"<b><bdi>{Safe(item.About)}</bdi>:</b> ")}"
            + $"{Safe(item.Warning.Message)} <code>{Safe(item.Warning.Code)}</code></li>\n"));
        if (items.Length > 0) Within("ul", "class=\"warnings\"", () => html.Append(items));

        static string ClassOf(ModelWarning warning) => warning.Weight switch
        {
            WarningWeight.Grave => " class=\"grave\"",
            WarningWeight.Note => " class=\"routine\"",
            _ => "",
        };
    }

    /// <summary>
    /// A table whose first columns hold words and the rest numbers. It has no column that is absent in every row, and is left out
    /// without rows.
    /// </summary>
    public void Table(string caption, string[] headers, IEnumerable<Entry[]> rows, int wordColumns = 1)
    {
        Entry[][] all = [.. rows];
        if (all.Length == 0) return;
        int[] shown =
            [.. Enumerable.Range(0, headers.Length).Where(i => i == 0 || all.Any(row => row[i].Text != NumberText.Absent))];
        Within("div", all.Length <= 16 ? "class=\"table short\"" : "class=\"table\"", () => Within("table", "", () =>
        {
            Text("caption", caption);
            Within("thead", "", () => Row("th", [.. headers]));
            Within("tbody", "", () => Array.ForEach(all, row => Row("td", row)));
        }));

        void Row(string tag, Entry[] entries) =>
            html.Append("<tr>")
                .AppendJoin(
                    "", shown.Select(i => $"{Open(tag, i < wordColumns ? "class=\"w\"" : "")}{Markup(entries[i])}</{tag}>"))
                .Append("</tr>\n");
    }

    /// <summary>Names and their values; those without a value are left out.</summary>
    public void Facts(params (string Name, string? Value)[] facts) => Within("dl", "", () =>
    {
        foreach ((string name, string? value) in facts)
        {
            if (value is not null) html.Append($"<dt>{Safe(name)}</dt><dd>{Safe(value)}</dd>" + "\n");
        }
    });

    /// <summary>Charts side by side, as far as their width allows.</summary>
    public void Figures(params IReadOnlyList<Chart> charts)
    {
        if (charts.Count > 0)
            Within(
                "div",
                "class=\"charts\"",
                () => html.AppendJoin("", charts.Select(chart => $"<figure>{chart.ToSvg()}</figure>\n")));
    }

    public void WideFigure(Chart chart) => html.Append("<figure class=\"wide\">").Append(chart.ToSvg()).Append("</figure>\n");

    public string Finish() => html.Append("</body>\n</html>\n").ToString();

    private static string Open(string tag, string attributes) => attributes.Length == 0 ? $"<{tag}>" : $"<{tag} {attributes}>";

    private static string Safe(string? text) => PlainText.Escape(PlainText.Visible(text, LongestText));

    private static string Markup(Entry entry) =>
        entry.Target is null ? Safe(entry.Text) : $"<a href=\"#{entry.Target}\">{Safe(entry.Text)}</a>";
}
