using System.Buffers;
using System.Numerics.Tensors;
using OpRisk.Distributions;
using OpRisk.Extremes;
using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>
/// The default severity: a body up to a threshold, and above it a GPD by maximum likelihood, weighted by its share of the losses.
/// </summary>
public sealed record SplicedSeverity : ISeverityEstimator
{
    internal const int LeastExceedances = 10;

    /// <summary>
    /// The family of the body, fitted between the collection threshold and the tail; null, the default, for the losses
    /// themselves.
    /// </summary>
    public SeverityFamily? Body { get; init => field = value is { } family ? Guard.Defined(family, nameof(Body)) : null; }

    /// <summary>Where the tail starts; by default, <see cref="StabilityRule"/>. It must leave at least 10 exceedances.</summary>
    public IThresholdRule ThresholdRule
    {
        get;
        init => field = Guard.NotNull(value, nameof(ThresholdRule));
    } = new StabilityRule();

    bool ISeverityEstimator.UsesCollectionThreshold => Body is not null;

    /// <inheritdoc/>
    public SeverityFit Fit(ReadOnlySpan<double> losses, double collectionThreshold = 0) =>
        ((ISeverityEstimator)this).TryFit(losses, Guard.NonNegative(collectionThreshold)).OrThrow();

    ISeverityEstimator ISeverityEstimator.AtThreshold(double threshold) =>
        this with { ThresholdRule = new FixedThreshold(threshold) };

    Outcome<SeverityFit> ISeverityEstimator.TryFit(ReadOnlySpan<double> losses, double collectionThreshold)
    {
        if (Refuse.UnlessPositive(losses, LeastExceedances) is { } unusable) return unusable;

        // No loss is seen below the collection threshold, so the tail cannot start there.
        IThresholdRule rule = ThresholdRule is FixedThreshold given && given.Threshold < collectionThreshold
            ? new FixedThreshold(collectionThreshold)
            : ThresholdRule;
        Outcome<ThresholdChoice> choice = rule.TryChoose(losses);
        if (choice.IsRefused) return choice.Refusal;
        GpdFit tail = choice.Value.Fit;
        if (tail.Exceedances < LeastExceedances)
        {
            return new Refusal(
                Invariant($"Only {tail.Exceedances} losses exceed {tail.Threshold:G6}; a tail needs {LeastExceedances}."),
                nameof(losses));
        }

        if (TensorPrimitives.Min(losses) < collectionThreshold)
        {
            int least = TensorPrimitives.IndexOfMin(losses);
            string must = Invariant($"reach the collection threshold, {collectionThreshold}");
            return Refuse.Element(nameof(losses), least, losses[least], must);
        }

        double[] rented = ArrayPool<double>.Shared.Rent(losses.Length);
        int count = 0;
        foreach (double loss in losses)
        {
            rented[count] = loss;
            count += loss <= tail.Threshold ? 1 : 0;
        }

        Outcome<SeverityFit> fit = Joined(rented.AsSpan(0, count), choice.Value, collectionThreshold);
        ArrayPool<double>.Shared.Return(rented);
        return fit;
    }

    private Outcome<SeverityFit> Joined(ReadOnlySpan<double> below, ThresholdChoice choice, double collectionThreshold)
    {
        GpdFit tail = choice.Fit;
        if (below.IsEmpty) return Result("GPD", tail.Model, choice);
        double weight = tail.ExceedanceProbability;
        if (Body is not { } family)
            return Result(
                "empirical body, GPD tail",
                new SplicedDistribution(new EmpiricalDistribution(below), tail.Model, weight),
                choice);

        if (tail.Threshold <= collectionThreshold) return new Refusal("The tail leaves no range for a body to be fitted in.");
        var between = new TruncatedMaximumLikelihood(family) { Lower = collectionThreshold, Upper = tail.Threshold };
        var bodyFit = between.TryFit(below);
        if (bodyFit.IsRefused) return bodyFit.Refusal;
        FitResult<IDistribution> body = bodyFit.Value;
        var recordedBody = new TruncatedDistribution(body.Model, collectionThreshold, tail.Threshold);
        double recordedShare =
            1 / (1 + ((1 - weight) * body.Model.CumulativeDistribution(collectionThreshold) / recordedBody.ParentProbability));
        return Result(
            $"{ParametricSeverity.NameOf(family)} body, GPD tail",
            new SplicedDistribution(recordedBody, tail.Model, weight),
            choice,
            body,
            (new SplicedDistribution(body.Model, tail.Model, weight * recordedShare), recordedShare));
    }

    private static SeverityFit Result(
        string method, IDistribution law, ThresholdChoice choice, FitResult<IDistribution>? body = null,
        (IDistribution Law, double RecordedShare)? groundUp = null)
    {
        (double weight, int count) = (choice.Fit.ExceedanceProbability, choice.Fit.Observations);
        return new()
        {
            Method = method,
            Model = law,
            Tail = choice,
            GroundUp = groundUp?.Law,
            RecordedShare = groundUp?.RecordedShare,
            SampleSize = count,
            Converged = choice.Fit.Converged && body?.Converged != false,
            Parameters =
            [
                .. body?.Parameters.Select(parameter => parameter with { Name = $"Body.{parameter.Name}" }) ?? [],
                new(nameof(SplicedDistribution.Threshold), choice.Threshold),
                new(nameof(SplicedDistribution.TailProbability), weight, Math.Sqrt(weight * (1 - weight) / count)),
                .. choice.Fit.Parameters.Select(parameter => parameter with { Name = $"Tail.{parameter.Name}" }),
            ],
            Warnings = [.. choice.Warnings, .. body?.Warnings ?? []],
        };
    }
}
