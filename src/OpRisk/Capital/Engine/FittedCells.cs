using OpRisk.Distributions;
using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>
/// The fits of a bank's cells, with what they share. Every other fit of a run starts here, so that a sensitivity or a
/// replicate follows the same procedure as the figure that it speaks for.
/// </summary>
internal sealed class FittedCells
{
    private readonly LossData data;
    private readonly BankSeverities severities;
    private readonly LossHistory[] histories;

    // Whether each cell learns from the others, and so informs them.
    private readonly bool[] borrows;

    public FittedCells(LossData data, Execution execution)
    {
        this.data = data;
        severities = BankSeverities.Of(data.Cells, execution.Stage(0, 0.5));
        histories = Array.ConvertAll(data.Cells, cell => cell.History(data));
        FittedSeverity[] fitted = ChunkedLoop.Map(
            data.Cells.Length, execution.Stage(0.5, 0.8), i => severities[i].Fit(i, data.Cells[i].Settings.Severity));
        borrows = Array.ConvertAll(fitted, severity => severity.Borrows);
        All = ChunkedLoop.Map(data.Cells.Length, execution.Stage(0.8, 1), i =>
        {
            CellData cell = data.Cells[i];
            FrequencyModel frequency = CellErrors.Named(cell.Name, () => FitFrequency(i, cell.Settings, histories));
            return new FittedCell(cell, frequency, severities[i], fitted[i]);
        });
    }

    public FittedCell[] All { get; }

    /// <summary>One cell with its estimator held at a tail threshold.</summary>
    public FittedCell Refit(int cell, ISeverityEstimator estimator) => Refit(cell, severities[cell], estimator);

    /// <summary>One cell as it would be fitted without the others.</summary>
    public FittedCell Alone(int cell) => Refit(cell, severities[cell].Alone(cell), All[cell].Data.Settings.Severity);

    /// <summary>Each cell's model of next year, with the doubt about its fits integrated out.</summary>
    public CellModel[] Predictive(long seed, Execution execution)
    {
        FittedSeverity[] fitted = Array.ConvertAll(All, cell => cell.Severity);
        SeverityDraw forecast = severities.Start(model => model.StartForecast(fitted, execution));
        return ChunkedLoop.Map(All.Length, execution, i =>
        {
            var own = new RandomStream(RandomStream.DeriveSeed(seed, Seeds.Forecast), Seeds.OfCell(All[i].Data.Name));
            return All[i].ModelOf(All[i].Frequency.Predictive(), forecast(i, fitted[i], own));
        });
    }

    /// <summary>The cells' models under a changed prior; null if no cell has a prior.</summary>
    public CellModel[]? UnderPrior(Func<TailPrior, TailPrior> change, Execution execution)
    {
        BankSeverities changed = severities.WithPrior(change);
        bool HasPrior(int cell) => changed[cell] != severities[cell];
        if (!Enumerable.Range(0, All.Length).Any(HasPrior)) return null;
        return ChunkedLoop.Map(
            All.Length, execution, i => HasPrior(i) ? Refit(i, changed[i], All[i].Severity.Estimator).Model : All[i].Model);
    }

    /// <summary>
    /// The cells as a run would fit them without each one's largest few losses, but at the same window and tail thresholds. A
    /// cell is fitted when it is asked for; one that nothing changes is the same object as before.
    /// </summary>
    public Func<int, FittedCell> WithoutLargest(IReadOnlyDictionary<int, int> removedByCell)
    {
        BankSeverities remaining = severities;
        LossHistory[] shorter = [.. histories];
        foreach ((int cell, int removed) in removedByCell)
        {
            remaining = remaining.WithoutLargest(cell, removed);
            shorter[cell] = All[cell].Data.History(data, withoutLargest: removed);
        }

        return cell =>
        {
            FittedCell before = All[cell];
            CellSettings settings = before.Data.Settings;
            bool hasLost = removedByCell.ContainsKey(cell);
            if (!hasLost && !borrows[cell]) return before;

            // A forced trend may have no fit to what is left, which must not end the run.
            FrequencyModel? frequency = Outcome.Catching([], _ => FitFrequency(cell, settings, shorter)).Value;
            if (!hasLost) return Refit(cell, remaining[cell], settings.Severity, frequency);

            // The threshold is held, so that a change shows the losses' own weight.
            ISeverityEstimator? held =
                before.Severity.Fit.Tail is { } tail ? before.Severity.Estimator.AtThreshold(tail.Threshold) : null;
            return Refit(cell, remaining[cell], held ?? settings.Severity, frequency);
        };
    }

    /// <summary>One draw of every cell's model from the doubt about its fit. Each cell has a random stream of its own.</summary>
    public CellModel[] DrawReplicate(long seed, int replicate, RandomStream random, CancellationToken cancellation)
    {
        // Each model takes the shared stream from its start, so that none moves another's draws.
        SeverityDraw draw = severities.Start(model => model.StartReplicate(Restarted(Seeds.Posterior)));
        var models = new CellModel[All.Length];
        for (int i = 0; i < models.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            Random own = Restarted(Seeds.OfCell(All[i].Data.Name));
            models[i] = All[i].Replicate(draw(i, All[i].Severity, own), own);
        }

        return models;

        RandomStream Restarted(long part)
        {
            random.Restart(RandomStream.DeriveSeed(seed, part), replicate);
            return random;
        }
    }

    private FrequencyModel FitFrequency(int cell, CellSettings settings, LossHistory[] all) =>
        settings.Frequency.FitCell(all[cell], all.Where((_, other) => other != cell && borrows[cell] && borrows[other]));

    private FittedCell Refit(int cell, SeverityModel model, ISeverityEstimator estimator, FrequencyModel? frequency = null)
    {
        FittedCell before = All[cell];
        return new(before.Data, frequency ?? before.Frequency, model, model.Fit(cell, estimator), before.Model.Floor);
    }
}
