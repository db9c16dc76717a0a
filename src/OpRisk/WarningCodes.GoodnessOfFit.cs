namespace OpRisk;

public static partial class WarningCodes
{
    /// <summary>
    /// A test of fit met values that the distribution cannot produce, so an Anderson-Darling statistic is infinite.
    /// </summary>
    public const string ImpossibleValues = "impossible-values";

    /// <summary>
    /// One value repeats so often that a test of fit may reject any continuous distribution for that reason alone.
    /// </summary>
    public const string RepeatedValue = "repeated-value";
}
