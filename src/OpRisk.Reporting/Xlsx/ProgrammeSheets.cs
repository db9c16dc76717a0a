using OpRisk.Capital;
using static OpRisk.Reporting.Xlsx.Sheet;

namespace OpRisk.Reporting.Xlsx;

/// <summary>The sheets that only some runs have.</summary>
internal sealed class ProgrammeSheets(CapitalResult result)
{
    public IEnumerable<Sheet> All => new[] { Scenarios(), Correlations() }.Where(sheet => sheet.Rows.Any());

    private Sheet Scenarios() => Table(
        "Scenarios",
        Wording.ScenariosBySize(result),
        ("Scenario", named => named.Name),
        ("Cell", named => named.Cell),
        ("Owner", named => named.Scenario.Owner),
        ("Entity", named => named.Scenario.Entity),
        ("Fall in capital without it", named => named.Contribution),
        ("Of capital", named => new Percentage(named.Contribution / result.Capital)),
        ("Maximum loss", named => named.Scenario.MaximumLoss),
        ("A loss of at least", named => NumberText.Statements(named.Scenario)));

    private Sheet Correlations() => new(
        "Correlations",
        ["Copula's correlation", .. result.Dependence.Cells],
        Wording.GivenCorrelations(result).Select((row, i) => (object?[])[result.Dependence.Cells[i], .. row.Cast<object>()]));
}
