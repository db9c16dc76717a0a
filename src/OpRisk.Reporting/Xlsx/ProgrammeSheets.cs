using OpRisk.Capital;
using static OpRisk.Reporting.Xlsx.Sheet;

namespace OpRisk.Reporting.Xlsx;

/// <summary>The sheets that only some runs have.</summary>
internal sealed class ProgrammeSheets(CapitalResult result)
{
    private readonly EntityCapital[] entities = Wording.EntitiesBySize(result);

    public IEnumerable<Sheet> All =>
        new[] { Entities(), EntitiesByCell(), Scenarios(), Correlations(), Policies() }.Where(sheet => sheet.Rows.Any());

    private Sheet Entities() => Table(
        "Entities",
        entities,
        ("Entity", Wording.NameOf),
        ("Events", entity => entity.Events),
        ("Part of capital", entity => entity.AllocatedCapital),
        ("Share", entity => new Percentage(entity.AllocatedCapital / result.Capital)),
        ("Capital alone", entity => entity.StandAloneCapital));

    private Sheet EntitiesByCell() => new(
        "Entities by cell",
        ["Cell", .. entities.Select(Wording.NameOf), "All entities"],
        from cell in result.Cells.Index()
        where entities.Length > 0
        orderby cell.Item.ValueAtRisk descending
        let parts = entities.Select(entity => entity.Cells[cell.Index].AllocatedCapital)
        select (object?[])[cell.Item.Name, .. parts.Cast<object>(), cell.Item.AllocatedCapital]);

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

    private Sheet Policies() => Table(
        "Policies",
        Wording.Policies(result),
        ("Policy", policy => policy.Terms.Name),
        ("Relief, before the cap", policy => policy.Figures.Relief),
        ("Expected recovery", policy => policy.Figures.ExpectedRecovery),
        ("Chance of using up the annual limit", policy => policy.Figures.ExhaustionProbability),
        ("Deductible", policy => policy.Terms.Deductible),
        ("Limit", policy => policy.Terms.Limit),
        ("Annual deductible", policy => policy.Terms.AnnualDeductible),
        ("Annual limit", policy => policy.Terms.AnnualLimit),
        ("Haircut", policy => new Percentage(policy.Terms.Haircut)),
        ("Cells", policy => string.Join("; ", policy.Terms.Cells)));

    private Sheet Correlations() => new(
        "Correlations",
        ["Copula's correlation", .. result.Dependence.Cells],
        Wording.GivenCorrelations(result).Select((row, i) => (object?[])[result.Dependence.Cells[i], .. row.Cast<object>()]));
}
