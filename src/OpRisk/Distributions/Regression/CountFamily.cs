namespace OpRisk.Distributions;

/// <summary>How the counts of a <see cref="CountRegression"/> scatter about their means.</summary>
public enum CountFamily
{
    /// <summary>The variance is the mean, μ.</summary>
    Poisson,

    /// <summary>The variance is μ + μ²/θ. Counts that are not overdispersed get θ = ∞, the Poisson fit.</summary>
    NegativeBinomial,
}
