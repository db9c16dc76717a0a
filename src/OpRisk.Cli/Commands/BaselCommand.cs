using System.CommandLine;
using System.Text.Json;
using OpRisk.Capital;
using OpRisk.IO;
using OpRisk.Reporting;
using OpRisk.Reporting.Assessments;

namespace OpRisk.Cli;

/// <summary>Basel III's standardised approach from a loss file and the accounts, beside the model's capital.</summary>
internal sealed class BaselCommand(CapitalModel startingModel, Terminal terminal)
{
    private const string Description =
        "Capital by Basel III's standardised approach, from a loss file and a file of accounts, beside the model's. "
        + "It takes capital's flags for the file and the model.";

    private readonly Option<bool> json = Flag.Json();
    private readonly ModelFlags modelFlags = new(startingModel, [.. OptionTable.OfBasel, .. OptionTable.OfModel]);

    public Command Define()
    {
        var command = new Command("basel", Description) { json };
        modelFlags.AddTo(command);
        command.SetAction(Execute);
        return command;
    }

    // Accounts are often in millions where losses are in whole units.
    private static double FactorToLosses(Accounts accounts, string? unit, OptionValues given)
    {
        if (accounts.Unit is null || accounts.Unit == unit) return 1;
        MoneyUnit? from = MoneyUnit.Parse(accounts.Unit);
        if (from is { Multiple: 1 } && unit is null) return 1;
        return (MoneyUnit.Parse(unit) is { } to ? from?.FactorTo(to) : null) ?? throw given.Refusal(unit is null
            ? $"The accounts are in {accounts.Unit}. Give the losses' unit with --unit, like EUR or 'million EUR'."
            : $"The accounts are in {accounts.Unit}, which cannot be restated in the losses' unit, {unit}.");
    }

    // No bank loses more in a mean year than the income that the indicator measures.
    private static IEnumerable<ModelWarning> UnitWarnings(double indicator, Basel3Capital capital)
    {
        if (!(capital.AnnualLosses.Average() > indicator)) yield break;
        yield return new(
            WarningCodes.DoubtfulAmounts,
            "A mean year's losses exceed the business indicator. Are the accounts in the unit of the losses? "
            + "If not, state it in their title or header, like 'in million EUR'.");
    }

    private void Execute(ParseResult parsed)
    {
        OptionValues given = modelFlags.Given(parsed);
        AssessmentReader reader = ModelFlags.Reader(given, needsLosses: true);
        Accounts accounts = reader.Files.Small(given, OptionTable.Accounts, AccountsFile.Read)
            ?? throw given.Refusal("Name a file of accounts with --accounts.");
        Assessment assessment = reader.Read(startingModel);
        (IReadOnlyList<LossEvent> events, InputSource source) = (assessment.Events, assessment.Input);
        double factor = FactorToLosses(accounts, source.Unit, given);
        Basel3Standardised approach = BaselApproach.Of(given, source.Unit ?? accounts.Unit);
        var years = BaselYears.Of(assessment.Model, events, given.Has(OptionTable.From), given.Has(OptionTable.To));

        // The years of the losses do not depend on the indicator, and they say which accounts apply.
        accounts = accounts.Matching(approach.Calculate(businessIndicator: 0, events, years.Window).Window!);
        double indicator = accounts.BusinessIndicator * factor;
        Basel3Capital capital = approach.Calculate(indicator, events, years.Window);
        List<ModelWarning> warnings = [.. UnitWarnings(indicator, capital), .. source.Warnings, .. accounts.Warnings];
        warnings.AddRange(Advice.WithRows(events, capital.Warnings));
        if (years.PartYear is { } partYear && !warnings.Exists(warning => warning.Code == partYear.Code)) warnings.Add(partYear);
        capital = capital with { Warnings = warnings };
        CapitalResult modelled = terminal.Run(assessment);
        if (!parsed.GetValue(json))
        {
            new BaselSummary(indicator, accounts, approach, capital, modelled, source).Print(new(terminal.Output));
            return;
        }

        using var record = JsonDocument.Parse(CapitalRecord.Of(modelled, source).ToJson());
        terminal.WriteJson(new
        {
            BusinessIndicator = indicator,
            AccountsYear = accounts.LastYear,
            Settings = approach,
            Standardised = capital,
            Model = record.RootElement,
        });
    }
}
