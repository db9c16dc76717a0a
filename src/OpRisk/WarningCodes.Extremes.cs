namespace OpRisk;

public static partial class WarningCodes
{
    /// <summary>The fitted shape is −½ or less, where likelihood theory gives no standard errors or intervals.</summary>
    public const string NonRegular = "non-regular";

    /// <summary>The fitted shape is below 1 but its 95% interval reaches 1, so the mean and expected shortfall may be infinite.</summary>
    public const string MeanInDoubt = "mean-in-doubt";

    /// <summary>The largest value occurs more than once, which suggests capped losses and a tail that is understated.</summary>
    public const string RepeatedMaximum = "repeated-maximum";
}
