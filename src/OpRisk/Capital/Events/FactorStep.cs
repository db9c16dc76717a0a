namespace OpRisk.Capital;

/// <summary>
/// A step between neighbours in a series that losses are multiplied by: a price index, or exchange rates. One slip in such a
/// series, like a misplaced decimal point, moves capital as much as it moves the factor. The limits are ours.
/// </summary>
internal readonly record struct FactorStep(DateOnly FromDate, double From, DateOnly ToDate, double To)
{
    // Prices and currencies seldom move by a quarter within a year, and hardly ever double or halve.
    private const double DoubtfulRatio = 1.25;
    private const double GraveRatio = 2;

    public WarningWeight Weight => Ratio >= GraveRatio ? WarningWeight.Grave : WarningWeight.Caution;

    private double Ratio => Math.Max(To / From, From / To);

    private double Years => Math.Max(1, (ToDate.DayNumber - FromDate.DayNumber) / 365.25);

    /// <summary>The largest of the steps that are too large to pass unchecked; null if none is.</summary>
    /// <param name="steps">The steps that bear on the losses.</param>
    /// <param name="largestFall">A limit for series that fall less readily than they rise, as a share.</param>
    public static FactorStep? MostDoubtful(IEnumerable<FactorStep> steps, double largestFall = 1) => steps
        .Where(step => step.Ratio > Math.Pow(DoubtfulRatio, step.Years) || step.To < (1 - largestFall) * step.From)
        .Select(step => (FactorStep?)step)
        .MaxBy(step => step!.Value.Ratio);

    public override string ToString() =>
        Invariant($"{(To > From ? "rises" : "falls")} from {From:G6} at {FromDate:yyyy-MM-dd} to {To:G6} at {ToDate:yyyy-MM-dd}");
}
