using OpRisk.Capital;
using OpRisk.Reporting;
using static OpRisk.Cli.ConsoleText;

namespace OpRisk.Cli;

/// <summary>The tables that only some runs have.</summary>
internal sealed class ProgrammeTables(CapitalResult result, ConsolePage page, AmountScale scale)
{
    private const int MostRows = 12;

    public void Print()
    {
        Entities();
        Scenarios();
        Correlations();
        Policies();
    }

    private void Entities()
    {
        if (result.Entities.Count == 0) return;
        Table(
            ["Entity", "Events", "Part of capital", "Share", "Capital alone"],
            from entity in Wording.EntitiesBySize(result)
            select new[]
            {
                Wording.NameOf(entity), result.Events > 0 ? $"{entity.Events:N0}" : ConsolePage.Absent,
                scale.Amount(entity.AllocatedCapital), Share(entity.AllocatedCapital / result.Capital),
                scale.Amount(entity.StandAloneCapital),
            });
        page.Line($"{Wording.AboutEntities} --html and --xlsx have each entity by cell.");
    }

    private void Scenarios()
    {
        if (result.Scenarios.Count == 0) return;
        Table(
            ["Scenario (cell, owner)", "Contribution", "Of capital"],
            from named in Wording.ScenariosBySize(result)
            let owner = named.Scenario.Owner is { } name ? $", {name}" : ""
            select new[]
            {
                $"{named.Name} ({named.Cell}{owner})", scale.Amount(named.Contribution),
                Share(named.Contribution / result.Capital),
            });
        page.Line(Wording.AboutContributions);
    }

    private void Correlations()
    {
        const int MostPairs = 6;
        if (result.Settings.Correlations is null) return;
        page.Paragraph(result.Dependence.Assumption);
        if (result.Settings.Basis != TotalBasis.Copula) page.Line("The capital rests on them only with --basis copula.");
        Table(
            ["Strongest pairs", "Copula's correlation"],
            Wording.StrongestPairs(result).Select(pair => new[] { $"{pair.First} and {pair.Second}", $"{pair.Value:0.000}" }),
            MostPairs);
    }

    private void Policies()
    {
        if (result.InsuranceRelief is not { Policies.Count: > 0 } relief) return;
        Table(
            ["Policy", "Relief", "Expected recovery", "Annual limit used up"],
            from policy in relief.Policies
            select new[]
            {
                policy.Name, scale.Amount(policy.Relief), scale.Amount(policy.ExpectedRecovery),
                Wording.Chance(policy.ExhaustionProbability) ?? ConsolePage.Absent,
            });
        page.Line($"{Wording.AboutPolicies} With every recovery, VaR falls from {scale.Amount(relief.GrossValueAtRisk)} to "
            + $"{scale.Amount(relief.NetValueAtRisk)} (simulation error: {scale.Range(relief.SimulationInterval)}).");
    }

    private void Table(string[] headers, IEnumerable<string[]> rows, int most = MostRows)
    {
        string[][] all = [.. rows];
        page.TableOfKnown(headers, all.Take(most));
        if (all.Length > most) page.Line($"--xlsx and --json have the other {all.Length - most:N0}.");
    }
}
