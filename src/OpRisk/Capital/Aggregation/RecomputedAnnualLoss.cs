namespace OpRisk.Capital;

/// <summary>An annual loss that is too large to keep. It is built again if a new question comes after it was collected.</summary>
internal sealed class RecomputedAnnualLoss(Func<AnnualLoss> build, double expectedLoss) : AnnualLoss
{
    private readonly WeakReference<AnnualLoss?> last = new(null);

    public override double ExpectedLoss => expectedLoss;

    protected override RiskMeasures Compute(double level) => Built().Measure(level);

    private protected override double ComputeSurvival(double amount) => Built().Survival(amount);

    private AnnualLoss Built()
    {
        if (last.TryGetTarget(out AnnualLoss? loss)) return loss;
        last.SetTarget(loss = build());
        return loss;
    }
}
