namespace OpRisk.Capital.Lattice;

/// <summary>An annual loss that finds each level on a lattice of its own.</summary>
internal sealed class LatticeAnnualLoss(
    CompoundModel[] cells, LatticeMethod method, double tolerance, CancellationToken cancellation) : AnnualLoss
{
    public override double ExpectedLoss => cells.Sum(cell => cell.ExpectedLoss);

    private CompoundModel[] AtRisk => [.. cells.Where(cell => cell.Frequency.Mean > 0)];

    protected override RiskMeasures Compute(double level)
    {
        (double valueAtRisk, double limitedMean, double error) = Quantile(1 - level);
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

    /// <summary>On lattices that have the amount midway between two points, refined until the probability settles.</summary>
    private protected override double ComputeSurvival(double amount)
    {
        const int FewestSteps = 256;
        const double SmallestAmount = 1e-290;
        const double LargestAmount = 1e300;
        var search = new LatticeSearch(cells, method, cancellation);
        if (amount < SmallestAmount) return search.PositiveProbability;
        amount = Math.Min(amount, LargestAmount);
        if (AtomStep(amount, finest: 0) is { } atomStep)
            return search.Survival(atomStep, (int)((amount / atomStep) + 1e-9) + 1)[^1];

        double coarse = double.NaN;
        for (int steps = FewestSteps; ; steps *= 2)
        {
            double fine = search.Survival(amount / (steps - 0.5), steps)[^1];
            if (Math.Abs(fine - coarse) <= (tolerance * fine) + 1e-14 || 4 * steps >= method.MostPoints) return fine;
            coarse = fine;
        }
    }

    private (double Value, double LimitedMean, double RelativeError) Quantile(double tail)
    {
        var search = new LatticeSearch(cells, method, cancellation);
        var smooth = search.Quantile(tail, new(tolerance));
        if (!double.IsNormal(smooth.Value)) return smooth;

        // The atom that is the quantile lies within one step of the smooth curve's.
        if (AtomStep(2 * smooth.Value, finest: tolerance * smooth.Value / 8) is { } step)
        {
            double[] survival = search.Survival(step, (int)(2 * smooth.Value / step) + 2);
            int steps = Array.FindIndex(survival, probability => probability <= tail);
            if (steps >= 0) return (steps * step, step * Numerics.CompensatedSum.Of(survival.AsSpan(0, steps)), 0);
        }

        double gap = AtRisk is [var only] ? AtomSpacing.OfNearlyEqualLosses(only) : 0;
        return smooth with { RelativeError = Math.Max(smooth.RelativeError, gap / smooth.Value) };
    }

    /// <summary>The step of a lattice that holds every loss exactly and reaches this far; null if there is none.</summary>
    private double? AtomStep(double reach, double finest) =>
        AtomSpacing.Common(AtRisk.Select(cell => cell.Severity), Math.Max(finest, 4 * reach / method.MostPoints));
}
