using OpRisk.Numerics;

namespace OpRisk.Distributions;

/// <summary>
/// Fits a Weibull distribution to positive losses by maximum likelihood. The maximum always exists and is unique.
/// </summary>
public sealed record WeibullMaximumLikelihood : IEstimator<WeibullDistribution>
{
    /// <inheritdoc cref="IEstimator{TModel}.Fit"/>
    public LikelihoodFit<WeibullDistribution> Fit(ReadOnlySpan<double> sample)
    {
        var logs = new LogSample(sample);
        double meanLog = logs.Moments.Mean;
        // With the scale profiled out, this rises through 0 at the best shape; it is negative at −1/meanLog.
        double Score(double shape) => (shape * (logs.Tilted(shape).First - meanLog)) - 1;
        (double X, double F) low = (-1 / meanLog, Score(-1 / meanLog)), high = low;
        while (high.F < 0) (low, high) = (high, (3 * high.X, Score(3 * high.X)));
        double k = Roots.Find(Score, high, low, tolerance: 1e-14 * low.X);

        (double weight, double first, double second) = logs.Tilted(k);
        double weightLn = Math.Log(weight);
        var law = new WeibullDistribution(k, Scaled.Exp(weightLn / k, logs.Largest));

        // The observed information needs the mean and variance of t = k·ln(x/λ) under the weights eᵗ.
        int n = sample.Length;
        double tilt = (k * first) - weightLn, curvature = 1 + (k * k * (second - (first * first)));
        double widening = Math.Sqrt(curvature + (tilt * tilt)), error = 1 / Math.Sqrt(n * curvature);
        ParameterEstimate shape = new(nameof(law.Shape), k, k * error);
        ParameterEstimate scale = new(nameof(law.Scale), law.Scale, law.Scale * (widening * error / k));
        double meanDensityLn = Math.Log(k) + (k * meanLog) - weightLn - 1 - logs.MeanLn;
        return new TwoParameterFit(n, shape, scale, Correlation: tilt / widening).For(law, n * meanDensityLn);
    }

    FitResult<WeibullDistribution> IEstimator<WeibullDistribution>.Fit(ReadOnlySpan<double> sample) => Fit(sample);
}
