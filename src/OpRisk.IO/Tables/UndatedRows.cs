using System.Buffers;
using System.Text.RegularExpressions;
using OpRisk.Capital;
using OpRisk.IO.Sources;
using OpRisk.IO.Text;

namespace OpRisk.IO.Tables;

/// <summary>Sorts the rows without a readable date into blanks, totals, notes and faults.</summary>
internal sealed partial class UndatedRows(
    FoundTable table, Header header, DateVote dateVote, LeftOut totals, LeftOut notes, CurrencyCheck currencies)
{
    private static readonly SearchValues<char> RuleCharacters = SearchValues.Create("-=_+: ");
    private static readonly SearchValues<char> Separators = SearchValues.Create(",;\t| ");

    private readonly RowSource rows = table.Rows;
    private readonly DateParser dates = table.Dates;
    private readonly Findings findings = table.Findings;

    // Text is a footnote only if no data follows it. Between rows of data it may be a heading that changes their meaning.
    private readonly List<Place> possibleFootnotes = [];
    private int lastFilledRow = header.Row;
    private bool belowGap;

    /// <summary>What a second header line says under the amounts.</summary>
    public List<string> UnitLine { get; } = [];

    /// <summary>
    /// Deals with the row, unless it has an amount and an empty date: that is a total or a fault, as the sums decide.
    /// A row of data that is left out, by a filter or for want of an amount, needs no date.
    /// </summary>
    public bool TryExplain(bool isLeftOut)
    {
        int first = rows.NextFilled();
        if (first < 0 || IsRule(rows, first)) return true;
        belowGap |= rows.Number > lastFilledRow + 1;
        lastFilledRow = rows.Number;

        ReadOnlySpan<char> lead = rows[first];
        if (Label() is >= 0 and int label) totals.Add(rows, rows[label]);
        else if (RepeatsHeader() || IsUnusedTemplate() || (lead is ['#', ' ' or '#', ..] && !HasValue()))
            notes.Add(rows, lead);
        else if (rows.Number == header.Row + 1 && TakeUnits()) notes.Add(rows, lead);
        else if (isLeftOut && rows.NextFilled(first + 1) >= 0) return false;
        else if (IsNote(first)) AddPossibleFootnote(new(rows.Number, null, lead.ToString()));
        else if (rows[header.Date].IsEmpty && HasValue()) return false;
        else findings.Add(DateFault(first));
        return true;
    }

    public InputFault DateFault(int firstFilled)
    {
        if (header.Width > 1 && rows is { Count: 1, Separator: not null })
            return Findings.Fault(
                InputFaultKind.BadRow,
                new(rows.Number, null, rows[firstFilled].ToString()),
                "is not split into the header's columns");
        return dateVote.Fault(rows);
    }

    /// <summary>Call on each row of data.</summary>
    public void DataFollows()
    {
        (lastFilledRow, belowGap) = (rows.Number, false);
        if (possibleFootnotes.Count > 0) RefuseNotes();
    }

    /// <summary>The column of a label that marks this row as a total, given that it lacks a date or a cell; or -1.</summary>
    public int Label()
    {
        // A label leads its row. Further right, "Total" is more likely a word about a loss.
        int first = rows.NextFilled();
        DatePrecision longest = header.DateColumns.Part < 0 ? dateVote.Precision : DatePrecision.Year;
        if (first == header.Date && dates.PrecisionOf(rows[first]) <= longest)
            first = rows.NextFilled(first + 1);
        if (first < 0) return -1;
        if (TotalsLabel.IsPlain(rows[first]) || TotalsLabel.IsStatistic(rows[first])) return first;
        if (TotalsLabel.IsPossible(rows[header.Date])) return header.Date;
        foreach (int column in header.Cells)
        {
            if (TotalsLabel.IsPlain(rows[column])) return column;
        }

        return -1;
    }

    public static bool IsMarkedNote(ReadOnlySpan<char> text) => NoteMarker().IsMatch(text) && text.Contains(' ');

    public void Finish()
    {
        foreach (Place note in possibleFootnotes) notes.Add(note.Row!.Value, 0, note.Text);
        findings.Warn(
            WarningCodes.NotesLeftOut, notes.Rows, "Rows without data, such as notes and extra headers, were left out");
    }

    [GeneratedRegex(
        $@"^(?:[*†¹²³]|#[ #]|\(\w\)|\[\w\]|\w\)|(?:{Vocabulary.Note})\b)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex NoteMarker();

    private void AddPossibleFootnote(Place note)
    {
        possibleFootnotes.Add(note);
        if (possibleFootnotes.Count >= Limits.Faults) RefuseNotes();
    }

    private void RefuseNotes()
    {
        foreach (Place note in possibleFootnotes)
            findings.Add(
                InputFaultKind.BadRow, note, "has no date, and stands among the rows of data", nameof(TableFileOptions.SkipRows));
        possibleFootnotes.Clear();
    }

    public static bool IsRule(RowSource rows, int first)
    {
        for (int column = first; column < rows.Count; column++)
        {
            if (rows[column].ContainsAnyExcept(RuleCharacters)) return false;
        }

        return true;
    }

    private bool RepeatsHeader()
    {
        for (int column = 0; column < header.Width; column++)
        {
            if (!rows[column].Equals(header.Names[column], StringComparison.OrdinalIgnoreCase)) return false;
        }

        return true;
    }

    // A second header line, such as "dd/mm/yyyy, , (EUR)" or "R$ mil".
    private bool TakeUnits()
    {
        if (header.Values.Append(header.Date).Any(column => rows[column].ContainsAnyInRange('1', '9'))) return false;
        foreach (int column in header.Values)
        {
            string text = rows[column].ToString();
            string? currency = Currencies.InHeader(text).Currency;
            if (currency is not null) currencies.AddUnit(currency, rows, column);
            if (currency is not null || (!HasValue() && Units.Find(null, [text], []) is not null)) UnitLine.Add(text);
        }

        return UnitLine.Count > 0;
    }

    // Formulas that were filled down past the last loss leave zeros.
    private bool IsUnusedTemplate() => rows[header.Date].IsEmpty
        && header.Cells.All(column => rows[column].IsEmpty)
        && header.Values.All(column => rows.TryGetNumber(column, out NumberReading number) && number.Value == 0);

    private bool HasValue() => header.Values.Any(column => rows.TryGetNumber(column, out _));

    private bool IsNote(int first)
    {
        ReadOnlySpan<char> lead = rows[first];
        // The commas of a sentence spread it over the columns, so a marked note may put a year under the amounts.
        if (IsMarkedNote(lead)) return true;
        if (HasValue() || IsMostlyDigits(rows[header.Date]) || HoldsUnsplitData(lead)) return false;
        return belowGap || header.Values.All(column => column == first || rows[column].IsEmpty);
    }

    private static bool IsMostlyDigits(ReadOnlySpan<char> text)
    {
        int digits = 0;
        foreach (char c in text) digits += char.IsAsciiDigit(c) ? 1 : 0;
        return digits > 0 && 2 * digits >= text.Length;
    }

    // A row that was written with another separator arrives as one field, with a date and a number in it.
    private bool HoldsUnsplitData(ReadOnlySpan<char> text)
    {
        if (!text.ContainsAny(",;\t|") && !char.IsAsciiDigit(text[0])) return false;
        bool date = false, number = false;
        foreach (Range range in text.SplitAny(Separators))
        {
            ReadOnlySpan<char> piece = text[range].Trim('"');
            if (NumberParser.TryParse(piece, out _)) number = true;
            else date |= dates.IsDate(piece);
        }

        return date && number;
    }
}
