namespace OpRisk.Capital;

/// <summary>
/// Corrects the percentile intervals of totals that rest on a bootstrap. A cell's errors are skewed upwards, so a total of
/// many cells is usually too high, and its replicates are higher still by the same factor. That drift is what the total's median
/// shows beyond the cells' own medians. The rule is ours: plain percentiles missed the truth in half of the banks of 20 cells
/// that we simulated.
/// </summary>
/// <param name="replicates">The replicates.</param>
/// <param name="cells">The cells' own intervals.</param>
/// <param name="share">The share of the bank's VaR that is bootstrapped, to which the drift applies.</param>
internal sealed class BootstrapDrift(Replicates replicates, ConfidenceInterval[] cells, double share)
{
    /// <summary>The rule for a bank; null if none of its VaR is bootstrapped.</summary>
    public static BootstrapDrift? Of(FittedCell[] fitted, Replicates replicates, ConfidenceInterval[] cells)
    {
        double SumOver(Func<FittedCell, bool> kind) => replicates.Original.Cells.Where((_, i) => kind(fitted[i])).Sum();
        double drawn = SumOver(cell => cell.IntervalMethod == IntervalMethod.Posterior);
        double bootstrapped = SumOver(cell =>
            cell.IntervalMethod == IntervalMethod.Bootstrap && cell.Data is { Settings.IsScenario: false, Losses.Length: > 0 });
        double share = drawn > 0 ? bootstrapped / (bootstrapped + drawn) : 1;
        return share == 0 ? null : new(replicates, cells, share);
    }

    public ConfidenceInterval OfTotal(TotalBasis basis, double estimate)
    {
        double Total(ReplicateFigures figures) => figures.Total(basis);
        ReplicateFigures original = replicates.Original;
        double cellMedians = cells.Select((_, i) => replicates.Quantile(figures => figures.Cells[i], 0.5)).Sum();
        double drift = replicates.Quantile(Total, 0.5) / Total(original) / (cellMedians / original.Cells.Sum());

        // The drift is taken out twice: from the replicates to the estimate, and from there to the truth.
        double bootstrapped = Math.Pow(drift, share);
        ConfidenceInterval interval = replicates.Percentiles(Total, estimate, bootstrapped * bootstrapped);

        // The drift must not take away what the steady cells are sure of. So the interval starts no lower than with every cell at
        // its own lower end, and ends no lower than with any one of them at its upper end.
        double lowerEnds = cells.Sum(cell => cell.Lower);
        double widest = cells.Max(cell => cell.Upper - cell.Lower);
        double leastShare = replicates.Quantile(figures => Total(figures) / figures.Cells.Sum(), replicates.Tail);
        double shareOfSum = leastShare * (estimate / Total(original));
        if (double.IsFinite(shareOfSum * widest))
            interval = AtLeast(interval, shareOfSum * lowerEnds, shareOfSum * (lowerEnds + widest), estimate);

        // A total's VaR is never below a cell's.
        return AtLeast(interval, cells.Max(cell => cell.Lower), cells.Max(cell => cell.Upper), estimate);
    }

    /// <summary>
    /// Each end of the gross interval, less the share that insurance takes off the replicates there. It stays above the cells
    /// that have no insurance.
    /// </summary>
    public ConfidenceInterval OfInsured(FittedBank bank, ConfidenceInterval gross, double estimate)
    {
        // The replicates find the relief of policies on few years. This cancels the error that they share.
        TotalBasis basis = bank.Settings.Basis;
        double correction =
            estimate / bank.Totals.ValueAtRisk(basis) / (replicates.Original.Capital / replicates.Original.Total(basis));
        if (bank.Settings.Policies.Count == 0 || !double.IsNormal(correction)) correction = 1;
        double lower = gross.Lower * RetainedShare(replicates.Tail);
        double upper = gross.Upper * RetainedShare(1 - replicates.Tail);
        return cells.Where((_, i) => !bank.IsInsured(i)).Aggregate(
            replicates.Containing(estimate, lower, upper),
            (interval, cell) => AtLeast(interval, cell.Lower, cell.Upper, estimate));

        double RetainedShare(double probability)
        {
            double insured = replicates.Quantile(figures => figures.Capital, probability);
            double retained = correction * insured / replicates.Quantile(figures => figures.Total(basis), probability);
            return retained < 1 ? retained : 1;
        }
    }

    private static ConfidenceInterval AtLeast(ConfidenceInterval interval, double lower, double upper, double estimate) =>
        new(Math.Max(interval.Lower, Math.Min(lower, estimate)), Math.Max(interval.Upper, upper), interval.Confidence);
}
