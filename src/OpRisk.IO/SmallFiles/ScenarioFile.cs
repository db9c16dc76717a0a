using OpRisk.Capital;
using OpRisk.IO.SmallFiles;
using OpRisk.IO.Tables;

namespace OpRisk.IO;

/// <summary>
/// Reads experts' statements from a CSV or xlsx file, one statement to a row. The rows of a cell make a
/// <see cref="Scenario"/> of its own or, where the column "use" says "floor", a floor under that cell's data.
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
        ScenarioRows[] read = [.. cells.Select(rows => new ScenarioRows([.. rows], inPercent))];
        table.ThrowIfFaulty();

        Dictionary<string, Scenario?> scenarios =
            read.Where(cell => !cell.IsFloor).ToDictionary(cell => cell.Name, cell => cell.ToScenario());
        table.ThrowIfFaulty();
        return new(
            scenarios!,
            read.Where(cell => cell.IsFloor).ToDictionary(cell => cell.Name, cell => cell.Statements),
            table.Unit,
            read.ToDictionary(cell => cell.Name, cell => cell.FirstLine));
    }
}
