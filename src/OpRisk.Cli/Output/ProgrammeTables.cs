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
        Scenarios();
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

    private void Table(string[] headers, IEnumerable<string[]> rows)
    {
        string[][] all = [.. rows];
        page.TableOfKnown(headers, all.Take(MostRows));
        if (all.Length > MostRows) page.Line($"--html, --xlsx and --json have the other {all.Length - MostRows:N0}.");
    }
}
