namespace OpRisk.Capital;

/// <summary>Pairs the cells of two runs as the file reader joins spellings: whatever their case and spaces.</summary>
internal static class CellSpellings
{
    /// <summary>
    /// Gives the later run's name for each cell of the earlier. Where either run has two spellings as separate cells, they
    /// keep their names.
    /// </summary>
    public static Func<string, string> LaterName(IEnumerable<string> earlier, IEnumerable<string> later)
    {
        (ILookup<string, string> before, ILookup<string, string> after) = (earlier.ToLookup(KeyOf), later.ToLookup(KeyOf));
        return name => before[KeyOf(name)].Count() == 1 && after[KeyOf(name)].ToArray() is [var spelling] ? spelling : name;
    }

    private static string KeyOf(string name) => name.Replace(" ", "", StringComparison.Ordinal).ToUpperInvariant();
}
