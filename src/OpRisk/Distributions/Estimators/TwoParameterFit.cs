using OpRisk.Numerics;

namespace OpRisk.Distributions;

/// <summary>Assembles the result of a fit whose two standard errors and their correlation have closed forms.</summary>
internal readonly record struct TwoParameterFit(
    int SampleSize, ParameterEstimate First, ParameterEstimate Second, double Correlation)
{
    public FitResult<TModel> For<TModel>(TModel model) => new()
    {
        Model = model,
        SampleSize = SampleSize,
        Parameters = [First, Second],
        Covariance = Covariance(),
        Warnings = Warnings(),
    };

    public LikelihoodFit<TModel> For<TModel>(TModel model, double logLikelihood) => new()
    {
        Model = model,
        SampleSize = SampleSize,
        Parameters = [First, Second],
        Covariance = Covariance(),
        Warnings = Warnings(),
        LogLikelihood = logLikelihood,
    };

    private IReadOnlyList<IReadOnlyList<double>> Covariance()
    {
        double first = First.StandardError.GetValueOrDefault(), second = Second.StandardError.GetValueOrDefault();
        double cross = Correlation * first * second;
        return [[first * first, cross], [cross, second * second]];
    }

    private IReadOnlyList<ModelWarning> Warnings() => SampleSize >= TrustedSize.Asymptotic
        ? []
        : [new(WarningCodes.SmallSample, Invariant($"With only {SampleSize} values the standard errors are rough."))];
}
