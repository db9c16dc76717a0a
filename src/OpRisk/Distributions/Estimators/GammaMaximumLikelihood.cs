using OpRisk.Numerics;

namespace OpRisk.Distributions;

/// <summary>
/// Fits a Gamma distribution to positive losses by maximum likelihood. The maximum always exists and is unique.
/// </summary>
public sealed record GammaMaximumLikelihood : IEstimator<GammaDistribution>
{
    /// <inheritdoc cref="IEstimator{TModel}.Fit"/>
    public LikelihoodFit<GammaDistribution> Fit(ReadOnlySpan<double> sample)
    {
        var logs = new LogSample(sample);
        // The shape solves ln k − ψ(k) = s, and the left side lies between 1/(2k) and 1/k.
        double s = logs.MeanRatioLn();
        double k = Roots.Find(shape => 1 - (GammaFunctions.DigammaGaps(shape).First / s), 0.49 / s, 1 / s);
        var law = new GammaDistribution(k, Scaled.Exp(logs.Moments.Mean + s, logs.Largest) / k);

        int n = sample.Length;
        double gap = GammaFunctions.DigammaGaps(k).Second;
        ParameterEstimate shape = new(nameof(law.Shape), k, Math.Sqrt(k / (n * gap)));
        ParameterEstimate scale = new(nameof(law.Scale), law.Scale, law.Scale * Math.Sqrt((1 + gap) / (n * k * gap)));
        double meanDensityLn = GammaFunctions.KernelLn(k, k, Math.Log(k)) + Math.Log(k) - (k * s) - logs.MeanLn;
        return new TwoParameterFit(n, shape, scale, Correlation: -1 / Math.Sqrt(1 + gap)).For(law, n * meanDensityLn);
    }

    FitResult<GammaDistribution> IEstimator<GammaDistribution>.Fit(ReadOnlySpan<double> sample) => Fit(sample);
}
