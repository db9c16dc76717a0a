using OpRisk.IO.Text;

namespace OpRisk.IO.Tables;

/// <summary>The columns by which a table's header is known.</summary>
/// <param name="Options">The caller's settings.</param>
/// <param name="Needed">Each job, with the caller's name for its column if there is one.</param>
internal sealed record TableShape(TableFileOptions Options, params (ColumnRole Role, string? Name)[] Needed)
{
    /// <summary>The jobs, for a message: "date and amount".</summary>
    public string Nouns => string.Join(" and ", Needed.Select(column => column.Role.Noun).Distinct());

    /// <summary>How many of the needed columns a row names.</summary>
    public int CountIn(string[] headers)
    {
        // Without dates to go by, a row of data is told from a header by its figures. A year may head a column.
        static bool IsFigure(string text) =>
            NumberParser.TryParse(text.TrimEnd('%'), out _) && text is not (['1', '9', _, _] or ['2', '0', _, _]);
        if (Needed[0].Role != ColumnRole.Date && headers.Any(IsFigure)) return 0;
        return Needed.Count(column => column.Role.Find(headers, column.Name).Length >= column.Role.FewestColumns);
    }
}
