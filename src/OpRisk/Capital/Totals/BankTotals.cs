namespace OpRisk.Capital;

/// <summary>
/// The one path from some cells' annual losses to their totals and, after insurance, to capital. The kinds differ only in
/// how finely they work.
/// </summary>
internal abstract class BankTotals(CapitalModel settings, CellModel[] models, InsuranceProgramme programme)
{
    public CapitalModel Settings => settings;

    public InsuranceProgramme Programme => programme;

    /// <summary>Each cell's annual loss, before insurance.</summary>
    public CellLoss[] Cells { get; } = [.. models.Select(model => model.Gross)];

    /// <summary>What insurance takes off the total on the chosen basis; null without insurance.</summary>
    public InsuranceRelief? Relief => Net is null && programme.Policies.Count == 0 ? null : Between(
        ValueAtRisk(settings.Basis), AfterOwnInsurance.ValueAtRisk(settings.Basis) - (AfterOwnInsurance.Insured?.Relief ?? 0));

    /// <summary>The totals net of the cells' own insurance. The policies act on these.</summary>
    public BankTotals AfterOwnInsurance => Net ?? this;

    /// <summary>The total on the chosen basis under the policies; null without any, or if it is infinite.</summary>
    public InsuredYears? Insured =>
        field ??= programme.Policies.Count > 0 && double.IsFinite(ValueAtRisk(settings.Basis)) ? Insure() : null;

    public double Capital => Relief?.Capital ?? ValueAtRisk(settings.Basis);

    /// <summary>Null when no cell has insurance of its own.</summary>
    protected BankTotals? Net =>
        field ??= models.Any(model => model.IsInsured) ? With([.. models.Select(model => model.AfterInsurance())]) : null;

    protected CellModel[] Models => models;

    /// <summary>One cell's VaR, on its own.</summary>
    public abstract double ValueAtRisk(int cell);

    public double ValueAtRisk(TotalBasis basis) => EffectiveBasis(basis) switch
    {
        TotalBasis.Independent => IndependentValueAtRisk(),
        TotalBasis.Copula => JoinedValueAtRisk(),
        _ => Cells.Select((_, cell) => ValueAtRisk(cell)).Sum(),
    };

    /// <summary>The same simulated years under other models. An unchanged cell is not worked out again.</summary>
    public abstract BankTotals With(CellModel[] others);

    protected abstract bool HasCopula { get; }

    protected abstract double IndependentValueAtRisk();

    protected abstract double JoinedValueAtRisk();

    protected abstract InsuredYears Insure();

    protected InsuredYears Insure(WeightedYears years, QuantileTable[] tables, IEnumerable<CellClaims?> claims) =>
        new(programme, years, tables, [.. claims], ValueAtRisk(settings.Basis), settings.Level);

    protected virtual InsuranceRelief Between(double gross, double net) =>
        new() { GrossValueAtRisk = gross, NetValueAtRisk = net, Cap = settings.ReliefCap };

    /// <summary>The independent total of one cell is the sum, and so is the copula total without a copula.</summary>
    protected TotalBasis EffectiveBasis(TotalBasis basis) =>
        (basis == TotalBasis.Independent && Cells.Length == 1) || (basis == TotalBasis.Copula && !HasCopula)
            ? TotalBasis.Comonotonic
            : basis;
}
