using OpRisk.Capital;
using OpRisk.IO.Sources;
using OpRisk.IO.Tables;
using OpRisk.IO.Text;

namespace OpRisk.IO.Columns;

/// <summary>
/// Accounts for every column. It watches the values of those that have no job, has each one judged at the end, and
/// warns of those that could change the answer.
/// </summary>
internal sealed class ColumnSurvey
{
    private const int MostIdColumns = 3;
    private const int LongestId = 40;

    private readonly FoundTable table;
    private readonly RowSource rows;
    private readonly Header header;
    private readonly LossFileOptions options;
    private readonly ColumnProfile[] profiles;
    private readonly IdWatch[] ids;

    public ColumnSurvey(FoundTable table, Header header, TableRequest request, RowFilters filters)
    {
        (this.table, rows, this.header, options) = (table, table.Rows, header, request.Losses);
        profiles =
        [
            .. from column in header.Others
               where header.Jobs[column] is ColumnJob.PassedOver or ColumnJob.Currency || filters.OnlyDrops(column)
               select new ColumnProfile(column, NameOf(column)),
        ];
        IEnumerable<IdWatch> watches =
            from column in header.Others
            where header.Jobs[column] == ColumnJob.PassedOver && header.EventId < 0 && !request.IsPrices
            let isNamed = ColumnRole.EventId.IsNamedBy(header.Names[column])
            where isNamed || MayHoldIds([.. table.Search.Sampled(column)])
            orderby !isNamed
            select new IdWatch(column, isNamed);
        ids = [.. watches.Take(MostIdColumns)];
    }

    /// <summary>Call on each row of data that is kept.</summary>
    public void Add(in Entry entry)
    {
        // A total's label is no value of its column.
        if (entry.Suspicion == Suspicion.Incomplete) return;
        foreach (ColumnProfile profile in profiles)
        {
            if (!profile.IsOpenEnded) profile.Add(rows[profile.Column], entry);
        }

        foreach (IdWatch id in ids) id.Add(rows[id.Column], entry.Row);
    }

    /// <summary>The columns that state the currency of the amounts. Ask once, after the last row.</summary>
    public ColumnProfile[] CurrencyColumns()
    {
        ColumnProfile[] found = Array.FindAll(profiles, column => header.Currency >= 0
            ? column.Column == header.Currency
            : ColumnJudge.HoldsCurrencies(column.Header, column.Texts));
        foreach (ColumnProfile column in found) header.Jobs[column.Column] = ColumnJob.Currency;
        return found;
    }

    public ColumnUse[] Account(EntryList entries, string[] cells, char? decimalMark)
    {
        var judge = new ColumnJudge(table, header, options, entries, decimalMark, cells.Distinct().Count());
        Repeats? RepeatsOf(int column) => Array.Find(ids, id => id.Column == column)?.Count(entries, cells);
        Dictionary<int, Verdict> verdicts = profiles
            .Where(column => header.Jobs[column.Column] != ColumnJob.Currency)
            .ToDictionary(column => column.Column, column => judge.Judge(column, RepeatsOf(column.Column)));
        foreach (IGrouping<Verdict, int> alike in verdicts.Keys.Order().GroupBy(column => verdicts[column]))
        {
            if (alike.Key.Option is not null) Warn(alike.Key, [.. alike]);
        }

        bool idsRepeat = verdicts.Values.Any(verdict => verdict.Code == WarningCodes.RepeatedIds);
        if (!idsRepeat && header.EventId < 0 && !options.DropRepeats) WarnOfCopies(Repeats.CopiesAmong(entries));
        return
        [
            .. from column in Enumerable.Range(0, header.Names.Length)
               let verdict = verdicts.GetValueOrDefault(column)
               where header.Names[column].Length > 0 || verdict != Verdict.Empty
               let note = header.Jobs[column] == ColumnJob.PassedOver ? verdict?.Holds : null
               select new ColumnUse(NameOf(column), header.Jobs[column], note),
        ];
    }

    private string NameOf(int column) =>
        header.Names[column].Length > 0 ? header.Names[column] : Invariant($"column {column + 1}");

    // Short words with a digit, not amounts or dates, and not just a few codes.
    private bool MayHoldIds(string[] sample)
    {
        bool IsFigure(string text) => NumberParser.TryParse(text, out _) || table.Dates.PrecisionOf(text) is not null;
        bool IsId(string text) => text.Length <= LongestId && text.Any(char.IsAsciiDigit)
            && !text.Contains(' ', StringComparison.Ordinal)
            && (text.All(char.IsAsciiDigit) || !IsFigure(text));
        return sample.Length > 0 && sample.All(IsId)
            && ColumnJudge.MostRowsPerId * sample.Distinct().Count() >= sample.Length;
    }

    private void Warn(Verdict verdict, int[] columns)
    {
        string names = Printable.List(columns.Select(NameOf));
        bool isFilter = header.Jobs[columns[0]] == ColumnJob.Filter;
        string subject = isFilter ? $"Column {names} still holds"
            : columns.Length == 1 ? $"Column {names} was passed over, but holds"
            : $"Columns {names} were passed over, but each holds";
        string[] remedies = isFilter ? [verdict.Option!] : [verdict.Option!, nameof(options.IgnoredColumns)];
        table.Findings.Advise(verdict.Code, $"{subject} {verdict.Holds}: {verdict.Risk}", remedies);
    }

    private void WarnOfCopies(int copies)
    {
        if (copies == 0) return;
        table.Findings.Advise(
            WarningCodes.RepeatedAmounts,
            $"{Printable.Rows(copies)} have the date, cell and amount of an earlier row, and were counted again",
            nameof(options.DropRepeats));
    }
}
