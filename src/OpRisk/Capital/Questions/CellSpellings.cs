namespace OpRisk.Capital;

/// <summary>Pairs names of cells as the file reader joins spellings: whatever their case and spaces.</summary>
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

    /// <summary>The place of a name among some cells; −1 unless it is there exactly, or in one other spelling.</summary>
    public static int PlaceOf(string name, string[] cells)
    {
        if (Array.IndexOf(cells, name) is >= 0 and int exact) return exact;
        return Array.FindAll(cells, cell => KeyOf(cell) == KeyOf(name)) is [var only] ? Array.IndexOf(cells, only) : -1;
    }

    /// <summary>The places of the cells that a setting names. One that is unknown or repeated is refused.</summary>
    public static int[] Places(IReadOnlyList<string> names, string[] cells, string setting)
    {
        int[] places = [.. names.Select(name => PlaceOf(name, cells))];
        if (names.Where((_, i) => places[i] < 0).ToArray() is [_, ..] unknown)
        {
            IEnumerable<string> unnamedFirst = cells.OrderBy(cell => places.Contains(Array.IndexOf(cells, cell)));
            throw new ArgumentException(
                $"{setting} names {Listed(unknown)}, which no event or scenario has. The cells are {Listed([.. unnamedFirst])}.");
        }

        return places.CountBy(place => place).FirstOrDefault(count => count.Value > 1) is { Value: > 1, Key: int repeated }
            ? throw new ArgumentException($"{setting} names '{cells[repeated]}' twice.")
            : places;
    }

    /// <summary>A copy of names, none of which is blank or repeated.</summary>
    public static string[] Checked(IReadOnlyList<string> names, string parameter)
    {
        ArgumentNullException.ThrowIfNull(names, parameter);
        if (names.Any(string.IsNullOrWhiteSpace)) throw new ArgumentException("A cell's name is blank.", parameter);
        return names.CountBy(name => name).FirstOrDefault(count => count.Value > 1).Key is { } repeated
            ? throw new ArgumentException($"The cell '{repeated}' is named twice.", parameter)
            : [.. names];
    }

    /// <summary>The first few names, quoted.</summary>
    public static string Listed(string[] names)
    {
        const int MostListed = 10;
        string rest = names.Length > MostListed ? Invariant($" and {names.Length - MostListed:N0} more") : "";
        return string.Join(", ", names.Take(MostListed).Select(name => $"'{name}'")) + rest;
    }

    /// <summary>What all the spellings of a cell share.</summary>
    public static string KeyOf(string name) => name.Replace(" ", "", StringComparison.Ordinal).ToUpperInvariant();
}
