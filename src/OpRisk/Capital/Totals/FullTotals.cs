using OpRisk.Copulas;
using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>Each cell's Euler share of a total's VaR and, where that is finite, of its expected shortfall.</summary>
/// <remarks>Only importance sampling gives the standard errors of the shares of VaR.</remarks>
internal sealed record Allocation(double[] ValueAtRisk, double[]? Shortfall, double[]? StandardErrors = null);

/// <summary>Totals as whole distributions, at the model's own precision. Each is worked out when first asked for.</summary>
internal sealed class FullTotals : BankTotals
{
    private readonly ComonotonicAnnualLoss comonotonic;
    private readonly Lazy<AnnualLoss> independent;
    private readonly Lazy<JointAnnualLoss> joined;
    private readonly Lazy<QuantileTable[]> tables;
    private readonly Lazy<WeightedYears> yearsOfBasis;
    private readonly Lazy<CellClaims?[]> claims;
    private double[]? sharesOfCapital;
    private FullTotals? earlierFit;

    private FullTotals(
        CapitalModel settings,
        CellModel[] models,
        InsuranceProgramme programme,
        AnnualLoss[] alone,
        JointYears? years,
        Execution simulation)
        : base(settings, models, programme)
    {
        Alone = alone;
        Years = years;
        comonotonic = new(alone);
        independent = new(() => CellLoss.Sum(Cells, settings));
        joined = new(() => Simulate(years!, simulation));
        tables = new(() => joined.IsValueCreated
            ? joined.Value.Tables
            : ChunkedLoop.Map(Cells.Length, Unreported, i => Cells[i].Quantiles(settings, LatticePrecision.Simulation)));
        yearsOfBasis = new(() => EffectiveBasis(settings.Basis) == TotalBasis.Copula
            ? joined.Value.Thinned()
            : WeightedYears.Stratified(Tables, areIndependent: settings.Basis == TotalBasis.Independent, settings));
        claims = new(() => ChunkedLoop.Map(Cells.Length, Unreported, i => programme.ClaimsOf(i, Cells[i])));
    }

    /// <summary>Each cell's own distribution.</summary>
    public AnnualLoss[] Alone { get; }

    /// <summary>The copula's simulated years; null without a copula.</summary>
    public JointYears? Years { get; }

    /// <summary>Each cell's quantile function, for simulated years.</summary>
    public QuantileTable[] Tables => tables.Value;

    /// <summary>Years in which the cells depend on each other as the basis of the capital has it.</summary>
    public WeightedYears YearsOfBasis => yearsOfBasis.Value;

    /// <summary>What each cell claims under the policies.</summary>
    public CellClaims?[] Claims => claims.Value;

    protected override bool HasCopula => Years is not null;

    private long CopulaSeed => RandomStream.DeriveSeed(Settings.Seed, Seeds.Copula);

    private Execution Unreported => Settings.Execution with { Progress = null };

    public static FullTotals Of(
        CapitalModel settings, CellModel[] models, InsuranceProgramme programme, IMultivariateCopula? copula, int[] coordinates)
    {
        Execution execution = settings.Execution with { Progress = null };
        return Unjoined(settings, models, programme, execution).JoinedBy(copula, coordinates, execution);
    }

    /// <summary>Aggregates and measures each cell on its own.</summary>
    public static FullTotals Unjoined(
        CapitalModel settings, CellModel[] models, InsuranceProgramme programme, Execution execution)
    {
        AnnualLoss[] alone = CellLoss.Aggregate([.. models.Select(model => model.Gross)], settings, _ => null, execution);
        return new(settings, models, programme, alone, null, execution);
    }

    /// <param name="copula">The copula; null for none.</param>
    /// <param name="coordinates">Each cell's coordinate in it; −1 for a cell that is independent of the others.</param>
    /// <param name="execution">For the simulation.</param>
    public FullTotals JoinedBy(IMultivariateCopula? copula, int[] coordinates, Execution execution)
    {
        bool canSimulate = Alone.All(cell => double.IsFinite(cell.ValueAtRisk(Settings.Level)));
        JointYears? years = copula is not null && canSimulate ? new(copula, coordinates, CopulaSeed) : null;
        return new(Settings, Models, Programme, Alone, years, execution);
    }

    public override FullTotals With(CellModel[] others)
    {
        CellLoss[] cells = [.. others.Select(model => model.Gross)];
        AnnualLoss[] alone = CellLoss.Aggregate(cells, Settings, i => cells[i] == Cells[i] ? Alone[i] : null, Unreported);
        return new(Settings, others, Programme, alone, Years, Unreported) { earlierFit = earlierFit };
    }

