using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>
/// Percentile intervals from replicates of every cell's model, each totalled as the bank was. The copula is held, and so are
/// its simulated years.
/// </summary>
internal sealed class CapitalIntervals
{
    private readonly FittedBank bank;
    private readonly BankFigures original;
    private readonly BankFigures[] replicates;
    private readonly ConfidenceInterval[] cells;
    private readonly double bootstrappedShare;

    public CapitalIntervals(FittedBank bank, Execution execution)
    {
        this.bank = bank;
        var totals = new QuickTotals(bank.Settings, bank.Gross, isRough: bank.Cells.Any(cell => cell.IsAveraged));
        original = totals.Of([.. bank.Cells.Select(cell => cell.Model)]);
        replicates = new BankFigures[bank.Settings.Replicates];
        ChunkedLoop.For(replicates.Length, execution, () => new RandomStream(0, 0), (replicate, random) =>
        {
            CellModel[] drawn = bank.Fits.DrawReplicate(bank.Settings.Seed, replicate, random, execution.CancellationToken);
            replicates[replicate] = totals.Of(drawn);
        });
        cells = [.. bank.Cells.Select((_, i) => Percentiles(figures => figures.Cells[i], bank.Gross.RiskOf(i).ValueAtRisk))];

        double SumOver(Func<FittedCell, bool> kind) => original.Cells.Where((_, i) => kind(bank.Cells[i])).Sum();
        double averaged = SumOver(cell => cell.IsAveraged);
        double bootstrapped = SumOver(cell => !cell.IsAveraged && !cell.Data.Settings.IsScenario);
        bootstrappedShare = averaged > 0 ? bootstrapped / (bootstrapped + averaged) : 1;
    }

    /// <summary>The probability beyond each end of an interval.</summary>
    private double Tail => (1 - bank.Settings.Confidence) / 2;

    public ConfidenceInterval OfCell(int cell) => cells[cell];

    /// <summary>
    /// Draws from a posterior give plain percentiles. A bootstrap's do not: a cell's errors are skewed upwards, so a total of
    /// many cells is usually too high, and its replicates higher still by the same factor. That drift is what the total's
    /// median shows beyond the cells' own medians, and it applies to the bootstrapped share of a bank. The rule is ours: the
    /// plain percentiles missed the truth in half of the banks of 20 cells that we simulated.
    /// </summary>
    public ConfidenceInterval OfTotal(TotalBasis basis)
    {
        double Total(BankFigures figures) => figures.Total(basis);
        double estimate = bank.Gross.ValueAtRisk(basis);
        if (bootstrappedShare == 0) return Percentiles(Total, estimate);

        double cellsAlone = cells.Select((_, i) => Quantile(figures => figures.Cells[i], 0.5)).Sum() / original.Cells.Sum();
        double drift = Quantile(Total, 0.5) / Total(original) / cellsAlone;
        ConfidenceInterval interval = Percentiles(Total, estimate, Math.Pow(drift, bootstrappedShare));

        // The drift must not take away what the steady cells are sure of. So the interval starts no lower than with every cell at
        // its own lower end, and ends no lower than with any one of them at its upper end.
        double lowerEnds = cells.Sum(cell => cell.Lower);
        double widest = cells.Max(cell => cell.Upper - cell.Lower);
        double shareOfSum = Quantile(figures => Total(figures) / figures.Cells.Sum(), Tail) * (estimate / Total(original));
        if (double.IsFinite(shareOfSum * widest))
            interval = AtLeast(interval, shareOfSum * lowerEnds, shareOfSum * (lowerEnds + widest), estimate);

        // A total's VaR is never below a cell's.
        return AtLeast(interval, cells.Max(cell => cell.Lower), cells.Max(cell => cell.Upper), estimate);
    }

    /// <summary>
    /// With insurance and a bootstrap: each end of the gross interval, less the share that insurance takes off the replicates
    /// there. It stays above the cells that have no insurance.
    /// </summary>
    public ConfidenceInterval OfCapital()
    {
        TotalBasis basis = bank.Settings.Basis;
        ConfidenceInterval gross = OfTotal(basis);
        if (bank.Model.Relief is not { Capital: var estimate }) return gross;
        if (bootstrappedShare == 0) return Percentiles(figures => figures.Capital, estimate);

        ConfidenceInterval net = Containing(estimate, gross.Lower * RetainedShare(Tail), gross.Upper * RetainedShare(1 - Tail));
        IEnumerable<ConfidenceInterval> uninsured = cells.Where((_, i) => !bank.Cells[i].Model.IsInsured);
        return uninsured.Aggregate(net, (interval, cell) => AtLeast(interval, cell.Lower, cell.Upper, estimate));

        double RetainedShare(double probability)
        {
            double insured = Quantile(figures => figures.Capital, probability);
            double share = insured / Quantile(figures => figures.Total(basis), probability);
            return share < 1 ? share : 1;
        }
    }

    private static ConfidenceInterval AtLeast(ConfidenceInterval interval, double lower, double upper, double estimate) =>
        new(Math.Max(interval.Lower, Math.Min(lower, estimate)), Math.Max(interval.Upper, upper), interval.Confidence);

    /// <summary>A drift is taken out twice: from the replicates to the estimate, and from there to the truth.</summary>
    private ConfidenceInterval Percentiles(Func<BankFigures, double> figure, double estimate, double drift = 1)
    {
        // The first ratio cancels the error that the coarser lattice and the kept years share with every replicate.
        double factor = estimate / figure(original) / (drift * drift);
        if (!double.IsNormal(factor)) factor = 1;
        return Containing(estimate, factor * Quantile(figure, Tail), factor * Quantile(figure, 1 - Tail));
    }

    private ConfidenceInterval Containing(double estimate, double lower, double upper) =>
        new(Math.Min(estimate, lower), Math.Max(estimate, upper), bank.Settings.Confidence);

    private double Quantile(Func<BankFigures, double> figure, double probability)
    {
        int rank = Math.Clamp((int)Math.Round((replicates.Length + 1) * probability), 1, replicates.Length);
        return replicates.Select(figure).Order().ElementAt(rank - 1);
    }
}
