namespace OpRisk.Capital;

/// <summary>
/// A bank's screened events, its cells' fits and their dependence. It can total itself at any level, before and after
/// insurance. The run, the intervals, the sensitivities and the what-ifs all go through it.
/// </summary>
internal sealed class FittedBank
{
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
        Fits = new(data, execution.Stage(0, 0.15));
        CellModel[] models = [.. Cells.Select(cell => cell.Model)];
        var alone = Portfolio.Unjoined(Settings, [.. models.Select(model => model.Gross)], execution.Stage(0.15, 0.45));
        Dependence = dependence ?? DependenceChoice.For(Settings, data, alone, execution.Stage(0.45, 0.55));
        Portfolio joined = alone.JoinedBy(Dependence.Summary.Copula, Dependence.Coordinates, execution.Stage(0.55, 1));
        Model = new(Settings.Basis, models, joined);
    }

    public CapitalModel Settings { get; }

    public LossData Data { get; }

    public FittedCells Fits { get; }

    public FittedCell[] Cells => Fits.All;

    public DependenceChoice Dependence { get; }

    public BankModel Model { get; }

    public Portfolio Gross => Model.Gross;

    /// <summary>The bank under other models of its cells, with the same copula and simulated years.</summary>
    public BankModel Under(CellModel[] cells) => BankModel.Of(
        Settings with { Aggregator = Settings.Fft with { Tolerance = BankModel.SensitivityTolerance } },
        cells,
        Dependence.Summary.Copula,
        Dependence.Coordinates);

    /// <summary>One cell's VaR under another model.</summary>
    public double ValueAtRisk(int cell, CellModel model) => model == Cells[cell].Model
        ? Gross.RiskOf(cell).ValueAtRisk
        : Lattice.LatticeSearch.ValueAtRisk([model.Gross], Settings, BankModel.SensitivityTolerance);
}
