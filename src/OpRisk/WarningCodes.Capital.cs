namespace OpRisk;

public static partial class WarningCodes
{
    /// <summary>Yearly counts vary significantly more than the Poisson distribution that was fitted to them.</summary>
    public const string Overdispersed = "overdispersed";

    /// <summary>The largest lattice did not bring VaR within the tolerance.</summary>
    public const string ToleranceMissed = "tolerance-missed";

    /// <summary>VaR is too large for a double, and is reported as infinite.</summary>
    public const string Overflow = "overflow";

    /// <summary>The figures come from the single-loss approximation, which has no error bound.</summary>
    public const string Approximation = "approximation";

    /// <summary>Fewer than 50 simulated years lie beyond VaR.</summary>
    public const string FewTailYears = "few-tail-years";

    /// <summary>A simulated expected shortfall has no finite variance.</summary>
    public const string UnstableShortfall = "unstable-shortfall";

    /// <summary>Events with a zero or negative amount were left out.</summary>
    public const string NonPositiveAmounts = "non-positive-amounts";

    /// <summary>Events below the collection threshold were left out.</summary>
    public const string BelowCollectionThreshold = "below-collection-threshold";

    /// <summary>Events dated outside the observation window were left out.</summary>
    public const string OutsideWindow = "outside-window";

    /// <summary>There are fewer than five years of losses.</summary>
    public const string ShortHistory = "short-history";

    /// <summary>
    /// The window holds a long stretch without any event, which lowers every frequency if nothing was recorded then.
    /// </summary>
    public const string DoubtfulWindow = "doubtful-window";

    /// <summary>A cell could not support its severity model, and took the fallback.</summary>
    public const string SparseCell = "sparse-cell";

    /// <summary>A cell has no usable event, so its capital is zero.</summary>
    public const string EmptyCell = "empty-cell";

    /// <summary>Settings were given for a cell that no event names.</summary>
    public const string UnusedSettings = "unused-settings";

    /// <summary>The fitted severity puts probability below zero, which was moved or removed as chosen.</summary>
    public const string NegativeMass = "negative-mass";

    /// <summary>
    /// Most of a cell's modelled losses lie unseen below the collection threshold, or they could not be modelled.
    /// </summary>
    public const string GrossUp = "gross-up";

    /// <summary>Observed losses exceed the cap on the single loss.</summary>
    public const string AboveCap = "above-cap";

    /// <summary>The severity distribution makes the largest observed loss implausibly large or implausibly small.</summary>
    public const string SeverityMisfit = "severity-misfit";

    /// <summary>A cell's figures rest on losses over 100 times the largest one seen.</summary>
    public const string FarBeyondData = "far-beyond-data";

    /// <summary>
    /// A cell with a given frequency and severity has a collection threshold, which raises each of its losses to that.
    /// </summary>
    public const string TruncatedScenario = "truncated-scenario";

    /// <summary>Two large cells are far more dependent than the fitted copula allows.</summary>
    public const string CopulaMisfit = "copula-misfit";

    /// <summary>A cell's tail has a negative shape, so its model allows no loss above some limit.</summary>
    public const string BoundedTail = "bounded-tail";

    /// <summary>VaR is below what one year of the window really cost.</summary>
    public const string BelowObservedYear = "below-observed-year";

    /// <summary>The total's VaR is over 100 times the worst year of the window.</summary>
    public const string ImplausibleCapital = "implausible-capital";

    /// <summary>A cell that matters has under half of the VaR that it would have without the other cells.</summary>
    public const string LightenedByOtherCells = "lightened-by-other-cells";

    /// <summary>A cell that matters has under half of the VaR that its dozen largest losses alone give.</summary>
    public const string BelowLargestLosses = "below-largest-losses";

    /// <summary>The model's mean year is far from what the recent years cost.</summary>
    public const string UnlikeRecentYears = "unlike-recent-years";

    /// <summary>The losses start abruptly, as if only those above some amount were recorded, but no threshold is set.</summary>
    public const string UndeclaredThreshold = "undeclared-threshold";

    /// <summary>There are too few replicates for the confidence that was asked for, so the intervals are too narrow.</summary>
    public const string FewReplicates = "few-replicates";

    /// <summary>Once restated by the price index, events fell below the largest restated collection threshold.</summary>
    public const string BelowRestatedThreshold = "below-restated-threshold";

    /// <summary>A cell's frequency and severity are both given, so its events do not count.</summary>
    public const string DataReplaced = "data-replaced";

    /// <summary>Two runs differ in their level, model, cells or perhaps unit, which a comparison must allow for.</summary>
    public const string UnlikeRuns = "unlike-runs";

    /// <summary>A run's capital could not be worked out again to 1%, so the split of its change is rough.</summary>
    public const string RoughAttribution = "rough-attribution";

    /// <summary>A supporting figure could not be computed. Capital does not depend on it.</summary>
    public const string NoEvidence = "no-evidence";

    /// <summary>
    /// No copula could be fitted, or the given one leaves a cell out. The message says what is assumed instead.
    /// </summary>
    public const string NoCopula = "no-copula";

    /// <summary>A total exceeds the sum of the cells' VaRs, so that sum is not the cautious figure.</summary>
    public const string Superadditive = "superadditive";

    /// <summary>Through the insurance of other cells, those without any hold a larger share of the capital.</summary>
    public const string UninsuredShare = "uninsured-share";

    /// <summary>Insurance would lower capital by more than its cap, so the relief was capped.</summary>
    public const string InsuranceCapped = "insurance-capped";
}
