using OpRisk.Numerics;

namespace OpRisk.Distributions;

/// <summary>
/// Fits a Gamma distribution to positive losses by their mean and variance (divisor n − 1). The standard errors assume that the
/// distribution is Gamma.
/// </summary>
public sealed record GammaMoments : IEstimator<GammaDistribution>
{
    /// <inheritdoc/>
    public FitResult<GammaDistribution> Fit(ReadOnlySpan<double> sample)
    {
        Guard.PositiveSample(sample, 2);
        Guard.NotConstant(sample);
        int n = sample.Length;
        GammaDistribution law = Match(sample).OrThrow();

        double k = law.Shape;
        ParameterEstimate shape = new(nameof(law.Shape), k, Math.Sqrt(2 * k * (k + 1) / n));
        ParameterEstimate scale = new(nameof(law.Scale), law.Scale, law.Scale * Math.Sqrt(((2 * k) + 3) / (k * n)));
        return new TwoParameterFit(n, shape, scale, Correlation: -Math.Sqrt((k + 1) / (k + 1.5))).For(law);
    }

    /// <summary>The distribution with the moments of positive values that differ, if a double can hold its scale.</summary>
    internal static Outcome<GammaDistribution> Match(ReadOnlySpan<double> sample)
    {
        var moments = CentralMoments.Of(sample);
        double deviation = moments.SampleDeviation(sample.Length);
        double scale = deviation / (moments.Mean / deviation);
        return scale > 0 && double.IsFinite(scale)
            ? GammaDistribution.FromMoments(moments.Mean, deviation)
            : Refuse.OutOfRange(nameof(scale), scale, "be finite and positive");
    }
}
