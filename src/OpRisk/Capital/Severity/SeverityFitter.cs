using OpRisk.Extremes;

namespace OpRisk.Capital;

/// <summary>A cell's severity, the estimator that gave it, and why the wanted one was not used, if it was not.</summary>
internal sealed record ChosenSeverity(SeverityFit Fit, ISeverityEstimator Estimator, string? Refusal = null);

/// <summary>
/// Fits the severities of a bank's cells, and holds what they share. A cell that cannot support its model takes the first of
/// these that works: if the model is spliced, an automatic threshold and an empirical body; then
/// <see cref="ThinCellSeverity"/>, which always does.
/// </summary>
internal sealed class SeverityFitter
{
    private const int LeastLosses = 10;

    private readonly CellData[] cells;
    private readonly ThinCellSeverity lastResort;

    public SeverityFitter(CellData[] cells)
        : this(cells, ThinCellSeverity.Of(cells.Select(cell => cell.Losses)))
    {
    }

    private SeverityFitter(CellData[] cells, ThinCellSeverity lastResort) => (this.cells, this.lastResort) = (cells, lastResort);

    /// <summary>Whether a fit would change with the other cells' losses.</summary>
    public static bool Borrows(ChosenSeverity severity) => severity.Fit.Method == ThinCellSeverity.PooledMethod;

    /// <summary>The same bank with other losses in one cell.</summary>
    public SeverityFitter With(int cell, CellData data) =>
        new([.. cells[..cell], data, .. cells[(cell + 1)..]], lastResort.With(cell, data.Losses));

    public ChosenSeverity Fit(int cell, ISeverityEstimator wanted) =>
        Fit(wanted, cells[cell].Losses, cells[cell].Settings.CollectionThreshold);

    /// <summary>Fits losses that are not the bank's, such as a bootstrap's. What the cells share is held.</summary>
    public ChosenSeverity Fit(ISeverityEstimator wanted, ReadOnlySpan<double> losses, double collectionThreshold)
    {
        string? refusal = null;
        if (losses.Length >= LeastLosses || wanted is FixedSeverity)
        {
            foreach (ISeverityEstimator estimator in WithFallbacks(wanted).Distinct())
            {
                Outcome<SeverityFit> fit = estimator.TryFit(losses, collectionThreshold);
                if (!fit.IsRefused) return new(fit.Value, estimator, refusal);
                refusal ??= estimator is SplicedSeverity { ThresholdRule: StabilityRule, Body: null }
                    ? Invariant($"The cell's {losses.Length:N0} losses leave no tail that a GPD can be fitted to.")
                    : fit.Refusal.Sentence;
            }
        }

        refusal ??= losses.Length == 1 ? "The cell has only 1 loss." : Invariant($"The cell has only {losses.Length} losses.");
        return new(lastResort.Fit(losses, collectionThreshold), lastResort, refusal);
    }

    private static IEnumerable<ISeverityEstimator> WithFallbacks(ISeverityEstimator wanted)
    {
        yield return wanted;
        if (wanted is not SplicedSeverity spliced) yield break;
        yield return spliced with { ThresholdRule = new StabilityRule() };
        yield return spliced with { Body = null };
        yield return new SplicedSeverity();
    }
}
