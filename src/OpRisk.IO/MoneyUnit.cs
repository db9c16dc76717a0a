using System.ComponentModel;
using OpRisk.IO.Text;

namespace OpRisk.IO;

/// <summary>The unit of a table's amounts, as a multiple of a currency.</summary>
/// <param name="Multiple">1, or a thousand, a million or a billion.</param>
/// <param name="Currency">An ISO 4217 code, or a shared sign such as "$"; null when it is not stated.</param>
public sealed record MoneyUnit(double Multiple, string? Currency)
{
    /// <summary>The number of the currency's units in one of these; finite and positive.</summary>
    public double Multiple { get; init => field = Checked(value); } = Checked(Multiple);

    /// <summary>
    /// The unit that words such as "million DKK", "€m" or "thousands" state; null when they state none for sure.
    /// </summary>
    public static MoneyUnit? Parse(string? text) => text is null ? null : Units.Parse(text);

    /// <summary>Whether two texts state different units for sure, such as "€m" and "thousand EUR".</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static bool Differ(string? first, string? second) =>
        Parse(first) is { } one && Parse(second) is { } other && one.FactorTo(other) != 1;

    /// <summary>
    /// What an amount in this unit is multiplied by to be in another; null when their currencies differ.
    /// </summary>
    public double? FactorTo(MoneyUnit other)
    {
        ArgumentNullException.ThrowIfNull(other);
        bool differ =
            Currency is not null && other.Currency is not null && Currencies.Common(Currency, other.Currency) is null;
        return differ ? null : Multiple / other.Multiple;
    }

    private static double Checked(double multiple) => multiple > 0 && double.IsFinite(multiple)
        ? multiple
        : throw new ArgumentOutOfRangeException(nameof(multiple), multiple, "A unit's multiple must be finite and positive.");
}
