using OpRisk.CharacteristicFunctions.Fitting;
using OpRisk.Distributions;
using OpRisk.Numerics;
using OpRisk.Optimization;

namespace OpRisk.CharacteristicFunctions;

/// <summary>
/// Fits a stable distribution, in the S0 form, by maximum likelihood, with α in [0.1, 2] and β in [−1, 1]. It climbs to the
/// maximum nearest the default ECF fit, is a little more precise than that fit, and takes far longer.
/// </summary>
public sealed record StableMaximumLikelihood : IEstimator<StableDistribution>
{
    /// <summary>
    /// The distribution from which the search begins; null, the default, for the fit of <see cref="StableEcfFitter"/>.
    /// </summary>
    public StableDistribution? Start { get; init; }

    /// <summary>Threads, cancellation and progress.</summary>
    public Execution Execution { get; init => field = Guard.NotNull(value, nameof(Execution)); } = Execution.Default;

    /// <summary>Fits the distribution and checks its tail. Standard errors come from the observed information.</summary>
    /// <param name="sample">At least 10 finite values, in any order; never changed.</param>
    /// <exception cref="ArgumentException">The sample cannot be fitted; the message says why.</exception>
    public LikelihoodFit<StableDistribution> Fit(ReadOnlySpan<double> sample)
    {
        SampleProfile profile = SampleProfile.Of(sample).OrThrow();
        var model = new StableEcfModel(Start ?? new StableEcfFitter { Execution = Execution.Stage(0, 0.1) }.Fit(sample).Model);
        LikelihoodMaximum maximum = Maximise(model, new StableLikelihood(sample, model, Execution));
        if (!double.IsFinite(maximum.LogLikelihood))
            throw new ArgumentException(
                "sample has no finite likelihood near the start; its values lie too far from it.", nameof(sample));

        double[] natural = model.Natural(maximum.Point);
        var law = new StableDistribution(natural[0], natural[1], natural[2], natural[3]);
        int[] free = [.. model.Free(maximum.Point).Where(j => !maximum.OnBound[j])];
        double[][]? covariance =
            maximum.Covariance is { } all ? [.. free.Select(i => free.Select(j => all[i][j]).ToArray())] : null;
        var estimate = new StandardisedEstimate(model, maximum.Point, free, covariance);
        IReadOnlyList<ModelWarning> tail = TailCheck.Of(law, sample, profile).Warnings;
        Execution.Progress?.Report(1);
        return new()
        {
            Model = law,
            SampleSize = sample.Length,
            LogLikelihood = maximum.LogLikelihood - (sample.Length * Math.Log(model.Unit)),
            Converged = maximum.Converged,
            Parameters = estimate.Parameters(),
            Covariance = estimate.Covariance(),
            Warnings = [.. estimate.Warnings(sample.Length, maximum.Converged), .. tail],
        };
    }

    FitResult<StableDistribution> IEstimator<StableDistribution>.Fit(ReadOnlySpan<double> sample) => Fit(sample);

    private static LikelihoodMaximum Maximise(StableEcfModel model, StableLikelihood likelihood)
    {
        // On a bound the start has a light tail or none, where one value can cost more than all the others gain.
        double[] first = model.Starts[0], inside = [Math.Min(first[0], 1.95), Math.Clamp(first[1], -0.95, 0.95), 0, 0];
        double[] start = first.SequenceEqual(inside) || likelihood.Value(first) > likelihood.Value(inside) ? first : inside;
        LikelihoodMaximum maximum = Search(model.Lower, model.Upper, start);
        if (maximum.Point[0] < 2) return maximum;

        // The normal distribution does not depend on β, which must be held for the information to be invertible.
        return Search([2, 0, .. model.Lower[2..]], [2, 0, .. model.Upper[2..]], maximum.Point);

        LikelihoodMaximum Search(double[] lower, double[] upper, double[] from) => new LikelihoodSearch(likelihood.Value)
        {
            Score = likelihood.Score,
            Information = likelihood.Information,
            Lower = lower,
            Upper = upper,
            Tolerance = 1e-5,
            MaxIterations = 60,
        }.Maximise(from);
    }
}
