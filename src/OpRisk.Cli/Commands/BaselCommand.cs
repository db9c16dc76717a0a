using System.CommandLine;
using System.Text.Json;
using OpRisk.Capital;
using OpRisk.IO;
using OpRisk.Reporting;

namespace OpRisk.Cli;

/// <summary>Basel III's standardised approach from a loss file and the accounts, beside the model's capital.</summary>
internal sealed class BaselCommand(CapitalModel startingModel, Terminal terminal)
{
    private const string Description =
        "Capital by Basel III's standardised approach, from a loss file and a file of accounts, beside the model's. "
        + "It takes the flags of capital.";

    private readonly Option<bool> json = Flag.Switch("--json", "Print the result as JSON, and nothing else.");
    private readonly Option<string?> accountsFile =
        Flag.Text(
            "--accounts", "PATH", "The items of the business indicator for three years, or the indicator itself.");
    private readonly BaselFlags baselFlags = new();
    private readonly ModelFlags modelFlags = new(startingModel);
    private readonly LossInput input = new();

    public Command Define()
    {
        var command = new Command("basel", Description);
        foreach (Option option in (Option[])[accountsFile, .. baselFlags.All, json, .. modelFlags.All])
            command.Add(option);
        input.AddTo(command);
        command.SetAction(Execute);
        return command;
    }

    // Accounts are often in millions where losses are in whole units.
    private static double FactorToLosses(Accounts accounts, string? unit)
    {
        if (accounts.Unit is null || accounts.Unit == unit) return 1;
        MoneyUnit? from = MoneyUnit.Parse(accounts.Unit);
        if (from is { Multiple: 1 } && unit is null) return 1;
        return (MoneyUnit.Parse(unit) is { } to ? from?.FactorTo(to) : null) ?? throw new UsageException(unit is null
            ? $"The accounts are in {accounts.Unit}. Give the losses' unit with --unit, like EUR or 'million EUR'."
            : $"The accounts are in {accounts.Unit}, which cannot be restated in the losses' unit, {unit}.");
    }

    private void Execute(ParseResult parsed)
    {
        string path =
            parsed.GetValue(accountsFile) ?? throw new UsageException("Name a file of accounts with --accounts.");
        Accounts accounts = FileFlags.ReadSmall(parsed, path, AccountsFile.Read);
        (LossTable events, InputSource source) = input.Read(parsed);
        double indicator = accounts.BusinessIndicator * FactorToLosses(accounts, source.Unit);
        Basel3Standardised approach = baselFlags.Approach(parsed, source.Unit ?? accounts.Unit);
        CapitalModel model = modelFlags.Model(parsed, events);

        Basel3Capital capital = approach.Calculate(indicator, events, model.Window);
        IEnumerable<ModelWarning> ofRows =
            capital.Warnings.Select(warning => warning with { Message = FileRows.WithRows(events, warning.Message) });
        capital = capital with { Warnings = [.. source.Warnings, .. accounts.Warnings, .. ofRows] };
        CapitalResult modelled =
            FileRows.Named(events, () => terminal.IsInteractive ? ProgressBar.Run(model, events) : model.Run(events));

        if (!parsed.GetValue(json))
        {
            Print(source, indicator, approach, capital, modelled);
            return;
        }

        using var record = JsonDocument.Parse(CapitalRecord.Of(modelled, source).ToJson());
        var result = new
        {
            BusinessIndicator = indicator,
            Settings = approach,
            Standardised = capital,
            Model = record.RootElement,
        };
        terminal.WriteJson(result);
    }

    private void Print(
        InputSource source,
        double indicator,
        Basel3Standardised approach,
        Basel3Capital capital,
        CapitalResult modelled)
    {
        static string Amount(double value) => ConsoleText.Amount(value);
        var page = new ConsolePage(terminal.Output);
        page.Line(source.Name);
        if (source.Unit is { } unit) page.Line($"Amounts are in {unit}.");
        string interval =
            modelled.CapitalInterval is { } range ? $"{Amount(range.Lower)} to {Amount(range.Upper)}" : "-";
        page.Table(
            ["Approach", "Capital", $"{100 * modelled.Settings.Confidence:G8}% interval"],
            [
                ["Basel III standardised", Amount(capital.Capital), "-"],
                [$"Loss model at {100 * modelled.Level:G8}%", Amount(modelled.Capital), interval],
            ]);
        page.Table(
            ["Step", "Figure"],
            [
                [$"Business indicator (bucket {capital.Bucket})", Amount(indicator)],
                ["Business indicator component", Amount(capital.BusinessIndicatorComponent)],
                ["Loss component", Amount(capital.LossComponent)],
                ["Internal loss multiplier", $"{capital.InternalLossMultiplier:F4}"],
                ["Risk-weighted assets", Amount(capital.RiskWeightedAssets)],
            ]);
        page.Line($"The buckets end at {Amount(approach.Bucket1Limit)} and {Amount(approach.Bucket2Limit)}, "
            + $"and events count from {Amount(approach.LossThreshold)}.{WhyOne(approach, capital)}");
        page.Line($"Annual losses, oldest first: {string.Join("; ", capital.AnnualLosses.Select(Amount))}.");

        int count = capital.Warnings.Count;
        page.Paragraph(count == 0 ? "No warnings for the standardised approach." : $"Warnings ({count})");
        foreach (ModelWarning warning in capital.Warnings) page.Item($"{warning.Message} [{warning.Code}]");
        string[] codes = [.. modelled.Warnings.Select(warning => warning.Code).Distinct()];
        if (codes.Length > 0)
            page.Paragraph($"The model warns of {string.Join(", ", codes)}; the capital command explains them.");
    }

    private static string WhyOne(Basel3Standardised approach, Basel3Capital capital) =>
        approach.MultiplierIsOne ? " The multiplier was set to 1."
        : capital.Bucket == 1 && !approach.UseLossesInBucket1 ? " In bucket 1 the multiplier is 1."
        : " The EU and the UK set the multiplier to 1: --multiplier-is-one.";
}
