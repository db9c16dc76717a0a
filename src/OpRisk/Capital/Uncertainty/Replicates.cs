using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>The VaR of each cell, the VaR of each total in the order of <see cref="TotalBasis"/>, and the capital.</summary>
internal sealed record ReplicateFigures(double[] Cells, double[] Totals, double Capital)
{
    private static readonly TotalBasis[] Bases = Enum.GetValues<TotalBasis>();

    public static ReplicateFigures Of(BankTotals totals) => new(
        [.. totals.Cells.Select((_, cell) => totals.ValueAtRisk(cell))],
        Array.ConvertAll(Bases, totals.ValueAtRisk),
        totals.Capital);

    public double Total(TotalBasis basis) => Totals[(int)basis];
}

/// <summary>
/// Draws of every cell's model from the doubt about its fit, each totalled as the bank was. The copula is held, and so are its
/// simulated years.
/// </summary>
internal sealed class Replicates
{
    private readonly double confidence;
    private readonly ReplicateFigures[] drawn;

    public Replicates(FittedBank bank, Execution execution)
    {
        confidence = bank.Settings.Confidence;

        // A bank that is bootstrapped whole takes no draft, since pipelines pin its intervals.
        bool isDraft = bank.Cells.Any(cell => cell.IntervalMethod == IntervalMethod.Posterior);
        var years = new ReplicateYears(bank.Totals, isDraft ? LatticePrecision.Draft : LatticePrecision.Bootstrap);
        Original = ReplicateFigures.Of(ReplicateTotals.Of(years, [.. bank.Cells.Select(cell => cell.Model)]));
        drawn = new ReplicateFigures[bank.Settings.Replicates];
        ChunkedLoop.For(drawn.Length, execution, () => new RandomStream(0, 0), (replicate, random) =>
        {
            CellModel[] cells = bank.Fits.DrawReplicate(bank.Settings.Seed, replicate, random, execution.CancellationToken);
            drawn[replicate] = ReplicateFigures.Of(ReplicateTotals.Of(years, cells));
        });
    }

    /// <summary>The fitted bank, totalled as roughly as the replicates.</summary>
    public ReplicateFigures Original { get; }

    /// <summary>The probability beyond each end of an interval.</summary>
    public double Tail => (1 - confidence) / 2;

    /// <param name="figure">The figure.</param>
    /// <param name="estimate">Its value at full precision.</param>
    /// <param name="bias">A factor by which the replicates are known to be too high.</param>
    public ConfidenceInterval Percentiles(Func<ReplicateFigures, double> figure, double estimate, double bias = 1)
    {
        // The first ratio cancels the error that the coarser lattice and the kept years share with every replicate.
        double factor = estimate / figure(Original) / bias;
        if (!double.IsNormal(factor)) factor = 1;
        return Containing(estimate, factor * Quantile(figure, Tail), factor * Quantile(figure, 1 - Tail));
    }

    public ConfidenceInterval Containing(double estimate, double lower, double upper) =>
        new(Math.Min(estimate, lower), Math.Max(estimate, upper), confidence);

    public double Quantile(Func<ReplicateFigures, double> figure, double probability)
    {
        int rank = Math.Clamp((int)Math.Round((drawn.Length + 1) * probability), 1, drawn.Length);
        return drawn.Select(figure).Order().ElementAt(rank - 1);
    }
}
