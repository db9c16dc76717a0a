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
            if (result.Scenarios.Count > 0) yield return ("scenarios", "Scenarios", Scenarios);
        }
    }

    public void Write()
    {
        foreach ((string id, string heading, Action content) in All) page.Section(id, heading, content);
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
}
