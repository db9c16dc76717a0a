using OpRisk.Distributions;
using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>The model of the cells that have one revision of the <see cref="AveragedSeverity"/>.</summary>
internal sealed class AveragingModel(CellLosses[] cells, SeverityPool pool) : SeverityModel
{
    private static readonly MethodNote Method = new(
        "Averaged severity",
        "Each family is fitted above each of several thresholds, and the fits are averaged with weights that "
        + "reflect how well they explain the large losses. A tail's heaviness g says that a loss 100 times rarer is "
        + "100^g times as large; for a Pareto tail it is the shape. Where losses are few, a prior and any cells that "
        + "learn from each other supply the rest. VaR usually depends on losses larger than any yet seen.");

    public override IntervalMethod IntervalMethod => IntervalMethod.Posterior;

    public static AveragingModel Of(CellLosses[] bank, Func<CellLosses, bool> isMember, Execution execution) =>
        new(bank, new(ChunkedLoop.Map(bank.Length, execution, cell => isMember(bank[cell]) ? LikelihoodOf(bank[cell]) : null)));

    public override FittedSeverity Fit(int cell, ISeverityEstimator estimator) =>
        new(pool.Fit(cell), estimator) { Borrows = pool[cell]!.Estimator.LearnFromOtherCells };

    public override SeverityModel With(int cell, CellLosses remaining) => pool[cell] is null
        ? this
        : new AveragingModel([.. cells[..cell], remaining, .. cells[(cell + 1)..]], pool.With(cell, LikelihoodOf(remaining)));

    public override SeverityModel Alone(int cell) => new AveragingModel(cells, pool.Alone(cell));

    public override SeverityModel WithPrior(Func<TailPrior, TailPrior> change) =>
        new AveragingModel(cells, pool.WithPrior(change));

    public override SeverityDraw StartReplicate(Random shared)
    {
        var draw = pool.StartDraw(shared);
        return (cell, _, own) => SeverityFit.Of(draw(cell, own));
    }

    public override SeverityDraw StartForecast(FittedSeverity[] fitted, Execution execution)
    {
        CellForecast?[] own = ChunkedLoop.Map(cells.Length, execution, cell => ForecastOf(cell, fitted[cell].Fit));
        int[] learning = [.. Enumerable.Range(0, cells.Length).Where(pool.Learns)];
        var thinned = learning.Zip(WholeBankTail.Thinned(Array.ConvertAll(learning, cell => own[cell]!))).ToDictionary();

        // The bank's own losses say nothing against what peers have seen beyond them, so the peers' part is not thinned.
        return (cell, _, _) =>
        {
            PiecewiseParetoDistribution forecast = thinned.GetValueOrDefault(cell) ?? own[cell]!.Predictive;
            return SeverityFit.Of(pool[cell]!.Peers?.Predictive(own[cell]!.Fitted, forecast) ?? forecast);
        };
    }

    public override MethodNote Describe(FittedSeverity fitted) => Method;

    /// <summary>Null for a cell without losses.</summary>
    private static CellLikelihood? LikelihoodOf(CellLosses cell) => cell.Losses.IsEmpty ? null : CellErrors.Named(
        cell.Name,
        () => LikelihoodOf(cell, (AveragedSeverity)cell.Settings.Severity));

    private static CellLikelihood LikelihoodOf(CellLosses cell, AveragedSeverity estimator) =>
        new(estimator, cell.Losses.Span, cell.Settings.CollectionThreshold, cell.Entry)
        {
            Peers = cell.Settings.Peers is { } peers ? new(peers, cell.Losses.Span, cell.Entry, estimator.Constants) : null,
        };

    /// <summary>A member's forecast without its peers.</summary>
    private CellForecast? ForecastOf(int cell, SeverityFit fit)
    {
        if (pool[cell] is not { } likelihood) return null;
        var own = (PiecewiseParetoDistribution)(fit.Averaging!.Peers?.Without ?? fit.Model);
        return new(cells[cell].Completed, likelihood, own, pool.Predictive(cell, own));
    }
}
