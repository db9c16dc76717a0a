namespace OpRisk;

/// <summary>Fits a model to one sample. An estimator is immutable, so threads can share it.</summary>
/// <typeparam name="TModel">The model that it fits.</typeparam>
public interface IEstimator<TModel>
{
    /// <summary>Fits the model. A doubtful fit is returned with <see cref="FitResult{TModel}.Warnings"/>.</summary>
    /// <param name="sample">The observations, in any order; never changed.</param>
    /// <exception cref="ArgumentException">The sample cannot be fitted; the message says why.</exception>
    FitResult<TModel> Fit(ReadOnlySpan<double> sample);

    /// <summary>The same, with a refusal as a value.</summary>
    internal Outcome<FitResult<TModel>> TryFit(ReadOnlySpan<double> sample) => Outcome.Catching(sample, Fit);
}
