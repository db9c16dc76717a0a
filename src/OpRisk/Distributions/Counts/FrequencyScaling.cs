namespace OpRisk.Distributions;

internal static class FrequencyScaling
{
    /// <summary>
    /// The distribution with its mean multiplied, and a negative binomial's size too if a factor is given for it. Null for a
    /// distribution of the user's own, or beyond the limits.
    /// </summary>
    public static IFrequency? Scaled(this IFrequency frequency, double meanFactor, double sizeFactor = 1) => frequency switch
    {
        _ when frequency.Mean * meanFactor > PoissonFrequency.LargestMean => null,
        PoissonFrequency => new PoissonFrequency(frequency.Mean * meanFactor),
        NegativeBinomialFrequency { Size: var size } => new NegativeBinomialFrequency(
            frequency.Mean * meanFactor, Math.Max(size * sizeFactor, NegativeBinomialFrequency.SmallestSize)),
        _ => null,
    };
}
