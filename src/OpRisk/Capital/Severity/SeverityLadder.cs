using OpRisk.Extremes;

namespace OpRisk.Capital;

/// <summary>
/// The rule for a cell that cannot support its severity model. It takes the first of these that works: the model as set; if that
/// is spliced, an automatic threshold and an empirical body; and <see cref="ThinCellSeverity"/>, which always does.
/// </summary>
internal sealed class SeverityLadder(IEnumerable<CellData> cells)
{
    private const int LeastLosses = 10;

    private readonly ThinCellSeverity lastResort = new(cells);

    /// <summary>The fit, the estimator that gave it, and why the wanted one was not used, if it was not.</summary>
    public (SeverityFit Fit, ISeverityEstimator Estimator, string? Refusal) Fit(
        ISeverityEstimator wanted, ReadOnlySpan<double> losses, double collectionThreshold)
    {
        string? refusal = null;
        if (losses.Length >= LeastLosses || wanted is FixedSeverity)
        {
            foreach (ISeverityEstimator estimator in Rungs(wanted).Distinct())
            {
                try
                {
                    return (estimator.Fit(losses, collectionThreshold), estimator, refusal);
                }
                catch (ArgumentException failure)
                {
                    refusal ??= estimator is SplicedSeverity { ThresholdRule: StabilityRule, Body: null }
                        ? Invariant($"The cell's {losses.Length:N0} losses leave no tail that a GPD can be fitted to.")
                        : failure.Cause();
                }
            }
        }

        refusal ??= losses.Length == 1 ? "The cell has only 1 loss." : Invariant($"The cell has only {losses.Length} losses.");
        return (lastResort.Fit(losses, collectionThreshold), lastResort, refusal);
    }

    private static IEnumerable<ISeverityEstimator> Rungs(ISeverityEstimator wanted)
    {
        yield return wanted;
        if (wanted is not SplicedSeverity spliced) yield break;
        yield return spliced with { ThresholdRule = new StabilityRule() };
        yield return spliced with { Body = null };
        yield return new SplicedSeverity();
    }
}
