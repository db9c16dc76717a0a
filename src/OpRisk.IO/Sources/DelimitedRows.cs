using System.Buffers;
using nietras.SeparatedValues;
using OpRisk.IO.Text;

namespace OpRisk.IO.Sources;

/// <summary>The rows of delimited text, split by Sep.</summary>
internal sealed class DelimitedRows : RowSource, IDisposable
{
    private readonly QuoteFilter text;
    private readonly SepReader reader;
    private readonly char separator;
    private char[] unquoted = [];
    private int unquotedLength;
    private int nextLine = 1;

    public DelimitedRows(IEnumerable<Memory<char>> blocks, char separator)
    {
        this.separator = separator;
        text = new(blocks, separator);
        reader = Sep.New(separator).Reader(options => options with { HasHeader = false, DisableColCountCheck = true }).From(text);
    }

    public override char? Separator => separator;

    public override ReadOnlySpan<char> this[int column]
    {
        get
        {
            if (column >= Count) return default;
            ReadOnlySpan<char> field = Spelling.Trim(reader.Current[column].Span);
            return text.SawQuote && field.ContainsAny('"', QuoteFilter.Literal) ? Unquote(field) : field;
        }
    }

    public override bool MoveNext()
    {
        if (!reader.MoveNext())
        {
            return text.InsideQuotes
                ? throw Findings.Fatal(InputFaultKind.BadRow, new(Number), "a quote is opened and never closed")
                : false;
        }

        SepReader.Row row = reader.Current;
        // Without a header, Sep's LineNumberFrom is wrong for the first row.
        (Number, nextLine) = (nextLine, row.LineNumberToExcl);
        (Count, unquotedLength, text.Handed) = (row.ColCount, 0, 0);
        if (row.Span.Length > Limits.RowLength)
        {
            string subject = nextLine > Number + 1 ? "a quote is not closed, or the row" : "the row";
            throw Findings.OverLimit(subject, Limits.RowLength, "characters", Number);
        }

        return Count <= Limits.Columns ? true : throw Findings.OverLimit("the row", Limits.Columns, "fields", Number);
    }

    public override bool MayHold(SearchValues<string> words) => reader.Current.Span.ContainsAny(words);

    public override bool SwallowsRows(DateParser dates)
    {
        if (nextLine <= Number + 1) return false;
        SepReader.Row row = reader.Current;
        for (int column = 0; column < Count; column++)
        {
            ReadOnlySpan<char> field = Spelling.Trim(row[column].Span);
            if (!field.ContainsAny('\n', '\r')) continue;
            if (field[^1] != '"') return true;

            // Two stray quotes in one column enclose the rest of their first row, a whole number of rows, and their
            // dates.
            int separators = field.Count(separator);
            if (separators == 0 || Count < 2 || separators % (Count - 1) != 0) continue;
            if (field[..field.IndexOfAny('\n', '\r')].Count(separator) < Count - 1 - column) continue;
            foreach (Range piece in field.SplitAny(separator, '\n', '\r'))
            {
                if (dates.IsDate(Spelling.Trim(field[piece]))) return true;
            }
        }

        return false;
    }

    public void Dispose()
    {
        reader.Dispose();
        text.Dispose();
    }

    private ReadOnlySpan<char> Unquote(ReadOnlySpan<char> field)
    {
        if (field is ['"', .. var inner, '"'] && !inner.ContainsAny('"', QuoteFilter.Literal)) return Spelling.Trim(inner);

        // Fields that were handed out earlier keep the old array alive.
        if (unquoted.Length - unquotedLength < field.Length)
            (unquoted, unquotedLength) = (new char[Math.Max(4096, 2 * field.Length)], 0);
        Span<char> plain = unquoted.AsSpan(unquotedLength);
        int length = 0;
        bool inside = false;
        for (int i = 0; i < field.Length; i++)
        {
            if (field[i] != '"') plain[length++] = field[i] == QuoteFilter.Literal ? '"' : field[i];
            else if ((inside = !inside) && i > 0 && field[i - 1] == '"') plain[length++] = '"';
        }

        unquotedLength += length;
        // Exports write ="0123" to stop Excel converting a value.
        return Spelling.Trim(plain[..length] is ['=', '"', .. var value, '"'] ? value : plain[..length]);
    }
}
