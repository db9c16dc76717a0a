using OpRisk.Numerics;

namespace OpRisk.Extremes;

/// <summary>
/// Historical simulation. The value at risk is the smallest loss x with F(x) ≥ level, never interpolated, and the expected
/// shortfall is the mean of the worst 1 − level of the losses, taking a part of the last one.
/// </summary>
public sealed record HistoricalRiskEstimator : IRiskEstimator
{
    /// <inheritdoc/>
    public RiskEstimate Estimate(ReadOnlySpan<double> losses, double level)
    {
        Guard.Level(level);
        Guard.Sample(losses, 1);
        return Empirical(losses, level, null, null);
    }

    /// <summary>The empirical measures, noting the tail model, if any, that did not reach down to this level.</summary>
    internal static RiskEstimate Empirical(ReadOnlySpan<double> losses, double level, ThresholdChoice? choice, TailIndex? index)
    {
        int n = losses.Length, above = n - OrderStatistic.Rank(n, level);
        double[] top = Ranked.Largest(losses, above + 1);
        double valueAtRisk = top[above], tailSize = Math.Max(above, n * (1 - level));
        double shortfall = (1 - (above / tailSize)) * valueAtRisk;
        for (int i = 0; i < above; i++) shortfall += top[i] / tailSize;

        List<ModelWarning> warnings = [];
        if ((choice?.Fit.Exceedances ?? index?.K) is { } k)
        {
            warnings.Add(new(
                WarningCodes.LevelBelowTail,
                Invariant($"The level {level} lies below the tail of {k} among {n} losses, ")
                + "so the measures are the empirical ones."));
            // The empirical shortfall is always finite, even where the fitted tail says that the true one is not.
            warnings.AddRange(
                (choice?.Warnings ?? index!.Warnings).Where(
                    w => w.Code is WarningCodes.InfiniteMean or WarningCodes.MeanInDoubt));
        }

        if (above == 0)
            warnings.Add(new(
                WarningCodes.SmallSample,
                Invariant($"{n} losses do not reach the level {level}, so both measures are the largest of them.")));
        return new()
        {
            Level = level,
            ValueAtRisk = valueAtRisk,
            ExpectedShortfall = Math.Clamp(shortfall, valueAtRisk, top[0]),
            StandardScore = LossSpread.Of(losses).Score(valueAtRisk),
            ThresholdChoice = choice,
            TailIndex = index,
            Warnings = warnings,
        };
    }
}
