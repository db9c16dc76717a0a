namespace OpRisk.Capital;

/// <summary>Where the replicates behind a cell's interval come from.</summary>
public enum IntervalMethod
{
    /// <summary>Refits to data drawn from the cell's own fit. They do not allow for a wrong model.</summary>
    Bootstrap,

    /// <summary>Draws from the posterior, which cover the choice of family and threshold.</summary>
    Posterior,
}
