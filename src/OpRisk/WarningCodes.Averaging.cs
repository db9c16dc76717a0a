namespace OpRisk;

public static partial class WarningCodes
{
    /// <summary>Over half of an averaged severity's tail heaviness comes from the prior, not from losses.</summary>
    public const string MostlyPrior = "mostly-prior";

    /// <summary>
    /// The largest losses are equal, as with a fixed fee or a limit, so they say little about the tail.
    /// </summary>
    public const string EqualLosses = "equal-losses";

    /// <summary>The amounts span more orders of magnitude than losses in one unit can.</summary>
    public const string ImplausibleRange = "implausible-range";
}
