namespace OpRisk;

/// <summary>A fitted model and the evidence needed to judge it. Estimators that know more return a derived type.</summary>
/// <typeparam name="TModel">The distribution or copula that was fitted.</typeparam>
public class FitResult<TModel>
{
    /// <summary>The model at the best point found.</summary>
    public required TModel Model { get; init; }

    /// <summary>The number of observations that entered the fit.</summary>
    public required int SampleSize { get; init; }

    /// <summary>Whether the search met its stopping rule. A closed-form estimate always has.</summary>
    public bool Converged { get; init; } = true;

    /// <summary>The fitted parameters, with their standard errors.</summary>
    public IReadOnlyList<ParameterEstimate> Parameters { get; init; } = [];

    /// <summary>
    /// The covariance of the estimates, in the order of <see cref="Parameters"/>; null when there is none.
    /// A parameter that was held on a bound has a row and a column of zeros.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<double>>? Covariance { get; init; }

    /// <summary>Every reason to doubt the fit; empty when there is none.</summary>
    public IReadOnlyList<ModelWarning> Warnings { get; init; } = [];

    /// <summary>The parameter of this name, in any letter case.</summary>
    /// <exception cref="ArgumentException">The fit has no such parameter.</exception>
    public ParameterEstimate Parameter(string name) => ParameterEstimate.Among(Parameters, name);
}
