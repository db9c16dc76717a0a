using System.Numerics.Tensors;
using OpRisk.Distributions;

namespace OpRisk.Capital;

/// <summary>One cell, given the chances of its bank's states: the averaged severity and the account of it.</summary>
/// <param name="cell">The cell's likelihood.</param>
/// <param name="prior">Its prior.</param>
/// <param name="states">The posterior chance of each state.</param>
/// <param name="evidence">The likelihood of each state, from this cell.</param>
/// <param name="hasNeighbours">Whether any other cell informs the states.</param>
internal sealed class PooledCell(
    CellLikelihood cell, BankPrior prior, double[] states, double[] evidence, bool hasNeighbours)
{
    // The step of the difference quotient for the prior's share.
    private const double SmallShift = 0.01;

    public SeverityFit Fit()
    {
        double[] nodePrior = NodePrior(_ => 1);
        double[] cautious = Cautious(nodePrior);
        double[] weights = cell.Weights(cautious);
        PiecewiseParetoDistribution alone = cell.Average(cautious, weights);
        PiecewiseParetoDistribution model = cell.Peers?.Averaged(alone) ?? alone;
        double ofBank = 1 - (cell.Peers?.Share ?? 0);
        (double own, double fromPrior) = Shares(nodePrior);
        SeverityCandidate[] candidates = [.. weights.Select((weight, index) => Candidate(index, weight, cautious))];
        double heaviness = candidates.Sum(candidate => candidate.Weight * candidate.Heaviness);
        if (model != alone) heaviness *= GrowthLn(model) / GrowthLn(alone);
        var averaging = new SeverityAveraging(() => SeverityDraws.Band(cell, nodePrior))
        {
            Candidates = candidates,
            Prior = prior.Settings,
            Heaviness = heaviness,
            OwnDataShare = ofBank * own,
            PriorShare = ofBank * fromPrior,
            OtherCellsShare = hasNeighbours ? ofBank * Math.Max(0, 1 - own - fromPrior) : 0,
            Peers = cell.Peers is { } peers ? new(peers.Share, peers.Threshold, peers.Unadjusted(alone), alone) : null,
        };
        return new()
        {
            Method = "averaged over families and thresholds",
            Model = model,
            SampleSize = cell.Recorded,
            Parameters = [new(nameof(averaging.Heaviness), heaviness, heaviness * HeavinessVariation(nodePrior))],
            Averaging = averaging,
            Warnings = [.. cell.Doubts, .. Warnings(averaging, model), .. cell.Peers?.Warnings ?? []],
        };
    }

    /// <summary>The posterior mean of the survival function, with the same caution as the fit.</summary>
    public PiecewiseParetoDistribution Predictive(PiecewiseParetoDistribution fitted)
    {
        double[] amounts = MeanSurvival.Amounts(fitted.Amounts);
        return MeanSurvival.Through(amounts, cell.MeanSurvival(Cautious(NodePrior(_ => 1)), amounts));
    }

    /// <summary>The posterior mean of a function on the heaviness nodes.</summary>
    private static double Mean(
        ReadOnlySpan<double> values, ReadOnlySpan<double> nodePrior, ReadOnlySpan<double> likelihood)
    {
        Span<double> chances = stackalloc double[values.Length];
        TensorPrimitives.Multiply(nodePrior, likelihood, chances);
        return TensorPrimitives.Dot(chances, values) / TensorPrimitives.Sum<double>(chances);
    }

    private static IEnumerable<ModelWarning> Warnings(SeverityAveraging averaging, PiecewiseParetoDistribution model)
    {
        if (averaging.PriorShare > 0.5)
        {
            yield return new(
                WarningCodes.MostlyPrior,
                Invariant($"{100 * averaging.PriorShare:F0}% of the tail's heaviness comes from the prior."));
        }

        if (double.IsInfinity(model.Mean))
        {
            yield return new(
                WarningCodes.InfiniteMean,
                Invariant($"The averaged tail has shape {model.TailShape:G3} far out, so it has no finite mean."));
        }
    }

    /// <summary>The logarithm of the growth from the largest loss to be expected, to one that is 100 times rarer.</summary>
    private double GrowthLn(PiecewiseParetoDistribution model) =>
        Math.Max(Math.Log(model.InverseSurvival(0.01 / cell.Sample.Count) / model.InverseSurvival(1.0 / cell.Sample.Count)),
            1e-9);

    private double[] Cautious(double[] nodePrior)
    {
        double power = cell.Revision.Caution * HeavinessGrid.Reach;
        return [.. nodePrior.Zip(HeavinessGrid.Values, (chance, heaviness) => chance * Math.Exp(power * heaviness))];
    }

    /// <summary>The factor by which a state's chance changes when the prior is made a little heavier.</summary>
    private double MovedPrior(int state)
    {
        double shift = prior.Hierarchy.Shift(prior.Settings, state);
        return Math.Exp(prior.Hierarchy.ShiftDensityLn(shift - SmallShift) - prior.Hierarchy.ShiftDensityLn(shift));
    }

    /// <summary>
    /// The prior on the heaviness nodes that the other cells leave for this one, with the states reweighted.
    /// </summary>
    private double[] NodePrior(Func<int, double> reweight)
    {
        double[] chances = new double[HeavinessGrid.Count];
        for (int state = 0; state < states.Length; state++)
        {
            // Dividing by the cell's own evidence keeps its losses from counting twice.
            double chance = reweight(state) * states[state] / evidence[state];
            TensorPrimitives.MultiplyAdd(prior.Given(state), chance, chances, chances);
        }

        return chances;
    }

    /// <summary>The posterior standard deviation of the heaviness, over its mean.</summary>
    private double HeavinessVariation(double[] nodePrior)
    {
        double mean = Mean(HeavinessGrid.Values, nodePrior, cell.AtNodes);
        double[] squares = Array.ConvertAll(HeavinessGrid.Values, value => (value - mean) * (value - mean));
        return Math.Sqrt(Mean(squares, nodePrior, cell.AtNodes)) / mean;
    }

    /// <summary>
    /// How the mean of ln g responds to a shift of the cell's likelihood, and to one of the prior. Shifting these and
    /// the other cells together shifts the answer by as much, so the three responses add to 1.
    /// </summary>
    private (double Own, double Prior) Shares(double[] nodePrior)
    {
        double[] logs = HeavinessGrid.Logs;
        double[] likelihood = cell.AtNodes;
        double up = Mean(logs, [nodePrior[0], .. nodePrior[..^1]], likelihood);
        double down = Mean(logs, [.. nodePrior[1..], nodePrior[^1]], likelihood);
        double borrowed = Math.Clamp((up - down) / (2 * HeavinessGrid.Step), 0, 1);
        if (!hasNeighbours) return (1 - borrowed, borrowed);

        double moved = Mean(logs, NodePrior(MovedPrior), likelihood);
        double response = (moved - Mean(logs, nodePrior, likelihood)) / (SmallShift * prior.Settings.Uncertainty);
        return (1 - borrowed, Math.Clamp(response, 0, borrowed));
    }

    private SeverityCandidate Candidate(int index, double weight, double[] nodePrior)
    {
        TailCandidate candidate = cell.Candidates[index];
        double adjustment = cell.Revision.SizeAdjustment(candidate.Family, candidate.Threshold.TailCount);
        IEnumerable<double> alone = cell.Candidates.Select(each => each == candidate ? 1.0 : 0);
        return new(() => cell.Average(nodePrior, [.. alone]))
        {
            Family = candidate.Family,
            Threshold = candidate.Threshold.Amount,
            Exceedances = candidate.Threshold.Rank,
            Weight = weight,
            Heaviness = Mean(HeavinessGrid.Values, nodePrior, candidate.Likelihood) / Math.Exp(adjustment),
        };
    }
}
