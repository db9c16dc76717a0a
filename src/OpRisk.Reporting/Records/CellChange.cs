namespace OpRisk.Reporting;

/// <summary>One cell in two runs.</summary>
/// <param name="Name">The cell's name.</param>
/// <param name="Before">The cell in the earlier run; null if it is new.</param>
/// <param name="After">The cell in the later run; null if it has gone.</param>
public sealed record CellChange(string Name, CellRecord? Before, CellRecord? After)
{
    /// <summary>The rise in VaR, with an absent cell counted as 0.</summary>
    public double ValueAtRiskChange =>
        (After?.ValueAtRisk ?? 0, Before?.ValueAtRisk ?? 0) is var (after, before) && after != before ? after - before : 0;
}
