using System.Buffers;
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
    private const double Tolerance = 3e-3;
    private const double YearsBeyondValueAtRisk = 100;
    private const int FewestYears = 10_000;
    private const int MostPositions = 20_000_000;

    private readonly CapitalModel settings;

    // For each cell, where each kept year lies in its quantile table; null without a copula.
    private readonly float[][]? positions;

    public QuickTotals(CapitalModel settings, JointYears? years)
    {
        this.settings = settings;
        if (years is null) return;
        double wanted = Math.Max(FewestYears, YearsBeyondValueAtRisk / (1 - settings.Level));
        positions = years.FirstPositions((int)Math.Min(Math.Min(settings.CopulaYears, MostPositions / years.Cells), wanted));
    }

    public BankFigures Of(CellModel[] cells)
    {
        CompoundModel[] gross = [.. cells.Select(cell => cell.Gross)];
        QuantileTable[]? tables = positions is null ? null : [.. gross.Select(Table)];
        double[] alone = [.. gross.Select((cell, i) => tables?[i].ValueAtRisk ?? Independent([cell]))];
        double[] totals = [alone.Sum(), cells.Length == 1 ? alone[0] : Independent(gross), tables is null ? alone.Sum() : Joined(tables)];
        double grossTotal = totals[(int)settings.Basis];
        if (!cells.Any(cell => cell.IsInsured)) return new(alone, totals, grossTotal);

        double netTotal = settings.Basis switch
        {
            TotalBasis.Independent => Independent([.. cells.Select(cell => cell.Net)]),
            TotalBasis.Copula when tables is not null => Joined([.. cells.Select((cell, i) => cell.IsInsured ? Table(cell.Net) : tables[i])]),
            _ => cells.Select((cell, i) => cell.IsInsured ? Independent([cell.Net]) : alone[i]).Sum(),
        };
        return new(alone, totals, new InsuranceRelief { GrossValueAtRisk = grossTotal, NetValueAtRisk = netTotal }.Capital);
    }

    private QuantileTable Table(CompoundModel cell) => new(cell, settings.Level, Tolerance, settings.Execution.CancellationToken);

    private double Independent(CompoundModel[] cells) => LatticeSearch.ValueAtRisk(cells, settings, Tolerance);

    private double Joined(QuantileTable[] tables)
    {
        int count = positions![0].Length;
        double[] rented = ArrayPool<double>.Shared.Rent(count);
        Span<double> totals = rented.AsSpan(0, count);
        totals.Clear();
        for (int cell = 0; cell < tables.Length; cell++) tables[cell].AddTo(totals, positions[cell]);
        double valueAtRisk = Ranked.Largest(totals, count - OrderStatistic.Rank(count, settings.Level) + 1)[^1];
        ArrayPool<double>.Shared.Return(rented);
        return valueAtRisk;
    }
}
