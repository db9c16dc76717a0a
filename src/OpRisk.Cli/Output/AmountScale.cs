namespace OpRisk.Cli;

/// <summary>Shows large amounts in thousands, millions or billions, so that a table fits 80 columns.</summary>
/// <param name="typical">The amount that decides the scale.</param>
/// <param name="unit">The unit of the unscaled amounts, if it is known.</param>
internal sealed class AmountScale(double typical, string? unit)
{
    private readonly (double Size, string? Name) scale = typical switch
    {
        >= 1e11 and < double.PositiveInfinity => (1e9, "billion"),
        >= 1e8 => (1e6, "million"),
        >= 1e6 => (1e3, "thousand"),
        _ => (1, null),
    };

    /// <summary>What the tables' amounts are in; null if there is nothing to say.</summary>
    public string? Unit => scale.Name is null ? unit : $"{scale.Name}s{(unit is null ? "" : $" of {unit}")}";

    /// <summary>What a warning's amounts are in, if that differs, for the library writes them in full.</summary>
    public string? UnitOfWarnings => scale.Name is null ? null : $"{unit ?? "full"}, not in {scale.Name}s";

    public string Amount(double value) => ConsoleText.Amount(value / scale.Size);

    /// <summary>An amount that can be quoted alone, such as "12.5 million".</summary>
    public string InWords(double value) => $"{Amount(value)} {scale.Name}".TrimEnd();

    public string Signed(double value) => (value > 0 ? "+" : "") + Amount(value);

    public string Range(ConfidenceInterval? interval) =>
        interval is { } range ? $"{Amount(range.Lower)} to {Amount(range.Upper)}" : ConsolePage.Absent;
}
