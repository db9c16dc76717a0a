namespace OpRisk;

/// <summary>A fit that maximised a likelihood.</summary>
/// <typeparam name="TModel">The distribution or copula that was fitted.</typeparam>
public class LikelihoodFit<TModel> : FitResult<TModel>
{
    /// <summary>The log-likelihood of the data as supplied, in their own unit.</summary>
    public required double LogLikelihood { get; init; }

    /// <summary>Akaike's criterion, 2p − 2ℓ. Among fits to the same data, lower is better.</summary>
    public double Aic => (2 * Parameters.Count) - (2 * LogLikelihood);

    /// <summary>The Bayesian criterion, p ln n − 2ℓ. Among fits to the same data, lower is better.</summary>
    public double Bic => (Parameters.Count * Math.Log(SampleSize)) - (2 * LogLikelihood);
}
