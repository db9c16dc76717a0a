using System.Numerics.Tensors;
using OpRisk.Distributions;
using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>
/// What one cell's losses say about its severity, before any prior on heaviness: the candidates and their evidence.
/// It is immutable and independent of other cells. This is Bayesian model averaging; the choice of candidates is ours.
/// </summary>
internal sealed class CellLikelihood
{
    private readonly double[] masses;

    /// <exception cref="ArgumentException">There is no loss, or one is out of range.</exception>
    public CellLikelihood(
        AveragedSeverity estimator, ReadOnlySpan<double> losses, double collectionThreshold, DelayedEntry? entry = null)
    {
        Guard.PositiveSample(losses, 1);
        Guard.NonNegative(collectionThreshold);
        ReadOnlySpan<double> ascending = Ascending(losses);
        SampleDoubts.CheckRange(ascending, collectionThreshold);

        Estimator = estimator;
        Doubts = SampleDoubts.Of(ascending);
        Recorded = ascending.Length;
        if (entry is not null) ascending = entry.Completed;
        double lowest = Math.Max(collectionThreshold, JustBelow(ascending));
        Sample = new(ascending, lowest);
        var bottom = new TailEdge(lowest, ascending.Length, ascending.Length);
        if (Revision.FitsMaterialLossesOnly)
        {
            Material = MaterialLosses.Of(ascending);
            bottom = EdgeBelow(Material.Value, ascending);
        }

        Candidates = [.. new TailBins(ascending, bottom, Revision, entry).Thresholds.SelectMany(Families)];

        masses = [.. Candidates.Select(each => each.Grid.LogEvidence + each.Threshold.LogPrior)];
        double peak = masses.Max();
        for (int i = 0; i < masses.Length; i++)
        {
            masses[i] = Math.Exp(masses[i] - peak);
            TensorPrimitives.MultiplyAdd(Candidates[i].Likelihood, masses[i], AtNodes, AtNodes);
        }
    }

    public AveragedSeverity Estimator { get; }

    public AveragingRevision Revision => Estimator.Constants;

    /// <summary>What is odd about the losses. A cell with any such doubt does not inform the others.</summary>
    public IReadOnlyList<ModelWarning> Doubts { get; }

    /// <summary>The number of losses that were recorded. The sample also has those that higher thresholds hid.</summary>
    public int Recorded { get; }

    public SampleCurve Sample { get; }

    /// <summary>The losses that matter; null in a revision that uses them all.</summary>
    public MaterialLosses? Material { get; }

    /// <summary>The peers' tail, which is weighed against the average of all the candidates; null without peers.</summary>
    public BorrowedTail? Peers { get; init; }

    public TailCandidate[] Candidates { get; }

    /// <summary>The likelihood of each node of <see cref="HeavinessGrid"/>, summed over the candidates.</summary>
    public double[] AtNodes { get; } = new double[HeavinessGrid.Count];

    /// <summary>The candidates' posterior weights, under a prior on the heaviness nodes.</summary>
    public double[] Weights(double[] prior)
    {
        double total = TensorPrimitives.Dot<double>(prior, AtNodes);
        double[] weights = new double[Candidates.Length];
        for (int i = 0; i < weights.Length; i++)
            weights[i] = masses[i] * TensorPrimitives.Dot<double>(prior, Candidates[i].Likelihood) / total;
        return weights;
    }

    /// <summary>
    /// The distribution whose ln x, at each probability, is the weighted mean of the candidates' own.
    /// </summary>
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

        return Sample.ToDistribution(logs, Sample.Hazards);
    }

    /// <summary>The posterior mean of P(X &gt; x) at some ascending amounts, under a prior on the heaviness nodes.</summary>
    public double[] MeanSurvival(double[] prior, double[] amounts)
    {
        PiecewiseParetoDistribution sample = Sample.ToDistribution(Sample.Logs, Sample.Hazards);
        double[] own = Array.ConvertAll(amounts, sample.Survival);
        double[] mean = new double[amounts.Length];
        foreach ((TailCandidate candidate, double weight) in Candidates.Zip(Weights(prior)))
        {
            if (weight == 0) continue;
            TailThreshold threshold = candidate.Threshold;
            double share = Math.Exp(-threshold.Hazard);
            int body = OrderStatistic.CountAtMost(amounts, threshold.Amount);
            for (int i = 0; i < body; i++) mean[i] += weight * Math.Max(own[i], share);
            double[] logExcesses = Array.ConvertAll(amounts[body..], amount => Math.Log(amount / threshold.Amount));
            candidate.AddMeanSurvival(prior, weight * share, logExcesses, mean.AsSpan(body));
        }

        return mean;
    }

    /// <summary>
    /// Draws a candidate and its parameters, given the node of heaviness, and writes ln(x/lowest) at the knots.
    /// </summary>
    /// <returns>The number of knots below the candidate's threshold.</returns>
    public int DrawCurve(Random random, int node, Span<double> logs)
    {
        Span<double> chances = stackalloc double[Candidates.Length];
        for (int i = 0; i < chances.Length; i++) chances[i] = masses[i] * Candidates[i].Likelihood[node];
        TailCandidate candidate = Candidates[WeightedChoice.Draw(random, chances)];

        Span<double> hazards = HazardsAbove(candidate.Threshold, stackalloc double[logs.Length]);
        int body = logs.Length - hazards.Length;
        Sample.Logs.AsSpan(0, body).CopyTo(logs);
        candidate.DrawCurve(random, node, hazards, logs[body..]);
        TensorPrimitives.Add(logs[body..], Sample.LogOf(candidate.Threshold.Amount), logs[body..]);
        return body;
    }

    /// <summary>The losses in ascending order; a copy unless they already are.</summary>
    public static ReadOnlySpan<double> Ascending(ReadOnlySpan<double> losses)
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
    /// Where recording seems to start, if the collection threshold is absent or far below: one mean spacing of ln x
    /// under the smallest loss. Adding 1 to the range gives a lone loss, or equal ones, a spacing too.
    /// </summary>
    private static double JustBelow(ReadOnlySpan<double> ascending) =>
        ascending[0] * Math.Exp(-(1 + Math.Log(ascending[^1] / ascending[0])) / ascending.Length);

    /// <summary>The edge one spacing under the smallest loss that matters, as if no smaller one had been recorded.</summary>
    private TailEdge EdgeBelow(MaterialLosses material, ReadOnlySpan<double> ascending)
    {
        // In a Pareto tail the spacing of ln x is its mean excess over the count. The 1 gives equal losses a spacing too.
        double excesses = 1;
        foreach (double loss in ascending[OrderStatistic.CountAtMost(ascending, material.Smallest)..])
            excesses += Math.Log(loss / material.Smallest);
        double amount = material.Smallest * Math.Exp(-excesses / (material.Count * material.Count));
        return new(Math.Max(amount, Sample.Lowest), material.Count, (int)Math.Round(material.Count));
    }

    private TailCandidate[] Families(TailThreshold threshold) =>
    [
        new TailCandidate<LogNormalTail>(threshold, Revision),
        new TailCandidate<WeibullTail>(threshold, Revision),
        new TailCandidate<GpdTail>(threshold, Revision),
    ];

    /// <summary>The knots from a threshold up, as hazards above it.</summary>
    private Span<double> HazardsAbove(TailThreshold threshold, Span<double> buffer)
    {
        int body = OrderStatistic.CountAtMost(Sample.Hazards, Math.BitDecrement(threshold.Hazard));
        TensorPrimitives.Subtract(Sample.Hazards.AsSpan(body), threshold.Hazard, buffer);
        return buffer[..^body];
    }
}
