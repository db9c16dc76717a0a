namespace OpRisk.Capital;

/// <summary>The total of cells that have their bad years together, whose quantiles add up.</summary>
internal sealed class ComonotonicAnnualLoss(AnnualLoss[] cells) : AnnualLoss
{
    public override double ExpectedLoss => cells.Sum(cell => cell.ExpectedLoss);

    protected override RiskMeasures Compute(double level)
    {
        RiskMeasures[] alone = [.. cells.Select(cell => cell.Measure(level))];
        return new()
        {
            Level = level,
            ValueAtRisk = alone.Sum(risk => risk.ValueAtRisk),
            ExpectedShortfall = alone.Sum(risk => risk.ExpectedShortfall),
            ExpectedLoss = alone.Sum(risk => risk.ExpectedLoss),
            RelativeError = alone.Max(risk => risk.RelativeError),
            SimulationInterval = alone.Select(risk => risk.SimulationInterval).Aggregate(Add),
        };
    }

    private protected override double ComputeSurvival(double amount) =>
        cells is [var only] ? only.Survival(amount) : base.ComputeSurvival(amount);

    /// <summary>The cells' errors are taken as moving together.</summary>
    private static ConfidenceInterval? Add(ConfidenceInterval? first, ConfidenceInterval? second) =>
        first is { } a && second is { } b ? new(a.Lower + b.Lower, a.Upper + b.Upper, a.Confidence) : null;
}
