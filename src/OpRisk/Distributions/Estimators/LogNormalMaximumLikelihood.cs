using OpRisk.Numerics;

namespace OpRisk.Distributions;

/// <summary>Fits a lognormal distribution to positive losses by maximum likelihood, so σ² has the divisor n.</summary>
public sealed record LogNormalMaximumLikelihood : IEstimator<LogNormalDistribution>
{
    /// <inheritdoc cref="IEstimator{TModel}.Fit"/>
    public LikelihoodFit<LogNormalDistribution> Fit(ReadOnlySpan<double> sample)
    {
        var logs = new LogSample(sample);
        var law = new LogNormalDistribution(logs.MeanLn, logs.Moments.Deviation);
        int n = sample.Length;
        ParameterEstimate mu = new(nameof(law.Mu), law.Mu, law.Sigma / Math.Sqrt(n));
        ParameterEstimate sigma = new(nameof(law.Sigma), law.Sigma, law.Sigma / Math.Sqrt(2.0 * n));
        double meanDensityLn = StandardNormal.DensityLn(1) - Math.Log(law.Sigma) - law.Mu;
        return new TwoParameterFit(n, mu, sigma, Correlation: 0).For(law, n * meanDensityLn);
    }

    FitResult<LogNormalDistribution> IEstimator<LogNormalDistribution>.Fit(ReadOnlySpan<double> sample) => Fit(sample);
}
