namespace OpRisk;

public static partial class WarningCodes
{
    /// <summary>The fitted shape is −½ or less, where likelihood theory gives no standard errors or intervals.</summary>
    public const string NonRegular = "non-regular";

    /// <summary>
    /// The fitted shape is below 1 but its 95% interval reaches 1, so the mean and expected shortfall may be infinite.
    /// </summary>
    public const string MeanInDoubt = "mean-in-doubt";

    /// <summary>The largest value occurs more than once, which suggests capped losses and a tail that is understated.</summary>
    public const string RepeatedMaximum = "repeated-maximum";

    /// <summary>Every value in the tail equals the threshold, so the tail index of 0 is no estimate.</summary>
    public const string DegenerateTail = "degenerate-tail";

    /// <summary>A bootstrap's error curve is least at an end of its range, or the k that follows had to be clamped.</summary>
    public const string KAtLimit = "k-at-limit";

    /// <summary>The resamples gave no usable second-order term, so it was fixed or clamped.</summary>
    public const string SecondOrderUnresolved = "second-order-unresolved";

    /// <summary>The level lies below the fitted tail, so the risk measures are the empirical ones.</summary>
    public const string LevelBelowTail = "level-below-tail";

    /// <summary>An observation lies outside the support of the fitted distribution.</summary>
    public const string OutsideSupport = "outside-support";

    /// <summary>An L-moment shape is above ½, where that method is biased low and cannot show an infinite mean.</summary>
    public const string TooHeavyForLMoments = "too-heavy-for-l-moments";

    /// <summary>Some blocks hold no observation and so have no maximum.</summary>
    public const string EmptyBlocks = "empty-blocks";

    /// <summary>A backtest expects so few hits that its chi-squared p-values are rough.</summary>
    public const string FewExpectedHits = "few-expected-hits";

    /// <summary>The model could not be fitted in some windows of a backtest, where historical simulation stood in.</summary>
    public const string FailedForecasts = "failed-forecasts";
}
