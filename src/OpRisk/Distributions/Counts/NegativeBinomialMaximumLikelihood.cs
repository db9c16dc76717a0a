using OpRisk.Numerics;
using OpRisk.Optimization;

namespace OpRisk.Distributions;

/// <summary>
/// Fits negative binomial counts. When the counts vary no more than Poisson ones, it returns the Poisson distribution, flagged.
/// </summary>
public sealed record NegativeBinomialMaximumLikelihood : IFrequencyEstimator
{
    /// <inheritdoc cref="IFrequencyEstimator.Fit"/>
    public LikelihoodFit<IFrequency> Fit(ReadOnlySpan<int> counts, ReadOnlySpan<double> years = default)
    {
        var sample = new CountSample(counts, years);
        if (!sample.IsOverdispersed)
        {
            return sample.FitPoisson(new ModelWarning(
                WarningCodes.OnBound,
                "The variance of the counts is not above their mean, so the negative binomial fit is its Poisson limit."));
        }

        // Beyond a million times the mean, the extra variance is too small for the likelihood to show.
        (double sizeLn, double logLikelihood) = ScalarSearch.Maximise(
            AtSizeLn, Math.Log(NegativeBinomialFrequency.SmallestSize), Math.Log(Math.Max(1, sample.Rate) * 1e6));
        var law = new NegativeBinomialFrequency(sample.Rate, Math.Exp(sizeLn));

        const double Step = 1e-2;
        double information =
            FiniteDifference.Information(AtSizeLn(sizeLn - Step), logLikelihood, AtSizeLn(sizeLn + Step), Step);
        double meanVariance = law.Variance / sample.Years;
        double? sizeVariance = information > 0 ? law.Size * law.Size / information : null;
        string fewPeriods = Invariant($"The negative binomial size rests on only {sample.Periods} periods.");
        return new()
        {
            Model = law,
            SampleSize = sample.Periods,
            LogLikelihood = logLikelihood,
            Parameters =
            [
                new(nameof(law.Mean), law.Mean, Math.Sqrt(meanVariance)),
                new(nameof(law.Size), law.Size, sizeVariance is { } variance ? Math.Sqrt(variance) : null),
            ],
            // The two estimates are orthogonal.
            Covariance = sizeVariance is null ? null : [[meanVariance, 0], [0, sizeVariance.Value]],
            Warnings = sample.Periods < TrustedSize.Periods ? [new(WarningCodes.SmallSample, fewPeriods)] : [],
        };

        double AtSizeLn(double value) => sample.NegativeBinomialLogLikelihood(Math.Exp(value));
    }

    FitResult<IFrequency> IFrequencyEstimator.Fit(ReadOnlySpan<int> counts, ReadOnlySpan<double> years) => Fit(counts, years);
}
