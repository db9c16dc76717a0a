namespace OpRisk;

public static partial class WarningCodes
{
    /// <summary>Some change of the parameters leaves the residuals as they are, so the data do not determine them all.</summary>
    public const string NotIdentified = "not-identified";

    /// <summary>
    /// The fitted distribution expects far more large values than the sample has, so its high quantiles are too high.
    /// </summary>
    public const string TailTooHeavy = "tail-too-heavy";

    /// <summary>
    /// The fitted distribution expects far fewer large values than the sample has, so its high quantiles are too low.
    /// </summary>
    public const string TailTooLight = "tail-too-light";

    /// <summary>The fitted distribution expects far more negative values than the sample has.</summary>
    public const string MassBelowZero = "mass-below-zero";

    /// <summary>
    /// The grid misses the range where the characteristic function falls, so it says little about the distribution.
    /// </summary>
    public const string UnsuitableGrid = "unsuitable-grid";
}
