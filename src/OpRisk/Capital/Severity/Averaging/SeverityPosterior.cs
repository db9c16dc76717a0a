using System.Numerics.Tensors;
using OpRisk.Distributions;
using OpRisk.Numerics;
using OpRisk.Numerics.Simd;

namespace OpRisk.Capital;

/// <summary>
/// What one cell's losses say about its severity, before any prior on heaviness: the candidates and their evidence.
/// It is immutable and independent of other cells. Bayesian model averaging, with a tempered evidence.
/// </summary>
internal sealed class SeverityPosterior
{
    /// <summary>The power of a candidate's evidence. Below 1, it allows for every family being somewhat wrong.</summary>
    private const double EvidencePower = 0.6;

    private const double GpdMass = 1;
    private const double WeibullMass = 1;

    /// <summary>The standard deviation of ln(true slope/a candidate's slope), at the loss that decides capital.</summary>
    private const double ModelError = 0.2;

    /// <summary>The model error grows from zero at this rank from the top, where the losses stop holding the tail.</summary>
    private const double ModelErrorRank = 10;

    private readonly double[] masses;

    /// <exception cref="ArgumentException">There is no loss, or one is not positive or is below the threshold.</exception>
    public SeverityPosterior(AveragedSeverity estimator, ReadOnlySpan<double> losses, double collectionThreshold)
    {
        Guard.PositiveSample(losses, 1);
        Guard.NonNegative(collectionThreshold);
        ReadOnlySpan<double> ascending = Ascending(losses);
        SampleDoubts.CheckRange(ascending, collectionThreshold);

        Estimator = estimator;
        Doubts = SampleDoubts.Of(ascending);
        double lowest = Math.Max(collectionThreshold, JustBelow(ascending));
        IReadOnlyList<TailThreshold> thresholds = new TailBins(ascending, lowest).Thresholds;
        Sample = new(ascending, lowest, thresholds[^1].Hazard);
        Candidates = [.. thresholds.SelectMany(Families)];

        masses = [.. Candidates.Select(LogMass)];
        double peak = masses.Max();
        for (int i = 0; i < masses.Length; i++)
        {
            masses[i] = Math.Exp(masses[i] - peak);
            TensorPrimitives.MultiplyAdd(Candidates[i].Likelihood, masses[i], Likelihood, Likelihood);
        }
    }

    public AveragedSeverity Estimator { get; }

    /// <summary>What is odd about the losses. A cell with any such doubt does not inform the others.</summary>
    public IReadOnlyList<ModelWarning> Doubts { get; }

    public SampleCurve Sample { get; }

    public TailCandidate[] Candidates { get; }

    /// <summary>The likelihood of each node of <see cref="HeavinessGrid"/>, summed over the candidates.</summary>
    public double[] Likelihood { get; } = new double[HeavinessGrid.Count];

    /// <summary>The candidates' posterior weights, under a prior on the heaviness nodes.</summary>
    public double[] Weights(double[] prior)
    {
        double total = TensorPrimitives.Dot<double>(prior, Likelihood);
        return [.. Candidates.Select((each, i) => masses[i] * TensorPrimitives.Dot<double>(prior, each.Likelihood) / total)];
    }

    /// <summary>The distribution whose ln x, at each probability, is the weighted mean of the candidates' own.</summary>
    public PiecewiseParetoDistribution Average(double[] prior, ReadOnlySpan<double> weights)
    {
        Span<double> logs = stackalloc double[Sample.Hazards.Length];
        Span<double> buffer = stackalloc double[logs.Length];
        for (int i = 0; i < Candidates.Length; i++)
        {
            if (weights[i] == 0) continue;
            TailThreshold threshold = Candidates[i].Threshold;
            Span<double> hazards = HazardsAbove(threshold, buffer);
            Span<double> body = logs[..^hazards.Length];
            Span<double> tail = logs[body.Length..];
            TensorPrimitives.MultiplyAdd(Sample.Logs.AsSpan(0, body.Length), weights[i], body, body);
            TensorPrimitives.Add(tail, weights[i] * Sample.LogOf(threshold.Amount), tail);
            Candidates[i].AddMeanCurve(prior, weights[i], hazards, tail);
        }

        return Sample.ToDistribution(logs);
    }

