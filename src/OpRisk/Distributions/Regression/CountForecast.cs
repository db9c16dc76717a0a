namespace OpRisk.Distributions;

/// <summary>The number of losses that a count regression expects along a path of periods.</summary>
public sealed record CountForecast
{
    internal CountForecast() { }

    /// <summary>The mean count of each period.</summary>
    public required IReadOnlyList<double> PeriodMeans { get; init; }

    /// <summary>The mean count of all the periods together.</summary>
    public required double Mean { get; init; }

    /// <summary>The standard error of that mean. For a Poisson fit it is scaled up by any overdispersion.</summary>
    public required double StandardError { get; init; }

    /// <summary>
    /// A distribution with the mean and variance of the count of all the periods together, taken as independent. Its tail is too
    /// light for negative binomial periods whose means differ widely; a <c>StressProjection</c> adds those up exactly.
    /// </summary>
    public required IFrequency Frequency { get; init; }

    /// <summary>The same, with its variance widened by the square of <see cref="StandardError"/>.</summary>
    public required IFrequency FrequencyWithError { get; init; }

    /// <summary>Every reason to doubt the forecast.</summary>
    public IReadOnlyList<ModelWarning> Warnings { get; init; } = [];

    /// <summary>The interval of <see cref="Mean"/>, symmetric in its logarithm.</summary>
    /// <param name="confidence">The nominal coverage, strictly between 0 and 1.</param>
    public ConfidenceInterval Interval(double confidence = 0.95)
    {
        double halfWidth = ConfidenceInterval.Wald(0, Mean > 0 ? StandardError / Mean : 0, confidence).Upper;
        return new(Mean * Math.Exp(-halfWidth), Mean * Math.Exp(halfWidth), confidence);
    }
}
