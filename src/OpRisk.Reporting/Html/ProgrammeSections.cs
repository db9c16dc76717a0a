using OpRisk.Capital;
using static OpRisk.Reporting.NumberText;

namespace OpRisk.Reporting.Html;

/// <summary>The sections that only some runs have.</summary>
internal sealed class ProgrammeSections(Page page, ReportData report)
{
    private readonly CapitalResult result = report.Result;

    public IEnumerable<Entry> Links => All.Select(section => new Entry(section.Heading, section.Id));

    private IEnumerable<(string Id, string Heading, Action Content)> All
    {
        get
        {
            if (result.Entities.Count > 0) yield return ("entities", "Entities", Entities);
            if (result.Scenarios.Count > 0) yield return ("scenarios", "Scenarios", Scenarios);
            if (result.InsuranceRelief is { } relief) yield return ("insurance", "Insurance", () => Insurance(relief));
        }
    }

    public void Write()
    {
        foreach ((string id, string heading, Action content) in All) page.Section(id, heading, content);
    }

    private void Entities()
    {
        const int MostColumns = 8;
        EntityCapital[] entities = Wording.EntitiesBySize(result);
        page.Table(
            "The capital, by entity",
            ["Entity", "Events", "Part of capital", "Share", "Capital alone"],
            from entity in entities
            select new Entry[]
            {
                NameOf(entity), report.HasEvents ? Count(entity.Events) : Absent, Number(entity.AllocatedCapital),
                Share(entity.AllocatedCapital / result.Capital), Number(entity.StandAloneCapital),
            });
        page.Note(Wording.AboutEntities);

        int alone = entities.Length <= MostColumns ? entities.Length : MostColumns - 1;
        EntityCapital[][] columns = [.. entities[..alone].Chunk(1), .. entities[alone..].Chunk(int.MaxValue)];
        page.Table(
            "The capital, by cell and entity",
            ["Cell", .. columns.Select(column => column is [var only] ? NameOf(only) : Count(column.Length, "other")), "All"],
            report.Largest(ReportData.MostDetailedCells).Select(part => Row(part.Name, part.Cells))
                .Append(Row("All", report.Cells)));

        static string NameOf(EntityCapital entity) => ReportData.Name(Wording.NameOf(entity));

        Entry[] Row(Entry name, CellCapital[] cells)
        {
            HashSet<string> names = [.. cells.Select(cell => cell.Name)];
            Entry Sum(EntityCapital[] group) => Number(
                group.SelectMany(entity => entity.Cells).Where(part => names.Contains(part.Cell))
                    .Sum(part => part.AllocatedCapital));
            return [name, .. columns.Select(Sum), Sum(entities)];
        }
    }

    private void Scenarios()
    {
        page.Table(
            "The named scenarios, largest contribution first",
            ["Scenario", "Cell", "Owner", "Entity", "A loss of at least", "At most", "Contribution", "Of capital"],
            from named in Wording.ScenariosBySize(result)
            select new Entry[]
            {
                ReportData.Name(named.Name), ReportData.Name(named.Cell), named.Scenario.Owner ?? Absent,
                named.Scenario.Entity ?? Absent, Statements(named.Scenario), Number(named.Scenario.MaximumLoss),
                Number(named.Contribution), Share(named.Contribution / result.Capital),
            },
            wordColumns: 5);
        page.Note(Wording.AboutContributions);
    }

    private void ReliefByCell() => page.Table(
        "The relief, by cell",
        ["Cell", "Part before insurance", "Relief", "Part of capital"],
        from part in report.Largest(ReportData.MostChartedCells)
        let before = part.Cells.Sum(cell => cell.AllocatedBeforeInsurance)
        let after = part.Cells.Sum(cell => cell.AllocatedCapital)
        select new[] { part.Name, Number(before), Number(before - after), Number(after) });

    private void Insurance(InsuranceRelief relief)
    {
        string cap = $"{(relief.IsCapped ? "held to" : "within")} the cap of {Level(relief.Cap)}";
        page.Facts(
            ("VaR without insurance", Number(relief.GrossValueAtRisk)),
            ("VaR with every recovery", Number(relief.NetValueAtRisk)),
            ("Simulation error of that",
                relief.SimulationInterval is { } error ? $"{Range(error)} ({Level(error.Confidence)} interval)" : null),
            ("Relief recognised", $"{Number(relief.GrossValueAtRisk - relief.Capital)}, {cap}"),
            ("Capital", Number(relief.Capital)));
        if (report.Cells.Length > 1) ReliefByCell();
        if (result.Warnings.FirstOrDefault(warning => warning.Code == WarningCodes.UninsuredShare) is { } shares)
            page.Paragraph(shares.Message);
        if (relief.Policies.Count == 0) return;
        page.Table(
            "The policies' terms",
            ["Policy", "Cells", "Deductible", "Limit", "Annual deductible", "Annual limit", "Haircut"],
            from policy in result.Settings.Policies
            select new Entry[]
            {
                ReportData.Name(policy.Name), string.Join("; ", policy.Cells), Number(policy.Deductible), Limit(policy.Limit),
                Number(policy.AnnualDeductible), Limit(policy.AnnualLimit), Level(policy.Haircut),
            },
            wordColumns: 2);
        page.Table(
            "What the policies do",
            ["Policy", "Relief", "Expected recovery", "Its simulation error", "Chance that the annual limit is used up"],
            from policy in relief.Policies
            select new Entry[]
            {
                ReportData.Name(policy.Name), Number(policy.Relief), Number(policy.ExpectedRecovery),
                Range(policy.RecoveryInterval), Wording.Chance(policy.ExhaustionProbability) ?? Absent,
            });
        page.Note(Wording.AboutPolicies);

        static string Limit(double limit) => double.IsFinite(limit) ? Number(limit) : "none";
    }
}
