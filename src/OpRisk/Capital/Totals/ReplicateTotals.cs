using OpRisk.Capital.Lattice;
using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>
/// The totals of one replicate: VaR alone, on coarse lattices and on a few of the simulated years. One thread uses it at a time.
/// </summary>
internal sealed class ReplicateTotals : BankTotals
{
    private const double GuessMargin = 1.1;

    private readonly ReplicateYears years;
    private readonly double?[] alone;

    // Each cell's table, once it is known, if policies will need it again.
    private readonly QuantileTable?[]? kept;

    // The copula total, once it is known.
    private double? joined;

    private ReplicateTotals(ReplicateYears years, CellModel[] models, double?[] alone)
        : base(years.Settings, models, years.Fitted.Programme)
    {
        (this.years, this.alone) = (years, alone);
        kept = Programme.Policies.Count > 0 ? new QuantileTable?[models.Length] : null;
    }

    protected override bool HasCopula => years.Positions is not null;

    /// <summary>Starts with the copula total, which gives the cells' own VaRs and the size of the independent one.</summary>
    public static ReplicateTotals Of(ReplicateYears years, CellModel[] models)
    {
        var totals = new ReplicateTotals(years, models, new double?[models.Length]);
        totals.joined = totals.ValueAtRisk(TotalBasis.Copula);
        return totals;
    }

    public override double ValueAtRisk(int cell) => alone[cell] ??= Cells[cell].ValueAtRisk(Settings, years.Precision);

    public override BankTotals With(CellModel[] others) =>
        new ReplicateTotals(years, others, [.. others.Select((other, i) => other.Gross == Cells[i] ? alone[i] : null)]);

    protected override double IndependentValueAtRisk()
    {
        double? near = years.Precision.IsDraft && joined is { } total
            ? GuessMargin * Math.Max(alone.Max() ?? 0, years.IndependentShare * total)
            : null;
        return CellLoss.ValueAtRisk(Cells, Settings, years.Precision, near);
    }

    protected override double JoinedValueAtRisk() => joined ??= Join(years.Positions!);

    protected override InsuredYears Insure() => Insure(
        years.ForPolicies,
        [.. Cells.Select((cell, i) => kept![i] ??= cell.Quantiles(Settings, years.Precision))],
        years.Fitted.Claims.Select((claims, i) => claims?.For(Cells[i].Model)));

    /// <summary>Each cell's table is used while it is still in the cache.</summary>
    private double Join(float[][] positions)
    {
        using var totals = new Scratch(positions[0].Length);
        totals.Span.Clear();
        QuantileTable? table = null;
        for (int cell = 0; cell < Cells.Length; cell++)
        {
            table = Cells[cell].Quantiles(Settings, years.Precision, spent: kept is null ? table : null);
            kept?[cell] = table;
            table.AddTo(totals.Span, positions[cell]);
            alone[cell] = table.ValueAtRisk;
        }

        return Ranked.Largest(totals.Span, years.RankFromTop)[^1];
    }
}
