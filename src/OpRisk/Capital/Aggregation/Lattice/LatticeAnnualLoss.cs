namespace OpRisk.Capital.Lattice;

/// <summary>An annual loss that finds each level on a lattice of its own.</summary>
internal sealed class LatticeAnnualLoss(
    CompoundModel[] cells, LatticeMethod method, double tolerance, CancellationToken cancellation) : AnnualLoss
{
    public override double ExpectedLoss => cells.Sum(cell => cell.ExpectedLoss);

    protected override RiskMeasures Compute(double level)
    {
        (double valueAtRisk, double limitedMean, double error) = new LatticeSearch(cells, method, cancellation).Quantile(
            1 - level, tolerance);
        double expectedLoss = ExpectedLoss;
        return new()
        {
            Level = level,
            ValueAtRisk = valueAtRisk,
            // This form needs the lattice only below VaR; summing its tail would lose all that lies beyond it.
            ExpectedShortfall = valueAtRisk + (Math.Max(0, expectedLoss - limitedMean) / (1 - level)),
            ExpectedLoss = expectedLoss,
            RelativeError = error,
            Warnings = error > tolerance
                ? [new(WarningCodes.ToleranceMissed,
                    Invariant($"VaR has an estimated relative error of {error:0.0e0}, ")
                    + Invariant($"above the tolerance of {tolerance:0.#e0}."))]
                : [],
        };
    }
}
