using OpRisk.Distributions;

namespace OpRisk.Capital;

/// <summary>
/// What is aggregated for one cell. Its settings act on the fitted distributions in this order: gross-up, floor, named
/// scenarios, shocks, cap, insurance.
/// </summary>
internal sealed class CellModel
{
    // A gross-up beyond this would be all extrapolation, and more losses than a lattice can resolve.
    public const double LeastRecordedShare = 1e-3;

    private readonly CellLoss? net;

    /// <param name="settings">The cell's settings.</param>
    /// <param name="frequency">The number of recorded losses a year.</param>
    /// <param name="fit">Their severity.</param>
    /// <param name="knownFloor">The floor under the cell's own fit, if this is another; it is then never refused.</param>
    public CellModel(CellSettings settings, IFrequency frequency, SeverityFit fit, ScenarioFloor? knownFloor = null)
    {
        IDistribution severity = fit.Model;
        if (settings is { GrossUp: true, HasThreshold: true }
            && fit is { GroundUp: { } groundUp, RecordedShare: >= LeastRecordedShare and var share }
            && frequency.Scaled(1 / share) is { } raised)
        {
            (frequency, severity, IsGrossedUp) = (raised, groundUp, true);
        }

        if (settings.Floor.Count > 0)
        {
            double rate = frequency.Mean;
            Floor = knownFloor?.Reapply(rate, severity) ?? ScenarioFloor.Apply(rate, severity, settings.Floor);
            severity = Floor.Severity;
        }

        if (settings.Scenarios.Count > 0 && WithScenarios(frequency, severity, settings.Scenarios) is { } withScenarios)
            (frequency, severity, IsRaisedByScenarios) = (withScenarios.Frequency, withScenarios.Severity, true);

        if (settings.FrequencyFactor != 1) frequency = Shocked(frequency, settings.FrequencyFactor);
        if (settings.SeverityFactor != 1) severity = new ScaledDistribution(severity, settings.SeverityFactor);
        if (settings.LossCap is { } cap) severity = new ClampedDistribution(severity, upper: cap);
        Gross = new(new(frequency, severity));
        net = settings.Insurance is { } cover ? new(new(frequency, cover.Retained(severity))) : null;
    }

    /// <summary>A cell that is this annual loss and no more.</summary>
    public CellModel(CellLoss loss) => Gross = loss;

    /// <summary>A cell that never has a loss.</summary>
    public static CellModel None { get; } = new(new(), new PoissonFrequency(0), SeverityFit.None);

    /// <summary>The annual loss before insurance.</summary>
    public CellLoss Gross { get; }

    public ScenarioFloor? Floor { get; }

    public bool IsInsured => net is not null;

    public bool IsGrossedUp { get; }

    public bool IsRaisedByFloor => Floor?.Statements.Any(statement => statement.Binds) == true;

    public bool IsRaisedByScenarios { get; }

    public bool IsRaisedByExperts => IsRaisedByFloor || IsRaisedByScenarios;

    /// <summary>The cell with what the bank bears as its loss.</summary>
    public CellModel AfterInsurance() => net is null ? this : new(net);

    /// <summary>Null if the data already meet the scenarios.</summary>
    private static CompoundModel? WithScenarios(IFrequency frequency, IDistribution severity, IReadOnlyList<Scenario> scenarios)
    {
        if (severity.Survival(0) == 0) return ScenarioMixture.Sum(scenarios);
        var raised = new RaisedDistribution(frequency.Mean, severity, scenarios);
        if (!raised.IsRaised) return null;
        if (frequency.Mean == 0) return new(new PoissonFrequency(raised.Rate), raised);
        return new(raised.Rate > frequency.Mean ? Shocked(frequency, raised.Rate / frequency.Mean) : frequency, raised);
    }

    private static IFrequency Shocked(IFrequency frequency, double factor) =>
        frequency.Scaled(factor) ?? throw new ArgumentException(
            Invariant($"{frequency} cannot be multiplied by {factor}: that needs Poisson or negative binomial counts, ")
            + Invariant($"of at most {PoissonFrequency.LargestMean:N0} a year."));
}
