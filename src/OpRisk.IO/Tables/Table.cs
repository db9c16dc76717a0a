using OpRisk.Capital;
using OpRisk.IO.Bookings;

namespace OpRisk.IO.Tables;

/// <summary>The settled content of a file.</summary>
/// <param name="Entries">Its amounts or prices, in the file's order.</param>
/// <param name="Cells">The name for each <see cref="Entry.Cell"/>.</param>
/// <param name="Layout">How it was read.</param>
/// <param name="Details">The ids and recoveries of the entries; null unless the options ask for such things.</param>
/// <param name="Steps">The rows that gave no entry, or several.</param>
/// <param name="Columns">What became of each column.</param>
/// <param name="Unit">The unit that it states, if any.</param>
internal sealed record Table(
    EntryList Entries,
    string[] Cells,
    FileLayout Layout,
    DetailReader? Details,
    ReconciliationStep[] Steps,
    ColumnUse[] Columns,
    string? Unit);
