namespace OpRisk.Capital;

/// <summary>The three ways to total a set of cells, gross or net of insurance.</summary>
internal sealed class Totalling(CapitalModel model, CompoundModel[] cells, RiskMeasures[] alone, JointYears? years)
{
    public RiskMeasures Comonotonic() => new()
    {
        Level = model.Level,
        ValueAtRisk = alone.Sum(risk => risk.ValueAtRisk),
        ExpectedShortfall = alone.Sum(risk => risk.ExpectedShortfall),
        ExpectedLoss = alone.Sum(risk => risk.ExpectedLoss),
        RelativeError = alone.Max(risk => risk.RelativeError),
        // The sum of the cells' ends: their errors taken as moving together.
        SimulationInterval = alone.Select(risk => risk.SimulationInterval).Aggregate(
            (sum, next) =>
                sum is { } a && next is { } b
                    ? new ConfidenceInterval(a.Lower + b.Lower, a.Upper + b.Upper, a.Confidence)
                    : null),
    };

    public RiskMeasures Independent() =>
        cells.Length == 1
            ? Comonotonic()
            : ((model.Aggregator as FftAggregator ?? new()) with { Execution = model.Execution.Nested() })
                .AggregateIndependent(cells).Measure(model.Level);

    public AllocatedTotal Joined(Execution execution)
    {
        if (years is not null) return new CopulaTotal(cells, years, model.CopulaYears, model.Level, execution).Measure();
        RiskMeasures sum = Comonotonic();
        return new(
            sum,
            [.. alone.Select(risk => risk.ValueAtRisk)],
            double.IsFinite(sum.ExpectedShortfall) ? [.. alone.Select(risk => risk.ExpectedShortfall)] : null);
    }
}
