using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>
/// The fits of a bank's cells, with what they share. Every other fit of a run starts here, so that a sensitivity or a
/// replicate follows the same procedure as the figure that it speaks for.
/// </summary>
internal sealed class FittedCells
{
    private readonly ObservationWindow window;
    private readonly double[] yearLengths;
    private readonly SeverityFitter severities;

    public FittedCells(LossData data, Execution execution)
    {
        window = data.Window;
        yearLengths = window.YearLengths;
        severities = new(data.Cells);
        All = ChunkedLoop.Map(data.Cells.Length, execution, i => Fit(i, data.Cells[i], data.Cells[i].Settings.Severity, severities));
    }

    public FittedCell[] All { get; }

    /// <summary>One cell under another severity estimator.</summary>
    public FittedCell Refit(int cell, ISeverityEstimator estimator) =>
        new(All[cell].Data, All[cell].Frequency, severities.Fit(cell, estimator));

    /// <summary>
    /// The cells as a run would fit them without each one's largest few losses, but at the same window and tail thresholds. A
    /// cell is fitted when it is asked for; one that nothing changes is the same object as before.
    /// </summary>
    public Func<int, FittedCell> WithoutLargest(IReadOnlyDictionary<int, int> removedByCell)
    {
        Dictionary<int, CellData> reduced =
            removedByCell.ToDictionary(entry => entry.Key, entry => All[entry.Key].Data.WithoutLargest(entry.Value, window));
        SeverityFitter fitter = reduced.Aggregate(severities, (before, entry) => before.With(entry.Key, entry.Value));
        return cell => reduced.ContainsKey(cell) || SeverityFitter.Borrows(All[cell].Severity)
            ? Fit(cell, reduced.GetValueOrDefault(cell, All[cell].Data), AtSameThreshold(All[cell]), fitter)
            : All[cell];
    }

    /// <summary>One draw of every cell's model, from the doubt about its fit. Each cell has a random stream of its own.</summary>
    public CellModel[] DrawReplicate(long seed, int replicate, RandomStream random, CancellationToken cancellation) =>
        Array.ConvertAll(All, cell =>
        {
            cancellation.ThrowIfCancellationRequested();
            random.Restart(RandomStream.DeriveSeed(seed, Seeds.OfCell(cell.Data.Name)), replicate);
            return cell.Bootstrap(random, severities, yearLengths);
        });

    /// <summary>The threshold is held, so that a change shows the losses' own weight.</summary>
    private static ISeverityEstimator AtSameThreshold(FittedCell cell) =>
        cell.Severity is { Estimator: SplicedSeverity spliced, Fit.Tail: { } tail }
            ? spliced with { ThresholdRule = new Extremes.FixedThreshold(tail.Threshold) }
            : cell.Data.Settings.Severity;

    private FittedCell Fit(int cell, CellData data, ISeverityEstimator estimator, SeverityFitter fitter) =>
        new(data, data.Settings.Frequency.Fit(data.Counts, yearLengths), fitter.Fit(cell, estimator));
}
