using OpRisk.Capital;
using OpRisk.IO;
using OpRisk.Reporting.Assessments;

namespace OpRisk.Cli;

/// <summary>Makes a <see cref="Basel3Standardised"/> in the unit of the losses, from <see cref="OptionTable.OfBasel"/>.</summary>
internal static class BaselApproach
{
    /// <param name="given">The options.</param>
    /// <param name="unit">The unit of the losses, if it is known; otherwise they are taken for euros.</param>
    public static Basel3Standardised Of(OptionValues given, string? unit)
    {
        var basel = new Basel3Standardised();
        double Restated(ValueOption<double?> option, double euros) => given.Get(option) ?? euros * Euro(given, unit, option);
        return new()
        {
            Bucket1Limit = Restated(OptionTable.Bucket1Limit, basel.Bucket1Limit),
            Bucket2Limit = Restated(OptionTable.Bucket2Limit, basel.Bucket2Limit),
            LossThreshold = Restated(OptionTable.LossThreshold, basel.LossThreshold),
            MultiplierIsOne = given.Get(OptionTable.MultiplierIsOne) is true,
            UseLossesInBucket1 = given.Get(OptionTable.UseLossesInBucket1) is true,
            UseShortHistoryAboveOne = given.Get(OptionTable.UseShortHistoryAboveOne) is true,
        };
    }

    // One euro in the unit of the losses.
    private static double Euro(OptionValues given, string? unit, ModelOption option)
    {
        // A threshold that cannot move the capital needs no rate: it is then 20,000 of the losses' own currency.
        bool needsNoRate = option == OptionTable.LossThreshold && given.Get(OptionTable.MultiplierIsOne) is true;
        MoneyUnit? known = unit is null ? new(1, null) : MoneyUnit.Parse(unit);
        double? rate = given.Get(OptionTable.PerEuro) ?? (needsNoRate || known?.Currency is null or "EUR" ? 1 : null);
        const string All = "--bucket-1-limit, --bucket-2-limit and --loss-threshold";
        return rate / known?.Multiple ?? throw given.Refusal(known is null
            ? $"Basel's amounts are in euros, but '{unit}' is unknown. Write --unit like 'million DKK', or give {All}."
            : $"Basel's amounts are in euros, but the losses in {unit}. Give --per-euro, or {All}.");
    }
}
