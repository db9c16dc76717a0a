using OpRisk.Distributions;
using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>
/// How one cell is modelled. Start from <see cref="Recommended"/>: a new instance has the defaults of <c>new CapitalModel()</c>.
/// </summary>
public sealed record CellSettings
{
    /// <summary>The cells of <see cref="CapitalModel.Recommended"/>. They may improve between releases.</summary>
    public static CellSettings Recommended { get; } =
        new() { Frequency = new DriftingFrequency(), Severity = AveragedSeverity.Recommended };

    /// <summary>
    /// The fit to the yearly counts; Poisson by default. <see cref="DispersionRule"/> chooses between that and negative binomial.
    /// </summary>
    public IFrequencyEstimator Frequency
    {
        get;
        init => field = Guard.NotNull(value, nameof(Frequency));
    } = new PoissonMaximumLikelihood();

    /// <summary>
    /// The fit to the amounts; by default, the losses themselves up to an automatic threshold and a GPD above it.
    /// </summary>
    public ISeverityEstimator Severity { get; init => field = Guard.NotNull(value, nameof(Severity)); } = new SplicedSeverity();

    /// <summary>
    /// The smallest loss that the bank records; 0 by default. Fits allow for it, and events below it are left out.
    /// </summary>
    public double CollectionThreshold { get; init => field = Guard.NonNegative(value, nameof(CollectionThreshold)); }

    /// <summary>
    /// Thresholds that differ by period or entity; none by default. Of the rules in force on a loss's day, its entity's own wins,
    /// and then the latest; without one, <see cref="CollectionThreshold"/> holds. Capital covers the losses from the lowest up.
    /// Only an <see cref="AveragedSeverity"/> can allow for them: any other takes the highest for all, with a warning.
    /// </summary>
    /// <exception cref="ArgumentException">Two rules give different amounts for one entity and date.</exception>
    public IReadOnlyList<CollectionRule> CollectionThresholds
    {
        get;
        init => field = CollectionRule.Checked(value, nameof(CollectionThresholds)).AsReadOnly();
    } = [];

    /// <summary>
    /// Other banks' losses, which lend an <see cref="AveragedSeverity"/> the shape of their tail by as much as the cell's own
    /// losses agree with it; null by default.
    /// </summary>
    public PeerTail? Peers { get; init; }

    /// <summary>
    /// Whether capital also covers the unrecorded losses, by the fitted distribution of all losses and the frequency λ/(1 −
    /// F(H)). That needs a parametric severity or body. By default it covers the recorded losses, at their own frequency.
    /// </summary>
    public bool GrossUp { get; init; }

    /// <summary>
    /// The largest possible single loss; null, the default, for none. Larger modelled losses count as this much.
    /// </summary>
    public double? LossCap { get; init => field = value is { } cap ? Guard.Positive(cap, nameof(LossCap)) : null; }

    /// <summary>Cover for each loss of the cell; null, the default, for none.</summary>
    public Insurance? Insurance { get; init; }

    /// <summary>
    /// Experts' statements about all of this cell's losses, as a floor under its data; none by default. The severity is raised
    /// where a statement asks for more than the data give, so nothing is counted twice.
    /// </summary>
    public IReadOnlyList<ScenarioStatement> Floor
    {
        get;
        init => field = ScenarioStatement.Checked(value, nameof(Floor)).AsReadOnly();
    } = [];

    /// <summary>
    /// Experts' statements as a cell of their own, for a risk that no event shows; null by default. It takes the place of
    /// <see cref="Frequency"/>, <see cref="Severity"/> and <see cref="CollectionThreshold"/>. The cell must have no events.
    /// </summary>
    public Scenario? Scenario { get; init; }

    /// <summary>
    /// Separate risks within the cell, whose rates add; none by default. Beside data, the cell has the larger of the data's rate
    /// and theirs at every amount, and one statement makes a scenario. Without data, each is fitted and the cell is their sum.
    /// </summary>
    /// <exception cref="ArgumentException">A scenario is null, or has no statement.</exception>
    public IReadOnlyList<Scenario> Scenarios
    {
        get;
        init => field = Guard.NotNull(value, nameof(Scenarios)).All(scenario => scenario?.Statements.Count > 0)
            ? [.. value]
            : throw new ArgumentException("Each of the scenarios needs a statement.", nameof(Scenarios));
    } = [];

    /// <summary>A stress that multiplies the fitted mean number of losses; 1 by default.</summary>
    public double FrequencyFactor { get; init => field = Guard.NonNegative(value, nameof(FrequencyFactor)); } = 1;

    /// <summary>A stress that multiplies each modelled loss, before any cap and insurance; 1 by default.</summary>
    public double SeverityFactor { get; init => field = Guard.InRange(value, 1e-100, 1e100, nameof(SeverityFactor)); } = 1;

    /// <summary>Compares by value, lists included.</summary>
    public bool Equals(CellSettings? other) => Structure.Equal(this, other);

    /// <inheritdoc/>
    public override int GetHashCode() => Structure.Hash(this);

    /// <summary>In the settings of a run's cell, the thresholds that its fits allow for; null if there is just one.</summary>
    internal ThresholdSchedule? Schedule { get; init; }

    /// <summary>Whether any losses go unrecorded.</summary>
    internal bool HasThreshold => CollectionThreshold > 0 || CollectionThresholds.Any(rule => rule.Amount > 0);

    /// <summary>Whether the cell's frequency and severity owe nothing to events.</summary>
    internal bool IsScenario => Scenario is not null || (Frequency.IsGiven && Severity.IsGiven);

    internal bool NeedsNoEvents => IsScenario || Scenarios.Count > 0;

    internal IEnumerable<Scenario> AllScenarios => Scenario is null ? Scenarios : [Scenario, .. Scenarios];

    /// <summary>All that experts say of the cell.</summary>
    internal IEnumerable<ScenarioStatement> Statements => [.. AllScenarios.SelectMany(scenario => scenario.Statements), .. Floor];
}
