namespace OpRisk.Capital;

/// <summary>
/// What the n of "a 1 in n worst case" counts. There is no default: the two readings can be far apart.
/// </summary>
public enum OneIn
{
    /// <summary>One loss in n reaches the worst case.</summary>
    Events = 1,

    /// <summary>A loss reaches the worst case once in n years.</summary>
    Years,
}
