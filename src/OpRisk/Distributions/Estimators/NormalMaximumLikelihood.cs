using OpRisk.Numerics;

namespace OpRisk.Distributions;

/// <summary>Fits a normal distribution by maximum likelihood, so its variance has the divisor n.</summary>
public sealed record NormalMaximumLikelihood : IEstimator<NormalDistribution>
{
    /// <inheritdoc cref="IEstimator{TModel}.Fit"/>
    public LikelihoodFit<NormalDistribution> Fit(ReadOnlySpan<double> sample)
    {
        Guard.Sample(sample, 2);
        Guard.NotConstant(sample);
        (double mean, double deviation, _, _) = CentralMoments.Of(sample);
        var law = new NormalDistribution(mean, deviation);
        int n = sample.Length;
        ParameterEstimate centre = new(nameof(law.Mean), mean, deviation / Math.Sqrt(n));
        ParameterEstimate spread = new(nameof(law.StandardDeviation), deviation, deviation / Math.Sqrt(2.0 * n));
        return new TwoParameterFit(n, centre, spread, Correlation: 0).For(
            law, n * (StandardNormal.DensityLn(1) - Math.Log(deviation)));
    }

    FitResult<NormalDistribution> IEstimator<NormalDistribution>.Fit(ReadOnlySpan<double> sample) => Fit(sample);
}
