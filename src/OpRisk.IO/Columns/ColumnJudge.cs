using OpRisk.Capital;
using OpRisk.IO.Tables;
using OpRisk.IO.Text;
using Value = OpRisk.IO.Columns.ColumnProfile.Value;

namespace OpRisk.IO.Columns;

/// <summary>
/// Judges a column by its content first and its header second. The rules are ours; the first that applies wins.
/// </summary>
internal sealed class ColumnJudge(
    FoundTable table, Header header, LossFileOptions options, EntryList entries, char? decimalMark, int cellCount)
{
    /// <summary>Values that repeat more often than this are codes, unless their header calls them ids.</summary>
    public const int MostRowsPerId = 6;

    private const int MostStatuses = 12;
    private const int LongestCode = 4;

    // One kind of loss may be far larger than another, but a flag of a few values hardly marks such a ratio.
    private const int MostFlagValues = 4;
    private const int FewestRowsOfASize = 5;
    private const double RatioOfUnits = 100;

    private static readonly Pattern NotALoss = new(Vocabulary.NotALoss);
    private static readonly Pattern Reversal = new(Vocabulary.Reversal);
    private static readonly Pattern ALoss = new(Vocabulary.ALoss);
    private static readonly Pattern Debit = new(Vocabulary.Debit);
    private static readonly Pattern Credit = new(Vocabulary.Credit);
    private static readonly Pattern StatusHeader =
        Pattern.Holding($"{Vocabulary.Status}|{Vocabulary.NotALoss}|reversal");
    private static readonly Pattern External = new(Vocabulary.External);
    private static readonly Pattern SourceHeader = Pattern.Holding(Vocabulary.Source);
    private static readonly Pattern ExchangeRateHeader = Pattern.Holding(Vocabulary.ExchangeRate);
    private static readonly Pattern CountHeader = new(Vocabulary.EventCount);
    private static readonly Pattern DateHeader = Pattern.Holding($"{Vocabulary.Date}|{Vocabulary.OtherDate}");
    private static readonly Pattern MoneyHeader = Pattern.Holding(Vocabulary.Money);
    private static readonly Pattern CodeHeader = new($".*(?:{Vocabulary.CodeLast})[0-9]?|(?:{Vocabulary.CodeFirst}).*");
    private static readonly Pattern NetHeader = Pattern.Holding(Vocabulary.Net);
    private static readonly Pattern RecoveryHeader = Pattern.Holding(Vocabulary.Recovery);
    private static readonly Pattern InsuranceHeader =
        Pattern.Holding($"(?<!{Vocabulary.Without})(?:{Vocabulary.Insurance})");

    private string AmountHeader => header.Names[header.Values[0]];

    public static bool NamesInsurance(string header) => InsuranceHeader.Matches(header);

    public static bool NamesNet(string header) => NetHeader.Matches(header);

    /// <summary>
    /// Whether values are currencies: most are codes or names, or the header says so and they are not figures.
    /// </summary>
    public static bool HoldsCurrencies(string header, string[] texts)
    {
        // In lower case, "pen" and "try" are words.
        static bool IsCurrency(string text) =>
            Currencies.InField(text) is not null
                && (text.Length > 3 || !text.Any(char.IsLower) || Currencies.Find(text) is null);
        static bool IsFigure(string text) => text.Length > 3 && text.Count(char.IsAsciiDigit) > 2;

        // "Real" alone is a kind of loss.
        string[] distinct = [.. texts.Distinct()];
        bool byContent = 2 * distinct.Count(IsCurrency) > distinct.Length
            && distinct is not ["Real" or "REAL" or "real"];
        return byContent || (ColumnRole.Currency.IsNamedBy(header) && !texts.Any(IsFigure));
    }

    /// <param name="column">The column's values.</param>
    /// <param name="repeats">How they repeat, if it may hold ids.</param>
    public Verdict Judge(ColumnProfile column, Repeats? repeats)
    {
        if (header.Jobs[column.Column] == ColumnJob.Filter) return AsNonLosses(column) ?? new(null);
        if (column.Known.Length == 0) return Verdict.Empty;
        return AsCurrencies(column)
            ?? AsSides(column)
            ?? AsNonLosses(column)
            ?? AsCounts(column)
            ?? AsDates(column)
            ?? AsIds(column, repeats)
            ?? AsExchangeRates(column)
            ?? AsMoney(column)
            ?? AsStatus(column)
            ?? AsUnits(column)
            ?? AsGrouping(column)
            ?? new(null);
    }

    private static bool Mostly(ColumnProfile column, Func<string, bool> test) =>
        2 * column.Texts.Count(test) > column.Texts.Length;

    private static bool IsNumber(string text) => NumberParser.TryParse(text, out _);

    private static string Listed(IEnumerable<Value> values) => string.Join(", ", values.Take(Printable.MostListed));

    private string Quoted(int column) => Printable.Quote(header.Names[column]);

    private Verdict Credits(string holds, Value[] values) =>
        new(holds, $"the sign of {Listed(values)} was left as it is", nameof(options.Credits));

    // The column that counts was checked already. This is a second one, or has a few codes among other things.
    private Verdict? AsCurrencies(ColumnProfile column)
    {
        if (header.Currency >= 0) return HoldsCurrencies(column.Header, column.Texts) ? new("currencies") : null;
        Value[] codes = [.. column.Known.Where(value => Currencies.Find(value.Text) == value.Text)];
        return !column.IsOpenEnded && 2 * codes.Sum(code => code.Rows) > column.Known.Sum(value => value.Rows)
            ? new("currencies", $"amounts in {Listed(column.Known)} were added up", nameof(options.CurrencyColumn))
            : null;
    }

    private Verdict? AsSides(ColumnProfile column)
    {
        Value[] credits = [.. column.Known.Where(value => Credit.Matches(value.Text))];
        int debits = column.Texts.Count(Debit.Matches);
        return (debits, credits.Length, column.Known.Length) == (1, 1, 2)
            ? Credits("a debit or credit flag", credits)
            : null;
    }

    private Verdict? AsNonLosses(ColumnProfile column)
    {
        if (column.IsOpenEnded) return null;

        // Under another header, "external" is a kind of fraud.
        bool isSource = SourceHeader.Matches(column.Header);
        bool IsNoLoss(Value value) => NotALoss.Matches(value.Text) || (isSource && External.Matches(value.Text));
        Value[] others = Array.FindAll(column.Known, IsNoLoss);
        Value[] reversals = Array.FindAll(column.Known, value => Reversal.Matches(value.Text));
        return others.Length > 0 ? new("a status", $"{Listed(others)} counted as losses", nameof(options.Drop))
            : reversals.Length > 0 ? Credits("a kind of booking", reversals)
            : null;
    }

    private Verdict? AsStatus(ColumnProfile column)
    {
        if (column.Texts.All(ALoss.Matches)) return new("a status");
        return StatusHeader.Matches(column.Header) && column.Values.Count is > 1 and <= MostStatuses
            ? new("a status", $"{Listed(column.Values)} all counted as losses", nameof(options.Keep))
            : null;
    }

    private static Verdict? AsCounts(ColumnProfile column) =>
        CountHeader.Matches(column.Header) && column.Texts.Any(text => text != "1" && IsNumber(text))
            ? new("numbers of events", "each row counted as one loss of its whole amount", nameof(LossFileOptions.Keep))
            : null;

    private static Verdict? AsUnits(ColumnProfile column)
    {
        if (column.Values.Count > MostFlagValues) return null;
        Value[] bySize =
        [
            .. column.Values.Where(value => value is { Rows: >= FewestRowsOfASize, TypicalAmount: > 0 })
                .OrderBy(value => value.TypicalAmount),
        ];
        if (bySize is not [var small, .., var large] || large.TypicalAmount < RatioOfUnits * small.TypicalAmount) return null;
        string risk = $"the amounts of {large} are over {RatioOfUnits} times those of {small}";
        return new("what may be units or kinds of row", risk, nameof(LossFileOptions.Drop));
    }

    // Beside a column of currencies, that one decides whether the amounts can be added up.
    private Verdict? AsExchangeRates(ColumnProfile column)
    {
        if (!ExchangeRateHeader.Matches(column.Header) || !Mostly(column, IsNumber)) return null;
        bool isSettled = column.Known.Length == 1 || header.Jobs.Any(job => job is ColumnJob.Currency or ColumnJob.Ignored);
        return isSettled
            ? new("exchange rates")
            : new("exchange rates", $"{Quoted(header.Values[0])} was taken as converted", nameof(options.AmountColumn));
    }

    private Verdict? AsDates(ColumnProfile column)
    {
        // An amount can pass for a serial date, and a count for a year.
        bool named = ColumnRole.Date.IsNamedBy(column.Header) || DateHeader.Matches(column.Header);
        DatePrecision? PrecisionOf(string text) =>
            named || !IsNumber(text) || (text.Length == 8 && text.All(char.IsAsciiDigit))
                ? table.Dates.PrecisionOf(text)
                : null;
        if (!Mostly(column, text => PrecisionOf(text) is not null) || ColumnRole.EventId.IsNamedBy(column.Header))
            return null;

        DatePrecision? used = table.Search.Sampled(header.Date).Min(text => table.Dates.PrecisionOf(text));
        bool isRival = options.DateColumn is null && column.Texts.Min(PrecisionOf) <= used
            && table.Search.Sample.Any(row => row[column.Column] != row[header.Date]);
        return isRival
            ? new("a second date", $"the losses were dated by {Quoted(header.Date)}", nameof(options.DateColumn))
            : new("a second date");
    }

    private Verdict? AsIds(ColumnProfile column, Repeats? watched)
    {
        bool named = ColumnRole.EventId.IsNamedBy(column.Header);
        if (watched is not { Rows: > 0, Distinct: > 1 } repeats) return named ? new("ids") : null;

        // Under another header, values are an event's only if they stay in one cell, unlike a customer's.
        bool keepToCells = 10 * repeats.InSameCell >= 9 * repeats.Rows && repeats.Distinct > 2 * cellCount
            && (cellCount > 1 || !Mostly(column, IsNumber) || column.Texts.CountBy(text => text.Length).Count() == 1);
        if (!named && !(keepToCells && repeats.Rows < MostRowsPerId * repeats.Distinct)) return null;
        if (options.DropRepeats && repeats.Copies == repeats.Rows) return new("ids");
        string risk = $"{Printable.Rows(repeats.Rows)} with an earlier row's id counted as further events";
        if (repeats.Copies > 0) risk += Invariant($", {repeats.Copies:N0} of them with its date and amount too");
        string option = repeats.Copies == repeats.Rows ? nameof(options.DropRepeats) : nameof(options.EventIdColumn);
        return new("repeating ids", risk, option, WarningCodes.RepeatedIds);
    }

    private Verdict? AsMoney(ColumnProfile column)
    {
        if (!Mostly(column, IsNumber)) return null;
        var figures = new ColumnFigures(column, entries, decimalMark);
        if (figures.IsFlag || (!figures.HasDecimals && CodeHeader.Matches(column.Header))) return null;
        if (!NamesNet(column.Header) && AsRecoveries(column, figures) is { } recoveries) return recoveries;
        if (!figures.LooksLikeMoney && !MoneyHeader.Matches(column.Header) && !NamesNet(column.Header)) return null;
        return options is { AmountColumn: null, WideColumns.Count: 0 }
            ? new("a second amount", $"losses were taken from {Quoted(header.Values[0])}", nameof(options.AmountColumn))
            : new("a second amount");
    }

    private Verdict? AsRecoveries(ColumnProfile column, ColumnFigures figures)
    {
        const string Insurance = "insurance recoveries";
        string amount = Printable.Quote(AmountHeader);
        if (NamesInsurance(column.Header))
        {
            return NamesNet(AmountHeader)
                ? new(Insurance, $"{amount} may be net of them, but a model must not be", nameof(options.AmountColumn))
                : new(Insurance, "the standardised approach would net them", nameof(options.InsuranceRecoveryColumns));
        }

        bool isNamed = RecoveryHeader.Matches(column.Header);
        bool isLikely = options.WideColumns.Count == 0 && !MoneyHeader.Matches(column.Header) && figures.LooksLikeRecoveries;
        if (!isNamed && !isLikely) return null;
        string holds = isNamed ? "recoveries" : "amounts that may be recoveries";
        return NamesNet(AmountHeader)
            ? new(holds)
            : new(holds, $"they were not taken off {amount}", nameof(options.RecoveryColumns));
    }

    private Verdict? AsGrouping(ColumnProfile column)
    {
        int rows = column.Known.Sum(value => value.Rows);
        bool numeric = column.Texts.Any(IsNumber);
        bool isCoded =
            column.Texts.All(text => !IsNumber(text) || (text.Length <= LongestCode && !text.StartsWith('-')));
        bool repeatsEnough = header.Cells.Length == 0 && !numeric && !column.IsOpenEnded
            ? column.Known.Length < rows
            : 2 * column.Known.Length <= rows;
        if (column.Known.Length < 2 || !isCoded || !repeatsEnough || ColumnRole.Date.IsNamedBy(column.Header))
            return null;

        // A cell column, or a business line with an event type, is a whole cell.
        bool cellIsWhole = options is not { CellColumns: null, WideColumns.Count: 0 } || header.Cells.Length > 1
            || header.Cells.Any(cell => ColumnRole.Cell.IsNamedBy(header.Names[cell]));
        const string Holds = "a grouping";
        const string Option = nameof(options.CellColumns);
        if (cellIsWhole) return new(Holds);
        return header.Cells is [int only]
            ? new(Holds, $"the cells were named by {Quoted(only)} alone", Option)
            : new(Holds, "no header names a cell, so all losses are in one", Option, WarningCodes.NoCellColumn);
    }
}
