using OpRisk.Distributions;
using OpRisk.Numerics;

namespace OpRisk.CharacteristicFunctions;

/// <summary>A distribution to be compared with others.</summary>
/// <param name="Name">What to call it.</param>
/// <param name="Law">The distribution, however it was fitted.</param>
/// <param name="FreeParameters">How many of its parameters were fitted to the sample and did not end on a bound.</param>
public sealed record EcfCandidate(string Name, ICharacteristicFunction Law, int FreeParameters);

/// <summary>One candidate's place in a comparison.</summary>
public sealed class EcfComparison
{
    internal EcfComparison() { }

    /// <summary>The distribution and its name.</summary>
    public required EcfCandidate Candidate { get; init; }

    /// <summary>Its MSE, R² and curve on the common grid.</summary>
    public required EcfFitTable Table { get; init; }

    /// <summary>
    /// Ranks distributions on the grid of one empirical function, lowest mean squared error first. The order says little about
    /// their tails.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// There are no candidates, or one is null or cannot be set beside the function.
    /// </exception>
    public static IReadOnlyList<EcfComparison> Rank(Ecf ecf, params IEnumerable<EcfCandidate> candidates)
    {
        Guard.NotNull(ecf);
        var rows = new List<EcfComparison>();
        foreach (EcfCandidate candidate in Guard.NotNull(candidates))
        {
            if (candidate?.Law is null)
                throw new ArgumentException(Invariant($"candidates[{rows.Count}] has no distribution."), nameof(candidates));
            rows.Add(new() { Candidate = candidate, Table = EcfFitTable.Of(ecf, candidate.Law, candidate.FreeParameters) });
        }

        return rows.Count > 0
            ? [.. rows.OrderBy(row => row.Table.MeanSquaredError)]
            : throw new ArgumentException("candidates is empty; it needs at least one distribution.", nameof(candidates));
    }
}
