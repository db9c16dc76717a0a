namespace OpRisk;

/// <summary>The values of <see cref="ModelWarning.Code"/>.</summary>
public static partial class WarningCodes
{
    /// <summary>The search stopped before it converged; the result is the best point that it found.</summary>
    public const string NotConverged = "not-converged";

    /// <summary>A parameter ended on the edge of its range, where ordinary standard errors do not hold.</summary>
    public const string OnBound = "on-bound";

    /// <summary>The sample is too small for the estimate or its standard errors to be trusted.</summary>
    public const string SmallSample = "small-sample";

    /// <summary>The distribution has no finite mean, so expected loss and expected shortfall are infinite.</summary>
    public const string InfiniteMean = "infinite-mean";

    /// <summary>The curvature at the estimate is singular or not positive, so there are no standard errors.</summary>
    public const string NoStandardErrors = "no-standard-errors";

    /// <summary>Some resamples could not be fitted; the result rests on the others.</summary>
    public const string FailedReplicates = "failed-replicates";
}