    /// <summary>These totals with the policies' simulation taken over from another fit of the same bank.</summary>
    public FullTotals ClaimingAs(FullTotals fitted) =>
        new(Settings, Models, Programme, Alone, Years, Unreported) { earlierFit = fitted };

    public AnnualLoss Total(TotalBasis basis) => EffectiveBasis(basis) switch
    {
        TotalBasis.Independent => independent.Value,
        TotalBasis.Copula => joined.Value,
        _ => comonotonic,
    };

    public RiskMeasures Risk(TotalBasis basis) => Total(basis).Measure(Settings.Level);

    public RiskMeasures Risk(int cell) => Alone[cell].Measure(Settings.Level);

    /// <summary>A cell's figures net of insurance; null if it has none.</summary>
    public RiskMeasures? NetRisk(int cell) => Models[cell].IsInsured ? ((FullTotals)Net!).Risk(cell) : null;

    public override double ValueAtRisk(int cell) => Risk(cell).ValueAtRisk;

    public Allocation Allocate(TotalBasis basis)
    {
        basis = EffectiveBasis(basis);
        if (basis == TotalBasis.Copula) return joined.Value.Allocate(Settings.Level);
        if (basis == TotalBasis.Independent && double.IsFinite(ValueAtRisk(basis))) return AllocateIndependent();
        RiskMeasures[] alone = [.. Alone.Select((_, cell) => Risk(cell))];
        bool hasShortfall = double.IsFinite(Risk(basis).ExpectedShortfall);
        double[]? shortfall = hasShortfall ? [.. alone.Select(risk => risk.ExpectedShortfall)] : null;
        return new([.. alone.Select(risk => risk.ValueAtRisk)], shortfall);
    }

    /// <summary>Each cell's share of the total on the chosen basis, before insurance.</summary>
    public double[] GrossShares => field ??= Allocate(Settings.Basis).ValueAtRisk;

    /// <summary>Each cell's share of the capital. Relief that is capped is shared in proportion to the full relief.</summary>
    public double[] AllocateCapital() => sharesOfCapital ??= LessRelief();

    protected override double IndependentValueAtRisk() => Risk(TotalBasis.Independent).ValueAtRisk;

    protected override double JoinedValueAtRisk() => Risk(TotalBasis.Copula).ValueAtRisk;

    protected override InsuredYears Insure() => earlierFit is null
        ? Insure(YearsOfBasis, Tables, Claims)
        : Insure(earlierFit.YearsOfBasis, Tables, earlierFit.Claims.Select((each, i) => each?.For(Cells[i].Model)));

    /// <summary>Insurance cannot add to the loss, so numerical error must not make it seem to in a reported figure.</summary>
    protected override InsuranceRelief Between(double gross, double net) => base.Between(gross, Math.Min(net, gross));

    private double[] LessRelief()
    {
        double[] gross = GrossShares;
        if (Relief is not { } relief || !(relief.NetValueAtRisk < relief.GrossValueAtRisk)) return gross;
        double recognised = (relief.GrossValueAtRisk - relief.Capital) / (relief.GrossValueAtRisk - relief.NetValueAtRisk);
        if (!double.IsFinite(recognised)) return gross;
        double[] net = Net is FullTotals own ? own.Allocate(Settings.Basis).ValueAtRisk : gross;
        net = AfterOwnInsurance.Insured?.LessRelief(net) ?? net;
        return [.. gross.Zip(net, (before, after) => before - (recognised * (before - after)))];
    }

    /// <summary>The FFT has no shares, so those of simulated independent years are scaled to its VaR.</summary>
    private Allocation AllocateIndependent()
    {
        var years = new JointYears(null, [.. Cells.Select(_ => -1)], CopulaSeed);
        double[] shares = Simulate(years, Unreported).Allocate(Settings.Level).ValueAtRisk;
        if (shares.Sum() == 0) shares = [.. Cells.Select(cell => cell.Model.Frequency.Mean)];
        double scale = shares.Sum() > 0 ? ValueAtRisk(TotalBasis.Independent) / shares.Sum() : 0;
        return new([.. shares.Select(share => scale * share)], null);
    }

    private JointAnnualLoss Simulate(JointYears years, Execution execution) =>
        JointAnnualLoss.Simulate(Cells, years, Settings with { Execution = execution });
}
