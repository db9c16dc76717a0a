using OpRisk.Distributions;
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
        severities = SeverityFitter.Of(data.Cells, execution.Stage(0, 0.5));
        All = ChunkedLoop.Map(data.Cells.Length, execution.Stage(0.5, 1), i =>
        {
            CellData cell = data.Cells[i];
            return new FittedCell(cell, FitFrequency(cell, cell.Counts), severities.Fit(i, cell.Settings.Severity));
        });
    }

    public FittedCell[] All { get; }

    /// <summary>One cell under another severity estimator.</summary>
    public FittedCell Refit(int cell, ISeverityEstimator estimator) => All[cell].With(severities.Fit(cell, estimator));

    /// <summary>The cells' models with every averaged severity under a changed prior.</summary>
    public CellModel[] UnderPrior(Func<TailPrior, TailPrior> change, Execution execution)
    {
        SeverityFitter reweighted = severities.WithPrior(change);
        return ChunkedLoop.Map(All.Length, execution, i =>
        {
            FittedCell cell = All[i];
            return cell.IsAveraged ? cell.With(reweighted.Fit(i, cell.Severity.Estimator)).Model : cell.Model;
        });
    }

    /// <summary>
    /// The cells as a run would fit them without each one's largest few losses, but at the same window and tail thresholds. A
    /// cell is fitted when it is asked for; one that nothing changes is the same object as before.
    /// </summary>
    public Func<int, FittedCell> WithoutLargest(IReadOnlyDictionary<int, int> removedByCell)
    {
        SeverityFitter fitter = severities;
        foreach ((int cell, int removed) in removedByCell) fitter = fitter.WithoutLargest(cell, removed);
        return cell =>
        {
            FittedCell before = All[cell];
            CellData data = before.Data;
            if (!removedByCell.TryGetValue(cell, out int removed))
                return SeverityFitter.Borrows(before.Severity) ? before.With(fitter.Fit(cell, data.Settings.Severity)) : before;

            // A forced trend may have no fit to what is left, which must not end the run.
            int[] counts = data.CountsWithoutLargest(removed, window);
            FitResult<IFrequency> frequency = data.Settings.Frequency is TrendFrequency
                ? Outcome.Catching([], _ => FitFrequency(data, counts)).Value ?? before.Frequency
                : FitFrequency(data, counts);
            return new(data, frequency, fitter.Fit(cell, AtSameThreshold(before)), before.Model.Floor);
        };
    }

    /// <summary>
    /// One draw of every cell's model from the doubt about its fit: from the posterior if its severity is averaged, and
    /// otherwise by the bootstrap. Each cell has a random stream of its own.
    /// </summary>
    public CellModel[] DrawReplicate(long seed, int replicate, RandomStream random, CancellationToken cancellation)
    {
        random.Restart(RandomStream.DeriveSeed(seed, Seeds.Posterior), replicate);
        IDistribution?[] averaged = severities.DrawAveraged(random);
        var models = new CellModel[All.Length];
        for (int i = 0; i < models.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            random.Restart(RandomStream.DeriveSeed(seed, Seeds.OfCell(All[i].Data.Name)), replicate);
            models[i] = averaged[i] is { } drawn ? All[i].Draw(random, drawn) : All[i].Bootstrap(random, severities, yearLengths);
        }

        return models;
    }

    /// <summary>The threshold is held, so that a change shows the losses' own weight.</summary>
    private static ISeverityEstimator AtSameThreshold(FittedCell cell) =>
        cell.Severity is { Estimator: SplicedSeverity spliced, Fit.Tail: { } tail }
            ? spliced with { ThresholdRule = new Extremes.FixedThreshold(tail.Threshold) }
            : cell.Data.Settings.Severity;

    /// <summary>Of the built-in estimators only a forced trend refuses counts. A user's own throws as it is.</summary>
    private FitResult<IFrequency> FitFrequency(CellData cell, int[] counts) => cell.Settings.Frequency is TrendFrequency trend
        ? CellErrors.Named(cell.Name, () => trend.Fit(counts, yearLengths))
        : cell.Settings.Frequency.Fit(counts, yearLengths);
}
