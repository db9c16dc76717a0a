namespace OpRisk.Capital;

/// <summary>The year of the window in which some cells lost the most: the plainest check on a VaR.</summary>
internal sealed record WorstYear(DateOnly Start, double Loss, int YearsSeen)
{
    public static WorstYear Of(IEnumerable<CellData> cells, ObservationWindow window)
    {
        double[] totals = new double[window.YearLengths.Length];
        foreach (CellData cell in cells) System.Numerics.Tensors.TensorPrimitives.Add(totals, cell.YearlyTotals, totals);
        double worst = totals.Max();
        return new(window.Start.AddYears(Array.IndexOf(totals, worst)), worst, totals.Length);
    }

    /// <summary>A warning if this year exceeded VaR, at a level so high that no year seen should have.</summary>
    public ModelWarning? Exceeding(double valueAtRisk, double level, string subject)
    {
        bool breachIsExpected = Math.Pow(level, YearsSeen) < 0.5;
        if (valueAtRisk >= Loss || breachIsExpected) return null;
        string year = Start.DayOfYear == 1 ? Invariant($"{Start.Year}") : Invariant($"the year from {Start:yyyy-MM-dd}");
        return new(
            WarningCodes.BelowObservedYear,
            $"{subject}, {AmountText.Of(valueAtRisk)}, is below the {AmountText.Of(Loss)} that {year} really cost, "
            + "so the model is too light.");
    }
}
