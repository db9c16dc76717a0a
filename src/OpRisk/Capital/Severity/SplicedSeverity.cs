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

    /// <inheritdoc/>
    public SeverityFit Fit(ReadOnlySpan<double> losses, double collectionThreshold = 0)
    {
        Guard.PositiveSample(losses, LeastExceedances);
        Guard.NonNegative(collectionThreshold);
        // No loss is seen below the collection threshold, so the tail cannot start there.
        IThresholdRule rule = ThresholdRule is FixedThreshold given && given.Threshold < collectionThreshold
            ? new FixedThreshold(collectionThreshold)
            : ThresholdRule;
        ThresholdChoice choice = rule.Choose(losses);
        GpdFit tail = choice.Fit;
        if (tail.Exceedances < LeastExceedances)
            throw new ArgumentException(
                Invariant($"Only {tail.Exceedances} losses exceed {tail.Threshold:G6}; a tail needs {LeastExceedances}."),
                nameof(losses));

        if (TensorPrimitives.Min(losses) < collectionThreshold)
        {
            int least = TensorPrimitives.IndexOfMin(losses);
            throw Guard.BadElement(
                nameof(losses), least, losses[least], Invariant($"reach the collection threshold, {collectionThreshold}"));
        }

        double[] rented = ArrayPool<double>.Shared.Rent(losses.Length);
        int count = 0;
        foreach (double loss in losses)
        {
            rented[count] = loss;
            count += loss <= tail.Threshold ? 1 : 0;
        }

        SeverityFit fit = Joined(rented.AsSpan(0, count), choice, collectionThreshold);
        ArrayPool<double>.Shared.Return(rented);
        return fit;
    }

    private SeverityFit Joined(ReadOnlySpan<double> below, ThresholdChoice choice, double collectionThreshold)
    {
        GpdFit tail = choice.Fit;
        if (below.IsEmpty) return Result("GPD", tail.Model, choice);
        double weight = tail.ExceedanceProbability;
        if (Body is not { } family)
            return Result(
                "empirical body, GPD tail",
                new SplicedDistribution(new EmpiricalDistribution(below), tail.Model, weight),
                choice);

        FitResult<IDistribution> body =
            new TruncatedMaximumLikelihood(family) { Lower = collectionThreshold, Upper = tail.Threshold }.Fit(below);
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