    /// <summary>One plausible severity with the heaviness of a node: a candidate, its parameters, and their errors.</summary>
    public PiecewiseParetoDistribution Draw(Random random, int node)
    {
        Span<double> chances = stackalloc double[Candidates.Length];
        for (int i = 0; i < chances.Length; i++) chances[i] = masses[i] * Candidates[i].Likelihood[node];
        TailCandidate candidate = Candidates[WeightedChoice.Draw(random, chances)];

        Span<double> logs = stackalloc double[Sample.Hazards.Length];
        Span<double> hazards = HazardsAbove(candidate.Threshold, stackalloc double[logs.Length]);
        int body = logs.Length - hazards.Length;
        Sample.Logs.AsSpan(0, body).CopyTo(logs);
        candidate.DrawCurve(random, node, hazards, logs[body..]);
        TensorPrimitives.Add(logs[body..], Sample.LogOf(candidate.Threshold.Amount), logs[body..]);
        Perturb(random, logs, body);
        return Sample.ToDistribution(logs);
    }

    private static ReadOnlySpan<double> Ascending(ReadOnlySpan<double> losses)
    {
        int sorted = 1;
        while (sorted < losses.Length && losses[sorted - 1] <= losses[sorted]) sorted++;
        if (sorted == losses.Length) return losses;
        Span<double> copy = losses.ToArray();
        Ranked.SortDescending(copy);
        copy.Reverse();
        return copy;
    }

    /// <summary>
    /// Where recording seems to start, if the collection threshold is absent or far below: one mean spacing of ln x under
    /// the smallest loss. Adding 1 to the range gives a lone loss, or equal ones, a spacing too.
    /// </summary>
    private static double JustBelow(ReadOnlySpan<double> ascending) =>
        ascending[0] * Math.Exp(-(1 + Math.Log(ascending[^1] / ascending[0])) / ascending.Length);

    private static TailCandidate[] Families(TailThreshold threshold) =>
        [new TailCandidate<LogNormalTail>(threshold), new TailCandidate<WeibullTail>(threshold), new TailCandidate<GpdTail>(threshold)];

    private static double LogMass(TailCandidate candidate) =>
        (EvidencePower * (candidate.Grid.LogEvidence + candidate.Threshold.LogPrior))
        + Math.Log(candidate.Family switch { TailFamily.Gpd => GpdMass, TailFamily.Weibull => WeibullMass, _ => 1 });

    /// <summary>The knots from a threshold up, as hazards above it.</summary>
    private Span<double> HazardsAbove(TailThreshold threshold, Span<double> buffer)
    {
        int body = OrderStatistic.CountAtMost(Sample.Hazards, Math.BitDecrement(threshold.Hazard));
        TensorPrimitives.Subtract(Sample.Hazards.AsSpan(body), threshold.Hazard, buffer);
        return buffer[..^body];
    }

    /// <summary>Multiplies each rise by a random factor: sampling error in the body, and model error beyond the data.</summary>
    private void Perturb(Random random, Span<double> logs, int body)
    {
        Span<double> normals = stackalloc double[2 * Lanes.Padded((body / 2) + 1)];
        Numerics.Draw.Normal(random, normals);
        double errorFrom = Math.Log(Sample.Count / ModelErrorRank);
        double errorSpan = Math.Log(ModelErrorRank) + HeavinessGrid.Reach;
        double previous = logs[0];
        for (int i = 1; i < logs.Length; i++)
        {
            double deviation = i < body
                ? Sample.Noise[i]
                : ModelError * Math.Clamp((Sample.Hazards[i] - errorFrom) / errorSpan, 0, 1);
            double factor = Math.Exp(deviation * (normals[i < body ? i : 0] - (deviation / 2)));
            (previous, logs[i]) = (logs[i], logs[i - 1] + (factor * (logs[i] - previous)));
        }
    }
}
