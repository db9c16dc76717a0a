using OpRisk.Distributions;
using OpRisk.Extremes.Likelihood;
using OpRisk.Numerics;

namespace OpRisk.Extremes;

/// <summary>
/// Fits a GPD to the losses above a threshold, with the logarithm of the scale and the shape each linear in covariates, by
/// maximum likelihood. It needs no starting value, and depends on no unit.
/// </summary>
public sealed record GpdRegression
{
    /// <summary>An estimator for the losses strictly above <paramref name="threshold"/>.</summary>
    public GpdRegression(double threshold) => Threshold = Guard.Finite(threshold);

    /// <summary>The threshold u.</summary>
    public double Threshold { get; init => field = Guard.Finite(value, nameof(Threshold)); }

    /// <summary>The covariates of the logarithm of the scale, each with a value for every loss, above u or not.</summary>
    public IReadOnlyList<Covariate> Scale { get; init => field = Predictor.Checked(value, nameof(Scale)); } = [];

    /// <inheritdoc cref="GevRegression.Shape"/>
    public IReadOnlyList<Covariate> Shape { get; init => field = Predictor.Checked(value, nameof(Shape)); } = [];

    /// <summary>Fits the regression.</summary>
    /// <param name="sample">The whole sample.</param>
    /// <exception cref="ArgumentException">
    /// The exceedances are too few or all equal, a covariate has another length, or covariates are collinear among them.
    /// </exception>
    public GpdRegressionFit Fit(ReadOnlySpan<double> sample)
    {
        GpdFit plain = new GpdMaximumLikelihood(Threshold).Fit(sample);
        Predictor.CheckValues([.. Scale, .. Shape], sample.Length);
        int[] rows = Clusters.Above(sample, Threshold, nameof(sample));
        Covariate[] InTail(IReadOnlyList<Covariate> all) =>
            [.. all.Select(each => new Covariate(each.Name, Array.ConvertAll(rows, row => each.Values[row])))];
        var frame = new PlainFit(Threshold, plain.Model.Scale, plain.Model.Shape, plain.LogLikelihood, plain.Warnings);
        return new(new(Ranked.Above(sample, Threshold), frame, location: null, InTail(Scale), InTail(Shape)));
    }
}

/// <summary>A fitted <see cref="GpdRegression"/>. Its residuals are unit exponential if the model is right.</summary>
public sealed class GpdRegressionFit : ExtremeRegressionFit
{
    internal GpdRegressionFit(RegressionLikelihood likelihood)
        : base(likelihood, new GpdDistribution(0, 1, 0))
    {
    }

    /// <summary>The distribution of a loss above the threshold at some covariates.</summary>
    /// <inheritdoc cref="GevRegressionFit.DistributionAt"/>
    public GpdDistribution DistributionAt(IReadOnlyList<(string Name, double Value)> covariates)
    {
        (double threshold, double scale, double shape) = ParametersAt(covariates);
        return new(threshold, scale, shape);
    }

    /// <summary>The value that is exceeded once in so many years on average, at some covariates.</summary>
    /// <param name="periodYears">The return period; at least 1/<paramref name="rate"/>.</param>
    /// <param name="covariates">A value for each covariate of the fit, by name.</param>
    /// <param name="rate">
    /// The exceedances a year at those covariates, which a <see cref="CountRegression"/> forecasts. Inflation of a Pareto tail
    /// moves only this rate, not the scale.
    /// </param>
    public double ReturnLevelInYears(double periodYears, IReadOnlyList<(string Name, double Value)> covariates, double rate) =>
        DistributionAt(covariates).AtHazard(YearlyRate.HazardOf(periodYears, Guard.Positive(rate)));

    /// <summary>
    /// The profile-likelihood interval for <see cref="ReturnLevelInYears"/>, which allows for the rate's standard error as
    /// for that of a Poisson count. It reaches no lower than the threshold, and is null without standard errors.
    /// </summary>
    public ConfidenceInterval? ReturnLevelInYearsInterval(
        double periodYears, IReadOnlyList<(string Name, double Value)> covariates, double rate, double rateError,
        double confidence = 0.95)
    {
        double hazard = YearlyRate.HazardOf(periodYears, Guard.Positive(rate));
        var count = new YearlyRate(hazard, Math.Pow(rate / Guard.InRange(rateError, 0, 1e3 * rate), 2));

        // The error of so large a count changes no digit that the search resolves.
        bool isKnown = count.Count > 1e10;
        return LevelInterval(covariates, count.StartingHazard, isKnown ? null : count, confidence);
    }
}
