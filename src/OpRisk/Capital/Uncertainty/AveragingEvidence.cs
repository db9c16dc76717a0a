namespace OpRisk.Capital;

/// <summary>Puts a VaR beside each part of the averaged severities: every candidate, and a lighter and a heavier prior.</summary>
internal sealed class AveragingEvidence
{
    private readonly FittedBank bank;
    private readonly FullTotals? lighter;
    private readonly FullTotals? heavier;

    public AveragingEvidence(FittedBank bank)
    {
        this.bank = bank;
        if (!bank.Settings.IncludeSensitivity) return;
        Execution execution = bank.Settings.Execution with { Progress = null };
        lighter = Under(prior => prior.Lighter());
        heavier = Under(prior => prior.Heavier());

        FullTotals? Under(Func<TailPrior, TailPrior> change) =>
            bank.Fits.UnderPrior(change, execution) is { } cells ? bank.Under(cells) : null;
    }

    public PriorSensitivity? OfCapital() => ByPrior(totals => totals.Capital);

    public CellAveraging? OfCell(int index)
    {
        FittedCell cell = bank.Cells[index];
        if (cell.Severity.Fit.Averaging is not { } averaging) return null;
        return new()
        {
            Heaviness = averaging.Heaviness,
            OwnDataShare = averaging.OwnDataShare,
            PriorShare = averaging.PriorShare,
            OtherCellsShare = averaging.OtherCellsShare,
            Candidates = [.. averaging.Candidates.Select(Describe)],
            ByPrior = ByPrior(totals => totals.ValueAtRisk(index)),
            Tail = bank.Settings.IncludeEvidence ? Tail(cell, averaging.Band) : [],
        };

        CandidateCapital Describe(SeverityCandidate candidate) => new(
            candidate.Family,
            candidate.Threshold,
            candidate.Exceedances,
            candidate.Weight,
            bank.Settings.IncludeSensitivity ? bank.ValueAtRisk(index, cell.ModelWith(candidate.Model)) : null);
    }

    private PriorSensitivity? ByPrior(Func<FullTotals, double> figure) =>
        lighter is null || heavier is null ? null : new(figure(lighter), figure(heavier));

    private TailPoint[] Tail(FittedCell cell, SeverityBand band)
    {
        double deciding = (1 - bank.Settings.Level) / Math.Max(cell.Frequency.Fit.Model.Mean, 1);
        IEnumerable<double> decades = Enumerable.Range(1, (int)Math.Ceiling(-Math.Log10(deciding))).Select(k => Math.Pow(10, -k));
        return
        [
            .. from probability in decades.Prepend(0.5)
               let lower = band.Lower.InverseSurvival(probability)
               let upper = band.Upper.InverseSurvival(probability)
               let interval = new ConfidenceInterval(lower, upper, band.Confidence)
               select new TailPoint(probability, cell.Severity.Fit.Model.InverseSurvival(probability), interval),
        ];
    }
}
