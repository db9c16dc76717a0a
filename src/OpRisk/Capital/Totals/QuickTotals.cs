using OpRisk.Capital.Lattice;
using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>The VaR of each cell, the VaR of each total in the order of <see cref="TotalBasis"/>, and the capital.</summary>
internal sealed record BankFigures(double[] Cells, double[] Totals, double Capital)
{
    public double Total(TotalBasis basis) => Totals[(int)basis];
}

/// <summary>
/// Totals other models of a bank's cells, on coarse lattices and on the first of its simulated years. Estimation error is tens
/// of percent, so a replicate loses nothing by that.
/// </summary>
internal sealed class QuickTotals
{
    private const double BootstrapTolerance = 3e-3;
    private const double YearsBeyondValueAtRisk = 100;
    private const int FewestYears = 10_000;
    private const int MostPositions = 20_000_000;
    private const double GuessMargin = 1.1;

    private readonly CapitalModel settings;
    private readonly bool isRough;

    // The independent total over the copula's, as fitted. It is much the same under other models, so it sizes their lattices.
    private readonly double independentShare;

    // For each cell, where each kept year lies in its quantile table; null without a copula.
    private readonly float[][]? positions;

    // How many of the kept years reach VaR.
    private readonly int rankFromTop;

    /// <param name="settings">The model that was run.</param>
    /// <param name="fitted">The fitted bank.</param>
    /// <param name="isRough">
    /// Whether to take rough tables and only the bad years, which is ten times as fast and within a percent or two. A bank
    /// that is bootstrapped whole does not, since pipelines pin its intervals.
    /// </param>
    public QuickTotals(CapitalModel settings, Portfolio fitted, bool isRough)
    {
        this.settings = settings;
        this.isRough = isRough;
        independentShare = fitted.ValueAtRisk(TotalBasis.Independent) / fitted.ValueAtRisk(TotalBasis.Copula);
        if (fitted.Years is not { } years) return;
        double wanted = Math.Max(FewestYears, YearsBeyondValueAtRisk / (1 - settings.Level));
        int count = (int)Math.Min(Math.Min(settings.CopulaYears, MostPositions / years.Cells), wanted);
        rankFromTop = count - OrderStatistic.Rank(count, settings.Level) + 1;
        positions = years.FirstPositions(count, settings.Execution with { Progress = null });
        if (isRough) positions = BadYears(positions, [.. fitted.Models.Select(cell => Table(cell, null))]);
    }

    public BankFigures Of(CellModel[] cells)
    {
        CompoundModel[] gross = [.. cells.Select(cell => cell.Gross)];
        (double[] alone, double joined) = Join(gross);
        double guess = GuessMargin * Math.Max(alone.Max(), independentShare * joined);
        double[] totals = [alone.Sum(), cells.Length == 1 ? alone[0] : Independent(gross, guess), joined];
        double grossTotal = totals[(int)settings.Basis];
        if (!cells.Any(cell => cell.IsInsured)) return new(alone, totals, grossTotal);

        CompoundModel[] net = [.. cells.Select(cell => cell.Net)];
        double netTotal = settings.Basis switch
        {
            TotalBasis.Independent => Independent(net),
            TotalBasis.Copula when positions is not null => Join(net).Total,
            _ => cells.Select((cell, i) => cell.IsInsured ? Independent([cell.Net]) : alone[i]).Sum(),
        };
        return new(alone, totals, new InsuranceRelief { GrossValueAtRisk = grossTotal, NetValueAtRisk = netTotal }.Capital);
    }

    private QuantileTable Table(CompoundModel cell, QuantileTable? spent) =>
        isRough ? QuantileTable.Rough(cell, settings, spent) : QuantileTable.Exact(cell, settings, BootstrapTolerance, spent);

    private double Independent(CompoundModel[] cells, double? near = null) => isRough
        ? LatticeSearch.ValueAtRisk(cells, settings, LatticeSearch.RoughTolerance, near)
        : LatticeSearch.ValueAtRisk(cells, settings, BootstrapTolerance);

    /// <summary>
    /// The years that could reach VaR under another model: those among the worst as fitted, and those in which any one cell has
    /// a year nearly as rare as the level.
    /// </summary>
    private float[][] BadYears(float[][] all, QuantileTable[] fitted)
    {
        const int WorstYearsMultiple = 10;
        const double CellTailMultiple = 1.5;
        double[] totals = new double[all[0].Length];
        for (int cell = 0; cell < all.Length; cell++) fitted[cell].AddTo(totals, all[cell]);
        double bad = Ranked.Largest(totals, Math.Min(totals.Length, WorstYearsMultiple * rankFromTop))[^1];
        bool[] isKept = Array.ConvertAll(totals, total => total >= bad);

        double rare = QuantileTable.PositionOf(CellTailMultiple * (1 - settings.Level));
        foreach (float[] cell in all)
        {
            for (int year = 0; year < cell.Length; year++) isKept[year] |= cell[year] >= rare;
        }

        int[] kept = [.. Enumerable.Range(0, totals.Length).Where(year => isKept[year])];
        return Array.ConvertAll(all, cell => Array.ConvertAll(kept, year => cell[year]));
    }

    /// <summary>The cells' own VaRs and the copula total's. Each table is used while it is still in the cache.</summary>
    private (double[] Cells, double Total) Join(CompoundModel[] cells)
    {
        if (positions is null)
        {
            double[] unjoined = [.. cells.Select(cell => Independent([cell]))];
            return (unjoined, unjoined.Sum());
        }

        using var totals = new Scratch(positions[0].Length);
        totals.Span.Clear();
        double[] alone = new double[cells.Length];
        QuantileTable? table = null;
        for (int cell = 0; cell < cells.Length; cell++)
        {
            table = Table(cells[cell], spent: table);
            table.AddTo(totals.Span, positions[cell]);
            alone[cell] = table.ValueAtRisk;
        }

        return (alone, Ranked.Largest(totals.Span, rankFromTop)[^1]);
    }
}
