using OpRisk.Distributions;

namespace OpRisk.Capital;

/// <summary>The reasons to take a fitted scenario back to its workshop. The limits are our judgement.</summary>
internal static class ScenarioWarnings
{
    private const double LargestMiss = 0.25;
    private const double MostLossesToTheFirstStatement = 100;
    private const double FurthestBeyondStatements = 10;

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
                Invariant($"The statements give a shape of {gpd.Shape:G3}, which allows no loss above {end:G6}."));
        }

        foreach ((double amount, double years, double fitted) in fit.Statements)
        {
            if (Math.Abs((fitted / amount) - 1) <= LargestMiss) continue;
            yield return new(
                WarningCodes.ScenarioMisfit,
                Invariant($"For \"{new ScenarioStatement(amount, years)}\" the fitted amount is {fitted:G6}."));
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
        if (fit.ValueAtRisk > FurthestBeyondStatements * largest)
        {
            yield return new(
                WarningCodes.BeyondStatements,
                Invariant($"VaR, {fit.ValueAtRisk:G6}, is over {FurthestBeyondStatements} times the largest stated ")
                + Invariant($"amount, {largest:G10}, so it rests on the family. Ask about a rarer loss."));
        }

        if (fit.ValueAtRisk == 0)
        {
            yield return new(
                WarningCodes.RarerThanLevel,
                Invariant($"A loss comes once in {1 / rate:G6} years, so this scenario's own VaR is zero."));
        }
    }
}
