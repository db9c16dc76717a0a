using OpRisk.IO.Columns;
using OpRisk.IO.Sources;
using OpRisk.IO.Text;

namespace OpRisk.IO.Tables;

/// <summary>
/// Holds a file to one currency, whether it is stated in a header, beside an amount, by a number format or in a column.
/// With rates there may be several, and it gives each amount its own.
/// </summary>
internal sealed class CurrencyCheck
{
    private const int MostSpellings = 1000;

    private readonly Header header;
    private readonly LossFileOptions options;
    private readonly Findings findings;
    private readonly Witness amounts = new();
    private readonly string?[] ofHeader;
    private readonly Dictionary<string, string>.AlternateLookup<ReadOnlySpan<char>> spellings =
        new Dictionary<string, string>().GetAlternateLookup<ReadOnlySpan<char>>();

    private readonly bool statedInHeader;

    public CurrencyCheck(Header header, LossFileOptions options, Findings findings)
    {
        (this.header, this.options, this.findings) = (header, options, findings);
        ofHeader = new string?[header.Names.Length];
        foreach (int column in header.Values.Concat(header.Recoveries))
        {
            ofHeader[column] = Currencies.InHeader(header.Names[column]).Currency;
            if (ofHeader[column] is { } currency) amounts.Add(currency, new(header.Row, header.Names[column]));
        }

        statedInHeader = header.Values.Any(column => ofHeader[column] is not null);
        if (statedInHeader && header.Currency >= 0 && options.CurrencyColumn is null)
        {
            throw Findings.Fatal(
                InputFaultKind.Ambiguous,
                new(header.Row, header.Names[header.Currency]),
                $"the amounts' header says {amounts.Currency}, so they may be converted already",
                nameof(options.CurrencyColumn),
                nameof(options.IgnoredColumns));
        }
    }

    public void AddAmount(string currency, RowSource rows, int column)
    {
        if (!amounts.Knows(currency)) amounts.Add(currency, rows.PlaceOf(column, header.Names));
    }

    /// <summary>Takes the currency of a line of units for its whole column.</summary>
    public void AddUnit(string currency, RowSource rows, int column) =>
        AddAmount(ofHeader[column] = currency, rows, column);

    /// <summary>The currency to convert an amount from: by its row, by the sign beside it, or by its header.</summary>
    public string? Of(RowSource rows, int column)
    {
        string? beside = rows.TryGetNumber(column, out NumberReading number) ? number.Currency : null;
        if (header.Currency < 0) return beside ?? ofHeader[column];
        ReadOnlySpan<char> text = rows[header.Currency];
        if (text.IsEmpty || (beside is not null && Spelling.IsUnknown(text))) return beside;
        if (!spellings.TryGetValue(text, out string? named))
        {
            named = Currencies.NameOf(text.ToString());
            if (spellings.Dictionary.Count < MostSpellings) spellings[text] = named;
        }

        if (beside is not null && Currencies.Common(named, beside) is null)
        {
            string cause = $"is not in the currency of its row, {Printable.Quote(named)}";
            findings.Add(InputFaultKind.MixedCurrencies, rows.PlaceOf(column, header.Names), cause);
        }

        return named;
    }

    /// <summary>Reports any clash, and returns the one currency if the file states it.</summary>
    /// <param name="columns">The columns of currencies.</param>
    public string? Settle(IReadOnlyList<ColumnProfile> columns)
    {
        bool converts = options.Rates.Count > 0;
        foreach (ColumnProfile column in converts && header.Currency >= 0 ? [] : columns)
        {
            var witness = new Witness();
            foreach (ColumnProfile.Value value in column.Known)
                witness.Add(Currencies.NameOf(value.Text), new(value.FirstRow, column.Header, value.Text));
            if (witness.Currency is not { } currency) continue;
            if (!statedInHeader || column.Column == header.Currency)
            {
                witness.Report(
                    findings,
                    "convert them by rates, and ignore the column only if they are converted already",
                    converts ? nameof(options.CurrencyColumn) : nameof(options.Rates),
                    nameof(options.IgnoredColumns));
                if (columns.Count == 1 && witness.Clashes.Count == 0) amounts.Add(currency, witness.First);
            }
            else if (witness.Clashes.Count > 0 || Currencies.Common(currency, amounts.Currency!) is null)
            {
                findings.Advise(
                    WarningCodes.AssumedConverted,
                    $"Column {Printable.Quote(column.Header)} names other currencies, "
                    + $"but the amounts were read as {amounts.Currency}, as their header says",
                    nameof(options.IgnoredColumns));
            }
        }

        if (converts) return null;
        amounts.Report(findings, "convert them by rates", nameof(options.Rates));
        return amounts.Currency;
    }

    /// <summary>The first currency from one source, and the first sight of each other one.</summary>
    private sealed class Witness
    {
        private readonly List<string> names = [];

        public string? Currency { get; private set; }

        public Place First { get; private set; }

        public List<(string Currency, Place Place)> Clashes { get; } = [];

        public bool Knows(string currency) => names.Contains(currency);

        public void Add(string currency, Place place)
        {
            if (Knows(currency)) return;
            names.Add(currency);
            if (Currency is null) (Currency, First) = (currency, place);
            else if (Currencies.Common(Currency, currency) is { } common) Currency = common;
            else Clashes.Add((currency, place));
        }

        public void Report(Findings findings, string advice, params string[] options)
        {
            if (Clashes.Count == 0) return;
            string all = Printable.List([Currency!, .. Clashes.Select(clash => clash.Currency)]);
            string cause =
                Invariant($"brings a second currency after that of row {First.Row}, so the amounts are in {all}");
            findings.Add(InputFaultKind.MixedCurrencies, Clashes[0].Place, $"{cause}: {advice}", options);
        }
    }
}
