using System.Buffers;
using OpRisk.Capital.Lattice;
using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>
/// Parametric bootstrap of the whole procedure: each replicate draws counts and losses from every cell's fit, chooses the
/// threshold and fits again, and totals the cells. The copula is held, and so are its simulated years.
/// </summary>
internal sealed class CapitalBootstrap
{
    // Estimation error is tens of percent, so a coarse lattice and fewer years lose nothing.
    private const double Tolerance = 3e-3;
    private const double TailYears = 100;
    private const int MostPlaces = 20_000_000;

    private readonly CapitalModel model;
    private readonly float[][]? places;
    private readonly Figures original;
    private readonly Figures[] replicates;

    public CapitalBootstrap(CapitalModel model, FittedCell[] cells, JointYears? years, Execution execution)
    {
        this.model = model;
        places = years is null ? null : KeptYears(years);
        original = Evaluate(cells);
        long[] seeds = [.. cells.Select(cell => RandomStream.DeriveSeed(model.Seed, Seeds.OfCell(cell.Cell.Name)))];
        replicates = new Figures[model.Replicates];
        ChunkedLoop.For(model.Replicates, execution, () => new RandomStream(0, 0), (replicate, random) => replicates[replicate] = Evaluate(
        [
            .. cells.Select((cell, i) =>
            {
                execution.CancellationToken.ThrowIfCancellationRequested();
                random.Restart(seeds[i], replicate);
                return cell.Resample(random);
            }),
        ]));
    }

    /// <summary>The probability beyond each end of an interval.</summary>
    private double Tail => (1 - model.Confidence) / 2;

    public ConfidenceInterval OfCell(int cell, double estimate) => Interval(figures => figures.Cells[cell], estimate, drift: 1);

    /// <summary>
    /// A cell's errors are skewed upwards, so a total of many cells is usually too high, and its replicates higher still by the
    /// same factor. That drift is what the total's median shows beyond the cells' own medians; for one cell it is 1.
    /// </summary>
    public ConfidenceInterval OfTotal(TotalBasis basis, double estimate, ConfidenceInterval[] cells)
    {
        double cellsAlone =
            original.Cells.Select((_, i) => Quantile(figures => figures.Cells[i], 0.5)).Sum() / original.Cells.Sum();
        ConfidenceInterval interval = Interval(Total, estimate, Quantile(Total, 0.5) / Total(original) / cellsAlone);

        // The drift must not take away what the steady cells are sure of. So the interval starts no lower than with every cell at
        // its own lower end, and ends no lower than with any one of them at its upper end.
        double lowerEnds = cells.Sum(cell => cell.Lower), widest = cells.Max(cell => cell.Upper - cell.Lower);
        double shareOfSum = Quantile(figures => Total(figures) / figures.Cells.Sum(), Tail) * (estimate / Total(original));
        if (double.IsFinite(shareOfSum * widest))
            interval = AtLeast(interval, shareOfSum * lowerEnds, shareOfSum * (lowerEnds + widest), estimate);

        // A total's VaR is never below a cell's.
        return AtLeast(interval, cells.Max(cell => cell.Lower), cells.Max(cell => cell.Upper), estimate);

        double Total(Figures figures) => figures.Totals[(int)basis];
    }

    /// <summary>
    /// Each end of the gross interval, less the share that insurance takes off the replicates there. It stays above the cells
    /// that have no insurance.
    /// </summary>
    public ConfidenceInterval OfInsuredCapital(double estimate, ConfidenceInterval gross, ConfidenceInterval[] uninsured)
    {
        double lower = gross.Lower * Kept(Tail), upper = gross.Upper * Kept(1 - Tail);
        var net = new ConfidenceInterval(Math.Min(lower, estimate), Math.Max(upper, estimate), model.Confidence);
        return uninsured.Aggregate(net, (interval, cell) => AtLeast(interval, cell.Lower, cell.Upper, estimate));

        double Kept(double probability)
        {
            double share = Quantile(figures => figures.Capital, probability)
                / Quantile(figures => figures.Totals[(int)model.Basis], probability);
            return share < 1 ? share : 1;
        }
    }

