using OpRisk.IO.Sources;
using OpRisk.IO.Text;

namespace OpRisk.IO.Tables;

/// <summary>
/// Reads the amounts of the current row, and passes on what they say of the decimal mark and the currency.
/// </summary>
internal sealed class AmountReader(FoundTable table, Header header, TableRequest request, CurrencyCheck currencies)
{
    private readonly RowSource rows = table.Rows;

    public DecimalVote Decimals { get; } = new(header.Names, request.Options.DecimalSeparator, table.Findings);

    public bool TryRead(int column, ref Entry entry)
    {
        if (!rows.TryGetNumber(column, out NumberReading number)) return false;
        (entry.Amount, entry.Hint) = (number.Value, number.Hint);
        if (number.Hint != DecimalHint.None) Decimals.Add(number, rows, column);
        if (number.Currency is not null && entry.Suspicion != Suspicion.Dropped)
            currencies.AddAmount(number.Currency, rows, column);
        return true;
    }

    /// <summary>Whether a field is empty, or the dash that accounts show for nothing.</summary>
    public bool IsBlank(int column) => rows[column].IsEmpty || NumberParser.IsDash(rows[column]);

    /// <summary>
    /// Whether a field says that the value is not known. For a loss any words do, such as "TBD"; but text with a digit
    /// may be an amount, and a formula's error hides one.
    /// </summary>
    public bool IsMissing(int column)
    {
        if (rows.TryGetNumber(column, out _) || rows.IsUncalculated(column)) return false;
        ReadOnlySpan<char> text = rows[column];
        return Spelling.IsUnknown(text)
            || (!request.IsPrices && !text.ContainsAny(Spelling.Digits) && text[0] is not ('#' or '='));
    }

    public void Refuse(int column)
    {
        string cause = rows[column].IsEmpty ? $"the {request.ValueRole.Noun} is empty"
            : rows[column][0] == '=' ? Findings.Uncalculated
            : "is not a number";
        string option =
            request.IsPrices ? nameof(PriceFileOptions.SkipMissingPrices) : nameof(LossFileOptions.SkipMissingAmounts);
        bool canSkip = IsMissing(column) && !request.SkipsMissingValues;
        table.Findings.Add(
            InputFaultKind.BadNumber, rows.PlaceOf(column, header.Names), cause, canSkip ? [option] : []);
    }
}
