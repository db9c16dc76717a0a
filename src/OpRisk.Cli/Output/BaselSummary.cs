using OpRisk.Capital;
using OpRisk.IO;
using OpRisk.Reporting;

namespace OpRisk.Cli;

/// <summary>What <c>oprisk basel</c> prints: the two capitals, then the steps of the standardised one.</summary>
internal sealed class BaselSummary(
    double indicator, Accounts accounts, Basel3Standardised approach, Basel3Capital capital, CapitalResult modelled,
    InputSource input)
{
    private readonly AmountScale scale = AmountScale.For(Math.Max(capital.Capital, modelled.Capital), input.Unit);

    public void Print(ConsolePage page)
    {
        page.Line(input.Name);
        if (scale.Unit is { } unit) page.Line($"Amounts are in {unit}.");
        string model = $"Loss model at {ConsoleText.Level(modelled.Level)}";
        page.TableOfKnown(
            ["Approach", "Capital", $"{ConsoleText.Level(modelled.Settings.Confidence)} interval"],
            [
                ["Basel III standardised", scale.Amount(capital.Capital), ConsolePage.Absent],
                [model, scale.Amount(modelled.Capital), scale.Range(modelled.CapitalInterval)],
            ]);
        if (capital.Warnings.FirstOrDefault(warning => warning.Weight == WarningWeight.Grave) is { } grave)
            page.Line($"The standardised figure is IN DOUBT. [{grave.Code}]");
        foreach (ModelWarning doubt in Wording.Doubts(modelled, input))
            page.Line($"The model's figure is IN DOUBT. [{doubt.Code}]");
        PrintSteps(page);
        page.Warnings(capital.Warnings, scale.UnitOfWarnings, mostOfAKind: int.MaxValue);
        IEnumerable<ModelWarning> doubts = modelled.Warnings.Where(warning => warning.Weight > WarningWeight.Note);
        string[] codes = [.. doubts.Select(warning => warning.Code).Distinct()];
        if (codes.Length > 0)
            page.Paragraph($"The model warns of {string.Join(", ", codes)}; the capital command explains them.");
    }

    private void PrintSteps(ConsolePage page)
    {
        page.Table(
            ["Step", "Figure"],
            [
                [$"Business indicator (bucket {capital.Bucket})", scale.Amount(indicator)],
                ["Business indicator component", scale.Amount(capital.BusinessIndicatorComponent)],
                ["Loss component", scale.Amount(capital.LossComponent)],
                ["Internal loss multiplier", $"{capital.InternalLossMultiplier:F4}"],
                ["Risk-weighted assets", scale.Amount(capital.RiskWeightedAssets)],
            ]);
        page.Line($"The buckets end at {scale.Amount(approach.Bucket1Limit)} and {scale.Amount(approach.Bucket2Limit)}, "
            + $"and events count from {scale.Amount(approach.LossThreshold)}. {AboutMultiplier()}");
        page.Line(AboutAccounts());
        page.Line($"Losses by year, {capital.Window}: {string.Join("; ", capital.AnnualLosses.Select(scale.Amount))}.");
    }

    private string AboutAccounts() =>
        accounts.LastYear is not { } last ? "The accounts name no year."
        : accounts.Years.Count == 0 ? $"The business indicator is that of {last}."
        : $"The business indicator is from the accounts of {last - accounts.Years.Count + 1} to {last}.";

    private string AboutMultiplier() =>
        approach.MultiplierIsOne ? "The multiplier was set to 1."
        : capital.Bucket == 1 && !approach.UseLossesInBucket1 ? "In bucket 1 the multiplier is 1."
        : "The EU and the UK set the multiplier to 1: --multiplier-is-one.";
}
