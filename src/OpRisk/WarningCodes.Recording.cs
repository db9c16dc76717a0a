namespace OpRisk;

public static partial class WarningCodes
{
    /// <summary>The smallest recorded losses step up or down, at a date or between entities, and no threshold says so.</summary>
    public const string ThresholdStep = "threshold-step";

    /// <summary>Few losses link two collection thresholds, so the number that went unrecorded is a rough guess.</summary>
    public const string WeakThresholdLink = "weak-threshold-link";

    /// <summary>A severity cannot allow for thresholds that differ, so the events below the highest were left out.</summary>
    public const string BelowHighestThreshold = "below-highest-threshold";

    /// <summary>The peers' losses are so much larger or smaller than the cell's that they were not used.</summary>
    public const string PeersInOtherUnit = "peers-in-other-unit";

    /// <summary>The cell's largest losses disagree with its peers' tail, so the peers have little say.</summary>
    public const string UnlikePeers = "unlike-peers";

    /// <summary>Some external losses match no cell or could not be used, or some cells have no peers.</summary>
    public const string UnusedPeers = "unused-peers";

    /// <summary>A material cell's VaR is under half of what it would be without its peers.</summary>
    public const string LightenedByPeers = "lightened-by-peers";
}
