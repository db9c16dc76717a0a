namespace OpRisk.Capital;

/// <summary>
/// A bank's screened events, its cells' fits and their dependence. It can total itself at any level, before and after
/// insurance. The run, the intervals and the sensitivities all go through it.
/// </summary>
internal sealed class FittedBank
{
    private FittedBank(CapitalModel settings, LossData data, Execution execution)
    {
        Settings = settings;
        Data = data;
        Fits = new(data, execution.Stage(0, 0.15));
        var alone = Portfolio.Unjoined(settings, [.. Cells.Select(cell => cell.Model.Gross)], execution.Stage(0.15, 0.45));
        Dependence = DependenceChoice.For(settings, data, alone, execution.Stage(0.45, 0.55));
        Gross = alone.JoinedBy(Dependence.Summary.Copula, Dependence.Coordinates, execution.Stage(0.55, 1));
        Net = Cells.Any(cell => cell.Model.IsInsured) ? Gross.With([.. Cells.Select(cell => cell.Model.Net)]) : null;
    }

    public CapitalModel Settings { get; }

    public LossData Data { get; }

    public FittedCells Fits { get; }

    public FittedCell[] Cells => Fits.All;

    public DependenceChoice Dependence { get; }

    public Portfolio Gross { get; }

    /// <summary>The cells net of insurance; null when none has any.</summary>
    public Portfolio? Net { get; }

    public static FittedBank Fit(CapitalModel settings, LossData data, Execution execution)
    {
        CapitalModel bound = settings.Copula is { } copula
            ? settings with { CopulaCells = DependenceChoice.CellsOf(copula, settings.CopulaCells, data.Cells) }
            : settings;
        return new(bound, data, execution);
    }

    /// <summary>What insurance takes off the total on the chosen basis; null without insurance.</summary>
    public InsuranceRelief? Relief() =>
        Net is null ? null : InsuranceRelief.Between(Gross.ValueAtRisk(Settings.Basis), Net.ValueAtRisk(Settings.Basis));
}
