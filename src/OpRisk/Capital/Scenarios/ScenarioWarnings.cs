using OpRisk.Distributions;

namespace OpRisk.Capital;

/// <summary>The reasons to take a fitted scenario back to its workshop. The limits are our judgement.</summary>
internal static class ScenarioWarnings
{
    private const double LargestMiss = 0.25;
    private const double MostLossesToTheFirstStatement = 100;
    private const double FurthestBeyondStatements = 10;

    // Thousands taken for units, or the reverse, with room for a scenario that really is mild or severe.
    private const double FurthestBelowLosses = 100;
    private const double FurthestAboveLosses = 1000;

    /// <summary>That a floor or a scenario is so far from the losses that it seems to be in another unit.</summary>
    public static IEnumerable<ModelWarning> OfUnits(CellData[] cells)
    {
        double largestOfBank = cells.Max(cell => cell.Losses.LastOrDefault());
        foreach (CellData cell in cells)
        {
            double[] stated = [.. cell.Settings.Statements.Select(said => said.Amount)];
            double largest = cell.Losses is [.., double own] ? own : largestOfBank;
            if (stated.Length == 0 || largest == 0) continue;
            if (stated.Max() * FurthestBelowLosses > largest && stated.Min() < FurthestAboveLosses * largestOfBank) continue;
            string message = $"The largest stated amount is {AmountText.Of(stated.Max())}, and the largest loss "
                + $"{AmountText.Of(largest)}. Are the statements in the unit of the losses?";
            yield return new(WarningCodes.DoubtfulAmounts, message) { Cell = cell.Name };
        }
    }

    /// <summary>The doubts about each named scenario of a cell without data.</summary>
    public static IEnumerable<ModelWarning> OfNamed(CellData cell) =>
        from entry in cell.NamedFits.Index()
        from warning in entry.Item?.Warnings ?? []
        let name = cell.Settings.Scenarios[entry.Index].NameAt(entry.Index)
        select warning with { Message = $"{name}: {warning.Message}" };

    /// <summary>A misspelt name would make a cell of its own.</summary>
    public static IEnumerable<ModelWarning> OfCellsWithoutData(CellData[] cells) =>
        from cell in cells.Any(cell => cell.Losses.Length > 0) ? cells : []
        where cell.NamedFits.Count > 0
        select new ModelWarning(WarningCodes.ScenariosAlone, "The cell has no usable event, so its scenarios stand alone.")
        {
            Cell = cell.Name,
        };

    public static IEnumerable<ModelWarning> For(Scenario scenario, ScenarioFit fit)
    {
        if (scenario.Threshold > 0 && (scenario.Rate is null || fit.Family == ScenarioFamily.LogNormal))
        {
            string cause = fit.Family == ScenarioFamily.LogNormal
                ? "a lognormal scenario counts losses of every size"
                : "without a rate, the GPD starts at the smallest statement";
            yield return new(
                WarningCodes.UnusedSettings,
                Invariant($"The threshold, {scenario.Threshold:G10}, was not used: {cause}."));
        }

        if (fit.Model.Severity is GpdDistribution { Shape: < 0 } gpd && gpd.InverseSurvival(0) is var end
            && end < fit.Statements[^1].Amount / ScenarioSolver.Rounding)
        {
            yield return new(
                WarningCodes.BoundedTail,
                Invariant($"The statements give a shape of {gpd.Shape:G3}, which allows no loss above {AmountText.Of(end)}."));
        }

        foreach ((double amount, double years, double fitted) in fit.Statements)
        {
            if (Math.Abs((fitted / amount) - 1) <= LargestMiss) continue;
            yield return new(
                WarningCodes.ScenarioMisfit,
                Invariant($"For \"{new ScenarioStatement(amount, years)}\" the fitted amount is {AmountText.Of(fitted)}."));
        }

        double rate = fit.Model.Frequency.Mean;
        if (scenario.Rate is null && rate * fit.Statements[0].OnceInYears > MostLossesToTheFirstStatement)
        {
            yield return new(
                WarningCodes.ScenarioRate,
                Invariant($"The statements imply {rate:G4} losses a year, nearly all far below the smallest stated. ")
                + "Give the rate, or take the GPD.");
        }

        double largest = fit.Statements[^1].Amount;
        if (fit.ValueAtRisk > FurthestBeyondStatements * (scenario.MaximumLoss ?? largest))
        {
            yield return new(
                WarningCodes.BeyondStatements,
                Invariant($"VaR, {AmountText.Of(fit.ValueAtRisk)}, is over {FurthestBeyondStatements} times the largest ")
                + $"stated amount, {AmountText.Of(largest)}, so it rests on the family. Ask about a rarer loss.");
        }

        if (fit.ValueAtRisk == 0)
        {
            yield return new(
                WarningCodes.RarerThanLevel,
                Invariant($"A loss comes once in {1 / rate:G6} years, so this scenario's own VaR is zero."));
        }
    }
}
