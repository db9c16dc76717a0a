namespace OpRisk;

public static partial class WarningCodes
{
    /// <summary>The data show no dependence that the family can express, so the fit is its independence limit.</summary>
    public const string IndependenceLimit = "independence-limit";

    /// <summary>
    /// The estimated correlation matrix was not positive definite, or too nearly singular to use, and was repaired.
    /// </summary>
    public const string CorrelationRepaired = "correlation-repaired";

    /// <summary>So many values are tied that their ranks say little about the dependence.</summary>
    public const string ManyTies = "many-ties";

    /// <summary>The figure reproduces a published calculation that is not a measure of risk.</summary>
    public const string NotCapital = "not-capital";
}
