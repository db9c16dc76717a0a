using OpRisk.Copulas;
using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>Each cell's Euler share of a total's VaR and, where that is finite, of its expected shortfall.</summary>
internal sealed record Allocation(double[] ValueAtRisk, double[]? Shortfall);

/// <summary>
/// The models of some cells and the copula that joins them: all that a total needs. Each total is worked out when it is first
/// asked for, and kept.
/// </summary>
internal sealed class Portfolio
{
    private readonly CapitalModel settings;
    private readonly Lazy<AnnualLoss> comonotonic;
    private readonly Lazy<AnnualLoss> independent;
    private readonly Lazy<AnnualLoss> joined;

    private Portfolio(CapitalModel settings, CompoundModel[] models, AnnualLoss[] cells, JointYears? years, Execution simulation)
    {
        this.settings = settings;
        Models = models;
        Cells = cells;
        Years = years;
        comonotonic = new(() => new ComonotonicAnnualLoss(cells));
        independent = models.Length == 1 ? comonotonic : new(() => Fft(settings).AggregateIndependent(models));
        joined = years is null ? comonotonic : new(() => Simulate(years, simulation));
    }

    public CompoundModel[] Models { get; }

    /// <summary>Each cell's own annual loss.</summary>
    public AnnualLoss[] Cells { get; }

    /// <summary>The copula's simulated years; null when the copula total is the comonotonic one.</summary>
    public JointYears? Years { get; }

    /// <summary>Aggregates and measures each cell on its own.</summary>
    public static Portfolio Unjoined(CapitalModel settings, CompoundModel[] models, Execution execution) =>
        new(settings, models, Aggregate(settings, models, _ => null, execution), null, execution);

    /// <param name="copula">The copula; null for none.</param>
    /// <param name="coordinates">Each cell's coordinate in it; −1 for a cell that is independent of the others.</param>
    /// <param name="execution">For the simulation.</param>
    public Portfolio JoinedBy(IMultivariateCopula? copula, int[] coordinates, Execution execution)
    {
        bool canSimulate = Cells.All(cell => double.IsFinite(cell.ValueAtRisk(settings.Level)));
        JointYears? years = copula is not null && canSimulate ? new(copula, coordinates, CopulaSeed) : null;
        return new(settings, Models, Cells, years, execution);
    }

    /// <summary>The same cells and years under other models. An unchanged model is not worked out again.</summary>
    public Portfolio With(CompoundModel[] models)
    {
        AnnualLoss[] cells = Aggregate(settings, models, i => models[i] == Models[i] ? Cells[i] : null, Unreported);
        return new(settings, models, cells, Years, Unreported);
    }

    public AnnualLoss Total(TotalBasis basis) => basis switch
    {
        TotalBasis.Comonotonic => comonotonic.Value,
        TotalBasis.Independent => independent.Value,
        _ => joined.Value,
    };

    public RiskMeasures Risk(TotalBasis basis) => Total(basis).Measure(settings.Level);

    public double ValueAtRisk(TotalBasis basis) => Risk(basis).ValueAtRisk;

    public RiskMeasures RiskOf(int cell) => Cells[cell].Measure(settings.Level);

    public Allocation Allocate(TotalBasis basis)
    {
        if (Total(basis) is CopulaAnnualLoss simulated) return simulated.Allocate(settings.Level);
        if (Total(basis) != comonotonic.Value && double.IsFinite(ValueAtRisk(basis))) return AllocateIndependent();
        RiskMeasures[] alone = [.. Cells.Select(cell => cell.Measure(settings.Level))];
        bool hasShortfall = double.IsFinite(Risk(basis).ExpectedShortfall);
        double[]? shortfall = hasShortfall ? [.. alone.Select(risk => risk.ExpectedShortfall)] : null;
        return new([.. alone.Select(risk => risk.ValueAtRisk)], shortfall);
    }

    private long CopulaSeed => RandomStream.DeriveSeed(settings.Seed, Seeds.Copula);

    private Execution Unreported => settings.Execution with { Progress = null };

    private static FftAggregator Fft(CapitalModel settings) =>
        settings.Fft with { Execution = settings.Execution.Nested() };

    private static AnnualLoss[] Aggregate(
        CapitalModel settings, CompoundModel[] models, Func<int, AnnualLoss?> known, Execution execution)
    {
        IAggregator aggregator = settings.Aggregator switch
        {
            FftAggregator => Fft(settings),
            PanjerAggregator panjer => panjer with { Execution = execution.Nested() },
            MonteCarloAggregator simulation => simulation with { Execution = execution with { Progress = null } },
            var other => other,
        };

        // A simulation is parallel inside each cell, and its years are too many to keep for every cell.
        bool simulates = aggregator is MonteCarloAggregator;
        return ChunkedLoop.Map(models.Length, simulates ? execution with { MaxDegreeOfParallelism = 1 } : execution, i =>
        {
            AnnualLoss Compute() => aggregator.Aggregate(models[i].Frequency, models[i].Severity);
            AnnualLoss loss = known(i) ?? (simulates ? new RecomputedAnnualLoss(Compute, models[i].ExpectedLoss) : Compute());
            loss.Measure(settings.Level);
            return loss;
        });
    }

    /// <summary>The FFT has no shares, so those of simulated independent years are scaled to its VaR.</summary>
    private Allocation AllocateIndependent()
    {
        var years = new JointYears(null, [.. Models.Select(_ => -1)], CopulaSeed);
        double[] shares = Simulate(years, Unreported).Allocate(settings.Level).ValueAtRisk;
        if (shares.Sum() == 0) shares = [.. Models.Select(model => model.Frequency.Mean)];
        double scale = shares.Sum() > 0 ? ValueAtRisk(TotalBasis.Independent) / shares.Sum() : 0;
        return new([.. shares.Select(share => scale * share)], null);
    }

    private CopulaAnnualLoss Simulate(JointYears years, Execution execution) =>
        new(Models, years, settings with { Execution = execution });
}
