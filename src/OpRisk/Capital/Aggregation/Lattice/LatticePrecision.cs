namespace OpRisk.Capital;

/// <summary>How finely a lattice resolves a quantile.</summary>
/// <param name="Tolerance">The relative error allowed.</param>
/// <param name="IsDraft">Whether to start from the smallest lattice, and to take short cuts that err by a percent or two.</param>
internal readonly record struct LatticePrecision(double Tolerance, bool IsDraft = false)
{
    /// <summary>For figures that are compared with each other, to a few digits.</summary>
    public static LatticePrecision Sensitivity => new(1e-4);

    /// <summary>For the tables behind simulated years: well within the simulation's own error.</summary>
    public static LatticePrecision Simulation => new(3e-4);

    /// <summary>For a bootstrap's replicate, whose estimation error is tens of percent.</summary>
    public static LatticePrecision Bootstrap => new(3e-3);

    /// <summary>For a posterior draw. It is ten times as fast as <see cref="Bootstrap"/>.</summary>
    public static LatticePrecision Draft => new(1.01e-2, IsDraft: true);
}
