using OpRisk.Capital;
using OpRisk.IO.SmallFiles;
using OpRisk.IO.Tables;

namespace OpRisk.IO;

/// <summary>
/// Reads experts' statements from a CSV or xlsx file, one statement to a row. The rows of a cell make a
/// <see cref="Scenario"/> of its own or, where the column "use" says "floor", a floor under that cell's data. With a
/// column "scenario" beside the cell, and no use, they make the cell's <see cref="CellSettings.Scenarios"/>.
/// </summary>
public static class ScenarioFile
{
    /// <summary>Reads the file at a path.</summary>
    /// <exception cref="InputFileException">
    /// The file is ambiguous or has faults, such as inconsistent statements.
    /// </exception>
    /// <exception cref="IOException">The file is missing or cannot be opened.</exception>
    public static ScenarioTable Read(string path, SmallFileOptions? options = null) =>
        TableFile.FromPath(path, stream => Read(stream, options));

    /// <summary>Reads a stream from its position to its end, and leaves it open.</summary>
    /// <exception cref="InputFileException">
    /// The file is ambiguous or has faults, such as inconsistent statements.
    /// </exception>
    public static ScenarioTable Read(Stream stream, SmallFileOptions? options = null)
    {
        SmallTable table = ScenarioColumns.Read(stream, options);
        foreach (SmallTable.Row row in table.Rows.Where(row => row.Text(ScenarioColumns.Cell).Length == 0))
            row.Refuse(InputFaultKind.BadCell, ScenarioColumns.Cell, "the cell is empty");
        table.ThrowIfFaulty();

        var cells = table.Rows.GroupBy(row => CellNames.KeyOf(row.Text(ScenarioColumns.Cell))).ToArray();
        if (cells.Length > Limits.ScenarioCells) throw Findings.OverLimit("the file", Limits.ScenarioCells, "cells");
        bool inPercent = table.Rows.Any(ScenarioRows.ShowsPercent);
        ILookup<bool, SmallTable.Row[]> byIsNamed = cells.Select(rows => rows.ToArray()).ToLookup(NamesScenarios);
        ScenarioRows[] whole = [.. byIsNamed[false].Select(rows => new ScenarioRows(rows, inPercent))];
        ScenarioRows[][] named =
            [.. byIsNamed[true].Select(cell => ByScenario(cell).Select(rows => new ScenarioRows(rows, inPercent)).ToArray())];
        table.ThrowIfFaulty();

        Dictionary<string, Scenario> scenarios =
            whole.Where(cell => !cell.IsFloor).ToDictionary(cell => cell.Cell, cell => cell.ToScenario()!);
        var lists = named.ToDictionary(
            cell => cell[0].Cell, IReadOnlyList<Scenario> (cell) => [.. cell.Select(rows => rows.ToNamedScenario()!)]);
        table.ThrowIfFaulty();
        foreach ((string cell, IReadOnlyList<Scenario> list) in lists)
        {
            if (AsOneCurve(list) is { } curve) scenarios[cell] = curve;
        }

        return new(
            scenarios,
            whole.Where(cell => cell.IsFloor).ToDictionary(cell => cell.Cell, cell => cell.Statements),
            lists,
            table.Unit,
            whole.Concat(named.Select(cell => cell[0])).ToDictionary(cell => cell.Cell, cell => cell.FirstLine));
    }

    private static bool NamesScenarios(SmallTable.Row[] cell) =>
        cell.Any(row => row.Has(ScenarioColumns.Name)) && !cell.Any(row => row.Has(ScenarioColumns.Use));

    /// <summary>A cell's one name need stand in only one of its rows.</summary>
    private static SmallTable.Row[][] ByScenario(SmallTable.Row[] cell)
    {
        var groups = cell.GroupBy(row => CellNames.KeyOf(row.Text(ScenarioColumns.Name))).ToArray();
        return groups.Count(group => group.Key.Length > 0) == 1 ? [cell] : [.. groups.Select(group => group.ToArray())];
    }

    /// <summary>
    /// Names such as "moderate" and "severe" may label the points of one curve. In a cell without data they can mean nothing
    /// else, since one statement determines no distribution. Null unless they make such a curve.
    /// </summary>
    private static Scenario? AsOneCurve(IReadOnlyList<Scenario> named)
    {
        bool Agree(Func<Scenario, double?> setting) => named.Select(setting).OfType<double>().Distinct().Count() <= 1;
        if (named.All(each => each.Statements.Count > 1) || named.Any(each => each.MaximumLoss is not null)) return null;
        if (!Agree(each => each.Rate) || !Agree(each => each.Threshold)) return null;
        var curve = new Scenario([.. named.SelectMany(each => each.Statements)])
        {
            Family = named.Max(each => each.Family),
            Rate = named.Max(each => each.Rate),
            Threshold = named.Max(each => each.Threshold),
            Name = string.Join(", ", named.Select(each => each.Name)),
            Entity = named.Select(each => each.Entity).Distinct().ToArray() is [var entity] ? entity : null,
        };
        try
        {
            curve.Fit();
            return curve;
        }
        catch (ArgumentException)
        {
            return null;
        }
    }
}