    private static ConfidenceInterval AtLeast(ConfidenceInterval interval, double lower, double upper, double estimate) =>
        new(Math.Max(interval.Lower, Math.Min(lower, estimate)), Math.Max(interval.Upper, upper), interval.Confidence);

    /// <summary>
    /// The percentile interval, with the drift taken out twice: from the replicates to the estimate, and from there to the truth.
    /// </summary>
    private ConfidenceInterval Interval(Func<Figures, double> figure, double estimate, double drift)
    {
        // The first ratio cancels the error that the coarser lattice and the kept years share with every replicate.
        double factor = estimate / figure(original) / (drift * drift);
        if (!double.IsNormal(factor)) factor = 1;
        return new(
            Math.Min(estimate, factor * Quantile(figure, Tail)),
            Math.Max(estimate, factor * Quantile(figure, 1 - Tail)),
            model.Confidence);
    }

    private double Quantile(Func<Figures, double> figure, double probability) =>
        replicates.Select(figure).Order().ElementAt(
            Math.Clamp((int)Math.Round((replicates.Length + 1) * probability), 1, replicates.Length) - 1);

    private float[][] KeptYears(JointYears years)
    {
        int count = (int)Math.Min(
            Math.Min(model.CopulaYears, MostPlaces / years.Cells), Math.Max(10_000, TailYears / (1 - model.Level)));
        float[][] kept = [.. Enumerable.Range(0, years.Cells).Select(_ => new float[count])];
        JointYears.Block block = years.NewBlock();
        for (int year = 0; year < count; year++)
        {
            if (year % JointYears.BlockSize == 0) block.Draw(year / JointYears.BlockSize);
            for (int cell = 0; cell < kept.Length; cell++)
                kept[cell][year] = (float)block.Place(year % JointYears.BlockSize, cell);
        }

        return kept;
    }

    private Figures Evaluate(FittedCell[] cells)
    {
        CompoundModel[] gross = [.. cells.Select(cell => cell.Gross)], net = [.. cells.Select(cell => cell.Net)];
        QuantileTable[]? tables = places is null ? null : [.. gross.Select(Table)];
        double[] alone = [.. gross.Select((cell, i) => tables?[i].ValueAtRisk ?? Independent([cell]))];
        double[] totals =
            [alone.Sum(), cells.Length == 1 ? alone[0] : Independent(gross), tables is null ? alone.Sum() : Joined(tables)];
        if (net.SequenceEqual(gross)) return new(alone, totals, totals[(int)model.Basis]);

        double netTotal = model.Basis switch
        {
            TotalBasis.Independent => Independent(net),
            TotalBasis.Copula when tables is not null =>
                Joined([.. net.Select((cell, i) => cell == gross[i] ? tables[i] : Table(cell))]),
            _ => net.Select((cell, i) => cell == gross[i] ? alone[i] : Independent([cell])).Sum(),
        };
        return new(
            alone,
            totals,
            new InsuranceRelief { GrossValueAtRisk = totals[(int)model.Basis], NetValueAtRisk = netTotal }.Capital);
    }

    private QuantileTable Table(CompoundModel cell) => new(cell, model.Level, Tolerance, model.Execution.CancellationToken);

    private double Independent(CompoundModel[] cells) =>
        new LatticeSearch(cells, TiltedTransform.Method, model.Execution.CancellationToken)
            .Quantile(1 - model.Level, Tolerance).Value;

    private double Joined(QuantileTable[] tables)
    {
        int count = places![0].Length;
        double[] rented = ArrayPool<double>.Shared.Rent(count);
        Span<double> totals = rented.AsSpan(0, count);
        totals.Clear();
        for (int cell = 0; cell < tables.Length; cell++) tables[cell].AddTo(totals, places[cell]);
        double valueAtRisk = Ranked.Largest(totals, count - OrderStatistic.Rank(count, model.Level) + 1)[^1];
        ArrayPool<double>.Shared.Return(rented);
        return valueAtRisk;
    }

    /// <summary>The VaR of each cell, the VaR of each total in the order of <see cref="TotalBasis"/>, and the capital.</summary>
    private sealed record Figures(double[] Cells, double[] Totals, double Capital);
}
