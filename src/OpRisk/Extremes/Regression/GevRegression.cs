using OpRisk.Distributions;
using OpRisk.Numerics;

namespace OpRisk.Extremes;

/// <summary>
/// Fits a GEV distribution whose location, logarithm of the scale and shape are each linear in covariates, by maximum
/// likelihood. It needs no starting value, and depends on no unit or origin.
/// </summary>
public sealed record GevRegression
{
    /// <summary>The covariates of the location, each with a value for every maximum.</summary>
    public IReadOnlyList<Covariate> Location { get; init => field = Predictor.Checked(value, nameof(Location)); } = [];

    /// <summary>The covariates of the logarithm of the scale.</summary>
    public IReadOnlyList<Covariate> Scale { get; init => field = Predictor.Checked(value, nameof(Scale)); } = [];

    /// <summary>The covariates of the shape. Few samples can support any.</summary>
    public IReadOnlyList<Covariate> Shape { get; init => field = Predictor.Checked(value, nameof(Shape)); } = [];

    /// <summary>Fits the regression.</summary>
    /// <param name="sample">The block maxima.</param>
    /// <exception cref="ArgumentException">
    /// The maxima are too few or all equal, a covariate has another length, or covariates are collinear.
    /// </exception>
    public GevRegressionFit Fit(ReadOnlySpan<double> sample)
    {
        GevFit plain = GevMaximumLikelihood.TryFit(sample).OrThrow();
        Predictor.CheckValues([.. Location, .. Scale, .. Shape], sample.Length);
        var frame = new PlainFit(plain.Model.Location, plain.Model.Scale, plain.Model.Shape, plain.LogLikelihood, plain.Warnings);
        return new(new(sample.ToArray(), frame, Location, Scale, Shape));
    }
}

/// <summary>A fitted <see cref="GevRegression"/>. Its residuals are standard Gumbel if the model is right.</summary>
public sealed class GevRegressionFit : ExtremeRegressionFit
{
    internal GevRegressionFit(RegressionLikelihood likelihood)
        : base(likelihood, new GevDistribution(0, 1, 0))
    {
    }

    /// <summary>The distribution of a block's maximum at some covariates.</summary>
    /// <param name="covariates">A value for each covariate of the fit, by name.</param>
    /// <exception cref="ArgumentException">A name is missing or unknown, or a value is out of reach.</exception>
    public GevDistribution DistributionAt(IReadOnlyList<(string Name, double Value)> covariates)
    {
        (double location, double scale, double shape) = ParametersAt(covariates);
        return new(location, scale, shape);
    }

    /// <summary>The value that one block's maximum in <paramref name="period"/> exceeds, at some covariates.</summary>
    public double ReturnLevel(double period, IReadOnlyList<(string Name, double Value)> covariates) =>
        DistributionAt(covariates).ReturnLevel(period);

    /// <summary>The profile-likelihood interval for <see cref="ReturnLevel"/>; null without standard errors.</summary>
    public ConfidenceInterval? ReturnLevelInterval(
        double period, IReadOnlyList<(string Name, double Value)> covariates, double confidence = 0.95)
    {
        double gumbelVariate = -Math.Log(-Accurate.Log1P(-1 / GevDistribution.ReturnPeriod(period)));
        return LevelInterval(covariates, gumbelVariate, rate: null, confidence);
    }
}
