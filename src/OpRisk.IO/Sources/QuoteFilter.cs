using OpRisk.IO.Text;

namespace OpRisk.IO.Sources;

/// <summary>
/// Feeds Sep. To Sep every quote opens or closes a field, so the one in <c>3.5" disk</c> would swallow the rows after it. As in
/// Excel, a quote here opens a field only at its start; any other is handed on as <see cref="Literal"/>.
/// </summary>
internal sealed class QuoteFilter(IEnumerable<Memory<char>> text, char separator) : TextReader
{
    /// <summary>A Unicode noncharacter, which text does not contain.</summary>
    public const char Literal = '\ufdd0';

    private readonly IEnumerator<Memory<char>> blocks = text.GetEnumerator();
    private Memory<char> block;
    private char beforeBlock = '\n';

    public bool SawQuote { get; private set; }

    public bool InsideQuotes { get; private set; }

    /// <summary>
    /// Characters handed on since the owner last reset the count. Reading stops early when one row takes far too many.
    /// </summary>
    public int Handed { get; set; }

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        if (Handed > 2 * Limits.RowLength) return 0;
        while (block.IsEmpty)
        {
            if (!blocks.MoveNext()) return 0;
            block = blocks.Current;
            Filter(block.Span);
        }

        int count = Math.Min(buffer.Length, block.Length);
        block.Span[..count].CopyTo(buffer);
        block = block[count..];
        Handed += count;
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing) blocks.Dispose();
        base.Dispose(disposing);
    }

    private void Filter(Span<char> chars)
    {
        for (int at = 0; chars[at..].IndexOf('"') is >= 0 and int next; at++)
        {
            at += next;
            SawQuote = true;
            char before = InsideQuotes ? '"' : LastBefore(chars[..at]);
            // After a closing quote, another is the second of a doubled pair.
            if (before is '"' or '\n' or '\r' || before == separator) InsideQuotes = !InsideQuotes;
            else chars[at] = Literal;
        }

        beforeBlock = LastBefore(chars);
    }

    private char LastBefore(ReadOnlySpan<char> chars)
    {
        for (int i = chars.Length - 1; i >= 0; i--)
        {
            if (chars[i] == separator || chars[i] is '\n' or '\r' || !Spelling.IsBlank(chars[i])) return chars[i];
        }

        return beforeBlock;
    }
}
