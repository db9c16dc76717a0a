using OpRisk.IO;

namespace OpRisk.Cli;

/// <summary>Shows large amounts in thousands, millions or billions, so that a table fits 80 columns.</summary>
internal sealed class AmountScale
{
    private readonly double size;
    private readonly string? name;

    private AmountScale(double typical, string? unit, MoneyUnit? merged)
    {
        size = typical switch { >= 1e11 and < double.PositiveInfinity => 1e9, >= 1e8 => 1e6, >= 1e6 => 1e3, _ => 1 };
        Unit = unit;
        if (size == 1) return;
        (name, string? currency) = NameOf(size * merged?.Multiple) is { } both ? (both, merged!.Currency) : (NameOf(size), unit);
        Unit = currency is null ? $"{name}s" : $"{name}s of {currency}";
        UnitOfWarnings = $"{unit ?? "full"}, not in {name}s";
    }

    /// <summary>What the tables' amounts are in; null if there is nothing to say.</summary>
    public string? Unit { get; }

    /// <summary>What a warning's amounts are in, if that differs, for the library writes them in full.</summary>
    public string? UnitOfWarnings { get; }

    /// <summary>The scale for amounts of a typical size. Thousands of "thousand EUR" are called millions of EUR.</summary>
    public static AmountScale For(double typical, string? unit) =>
        new(typical, unit, MoneyUnit.Parse(unit) is { Multiple: > 1 } known ? known : null);

    /// <summary>The same scale, with the unit repeated as it was given.</summary>
    public static AmountScale OnTopOf(double typical, string? unit) => new(typical, unit, null);

    public string Amount(double value) => ConsoleText.Amount(value / size);

    /// <summary>An amount that can be quoted alone, such as "12.5 million".</summary>
    public string InWords(double value) => $"{Amount(value)} {name}".TrimEnd();

    public string Signed(double value) => (value > 0 ? "+" : "") + Amount(value);

    public string Range(ConfidenceInterval? interval) =>
        interval is { } range ? $"{Amount(range.Lower)} to {Amount(range.Upper)}" : ConsolePage.Absent;

    private static string? NameOf(double? multiple) =>
        multiple switch { 1e3 => "thousand", 1e6 => "million", 1e9 => "billion", 1e12 => "trillion", _ => null };
}
