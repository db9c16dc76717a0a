using System.Collections.ObjectModel;
using System.ComponentModel;
using OpRisk.Copulas;
using OpRisk.Distributions;
using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>
/// The loss distribution approach: dated losses in named cells go in; one-year capital comes out, with its uncertainty and the
/// evidence behind it. The result does not depend on the order of the events or on the number of threads.
/// </summary>
/// <remarks>
/// Start from <see cref="Recommended"/>, whose capital is much closer to the truth. The defaults of a new instance are fixed, so
/// that a pipeline which pins its figures keeps them.
/// </remarks>
public sealed record CapitalModel
{
    /// <summary>
    /// The best model that this release has: an <see cref="AveragedSeverity"/> in cells that learn from each other, a
    /// <see cref="DriftingFrequency"/>, and a window that follows the events. It may improve between
    /// releases; a stored record keeps the settings that it had.
    /// </summary>
    public static CapitalModel Recommended { get; } = new()
    {
        Defaults = CellSettings.Recommended,
        DefaultWindow = DefaultWindow.FollowEvents,
        Aggregator = new FftAggregator { MatchVariance = true },
        ImportanceSampling = true,
    };

    /// <summary>The level of VaR and expected shortfall; 0.999 by default.</summary>
    public double Level { get; init => field = Guard.Level(value, nameof(Level)); } = 0.999;

    /// <summary>When losses were being recorded; by default, what <see cref="DefaultWindow"/> finds.</summary>
    public ObservationWindow? Window { get; init; }

    /// <summary>How the window is found when none is given; the calendar years that the usable events span by default.</summary>
    public DefaultWindow DefaultWindow { get; init => field = Guard.Defined(value, nameof(DefaultWindow)); }

    /// <summary>
    /// Restates each loss and its collection threshold in the money of one date; null, the default, for none. Caps, insurance,
    /// statements and results are in that money.
    /// </summary>
    public PriceIndex? PriceIndex { get; init; }

    /// <summary>
    /// Whether losses are dated by when they occurred, so that the last periods may not be fully booked. A
    /// <see cref="DriftingFrequency"/> then follows no fall in the last two years. By default, a file's date header decides.
    /// </summary>
    public bool? DatedByOccurrence { get; init; }

    /// <summary>The settings of every cell that has none in <see cref="Cells"/>.</summary>
    public CellSettings Defaults { get; init => field = Guard.NotNull(value, nameof(Defaults)); } = new();

    /// <summary>
    /// Settings by exact cell name, each replacing <see cref="Defaults"/> whole. A name that no event has becomes a cell
    /// if it has scenarios, or its frequency and severity are both fixed. Otherwise it gets a warning.
    /// </summary>
    public IReadOnlyDictionary<string, CellSettings> Cells
    {
        get;
        init => field = Guard.NotNull(value, nameof(Cells))
            .ToDictionary(entry => entry.Key, entry => Guard.NotNull(entry.Value, nameof(Cells))).AsReadOnly();
    } = ReadOnlyDictionary<string, CellSettings>.Empty;

    /// <summary>
    /// The method for each cell's VaR; FFT by default. Dependent totals, intervals and sensitivities always use the FFT.
    /// </summary>
    public IAggregator Aggregator { get; init => field = Guard.NotNull(value, nameof(Aggregator)); } = new FftAggregator();

    /// <summary>The total that <see cref="CapitalResult.Capital"/> rests on; the sum of the cells' VaRs by default.</summary>
    public TotalBasis Basis { get; init => field = Guard.Defined(value, nameof(Basis)); }

    /// <summary>
    /// The copula of the annual losses of <see cref="CopulaCells"/>. By default, the best by AIC of Gumbel, Gaussian and t,
    /// fitted to the cells' monthly totals.
    /// </summary>
    public IMultivariateCopula? Copula { get; init; }

    /// <summary>
    /// The cell of each coordinate of <see cref="Copula"/>; any other cell is independent. By default, all cells in the ordinal
    /// order of their names. A result's settings always name them, so that a later run cannot join other cells unnoticed.
    /// </summary>
    /// <exception cref="ArgumentException">A name is null or repeated.</exception>
    public IReadOnlyList<string>? CopulaCells
    {
        get;
        init => field = value is null ? null
            : value.OfType<string>().Distinct().Count() == value.Count ? [.. value]
            : throw new ArgumentException("CopulaCells must name each cell once.", nameof(CopulaCells));
    }

    /// <summary>The family to fit, in place of the best by AIC. It cannot be set beside <see cref="Copula"/>.</summary>
    public MultivariateCopulaFamily? CopulaFamily
    {
        get;
        init => field = value is { } family ? Guard.Defined(family, nameof(CopulaFamily)) : null;
    }

    /// <summary>
    /// The cells of each group of a fitted nested Gumbel copula; any other cell stands alone. By default the groups are found
    /// from the ranks.
    /// </summary>
    /// <exception cref="ArgumentException">A name is null or repeated.</exception>
    public IReadOnlyList<IReadOnlyList<string>>? CopulaGroups
    {
        get;
        init => field = value is null ? null : DependenceChoice.CheckGroups(value, nameof(CopulaGroups));
    }

