using System.CommandLine;
using OpRisk.Capital;
using OpRisk.IO;

namespace OpRisk.Cli;

/// <summary>The flags that make a <see cref="Basel3Standardised"/> in the unit of the losses.</summary>
internal sealed class BaselFlags
{
    private readonly Option<double?> perEuro =
        Flag.Amount("--per-euro", "What a euro costs in the losses' currency, to restate Basel's three amounts.");
    private readonly Option<double?> bucket1 =
        Flag.Amount("--bucket-1-limit", "The top of bucket 1, in the losses' unit [1 billion euros].");
    private readonly Option<double?> bucket2 =
        Flag.Amount("--bucket-2-limit", "The top of bucket 2, in the losses' unit [30 billion euros].");
    private readonly Option<double?> threshold =
        Flag.Amount(
            "--loss-threshold", "The smallest event that counts, in the losses' unit [20,000 euros].", allowZero: true);
    private readonly Option<bool> multiplierIsOne =
        Flag.Switch("--multiplier-is-one", "Set the loss multiplier to 1, as the EU and the UK do.");
    private readonly Option<bool> inBucket1 =
        Flag.Switch("--use-losses-in-bucket-1", "Let losses move the multiplier of a bank in bucket 1.");
    private readonly Option<bool> shortHistory =
        Flag.Switch("--use-short-history-above-one", "Keep a multiplier above 1 that rests on under five years.");

    public Option[] All => [perEuro, bucket1, bucket2, threshold, multiplierIsOne, inBucket1, shortHistory];

    /// <param name="parsed">The command line.</param>
    /// <param name="unit">The unit of the losses, if it is known; otherwise they are taken for euros.</param>
    public Basel3Standardised Approach(ParseResult parsed, string? unit)
    {
        var basel = new Basel3Standardised();
        double Restated(Option<double?> flag, double euros) => parsed.GetValue(flag) ?? euros * Euro(parsed, unit, flag);
        return new()
        {
            Bucket1Limit = Restated(bucket1, basel.Bucket1Limit),
            Bucket2Limit = Restated(bucket2, basel.Bucket2Limit),
            LossThreshold = Restated(threshold, basel.LossThreshold),
            MultiplierIsOne = parsed.GetValue(multiplierIsOne),
            UseLossesInBucket1 = parsed.GetValue(inBucket1),
            UseShortHistoryAboveOne = parsed.GetValue(shortHistory),
        };
    }

    // One euro in the unit of the losses.
    private double Euro(ParseResult parsed, string? unit, Option flag)
    {
        // A threshold that cannot move the capital needs no rate: it is then 20,000 of the losses' own currency.
        bool needsNoRate = flag == threshold && parsed.GetValue(multiplierIsOne);
        MoneyUnit? known = unit is null ? new(1, null) : MoneyUnit.Parse(unit);
        double? rate = parsed.GetValue(perEuro) ?? (needsNoRate || known?.Currency is null or "EUR" ? 1 : null);
        string all = $"{bucket1.Name}, {bucket2.Name} and {threshold.Name}";
        return rate / known?.Multiple ?? throw new UsageException(known is null
            ? $"Basel's amounts are in euros, but '{unit}' is unknown. Write --unit like 'million DKK', or give {all}."
            : $"Basel's amounts are in euros, but the losses in {unit}. Give {perEuro.Name}, or {all}.");
    }
}
