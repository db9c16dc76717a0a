namespace OpRisk.Capital;

/// <summary>
/// A bank's screened events, its cells' fits and their dependence. It can total itself at any level, before and after
/// insurance. The run, the intervals, the sensitivities and the what-ifs all go through it.
/// </summary>
internal sealed class FittedBank
{
    private readonly Lazy<(BankTotals Totals, double Capital)> unvaried;
    private readonly Lazy<FullTotals> forecast;

    /// <param name="settings">The model that is run.</param>
    /// <param name="data">The events.</param>
    /// <param name="dependence">An earlier choice for the same events, to be held; null to make one.</param>
    /// <param name="execution">This stage's share of the run.</param>
    public FittedBank(CapitalModel settings, LossData data, DependenceChoice? dependence, Execution execution)
    {
        Settings = settings.Copula is { } copula
            ? settings with { CopulaCells = DependenceChoice.CellsOf(copula, settings.CopulaCells, data.Cells) }
            : settings;
        Data = data;
        var programme = InsuranceProgramme.Checked(Settings, data.Cells);
        Fits = new(data, execution.Stage(0, 0.15));
        CellModel[] models = [.. Cells.Select(cell => cell.Model)];
        var alone = FullTotals.Unjoined(Settings, models, programme, execution.Stage(0.15, 0.45));
        Dependence = dependence ?? DependenceChoice.For(Settings, data, alone, execution.Stage(0.45, 0.55));
        Totals = alone.JoinedBy(Dependence.Summary.Copula, Dependence.Coordinates, execution.Stage(0.55, 1));
        unvaried = new(() =>
        {
            var totals = new VariantTotals(Totals, models);
            return (totals, totals.Capital);
        });
        forecast = new(() => Under(Fits.Predictive(Settings.Seed, Settings.Execution with { Progress = null })));
    }

    public CapitalModel Settings { get; }

    public LossData Data { get; }

    public FittedCells Fits { get; }

    public FittedCell[] Cells => Fits.All;

    public DependenceChoice Dependence { get; }

    public FullTotals Totals { get; }

    /// <summary>Next year's totals, with the doubt about the fits integrated out. They are worked out on first use.</summary>
    public FullTotals Forecast => forecast.Value;

    /// <summary>
    /// The total in which cells are joined as they are believed to be: by the copula, unless set as independent.
    /// </summary>
    public TotalBasis JointBasis => Settings.Basis == TotalBasis.Independent ? TotalBasis.Independent : TotalBasis.Copula;

    /// <summary>The bank under other models of its cells, with the same copula and simulated years.</summary>
    public FullTotals Under(CellModel[] cells) => FullTotals.Of(
        Settings with { Aggregator = Settings.Fft with { Tolerance = LatticePrecision.Sensitivity.Tolerance } },
        cells,
        Totals.Programme,
        Dependence.Summary.Copula,
        Dependence.Coordinates).ClaimingAs(Totals);

    /// <summary>The capital under other models of some cells. It is quick, for questions that are asked many times.</summary>
    public double CapitalUnder(CellModel[] cells)
    {
        if (cells.SequenceEqual(Cells.Select(cell => cell.Model))) return Totals.Capital;

        // The ratio cancels any difference of method.
        double factor = Totals.Capital / unvaried.Value.Capital;
        return (double.IsNormal(factor) ? factor : 1) * unvaried.Value.Totals.With(cells).Capital;
    }

    public bool IsInsured(int cell) => Cells[cell].Model.IsInsured || Totals.Programme.Covers(cell);

    /// <summary>One cell's VaR under another model.</summary>
    public double ValueAtRisk(int cell, CellModel model) => model == Cells[cell].Model
        ? Totals.ValueAtRisk(cell)
        : model.Gross.ValueAtRisk(Settings, LatticePrecision.Sensitivity);
}
