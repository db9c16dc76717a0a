using OpRisk.Distributions;
using OpRisk.Extremes;

namespace OpRisk.Capital;

/// <summary>
/// A fitted severity. Its model is the distribution of a recorded loss, which goes with the recorded frequency.
/// </summary>
public sealed class SeverityFit : FitResult<IDistribution>
{
    /// <summary>What was fitted, in a few words, such as "empirical body, GPD tail".</summary>
    public required string Method { get; init; }

    /// <summary>The threshold and the GPD fit of a spliced severity; otherwise null.</summary>
    public ThresholdChoice? Tail { get; init; }

    /// <summary>What an <see cref="AveragedSeverity"/> averaged, and what its answer rests on; otherwise null.</summary>
    public SeverityAveraging? Averaging { get; init; }

    /// <summary>
    /// The distribution of all losses, recorded or not; null when the method says nothing of those below the collection
    /// threshold.
    /// </summary>
    public IDistribution? GroundUp { get; init; }

    /// <summary>
    /// The share of all losses that reach the collection threshold, 1 − F(H); null without <see cref="GroundUp"/>.
    /// </summary>
    public double? RecordedShare { get; init; }

    /// <summary>The severity of a cell without events: a loss of 0.</summary>
    internal static SeverityFit None { get; } = new() { Method = "none", Model = new EmpiricalDistribution([0]), SampleSize = 0 };

    /// <summary>A distribution of recorded losses that stands in for a fit.</summary>
    internal static SeverityFit Of(IDistribution recorded) => new() { Method = "given", Model = recorded, SampleSize = 0 };

    /// <summary>The fit that conditions a distribution of all losses on reaching the collection threshold.</summary>
    internal static SeverityFit FromGroundUp(string method, FitResult<IDistribution> fit, double collectionThreshold)
    {
        TruncatedDistribution? recorded = collectionThreshold > 0 ? new(fit.Model, collectionThreshold) : null;
        return new()
        {
            Method = method,
            Model = recorded ?? fit.Model,
            GroundUp = fit.Model,
            RecordedShare = recorded?.ParentProbability ?? 1,
            SampleSize = fit.SampleSize,
            Converged = fit.Converged,
            Parameters = fit.Parameters,
            Covariance = fit.Covariance,
            Warnings = fit.Warnings,
        };
    }

    /// <summary>The fit of a distribution to the recorded losses as they are, with any probability below zero removed.</summary>
    internal static SeverityFit FromRecorded<TModel>(string method, FitResult<TModel> fit, NegativeMassRule negativeMass)
        where TModel : IDistribution
    {
        IDistribution law = fit.Model;
        List<ModelWarning> warnings = [.. fit.Warnings];
        if (law.InverseCumulativeDistribution(0) < 0)
        {
            bool setToZero = negativeMass == NegativeMassRule.SetToZero;
            warnings.RemoveAll(warning => warning.Code == WarningCodes.MassBelowZero);
            warnings.Add(new(
                WarningCodes.NegativeMass,
                Invariant($"The fitted distribution is negative with probability {law.CumulativeDistribution(0):G3}; ")
                + Invariant($"those values are {(setToZero ? "set to zero" : "ruled out")}.")));
            law = setToZero ? new ClampedDistribution(law, lower: 0) : new TruncatedDistribution(law, lower: 0);
        }

        return new()
        {
            Method = method,
            Model = law,
            SampleSize = fit.SampleSize,
            Converged = fit.Converged,
            Parameters = fit.Parameters,
            Covariance = fit.Covariance,
            Warnings = warnings,
        };
    }
}
