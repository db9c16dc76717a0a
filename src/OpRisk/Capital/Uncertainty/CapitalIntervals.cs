namespace OpRisk.Capital;

/// <summary>The intervals of the cells, the totals and the capital: percentiles of the replicates.</summary>
internal sealed class CapitalIntervals
{
    private readonly FittedBank bank;
    private readonly Replicates replicates;
    private readonly ConfidenceInterval[] cells;
    private readonly BootstrapDrift? drift;

    public CapitalIntervals(FittedBank bank, Execution execution)
    {
        this.bank = bank;
        replicates = new(bank, execution);
        cells = [.. bank.Cells.Select((_, i) => replicates.Percentiles(figures => figures.Cells[i], bank.Totals.ValueAtRisk(i)))];
        drift = BootstrapDrift.Of(bank.Cells, replicates, cells);
    }

    public ConfidenceInterval OfCell(int cell) => cells[cell];

    public ConfidenceInterval OfTotal(TotalBasis basis)
    {
        double estimate = bank.Totals.ValueAtRisk(basis);
        return drift?.OfTotal(basis, estimate) ?? replicates.Percentiles(figures => figures.Total(basis), estimate);
    }

    public ConfidenceInterval OfCapital()
    {
        TotalBasis basis = bank.Settings.Basis;
        if (bank.Totals.Relief is not { Capital: var estimate }) return OfTotal(basis);
        return drift?.OfInsured(bank, OfTotal(basis), estimate) ?? replicates.Percentiles(figures => figures.Capital, estimate);
    }
}
