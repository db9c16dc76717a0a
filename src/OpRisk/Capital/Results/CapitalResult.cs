namespace OpRisk.Capital;

/// <summary>What <see cref="CapitalModel.Run"/> found. Amounts are in the unit of the events.</summary>
public sealed record CapitalResult
{
    internal CapitalResult() { }

    /// <summary>The settings that gave this result.</summary>
    public required CapitalModel Settings { get; init; }

    /// <summary>The level of every VaR and expected shortfall.</summary>
    public double Level => Settings.Level;

    /// <summary>The window that was used.</summary>
    public required ObservationWindow Window { get; init; }

    /// <summary>The bank's one-year VaR on <see cref="CapitalModel.Basis"/>, less any insurance relief.</summary>
    public required double Capital { get; init; }

    /// <summary>The bootstrap interval for <see cref="Capital"/>; null without replicates.</summary>
    public ConfidenceInterval? CapitalInterval { get; init; }

    /// <summary>
    /// A doubt so grave that it belongs beside the figure wherever that is shown: capital is below a year that happened, or over
    /// 100 times the worst one. Null when there is none. It is also among <see cref="Warnings"/>.
    /// </summary>
    public ModelWarning? CapitalWarning { get; init; }

    /// <summary>The bank's annual loss on <see cref="CapitalModel.Basis"/>, before insurance: any level, with no new fit.</summary>
    public AnnualLoss AnnualLoss => Totals.On(Settings.Basis).AnnualLoss;

    /// <summary>12.5 times the capital.</summary>
    public double RiskWeightedAssets => Basel2.RiskWeight * Capital;

    /// <summary>The cells, in the ordinal order of their names.</summary>
    public required IReadOnlyList<CellCapital> Cells { get; init; }

    /// <summary>The three totals, before insurance.</summary>
    public required CapitalTotals Totals { get; init; }

    /// <summary>The dependence behind the copula total.</summary>
    public required CellDependence Dependence { get; init; }

    /// <summary>The effect of insurance; null when no cell has any.</summary>
    public InsuranceRelief? InsuranceRelief { get; init; }

    /// <summary>The number of events that entered the fits.</summary>
    public int Events => Cells.Sum(cell => cell.Events);

    /// <summary>The number that were left out. With <see cref="Events"/> it adds up to the input's.</summary>
    public int ExcludedEvents => Cells.Sum(cell => cell.ExcludedEvents);

    /// <summary>
    /// The sum of the cells' VaRs when each spliced cell takes the same share of its losses as its tail, where it can.
    /// </summary>
    public IReadOnlyList<TailShareCapital> ByTailShare { get; init; } = [];

    /// <summary>The sum of the cells' VaRs without the bank's largest one, two and three losses.</summary>
    public IReadOnlyList<CapitalWithoutLoss> WithoutLargestLosses { get; init; } = [];

    /// <summary>
    /// Every reason to doubt the capital, the cells' own included. Each fit in the evidence keeps its own warnings.
    /// </summary>
    public IReadOnlyList<ModelWarning> Warnings { get; init; } = [];

    /// <summary>The cell of exactly this name.</summary>
    /// <exception cref="ArgumentException">There is none.</exception>
    public CellCapital Cell(string name) =>
        Cells.FirstOrDefault(cell => cell.Name == name)
            ?? throw new ArgumentException($"The result has no cell named '{name}'.", nameof(name));
}
