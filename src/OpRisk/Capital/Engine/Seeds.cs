namespace OpRisk.Capital;

/// <summary>The parts of a run that have random streams of their own.</summary>
internal static class Seeds
{
    public const long WeightedYears = -2;
    public const long Claims = -1;
    public const long Copula = 0;
    public const long Posterior = 1;
    public const long Forecast = 2;

    /// <summary>A hash of the name (FNV-1a), so that adding a cell changes no other cell's interval.</summary>
    public static long OfCell(string name) =>
        (long)name.Aggregate(0xCBF29CE484222325, (hash, letter) => (hash ^ letter) * 0x100000001B3);
}
