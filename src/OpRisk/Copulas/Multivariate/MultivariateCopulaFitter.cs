using OpRisk.Copulas.Fitting;
using OpRisk.Numerics;

namespace OpRisk.Copulas;

/// <summary>
/// Fits copulas to the ranks of d samples. Values tied at a column's minimum, such as months without a loss, count as censored;
/// other ties share their average rank. Log-likelihoods are relative to independence, whose AIC is 0.
/// </summary>
/// <remarks>
/// Every method takes 2 to 256 columns of one length, with at least 5 rows and at most 2e8/d². It throws an
/// <see cref="ArgumentException"/> for any other shape, a value that is not finite, or a constant column.
/// </remarks>
public sealed record MultivariateCopulaFitter
{
    private const double LargestTheta = ReciprocalSearch.LargestTheta;
    private const double MostDegrees = SearchSpace.MostDegrees;

    /// <summary>Threads, cancellation and progress.</summary>
    public Execution Execution { get; init => field = Guard.NotNull(value, nameof(Execution)); } = Execution.Default;

    /// <summary>What warnings call the columns; null for their numbers.</summary>
    internal IReadOnlyList<string>? Names { get; init; }

    /// <summary>Fits the Gumbel, Gaussian and t copulas, and returns them by AIC, with the best first.</summary>
    public IReadOnlyList<LikelihoodFit<IMultivariateCopula>> Rank(IReadOnlyList<IReadOnlyList<double>> columns) =>
        TryRank(columns).OrThrow();

    /// <summary>Fits θ by maximum likelihood. Data without positive dependence give θ = 1, with a warning.</summary>
    public LikelihoodFit<MultivariateGumbelCopula> FitGumbel(IReadOnlyList<IReadOnlyList<double>> columns) =>
        Gumbel(Ranked(columns, Execution).OrThrow());

    /// <summary>Fits each correlation as sin(πτ/2), from Kendall's τ-b, and repairs the matrix if it has to.</summary>
    public LikelihoodFit<MultivariateGaussianCopula> FitGaussian(IReadOnlyList<IReadOnlyList<double>> columns)
    {
        RankedColumns data = Ranked(columns, Execution).OrThrow();
        return Gaussian(data, CorrelationEstimate.Of(data, Execution));
    }

    /// <summary>
    /// Fits the correlations as <see cref="FitGaussian"/> does, then ν, from 1 to 1,000, by maximum likelihood.
    /// </summary>
    public LikelihoodFit<MultivariateStudentTCopula> FitStudentT(IReadOnlyList<IReadOnlyList<double>> columns)
    {
        RankedColumns data = Ranked(columns, Execution).OrThrow();
        return Student(data, CorrelationEstimate.Of(data, Execution));
    }

    /// <summary>
    /// Fits θ by the likelihood of all the pairs, with a sandwich standard error. That is no full likelihood, so there is no AIC.
    /// </summary>
    public FitResult<MultivariateGalambosCopula> FitGalambos(IReadOnlyList<IReadOnlyList<double>> columns) =>
        PairwiseFit.Galambos(Ranked(columns, Execution).OrThrow(), Execution);

    /// <summary>
    /// Fits the outer θ and each group's as <see cref="FitGalambos"/> does. A group that is no more dependent than the rest gets
    /// the outer θ, with a warning.
    /// </summary>
    /// <param name="columns">The samples.</param>
    /// <param name="groups">
    /// The columns of each group, counted from 0; any other column stands alone. By default they are found from Kendall's τ,
    /// and the standard errors do not allow for that choice.
    /// </param>
    public FitResult<NestedGumbelCopula> FitNestedGumbel(
        IReadOnlyList<IReadOnlyList<double>> columns, IReadOnlyList<IReadOnlyList<int>>? groups = null)
    {
        RankedColumns data = Ranked(columns, Execution).OrThrow();
        int[][]? given = groups?.Select(group => Guard.NotNull(group, nameof(groups)).ToArray()).ToArray();
        HashSet<int> taken = [];
        foreach (int column in given?.SelectMany(group => group) ?? [])
        {
            if (!taken.Add(Guard.InRange(column, 0, data.Dimension - 1, "A column in groups")))
                throw new ArgumentException(Invariant($"groups holds the column {column} more than once."), nameof(groups));
        }

        return PairwiseFit.NestedGumbel(data, given, Execution);
    }

    internal Outcome<LikelihoodFit<IMultivariateCopula>[]> TryRank(IReadOnlyList<IReadOnlyList<double>> columns) =>
        Ranked(columns, Execution.Stage(0, 0.5)).Select(data =>
        {
            var correlation = CorrelationEstimate.Of(data, Execution);
            Func<LikelihoodFit<IMultivariateCopula>>[] fits =
            [
                () => Widen(Gumbel(data)),
                () => Widen(Gaussian(data, correlation)),
                () => Widen(Student(data, correlation)),
            ];
            var fitted = ChunkedLoop.Map(fits.Length, Execution.Stage(0.5, 1), i => fits[i]());
            return fitted.OrderBy(fit => fit.Aic).ToArray();
        });