    /// <summary>Experts' correlations between named cells, in place of <see cref="Copula"/>; null by default.</summary>
    public CellCorrelations? Correlations { get; init; }

    /// <summary>Insurance with terms for the year, or over several cells; none by default.</summary>
    public IReadOnlyList<InsurancePolicy> Policies
    {
        get;
        init => field = [.. Guard.NotNull(value, nameof(Policies)).Select(policy => Guard.NotNull(policy, nameof(Policies)))];
    } = [];

    /// <summary>The largest share of the gross VaR that insurance may take off, from 0 to 1; 0.2 by default.</summary>
    public double ReliefCap { get; init => field = Guard.Probability(value, nameof(ReliefCap)); } = InsuranceRelief.BaselCap;

    /// <summary>The years simulated for the copula total, from 1,000 to 100 million; 1 million by default.</summary>
    public int CopulaYears
    {
        get;
        init => field = Guard.InRange(value, 1000, MonteCarloAggregator.MostYears, nameof(CopulaYears));
    } = 1_000_000;

    /// <summary>
    /// Whether to draw a fifth as many years, mostly bad ones, and weight them; false by default. VaR and its shares then vary
    /// far less with the seed. Years stay plain under a nested Gumbel, a Galambos or your own copula, at a level up to 0.95, and
    /// when <see cref="CopulaYears"/> is below 100,000, or too many to keep.
    /// </summary>
    public bool ImportanceSampling { get; init; }

    /// <summary>
    /// The posterior draws or bootstrap refits behind each interval: 0 for no intervals, or from 20 to 100,000; 200 by default.
    /// </summary>
    public int Replicates { get; init => field = value == 0 ? 0 : Guard.InRange(value, 20, 100_000, nameof(Replicates)); } = 200;

    /// <summary>The confidence of the intervals; 0.9 by default.</summary>
    public double Confidence { get; init => field = Guard.Level(value, nameof(Confidence)); } = 0.9;

    /// <summary>The seed of the intervals and of the copula simulation; 1 by default.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>Whether to compute each cell's <see cref="CellEvidence"/>; true by default.</summary>
    public bool IncludeEvidence { get; init; } = true;

    /// <summary>Whether to compute VaR under other tails and priors, and without the largest losses; true by default.</summary>
    public bool IncludeSensitivity { get; init; } = true;

    /// <summary>
    /// Whether to throw at the first event that is zero, negative, below the collection threshold or outside the window.
    /// By default such events are left out, and counted in the warnings.
    /// </summary>
    public bool RefuseUnusableEvents { get; init; }

    /// <summary>Threads, cancellation and progress. It replaces that of a built-in <see cref="Aggregator"/>.</summary>
    public Execution Execution { get; init => field = Guard.NotNull(value, nameof(Execution)); } = Execution.Default;

    /// <summary>The FFT for what the aggregator does not do.</summary>
    internal FftAggregator Fft => Aggregator as FftAggregator ?? new();

    /// <summary>Fits every cell and totals them. A cell too thin for its model takes a fallback, with a warning.</summary>
    /// <param name="events">The losses, in at most 2,000 cells; none for a bank of scenarios alone.</param>
    /// <exception cref="ArgumentException">
    /// No event is usable, an amount is not finite, a cell has no name, the copula does not match its cells, or a
    /// cell cannot take its scenario, floor, trend or price index.
    /// </exception>
    public CapitalResult Run(IEnumerable<LossEvent> events)
    {
        if (Copula is null && CopulaCells is not null)
            throw new ArgumentException("CopulaCells is set, but there is no Copula to join them.");
        if (Correlations is not null && this is not { Copula: null, CopulaFamily: null })
            throw new ArgumentException("Both a copula and a matrix of correlations are given. Keep one.");
        return CapitalRun.Result(this, LossData.Screen(this, events));
    }

    /// <summary>The window that a run on these events would use.</summary>
    /// <exception cref="ArgumentException">There is no window and no event, or an event is malformed.</exception>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public ObservationWindow WindowOf(IEnumerable<LossEvent> events) => Window ?? Screen(events, null, refuse: false).Window;

    /// <summary>Compares every setting by value, but not <see cref="Execution"/>, which changes no result.</summary>
    public bool Equals(CapitalModel? other) => Structure.Equal(this, other);

    /// <inheritdoc/>
    public override int GetHashCode() => Structure.Hash(this);

    internal EventScreen Screen(IEnumerable<LossEvent> events, ObservationWindow? window, bool refuse) => new(
        events,
        cell => new ThresholdSchedule(SettingsOf(cell)).AsStated,
        window,
        span => DefaultWindow == DefaultWindow.FollowEvents ? span.FollowingEvents : span.CalendarYears,
        refuse);

    internal CapitalModel With(CancellationToken token) => this with { Execution = Execution with { CancellationToken = token } };

    internal CellSettings SettingsOf(string cell) => Cells.GetValueOrDefault(cell, Defaults);
}
