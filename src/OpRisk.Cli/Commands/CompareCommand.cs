using System.CommandLine;
using OpRisk.Capital;
using OpRisk.Reporting;
using OpRisk.Reporting.Assessments;

namespace OpRisk.Cli;

/// <summary>"Why did it move?": the change between two stored runs, split by its causes.</summary>
internal sealed class CompareCommand(Terminal terminal)
{
    private readonly Argument<string> earlier = new("EARLIER") { Description = "The --json of the earlier run." };
    private readonly Argument<string> later = new("LATER") { Description = "That of the later run." };
    private readonly Option<bool> json = Flag.Json();
    private readonly Option<string?> svg = Flag.Path("--svg", "Also draw the change as a waterfall.");

    public Command Define()
    {
        var command = new Command("compare", "Say why capital moved between two runs.") { earlier, later, json, svg };
        command.SetAction(Execute);
        return command;
    }

    private static string Describe(string path, CapitalRecord record) =>
        Path.GetFileName(path) + (record.Cells.Any(cell => cell.Events > 0) ? $", {record.Window}" : "");

    private static string[] CellRow(CellContribution cell, AmountScale scale) =>
    [
        cell.Name,
        cell.Before is { } before ? scale.Amount(before) : "new",
        cell.After is { } after ? scale.Amount(after) : "removed",
        scale.Signed(cell.Change),
        .. from part in new[] { cell.Frequency, cell.Severity, cell.Dependence, cell.Settings }
           select part == 0 ? ConsolePage.Absent : scale.Signed(part),
    ];

    private void Execute(ParseResult parsed)
    {
        (string earlierPath, string laterPath) = (parsed.GetRequiredValue(earlier), parsed.GetRequiredValue(later));
        OutputPaths.Check(parsed, [("input", earlierPath), ("input", laterPath)], svg);
        CapitalRecord before = InputFiles.Record(earlierPath).Record, after = InputFiles.Record(laterPath).Record;
        var change = CapitalChange.Between(before, after);

        string? picture = parsed.GetValue(svg);
        if (picture is not null) Charts.Waterfall(change).Save(picture);
        if (parsed.GetValue(json))
        {
            terminal.WriteJson(change);
            return;
        }

        var page = new ConsolePage(terminal.Output);
        page.Line($"Earlier: {Describe(earlierPath, before)}");
        page.Line($"Later:   {Describe(laterPath, after)}");
        var scale = AmountScale.For(Math.Max(change.Before, change.After), change.Unit);
        Print(change, page, scale);
        if (before.Entities is { } was && after.Entities is { } now) PrintEntities(was, now, page, scale);
        page.List("Inputs that changed", change.Inputs.Select(input => input.ToString()));
        if (before.Input?.Files is null || after.Input?.Files is null)
            page.Paragraph("Only records that list their files can show a change of reading options or of other inputs.");
        if (picture is not null) page.Paragraph($"The waterfall is in {picture}.");
    }

    private static void PrintEntities(
        IReadOnlyList<EntityCapital> before, IReadOnlyList<EntityCapital> after, ConsolePage page, AmountScale scale)
    {
        static double PartOf(string name, IReadOnlyList<EntityCapital> entities) =>
            entities.Where(entity => Wording.NameOf(entity) == name).Sum(entity => entity.AllocatedCapital);
        page.Table(
            ["Entity", "Earlier", "Later", "Change"],
            from name in before.Concat(after).Select(Wording.NameOf).Distinct()
            let part = (Was: PartOf(name, before), Now: PartOf(name, after))
            orderby Math.Abs(part.Now - part.Was) descending
            select new[] { name, scale.Amount(part.Was), scale.Amount(part.Now), scale.Signed(part.Now - part.Was) });
    }

    private static void Print(CapitalChange change, ConsolePage page, AmountScale scale)
    {
        if (scale.Unit is { } unit) page.Line($"Amounts are in {unit}.");
        if (change.Warnings.Count > 0) page.Warnings(change.Warnings, scale.UnitOfWarnings, mostOfAKind: int.MaxValue);

        page.Table(
            ["Why capital moved", "Amount", "Of the earlier"],
            [
                ["Earlier capital", scale.Amount(change.Before), ""],
                .. from part in Wording.Parts(change)
                   select new[] { part.Name, scale.Signed(part.Amount), OfEarlier(part.Amount) },
                ["Later capital", scale.Amount(change.After), OfEarlier(change.Change)],
            ]);
        if (change.SimulationError is { } error)
            page.Line($"Another seed would move a part by about {scale.Amount(error)}.");

        page.TableOfKnown(
            ["Cell", "Earlier", "Later", "Change", "Frequency", "Severity", "Dependence", "Settings"],
            change.Cells.Select(cell => CellRow(cell, scale)));

        string OfEarlier(double amount) =>
            (amount > 0 && change.Before > 0 ? "+" : "") + ConsoleText.Share(amount / change.Before);
    }
}
