using OpRisk.Numerics;

namespace OpRisk.Distributions;

/// <summary>
/// Chooses the frequency distribution: negative binomial when a likelihood-ratio test rejects Poisson, and Poisson otherwise.
/// Poisson lies on the edge of the larger family, so the test is one-sided: at 5% it rejects when 2Δℓ exceeds 2.71.
/// </summary>
public sealed record DispersionRule : IFrequencyEstimator
{
    /// <summary>The significance of the test, above 0 and at most 0.5; 0.05 by default.</summary>
    public double Significance
    {
        get;
        init => field = Guard.InRange(Guard.Level(value, nameof(Significance)), 0, 0.5, nameof(Significance));
    } = 0.05;

    /// <inheritdoc cref="IFrequencyEstimator.Fit"/>
    public LikelihoodFit<IFrequency> Fit(ReadOnlySpan<int> counts, ReadOnlySpan<double> years = default)
    {
        LikelihoodFit<IFrequency> poisson = new CountSample(counts, years).FitPoisson();
        LikelihoodFit<IFrequency> wider = new NegativeBinomialMaximumLikelihood().Fit(counts, years);
        return 2 * (wider.LogLikelihood - poisson.LogLikelihood) > Math.Pow(StandardNormal.Quantile(Significance), 2)
            ? wider
            : poisson;
    }

    FitResult<IFrequency> IFrequencyEstimator.Fit(ReadOnlySpan<int> counts, ReadOnlySpan<double> years) => Fit(counts, years);
}
