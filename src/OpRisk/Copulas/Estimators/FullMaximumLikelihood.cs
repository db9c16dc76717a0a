using OpRisk.Copulas.Fitting;
using OpRisk.Numerics;
using OpRisk.Optimization;
using OpRisk.Statistics;

namespace OpRisk.Copulas;

/// <summary>
/// Maximises the likelihood over both margins and the copula at once. It is the most efficient method when the margins are right,
/// and is misled by them when they are not. The standard errors come from the observed information.
/// </summary>
public sealed record FullMaximumLikelihood : ICopulaEstimator
{
    /// <summary>The distribution of x; by default the GEV.</summary>
    public MarginFamily FirstMargin { get; init => field = Guard.Defined(value, nameof(FirstMargin)); }

    /// <summary>The distribution of y; by default the GEV.</summary>
    public MarginFamily SecondMargin { get; init => field = Guard.Defined(value, nameof(SecondMargin)); }

    /// <summary>Cancellation.</summary>
    public Execution Execution { get; init => field = Guard.NotNull(value, nameof(Execution)); } = Execution.Default;

    /// <inheritdoc/>
    public CopulaFit<TCopula> Fit<TCopula>(CopulaFamily<TCopula> family, ReadOnlySpan<double> x, ReadOnlySpan<double> y)
        where TCopula : BivariateCopula => Fit(family, x, y, [], []);

    /// <summary>Fits samples in which some values are right-censored, as a claim is at its policy limit.</summary>
    /// <param name="family">The family.</param>
    /// <param name="x">The first value of each pair.</param>
    /// <param name="y">The second value of each pair.</param>
    /// <param name="xCensored">For each pair, whether the true x is only known to be at least as given; empty for none.</param>
    /// <param name="yCensored">The same for y.</param>
    /// <exception cref="ArgumentException">
    /// The samples cannot be fitted, or one has fewer than 5 values that are not censored.
    /// </exception>
    public CopulaFit<TCopula> Fit<TCopula>(
        CopulaFamily<TCopula> family, ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<bool> xCensored,
        ReadOnlySpan<bool> yCensored)
        where TCopula : BivariateCopula
    {
        SearchSpace space = Guard.NotNull(family).Space;
        Correlations.CheckPairs(x, y, FitWarnings.FewestRows);
        Known[] first = Knowledge(xCensored, x.Length, nameof(xCensored)),
            second = Knowledge(yCensored, y.Length, nameof(yCensored));
        MarginModel[] margins =
        [
            MarginModel.Fit(FirstMargin, x, nameof(x)).OrThrow(),
            MarginModel.Fit(SecondMargin, y, nameof(y)).OrThrow(),
        ];
        var likelihood =
            new JointLikelihood(space, margins, RowGroup.Of(margins, x.ToArray(), y.ToArray(), i => (first[i], second[i])));
        LikelihoodMaximum maximum =
            likelihood.Maximise(space.IsPositive && Correlations.Kendall(x, y) <= 0, Execution.CancellationToken);
        return Estimate.ToFit(family, maximum, x.Length, [FitWarnings.NoCurvature(maximum)], margins);
    }

    private static Known[] Knowledge(ReadOnlySpan<bool> censored, int count, string name)
    {
        if (censored.IsEmpty) return new Known[count];
        Guard.SameLength(count, censored.Length, "x", name);
        return censored.Count(false) >= FitWarnings.FewestRows
            ? Array.ConvertAll(censored.ToArray(), flag => flag ? Known.AtLeast : Known.Exactly)
            : throw new ArgumentException(
                Invariant($"{name} leaves fewer than {FitWarnings.FewestRows} values that are not censored."), name);
    }
}
