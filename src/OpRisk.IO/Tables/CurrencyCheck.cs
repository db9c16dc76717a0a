using OpRisk.IO.Sources;
using OpRisk.IO.Text;

namespace OpRisk.IO.Tables;

/// <summary>
/// Holds a file to one currency, whether it is stated in a header, beside an amount, by a number format or in a column.
/// </summary>
internal sealed class CurrencyCheck
{
    private readonly Header header;
    private readonly Findings findings;
    private readonly Witness amounts = new();
    private readonly Witness[] columns;
    private readonly bool statedInHeader;

    public CurrencyCheck(Header header, Findings findings)
    {
        (this.header, this.findings) = (header, findings);
        columns = [.. header.Currencies.Select(_ => new Witness())];
        foreach (string name in header.Values.Select(column => header.Names[column]))
        {
            if (Currencies.InHeader(name).Currency is { } currency) amounts.Add(currency, new(header.Row, name));
        }

        statedInHeader = amounts.Currency is not null;
    }

    public void AddAmount(string currency, RowSource rows, int column)
    {
        if (!amounts.Knows(currency)) amounts.Add(currency, new(rows.Number, header.Names[column], rows[column].ToString()));
    }

    public void AddColumns(RowSource rows)
    {
        for (int i = 0; i < columns.Length; i++)
        {
            ReadOnlySpan<char> text = rows[header.Currencies[i]];
            if (text.IsEmpty || columns[i].Knows(text)) continue;
            string written = text.ToString();
            columns[i].Add(
                Currencies.Find(text) ?? written.ToUpperInvariant(),
                new(rows.Number, header.Names[header.Currencies[i]], written),
                written);
        }
    }

    /// <summary>Reports any clash, and returns the one currency if the file states it.</summary>
    public string? Settle()
    {
        foreach (Witness column in columns)
        {
            if (column.Currency is not { } currency) continue;
            if (!statedInHeader)
            {
                column.Report(findings, nameof(TableFileOptions.IgnoredColumns));
                if (columns.Length == 1 && column.Clashes.Count == 0) amounts.Add(currency, column.First);
            }
            else if (column.Clashes.Count > 0 || Currencies.Common(currency, amounts.Currency!) is null)
            {
                findings.Warn(
                    WarningCodes.AssumedConverted,
                    $"Column {Printable.Quote(column.First.Column)} names other currencies, "
                    + $"but the amounts were read as {amounts.Currency}, as their header says.");
            }
        }

        amounts.Report(findings);
        return amounts.Currency;
    }

    /// <summary>The first currency from one source, and the first sight of each other one.</summary>
    private sealed class Witness
    {
        private const int MostNames = 20;

        private readonly List<string> names = [];

        public string? Currency { get; private set; }

        public Place First { get; private set; }

        public List<(string Currency, Place Place)> Clashes { get; } = [];

        public bool Knows(ReadOnlySpan<char> name)
        {
            foreach (string known in names)
            {
                if (name.Equals(known, StringComparison.OrdinalIgnoreCase)) return true;
            }

            return Clashes.Count >= MostNames;
        }

        public void Add(string currency, Place place, string? written = null)
        {
            names.Add(written ?? currency);
            if (Currency is null) (Currency, First) = (currency, place);
            else if (Currencies.Common(Currency, currency) is { } common) Currency = common;
            else Clashes.Add((currency, place));
        }

        public void Report(Findings findings, params string[] options)
        {
            foreach ((string other, Place place) in Clashes)
            {
                string cause = Invariant(
                    $"brings a second currency, {Printable.Quote(other)} after {Printable.Quote(Currency)} in row {First.Row}");
                findings.Add(InputFaultKind.MixedCurrencies, place, $"{cause}: all amounts must be in one", options);
            }
        }
    }
}
