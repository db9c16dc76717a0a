using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>Shares a bank's capital among its entities. Cutting the cells by entity would starve the fits.</summary>
internal static class EntityAllocation
{
    private const int MostEntities = 500;

    /// <summary>The entities that losses and scenarios name, in ordinal order.</summary>
    public static string[] NamesIn(CellData[] cells)
    {
        IEnumerable<string?> ofScenarios =
            cells.SelectMany(cell => cell.Settings.AllScenarios).Select(scenario => scenario.Entity);
        IEnumerable<string?> all = cells.SelectMany(cell => cell.Entities.Distinct()).Union(ofScenarios);
        string[] names = [.. all.OfType<string>().Where(name => name.Trim().Length > 0).Order(StringComparer.Ordinal)];
        return names.Length <= MostEntities
            ? names
            : throw new ArgumentException(Invariant($"There are {names.Length:N0} entities, and the limit is {MostEntities}."));
    }

    /// <summary>The named entities, then any part that names none. Empty if nothing names an entity.</summary>
    public static EntityCapital[] Of(FittedBank bank, string[] names)
    {
        if (names.Length == 0) return [];
        Execution execution = bank.Settings.Execution with { Progress = null };
        var places = names.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        EntityShares[] cells = ChunkedLoop.Map(bank.Cells.Length, execution, cell => new EntityShares(bank, cell, places));
        bool hasRest = cells.Where((_, i) => bank.Totals.Cells[i].Model.Frequency.Mean > 0).Any(cell => cell.OfCapital[^1] > 0)
            || cells.Any(cell => cell.Events[^1] > 0);
        int count = hasRest ? names.Length + 1 : names.Length;

        double[] byCell = bank.Totals.AllocateCapital();
        double PartOf(int entity, int cell) => cells[cell].OfCapital[entity] is > 0 and var share ? share * byCell[cell] : 0;
        double[][] parts = [.. Enumerable.Range(0, count).Select(entity => cells.Select((_, i) => PartOf(entity, i)).ToArray())];
        Settle(parts, bank.Totals.Capital);
        return ChunkedLoop.Map(count, execution, entity => new EntityCapital(
            names.ElementAtOrDefault(entity),
            cells.Sum(cell => cell.Events[entity]),
            parts[entity].Sum(),
            bank.CapitalUnder([.. cells.Select(cell => cell.ModelOf(entity))]),
            [.. cells.Select((cell, i) => new EntityCell(bank.Cells[i].Data.Name, cell.OfCapital[entity], parts[entity][i]))]));
    }

    /// <summary>Makes the parts add up exactly, in any order: multiples of the total's last bit add without rounding.</summary>
    private static void Settle(double[][] parts, double total)
    {
        if (!double.IsNormal(total)) return;
        double grain = Math.BitIncrement(total) - total;
        double left = total;
        foreach (double[] row in parts)
        {
            foreach (ref double part in row.AsSpan()) left -= part = Math.Round(part / grain) * grain;
        }

        double[] largest = parts.MaxBy(row => row.Max())!;
        largest[Array.IndexOf(largest, largest.Max())] += left;
    }
}