    /// <summary>Fits one family. Only the nested Gumbel takes groups.</summary>
    internal Outcome<FitResult<IMultivariateCopula>> TryFit(
        MultivariateCopulaFamily family, IReadOnlyList<IReadOnlyList<double>> columns, int[][]? groups) =>
        Ranked(columns, Execution).Select(data => family switch
        {
            MultivariateCopulaFamily.Gumbel => Widen(Gumbel(data)),
            MultivariateCopulaFamily.Galambos => WidenPairwise(PairwiseFit.Galambos(data, Execution)),
            MultivariateCopulaFamily.NestedGumbel => WidenPairwise(PairwiseFit.NestedGumbel(data, groups, Execution)),
            MultivariateCopulaFamily.Gaussian => Widen(Gaussian(data, CorrelationEstimate.Of(data, Execution))),
            _ => Widen(Student(data, CorrelationEstimate.Of(data, Execution))),
        });

    private static FitResult<IMultivariateCopula> WidenPairwise<TCopula>(FitResult<TCopula> fit)
        where TCopula : IMultivariateCopula =>
        new()
        {
            Model = fit.Model,
            SampleSize = fit.SampleSize,
            Parameters = fit.Parameters,
            Covariance = fit.Covariance,
            Warnings = fit.Warnings,
        };

    private static LikelihoodFit<MultivariateGaussianCopula> Gaussian(
        RankedColumns data, CorrelationEstimate correlation) => Result(
        new MultivariateGaussianCopula(correlation.Likelihood.Correlation), data, correlation.Likelihood.Gaussian,
        correlation.Parameters, correlation.Warnings);

    private static LikelihoodFit<TCopula> Result<TCopula>(
        TCopula model, RankedColumns data, double logLikelihood, ParameterEstimate[] parameters, ModelWarning[] warnings) => new()
        {
            Model = model,
            SampleSize = data.Count,
            LogLikelihood = logLikelihood,
            Parameters = [.. parameters],
            Warnings = [.. warnings, .. data.Warnings(parameters.Length)],
        };

    private static LikelihoodFit<IMultivariateCopula> Widen<TCopula>(LikelihoodFit<TCopula> fit)
        where TCopula : IMultivariateCopula =>
        new()
        {
            Model = fit.Model,
            SampleSize = fit.SampleSize,
            LogLikelihood = fit.LogLikelihood,
            Parameters = fit.Parameters,
            Warnings = fit.Warnings
        };

    private Outcome<RankedColumns> Ranked(IReadOnlyList<IReadOnlyList<double>> columns, Execution stage) =>
        RankedColumns.Of(columns, Names, stage);

    private LikelihoodFit<MultivariateGumbelCopula> Gumbel(RankedColumns data)
    {
        var likelihood = new GumbelRankLikelihood(data);
        (double theta, double value) =
            ReciprocalSearch.Maximise(likelihood.Total, LargestTheta, 1e-8, Execution.CancellationToken);
        double? error = theta is 1 or LargestTheta ? null : likelihood.StandardError(theta);
        ModelWarning[] warnings =
            theta == 1 ? [FitWarnings.IndependenceLimit("Gumbel")]
            : theta == LargestTheta ? [FitWarnings.OnBound("Theta", theta)]
            : error is null ? [FitWarnings.NoStandardErrors()]
            : [];
        IEnumerable<ModelWarning> misfit =
            PairMisfit.Find(new(data, PairFamily.Gumbel, Execution.Nested()), [(data.AllPairs, theta)]);
        return Result(new MultivariateGumbelCopula(data.Dimension, theta), data, theta == 1 ? 0 : value,
            [new("Theta", theta, error)], [.. warnings, .. misfit]);
    }

    private LikelihoodFit<MultivariateStudentTCopula> Student(RankedColumns data, CorrelationEstimate correlation)
    {
        const string Name = nameof(MultivariateStudentTCopula.DegreesOfFreedom);
        (double degrees, double value) = ReciprocalSearch.Maximise(
            nu => correlation.Likelihood.Total(new StudentT(nu)), MostDegrees, 1e-4, Execution.CancellationToken);
        ModelWarning[] warnings = degrees is 1 or MostDegrees
            ? [.. correlation.Warnings, FitWarnings.OnBound(Name, degrees)]
            : correlation.Warnings;
        var model = new MultivariateStudentTCopula(correlation.Likelihood.Correlation, degrees);
        return Result(model, data, value, [.. correlation.Parameters, new(Name, degrees)], warnings);
    }
}
