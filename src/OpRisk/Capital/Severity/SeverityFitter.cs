using OpRisk.Distributions;
using OpRisk.Extremes;
using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>A cell's severity, the estimator that gave it, and why the wanted one was not used, if it was not.</summary>
internal sealed record ChosenSeverity(SeverityFit Fit, ISeverityEstimator Estimator, string? Refusal = null);

/// <summary>
/// Fits the severities of a bank's cells, and holds what they share. Averaged cells are pooled, and always have a fit. Any other
/// cell that cannot support its model takes the first of these that works: if the model is spliced, an automatic threshold and
/// an empirical body; then <see cref="ThinCellSeverity"/>, which always does.
/// </summary>
internal sealed class SeverityFitter
{
    private const int LeastLosses = 10;

    private readonly CellLosses[] cells;
    private readonly ThinCellSeverity lastResort;

    // By cell; null for one that is not averaged, or has no loss. The pool's members are the others, in order.
    private readonly SeverityPosterior?[] posteriors;
    private readonly SeverityPool pool;

    private SeverityFitter(
        CellLosses[] cells, ThinCellSeverity lastResort, SeverityPosterior?[] posteriors, SeverityPool? pool = null)
    {
        this.cells = cells;
        this.lastResort = lastResort;
        this.posteriors = posteriors;
        this.pool = pool ?? new(posteriors.OfType<SeverityPosterior>());
    }

    public static SeverityFitter Of(CellData[] data, Execution execution)
    {
        CellLosses[] cells = [.. data.Select(cell => new CellLosses(cell.Name, cell.Settings, cell.Losses))];
        SeverityPosterior?[] posteriors = ChunkedLoop.Map(cells.Length, execution, cell => PosteriorOf(cells[cell]));
        return new(cells, ThinCellSeverity.Of(cells.Select(cell => cell.Losses)), posteriors);
    }

    /// <summary>Whether a fit would change with the other cells' losses.</summary>
    public static bool Borrows(ChosenSeverity severity) =>
        severity.Estimator is AveragedSeverity { LearnFromOtherCells: true }
        || severity.Fit.Method == ThinCellSeverity.PooledMethod;

    /// <summary>The same bank without one cell's largest losses.</summary>
    public SeverityFitter WithoutLargest(int cell, int removed)
    {
        CellLosses data = cells[cell] with { Losses = cells[cell].Losses[..^removed] };
        SeverityPosterior? posterior = PosteriorOf(data);
        SeverityPool? changedPool = (posteriors[cell], posterior) switch
        {
            (null, null) => pool,
            (not null, not null) => pool.With(MemberOf(cell), posterior),
            _ => null,
        };
        ThinCellSeverity changedLastResort = lastResort.With(cell, data.Losses);
        return new(Replace(cells, cell, data), changedLastResort, Replace(posteriors, cell, posterior), changedPool);
    }

    public SeverityFitter WithPrior(Func<TailPrior, TailPrior> change) =>
        new(cells, lastResort, posteriors, pool.WithPrior(change));

    public ChosenSeverity Fit(int cell, ISeverityEstimator wanted) => posteriors[cell] is null
        ? Fit(wanted, cells[cell].Losses.Span, cells[cell].Settings.CollectionThreshold)
        : new(pool.Fit(MemberOf(cell)), wanted);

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

    /// <summary>One joint draw from the posterior, by cell; null for a cell that is not averaged.</summary>
    public IDistribution?[] DrawAveraged(Random random)
    {
        var drawn = new Queue<IDistribution>(pool.Count == 0 ? [] : pool.Draw(random));
        return Array.ConvertAll(posteriors, posterior => posterior is null ? null : drawn.Dequeue());
    }

    private static SeverityPosterior? PosteriorOf(CellLosses cell)
    {
        if (cell.Settings.Severity is not AveragedSeverity averaged || cell.Losses.IsEmpty) return null;
        double threshold = cell.Settings.CollectionThreshold;
        return CellErrors.Named(cell.Name, () => new SeverityPosterior(averaged, cell.Losses.Span, threshold));
    }

    private static IEnumerable<ISeverityEstimator> WithFallbacks(ISeverityEstimator wanted)
    {
        yield return wanted;
        if (wanted is not SplicedSeverity spliced) yield break;
        yield return spliced with { ThresholdRule = new StabilityRule() };
        yield return spliced with { Body = null };
        yield return new SplicedSeverity();
    }

    private static T[] Replace<T>(T[] items, int index, T item) => [.. items[..index], item, .. items[(index + 1)..]];

    private int MemberOf(int cell) => posteriors.Take(cell).Count(posterior => posterior is not null);

    private sealed record CellLosses(string Name, CellSettings Settings, ReadOnlyMemory<double> Losses);
}
