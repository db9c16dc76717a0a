using System.Collections.ObjectModel;
using OpRisk.Copulas;
using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>
/// The loss distribution approach: dated losses in named cells go in; one-year capital comes out, with its uncertainty and the
/// evidence behind it. The result does not depend on the order of the events or on the number of threads.
/// </summary>
public sealed record CapitalModel
{
    /// <summary>The level of VaR and expected shortfall; 0.999 by default.</summary>
    public double Level { get; init => field = Guard.Level(value, nameof(Level)); } = 0.999;

    /// <summary>When losses were being recorded; by default, the whole calendar years that the events span.</summary>
    public ObservationWindow? Window { get; init; }

    /// <summary>The settings of every cell that has none in <see cref="Cells"/>.</summary>
    public CellSettings Defaults { get; init => field = Guard.NotNull(value, nameof(Defaults)); } = new();

    /// <summary>
    /// Settings by exact cell name, each replacing <see cref="Defaults"/> whole. A name that no event has becomes a cell
    /// if its frequency and severity are both fixed, and a warning if not.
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

    /// <summary>The years simulated for the copula total, from 1,000 to 100 million; 1 million by default.</summary>
    public int CopulaYears
    {
        get;
        init => field = Guard.InRange(value, 1000, MonteCarloAggregator.MostYears, nameof(CopulaYears));
    } = 1_000_000;

    /// <summary>The bootstrap refits behind each interval: 0 for no intervals, or from 20 to 100,000; 200 by default.</summary>
    public int Replicates { get; init => field = value == 0 ? 0 : Guard.InRange(value, 20, 100_000, nameof(Replicates)); } = 200;

    /// <summary>The confidence of the bootstrap intervals; 0.9 by default.</summary>
    public double Confidence { get; init => field = Guard.Level(value, nameof(Confidence)); } = 0.9;

    /// <summary>The seed of the bootstraps and of the copula simulation; 1 by default.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>Whether to compute each cell's <see cref="CellEvidence"/>; true by default.</summary>
    public bool IncludeEvidence { get; init; } = true;

    /// <summary>Whether to compute VaR at other tail thresholds and without the largest losses; true by default.</summary>
    public bool IncludeSensitivity { get; init; } = true;

    /// <summary>
    /// Whether to throw at the first event that is zero, negative, below the collection threshold or outside the window.
    /// By default such events are left out, and counted in the warnings.
    /// </summary>
    public bool RefuseUnusableEvents { get; init; }

    /// <summary>Threads, cancellation and progress. It replaces that of a built-in <see cref="Aggregator"/>.</summary>
    public Execution Execution { get; init => field = Guard.NotNull(value, nameof(Execution)); } = Execution.Default;

    /// <summary>Fits every cell and totals them. A cell too thin for its model takes a fallback, with a warning.</summary>
    /// <param name="events">The losses, in at most 2,000 cells.</param>
    /// <exception cref="ArgumentException">
    /// No event is usable, an amount is not finite, a cell has no name, or the copula does not match its cells.
    /// </exception>
    public CapitalResult Run(IEnumerable<LossEvent> events)
    {
        if (Copula is null && CopulaCells is not null)
            throw new ArgumentException("CopulaCells is set, but there is no Copula to join them.");
        return CapitalRun.Result(this, LossData.Screen(this, events));
    }

    internal CellSettings SettingsOf(string cell) => Cells.GetValueOrDefault(cell, Defaults);
}
