namespace OpRisk.Capital;

/// <summary>The severity that a <see cref="Scenario"/> is fitted with.</summary>
public enum ScenarioFamily
{
    /// <summary>The generalised Pareto distribution. It meets any two or three consistent statements.</summary>
    Gpd,

    /// <summary>The lognormal distribution. It needs a rate, or three statements.</summary>
    LogNormal,
}
