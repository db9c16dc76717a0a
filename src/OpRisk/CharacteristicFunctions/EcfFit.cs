using OpRisk.Optimization;

namespace OpRisk.CharacteristicFunctions;

/// <summary>
/// A distribution fitted to an empirical characteristic function. Its standard errors are of the sandwich kind.
/// </summary>
/// <typeparam name="TModel">The distribution that was fitted.</typeparam>
public sealed class EcfFit<TModel> : FitResult<TModel>
{
    internal EcfFit() { }

    /// <summary>The function that was fitted, with its grid.</summary>
    public required Ecf Ecf { get; init; }

    /// <summary>The distribution from which the search began.</summary>
    public required TModel Start { get; init; }

    /// <summary>The weighting of the last search.</summary>
    public required EcfWeighting Weighting { get; init; }

    /// <summary>What that search minimised: the sum of squared residuals, weighted if it was.</summary>
    public required double Objective { get; init; }

    /// <summary>Why that search ended.</summary>
    public required StopReason StopReason { get; init; }

    /// <summary>The number of steps, over the unweighted search and the weighted one.</summary>
    public required int Iterations { get; init; }

    /// <summary>The start and the steps of the unweighted search, then those of the weighted one.</summary>
    public required IReadOnlyList<EcfIteration> Trace { get; init; }

    /// <summary>How closely the distribution follows the function, from unweighted residuals, with both curves.</summary>
    public required EcfFitTable Table { get; init; }

    /// <summary>What the distribution implies for the largest values and for negative ones, beside what the sample has.</summary>
    public required TailCheck TailCheck { get; init; }
}

/// <summary>A point that the search of an ECF fit accepted.</summary>
public sealed class EcfIteration
{
    internal EcfIteration() { }

    /// <summary>The weighting of the search that it belongs to.</summary>
    public required EcfWeighting Weighting { get; init; }

    /// <summary>
    /// The distribution's parameters, in the order of <see cref="FitResult{TModel}.Parameters"/> and the unit of the data.
    /// </summary>
    public required IReadOnlyList<double> Parameters { get; init; }

    /// <summary>The sum of squared residuals there, under that weighting.</summary>
    public required double Objective { get; init; }

    /// <summary>The solver's λ for the step that led here; null at the start of a search.</summary>
    public double? Lambda { get; init; }
}
