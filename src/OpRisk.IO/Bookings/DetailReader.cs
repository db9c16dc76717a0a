using System.Runtime.InteropServices;
using OpRisk.Capital;
using OpRisk.IO.Columns;
using OpRisk.IO.Sources;
using OpRisk.IO.Tables;
using OpRisk.IO.Text;

namespace OpRisk.IO.Bookings;

/// <summary>One amount of the file, with all that its row says of it.</summary>
internal struct Posting
{
    public double Amount;
    public double Recovery;
    public double Insurance;
    public string? Currency;
    public string? Entity;
    public DateOnly Date;
    public int Row;

    /// <summary>The number of its event, from 0 in order of appearance.</summary>
    public int Event;
    public ushort Cell;
    public bool IsCredit;
}

/// <summary>
/// Reads the event id, entity, recoveries, currency and credit flag of each row, and at the end joins them to its amount.
/// </summary>
internal sealed class DetailReader(
    FoundTable table,
    Header header,
    LossFileOptions options,
    AmountReader amounts,
    CurrencyCheck currencies,
    RowFilters filters)
{
    // An id stands out when it has this many rows, and this many times those of any other.
    private const int FewestRowsOfDefault = 10;
    private const int TimesAnyOther = 3;

    private readonly RowSource rows = table.Rows;
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> ids =
        new Dictionary<string, int>().GetAlternateLookup<ReadOnlySpan<char>>();

    private readonly RowTally unknownRecoveries = new();
    private readonly EntityNames entities = new(header, table.Findings);
    private Detail current;

    /// <summary>For each row in turn, an entry for each column of recoveries.</summary>
    public EntryList Recoveries { get; } = new();

    public bool HasRecovery()
    {
        foreach (int column in header.Recoveries)
        {
            if (rows.TryGetNumber(column, out NumberReading number) && number.Value != 0) return true;
        }

        return false;
    }

    public void StartRow()
    {
        current = new(header.EventId < 0 ? -1 : ReadId(), Recoveries.Count, null, filters.IsCredit(rows), entities.Read(rows));
        foreach (int column in header.Recoveries)
        {
            var recovery = new Entry { Row = rows.Number };
            if (!amounts.TryRead(column, ref recovery) && !amounts.IsBlank(column))
            {
                if (amounts.IsMissing(column)) unknownRecoveries.Add(rows.Number, rows[column]);
                else amounts.Refuse(column);
            }

            Recoveries.Add(recovery);
        }
    }

    /// <summary>The detail of an amount in the current row.</summary>
    public Detail For(int column)
    {
        if (options.Rates.Count == 0) return current;
        string? currency = currencies.Of(rows, column);
        foreach (int recovery in header.Recoveries)
        {
            if (currency is null || amounts.IsBlank(recovery) || currencies.Of(rows, recovery) is not { } other)
                continue;
            if (Currencies.Common(currency, other) is null)
                table.Findings.Add(
                    InputFaultKind.MixedCurrencies,
                    rows.PlaceOf(recovery, header.Names),
                    "is not in its loss's currency");
        }

        return current with { Currency = currency };
    }

    public void Warn()
    {
        entities.Warn();
        table.Findings.Warn(WarningCodes.EmptyValues, unknownRecoveries, "Unknown recoveries were read as none");
        string amount = header.Names[header.Values[0]];
        if (header.Recoveries.Length == 0 || !ColumnJudge.NamesNet(amount)) return;
        table.Findings.Advise(
            WarningCodes.NettedTwice,
            $"Column {Printable.Quote(amount)} seems to be net already, so the recoveries may be taken off twice",
            nameof(options.AmountColumn));
    }

    public Posting[] Postings(EntryList entries, string[] cells)
    {
        double[] signs = RecoverySigns();
        string?[] entityNames = entities.Settle();
        // In the wide layout each cell's part of an event is an event.
        Dictionary<(int Id, string Cell), int>? parts = options.WideColumns.Count > 0 ? [] : null;
        int[] eventOfId = new int[ids.Dictionary.Count];
        int events = 0;
        int defaultId = FindDefaultId(entries);
        var postings = new Posting[entries.Count];
        for (int i = 0; i < postings.Length; i++)
        {
            (Entry entry, Detail detail) = (entries[i], entries.Details![i]);
            int none = 0;
            ref int number = ref detail.Event < 0 || detail.Event == defaultId ? ref none
                : ref parts is null ? ref eventOfId[detail.Event]
                : ref CollectionsMarshal.GetValueRefOrAddDefault(parts, (detail.Event, cells[entry.Cell]), out _);
            if (number == 0) number = ++events;
            postings[i] = new()
            {
                Amount = entry.Amount,
                Recovery = Sum(detail, signs, ColumnJob.Recovery),
                Insurance = Sum(detail, signs, ColumnJob.InsuranceRecovery),
                Currency = detail.Currency,
                Entity = entityNames[detail.Entity],
                Date = entry.Date.Day,
                Row = entry.Row,
                Event = number - 1,
                Cell = entry.Cell,
                IsCredit = detail.IsCredit,
            };
        }

        return postings;
    }

    // A database may write one id for all the rows that have none. Zeros are taken for that; any other is only doubted.
    private int FindDefaultId(EntryList entries)
    {
        if (ids.Dictionary.Count < 2) return -1;
        int[] uses = new int[ids.Dictionary.Count];
        for (int i = 0; i < entries.Count; i++)
        {
            if (entries.Details![i].Event is >= 0 and int id) uses[id]++;
        }

        int most = uses.Max();
        if (most < FewestRowsOfDefault || uses.Count(count => TimesAnyOther * count > most) > 1) return -1;
        (string text, int commonest) = ids.Dictionary.First(id => uses[id.Value] == most);
        bool isZero = text.All(digit => digit == '0');
        table.Findings.Warn(
            WarningCodes.DefaultId,
            $"The id {Printable.Quote(text)} has {Printable.Rows(most)}, far more than any other, so it may stand for "
            + $"none. They were read as {(isZero ? "separate events" : "one event")}.");
        return isZero ? commonest : -1;
    }

    private int ReadId()
    {
        ReadOnlySpan<char> id = rows[header.EventId];
        if (id.Length > Limits.CellNameLength)
            throw Findings.OverLimit(
                "the id", Limits.CellNameLength, "characters", rows.Number, nameof(options.EventIdColumn));
        if (rows.IsUncalculated(header.EventId))
            table.Findings.Add(
                InputFaultKind.BadRow, rows.PlaceOf(header.EventId, header.Names), Findings.Uncalculated);
        if (Spelling.IsUnknown(id)) return -1;
        ref int number = ref CollectionsMarshal.GetValueRefOrAddDefault(ids, id, out bool known);
        if (!known) number = ids.Dictionary.Count - 1;
        return number;
    }

    // Some systems write recoveries as negative amounts, so each column takes the sign that makes its sum positive.
    private double[] RecoverySigns()
    {
        double[] sums = new double[header.Recoveries.Length];
        for (int i = 0; i < Recoveries.Count; i++) sums[i % sums.Length] += Recoveries[i].Amount;
        return Array.ConvertAll(sums, sum => sum < 0 ? -1.0 : 1);
    }

    private double Sum(Detail detail, double[] signs, ColumnJob kind)
    {
        double sum = 0;
        for (int i = 0; i < signs.Length; i++)
        {
            if (header.Jobs[header.Recoveries[i]] == kind)
                sum = Money.Add(sum, signs[i] * Recoveries[detail.FirstRecovery + i].Amount);
        }

        return sum;
    }
}
