using OpRisk.Copulas.Fitting;
using OpRisk.Numerics;
using OpRisk.Optimization;

namespace OpRisk.Copulas;

/// <summary>
/// Fits the Gumbel, Gaussian and t copulas to the ranks of d samples. Values tied at a column's minimum, such as months without a
/// loss, count as censored; other ties share their average rank. Log-likelihoods are relative to independence, whose AIC is 0.
/// </summary>
/// <remarks>
/// Every method takes 2 to 256 columns of one length, with at least 5 rows and at most 2e8/d². It throws an
/// <see cref="ArgumentException"/> for any other shape, a value that is not finite, or a constant column.
/// </remarks>
public sealed record MultivariateCopulaFitter
{
    private const double LargestTheta = 1000;
    private const double MostDegrees = SearchSpace.MostDegrees;

    /// <summary>Threads, cancellation and progress.</summary>
    public Execution Execution { get; init => field = Guard.NotNull(value, nameof(Execution)); } = Execution.Default;

    /// <summary>Fits all three families, and returns them from the lowest AIC, which is the best, to the highest.</summary>
    public IReadOnlyList<LikelihoodFit<IMultivariateCopula>> Rank(IReadOnlyList<IReadOnlyList<double>> columns) =>
        TryRank(columns).OrThrow();

    /// <summary>Fits θ by maximum likelihood. Data without positive dependence give θ = 1, with a warning.</summary>
    public LikelihoodFit<MultivariateGumbelCopula> FitGumbel(IReadOnlyList<IReadOnlyList<double>> columns) =>
        Gumbel(RankedColumns.Of(columns).OrThrow());

    /// <summary>Fits each correlation as sin(πτ/2), from Kendall's τ-b, and repairs the matrix if it has to.</summary>
    public LikelihoodFit<MultivariateGaussianCopula> FitGaussian(IReadOnlyList<IReadOnlyList<double>> columns)
    {
        RankedColumns data = RankedColumns.Of(columns).OrThrow();
        return Gaussian(data, CorrelationEstimate.Of(data, Execution));
    }

    /// <summary>
    /// Fits the correlations as <see cref="FitGaussian"/> does, then ν, from 1 to 1,000, by maximum likelihood.
    /// </summary>
    public LikelihoodFit<MultivariateStudentTCopula> FitStudentT(IReadOnlyList<IReadOnlyList<double>> columns)
    {
        RankedColumns data = RankedColumns.Of(columns).OrThrow();
        return Student(data, CorrelationEstimate.Of(data, Execution));
    }

    internal Outcome<LikelihoodFit<IMultivariateCopula>[]> TryRank(IReadOnlyList<IReadOnlyList<double>> columns) =>
        RankedColumns.Of(columns).Select(data =>
        {
            var correlation = CorrelationEstimate.Of(data, Execution.Stage(0, 0.5));
            Func<LikelihoodFit<IMultivariateCopula>>[] fits =
            [
                () => Widen(Gumbel(data)),
                () => Widen(Gaussian(data, correlation)),
                () => Widen(Student(data, correlation)),
            ];
            var fitted = ChunkedLoop.Map(fits.Length, Execution.Stage(0.5, 1), i => fits[i]());
            return fitted.OrderBy(fit => fit.Aic).ToArray();
        });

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

    private LikelihoodFit<MultivariateGumbelCopula> Gumbel(RankedColumns data)
    {
        var likelihood = new GumbelRankLikelihood(data);
        (double theta, double value) = MaximiseInReciprocal(likelihood.Total, LargestTheta, 1e-8);
        double? error = theta is 1 or LargestTheta ? null : likelihood.StandardError(theta);
        ModelWarning[] warnings =
            theta == 1 ? [FitWarnings.IndependenceLimit("Gumbel")]
            : theta == LargestTheta ? [FitWarnings.OnBound("Theta", theta)]
            : error is null ? [FitWarnings.NoStandardErrors()]
            : [];
        return Result(new MultivariateGumbelCopula(data.Dimension, theta), data, theta == 1 ? 0 : value,
            [new("Theta", theta, error)], warnings);
    }

    private LikelihoodFit<MultivariateStudentTCopula> Student(RankedColumns data, CorrelationEstimate correlation)
    {
        const string Name = nameof(MultivariateStudentTCopula.DegreesOfFreedom);
        (double degrees, double value) = MaximiseInReciprocal(
            nu => correlation.Likelihood.Total(new StudentT(nu)), MostDegrees, 1e-4);
        ModelWarning[] warnings = degrees is 1 or MostDegrees
            ? [.. correlation.Warnings, FitWarnings.OnBound(Name, degrees)]
            : correlation.Warnings;
        var model = new MultivariateStudentTCopula(correlation.Likelihood.Correlation, degrees);
        return Result(model, data, value, [.. correlation.Parameters, new(Name, degrees)], warnings);
    }

    /// <summary>The maximum over [1, largest], ends included.</summary>
    private (double Point, double Value) MaximiseInReciprocal(Func<double, double> function, double largest, double tolerance)
    {
        (double reciprocal, double inside) = ScalarSearch.Maximise(r => At(1 / r).Value, 1 / largest, 1, tolerance);
        (double Point, double Value) end = At(reciprocal > 0.5 ? 1 : largest);
        return end.Value >= inside - 1e-9 ? end : (1 / reciprocal, inside);

        (double Point, double Value) At(double point)
        {
            Execution.CancellationToken.ThrowIfCancellationRequested();
            return (point, function(point));
        }
    }
}
