using OpRisk.IO.Sources;
using OpRisk.IO.Text;

namespace OpRisk.IO.Tables;

/// <summary>Decides the decimal mark from all the numbers of a file.</summary>
internal sealed class DecimalVote(string[] headers, char? option, Findings findings)
{
    private const string Option = nameof(TableFileOptions.DecimalSeparator);

    // Trimmed numbers of three decimals give one deciding value in ten. Far fewer looks like a stray among thousands.
    private const int OpenPerStray = 50;

    private readonly RowTally[] seen = [new(), new(), new(), new(), new()];
    private bool sawThreeDecimals;

    public void Add(in NumberReading number, RowSource rows, int column)
    {
        RowTally tally = seen[(int)number.Hint];
        tally.Add(rows.Number, tally.IsFull ? default : rows[column], headers[column]);
        sawThreeDecimals |= number.Decimals == 3;
    }

    /// <summary>Gives every amount its value, and returns the mark if any depended on it.</summary>
    /// <param name="fallback">The mark to take if no value decides it; without one, that is a fault.</param>
    /// <param name="lists">The amounts.</param>
    public char? Settle(char? fallback, params ReadOnlySpan<EntryList> lists)
    {
        RowTally points = Seen(DecimalHint.Point), commas = Seen(DecimalHint.Comma);
        RowTally openPoints = Seen(DecimalHint.OpenPoint), openCommas = Seen(DecimalHint.OpenComma);
        int open = openPoints.Count + openCommas.Count;
        if (points.Count + commas.Count + open == 0) return null;

        bool undecided = points.Count + commas.Count == 0;
        char mark = option ?? (undecided ? fallback : null) ?? (commas.Count > points.Count ? ',' : '.');
        (RowTally support, RowTally against, RowTally asDecimals) = mark == '.'
            ? (points, commas, openPoints)
            : (commas, points, openCommas);
        string name = mark == '.' ? "point" : "comma";
        foreach (Place place in against.First)
        {
            string source = option is null ? $"of {support.First[0]}" : "that was asked for";
            findings.Add(InputFaultKind.BadNumber, place, $"does not fit the decimal {name} {source}");
        }

        findings.CountUnlisted(against);
        if (option is null && open > 0 && !(undecided && fallback is not null))
        {
            if (support.Count == 0)
                Refuse((openPoints.Count > 0 ? openPoints : openCommas).First[0], "no other value decides it");
            else if (!sawThreeDecimals && asDecimals.Count > OpenPerStray * support.Count)
                Refuse(asDecimals.First[0], $"too few values, such as {support.First[0]}, decide it");
            else if (!sawThreeDecimals && support.Count == 1 && asDecimals.Count >= 5)
                WarnOfOneRow(name, support, asDecimals);
        }

        foreach (EntryList entries in lists)
        {
            for (int i = 0; open > 0 && i < entries.Count; i++)
                entries[i].Amount = NumberParser.Settle(entries[i].Amount, entries[i].Hint, mark);
        }

        return mark;
    }

    private RowTally Seen(DecimalHint hint) => seen[(int)hint];

    private void Refuse(Place place, string reason) =>
        findings.Add(InputFaultKind.Ambiguous, place, $"may have three decimals or a thousands separator, and {reason}", Option);

    private void WarnOfOneRow(string name, RowTally support, RowTally asDecimals) => findings.Warn(
        WarningCodes.ThinFormatEvidence,
        Invariant($"Only {support.First[0]} shows that the {name} is decimal in {asDecimals.Count} values such as ")
        + Invariant($"{asDecimals.First[0]}."));
}
