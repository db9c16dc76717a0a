namespace OpRisk.Capital;

/// <summary>The model of the cells that have one revision of the <see cref="AveragedSeverity"/>.</summary>
internal sealed class AveragingModel(SeverityPool pool) : SeverityModel
{
    private static readonly MethodNote Method = new(
        "Averaged severity",
        "Each family is fitted above each of several thresholds, and the fits are averaged with weights that "
        + "reflect how well they explain the large losses. A tail's heaviness g says that a loss 100 times rarer is "
        + "100^g times as large; for a Pareto tail it is the shape. Where losses are few, a prior and any cells that "
        + "learn from each other supply the rest. VaR usually depends on losses larger than any yet seen.");

    public override IntervalMethod IntervalMethod => IntervalMethod.Posterior;

    /// <summary>Null for a cell without losses.</summary>
    public static CellLikelihood? LikelihoodOf(CellLosses cell) => cell.Losses.IsEmpty ? null : CellErrors.Named(
        cell.Name,
        () => new CellLikelihood((AveragedSeverity)cell.Settings.Severity, cell.Losses.Span, cell.Settings.CollectionThreshold));

    public override FittedSeverity Fit(int cell, ISeverityEstimator estimator) =>
        new(pool.Fit(cell), estimator) { Borrows = pool.MayLearn(cell) };

    public override SeverityModel With(int cell, CellLosses remaining) =>
        pool.Has(cell) ? new AveragingModel(pool.With(cell, LikelihoodOf(remaining))) : this;

    public override SeverityModel WithPrior(Func<TailPrior, TailPrior> change) => new AveragingModel(pool.WithPrior(change));

    public override SeverityDraw StartReplicate(Random shared)
    {
        var draw = pool.StartDraw(shared);
        return (cell, _, own) => SeverityFit.Of(draw(cell, own));
    }

    public override MethodNote Describe(FittedSeverity fitted) => Method;
}
