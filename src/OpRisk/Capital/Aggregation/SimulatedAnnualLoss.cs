using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>An annual loss known through simulated years. The expected loss is the model's own, not their average.</summary>
internal sealed class SimulatedAnnualLoss : AnnualLoss
{
    private readonly CompoundModel model;
    private readonly double[] descending;
    private readonly double confidence;

    /// <summary>Takes over the array, and sorts it.</summary>
    public SimulatedAnnualLoss(CompoundModel model, double[] years, double confidence)
    {
        (this.model, descending, this.confidence) = (model, years, confidence);
        Ranked.SortDescending(descending);
    }

    public override double ExpectedLoss => model.ExpectedLoss;

    private protected override double ComputeSurvival(double amount) =>
        Ranked.CountAbove(descending, amount) / (double)descending.Length;

    protected override RiskMeasures Compute(double level)
    {
        RiskMeasures risk =
            SimulatedQuantile.Measure(descending.Length, rank => descending[^rank], level, confidence, ExpectedLoss);
        if (double.IsInfinity(ExpectedLoss) || double.IsInfinity(risk.ValueAtRisk)) return risk;

        // In units of the largest year, the squares cannot overflow.
        double unit = Math.Clamp(descending[0], double.Epsilon, double.MaxValue), mean = 0, meanSquare = 0;
        foreach (double year in descending.AsSpan(..^OrderStatistic.Rank(descending.Length, level)))
        {
            double excess = (year - risk.ValueAtRisk) / unit;
            mean += excess / descending.Length;
            meanSquare += excess * excess / descending.Length;
        }

        risk = risk with { ExpectedShortfall = risk.ValueAtRisk + (unit * mean / (1 - level)) };
        if (double.IsFinite(model.Severity.Variance) && double.IsFinite(mean))
            return risk with
            {
                ShortfallStandardError =
                    unit * Math.Sqrt(Math.Max(0, meanSquare - (mean * mean)) / descending.Length) / (1 - level),
            };

        var warning = new ModelWarning(
            WarningCodes.UnstableShortfall,
            "The severity has no finite variance, so a simulated expected shortfall is erratic and usually too low. "
            + "Use the FFT's.");
        return risk with { Warnings = [.. risk.Warnings, warning] };
    }
}
