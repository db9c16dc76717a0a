namespace OpRisk.Capital;

/// <summary>
/// The totals of a fitted bank with some cells changed: VaR alone, on the fitted bank's basis and its weighted years. What is
/// known of an unchanged cell is not worked out again.
/// </summary>
internal sealed class VariantTotals(FullTotals fitted, CellModel[] models, VariantTotals? parent = null)
    : BankTotals(fitted.Settings, models, fitted.Programme)
{
    private readonly double?[] alone = [.. models.Select((model, i) => parent?.Cells[i] == model.Gross ? parent.alone[i] : null)];
    private double? independent;
    private double? joined;

    protected override bool HasCopula => fitted.Years is not null;

    private QuantileTable[] Tables => field ??=
    [
        .. Cells.Select((cell, i) =>
            cell == fitted.Cells[i] ? fitted.Tables[i] : cell.Quantiles(Settings, LatticePrecision.Simulation)),
    ];

    public override double ValueAtRisk(int cell) =>
        alone[cell] ??= Cells[cell].ValueAtRisk(Settings, LatticePrecision.Sensitivity);

    public override BankTotals With(CellModel[] others) => new VariantTotals(fitted, others, this);

    protected override double IndependentValueAtRisk() =>
        independent ??= CellLoss.ValueAtRisk(Cells, Settings, LatticePrecision.Sensitivity);

    protected override double JoinedValueAtRisk() =>
        joined ??= new RankedYears(fitted.YearsOfBasis, Tables).Exceeded(1 - Settings.Level);

    protected override InsuredYears Insure() => Insure(
        fitted.YearsOfBasis,
        Tables,
        Cells.Select((cell, i) => cell == fitted.Cells[i] ? fitted.Claims[i] : Programme.ClaimsOf(i, cell)));
}
