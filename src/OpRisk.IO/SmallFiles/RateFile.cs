using OpRisk.IO.Tables;
using OpRisk.IO.Text;

namespace OpRisk.IO;

/// <summary>
/// Reads exchange rates for <see cref="LossFileOptions.Rates"/> from a CSV or xlsx file with the columns currency and
/// rate and, for rates that change, date. A date may be a month, a quarter or a year.
/// </summary>
public static class RateFile
{
    private static readonly ColumnRole Rate = ColumnRole.Of("rate", Vocabulary.Rate);

    // Not the currency of the table's own amounts, of which there may be only one.
    private static readonly ColumnRole Quoted = ColumnRole.Currency with { Option = null };

    /// <summary>Reads the file at a path.</summary>
    /// <exception cref="InputFileException">The file is ambiguous or has faults, such as a repeated rate.</exception>
    /// <exception cref="IOException">The file is missing or cannot be opened.</exception>
    public static IReadOnlyList<ExchangeRate> Read(string path, SmallFileOptions? options = null) =>
        TableFile.FromPath(path, stream => Read(stream, options));

    /// <summary>Reads a stream from its position to its end, and leaves it open.</summary>
    /// <exception cref="InputFileException">The file is ambiguous or has faults, such as a repeated rate.</exception>
    public static IReadOnlyList<ExchangeRate> Read(Stream stream, SmallFileOptions? options = null)
    {
        var table = SmallTable.Read(stream, options, needed: [Quoted, Rate], numbers: [Rate], others: [ColumnRole.Date]);
        table.RefuseUnused(
            (_, texts) => texts.All(text => text.TrimEnd('0', ',') == "1") && texts.Any(text => text != "1"),
            "seems to say that some rates are for 100 units or the like, but each must be for one");
        ExchangeRate[] rates =
            [.. table.Rows.Select(row => new ExchangeRate(row.Text(Quoted), row.Number(Rate) ?? 0, row.Date))];
        foreach ((int index, string cause) in ExchangeRate.Faults(rates))
            table.Rows[index].Refuse(InputFaultKind.BadRow, Quoted, cause);
        table.ThrowIfFaulty();
        return rates;
    }
}
