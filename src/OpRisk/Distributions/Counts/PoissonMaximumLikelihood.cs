namespace OpRisk.Distributions;

/// <summary>
/// Fits Poisson counts: the mean is the number of losses over the number of years, empty ones included.
/// It warns when <see cref="DispersionRule"/> would have chosen the negative binomial distribution.
/// </summary>
public sealed record PoissonMaximumLikelihood : IFrequencyEstimator
{
    /// <inheritdoc cref="IFrequencyEstimator.Fit"/>
    public LikelihoodFit<IFrequency> Fit(ReadOnlySpan<int> counts, ReadOnlySpan<double> years = default)
    {
        var sample = new CountSample(counts, years);
        if (new DispersionRule().Fit(counts, years).Model is not NegativeBinomialFrequency) return sample.FitPoisson();
        return sample.FitPoisson(new ModelWarning(
            WarningCodes.Overdispersed,
            Invariant($"The yearly counts have {sample.Dispersion:F1} times the Poisson variance. Look for a trend, ")
            + "or try a negative binomial frequency."));
    }

    FitResult<IFrequency> IFrequencyEstimator.Fit(ReadOnlySpan<int> counts, ReadOnlySpan<double> years) => Fit(counts, years);
}
