using OpRisk.Distributions;
using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>
/// Draws a year's losses from the largest down, so that the cost does not grow with their number. The first dozen are drawn one
/// by one; the sum of the rest, and its claims, are normal with their own means and covariances. A loss is known by its score
/// y = −ln P(X ≤ x), which is exponential, so each score is the last plus an exponential spacing (Rényi, 1953).
/// </summary>
internal sealed class LossSampler
{
    private const int DrawnSingly = 12;
    private const int NodesPerUnit = 32;
    private const double LargestScore = 40;

    // Its square must be finite.
    private const double LargestLoss = 1e150;

    private readonly InsurancePolicy[] layers;
    private readonly double firstScoreLn;

    // The loss at each node. The nodes are evenly spaced in the logarithm of the score.
    private readonly double[] losses;

    // For each node, the moments of the losses below it: of the loss itself, then of its claim in each layer.
    private readonly Moments[][] below;

    public LossSampler(IDistribution severity, InsurancePolicy[] layers, double smallestScore)
    {
        (this.layers, firstScoreLn) = (layers, Math.Log(smallestScore));
        int nodes = (int)(NodesPerUnit * (Math.Log(LargestScore) - firstScoreLn)) + 2;
        double[] scores = [.. Enumerable.Range(0, nodes).Select(node => Math.Exp(firstScoreLn + (node / (double)NodesPerUnit)))];
        losses = Array.ConvertAll(scores, score => Math.Min(severity.InverseSurvival(-Accurate.ExpM1(-score)), LargestLoss));
        below = [MomentsBelow(loss => loss), .. layers.Select(layer => MomentsBelow(layer.ClaimOf))];

        Moments[] MomentsBelow(Func<double, double> partOf)
        {
            var moments = new Moments[nodes];
            for (int node = nodes - 2; node >= 0; node--)
            {
                double share = node == nodes - 2 ? 1 : -Accurate.ExpM1(scores[node] - scores[node + 1]);
                double loss = 0.5 * (losses[node] + losses[node + 1]);
                (double part, Moments rest) = (partOf(loss), moments[node + 1]);
                moments[node] = new(
                    double.Lerp(rest.Mean, part, share),
                    double.Lerp(rest.Square, part * part, share),
                    double.Lerp(rest.TimesLoss, part * loss, share));
            }

            return moments;
        }
    }

    /// <summary>Returns the year's largest loss.</summary>
    /// <param name="count">The number of losses; at least 1.</param>
    /// <param name="tail">The probability that the largest of as many losses is larger still.</param>
    /// <param name="random">The stream.</param>
    /// <param name="others">Receives the sum of the other losses, then their claims in each layer.</param>
    public double DrawYear(long count, double tail, Random random, Span<double> others)
    {
        others.Clear();
        double score = -Accurate.Log1P(-tail) / count;
        double largest = LossAt(score);
        long left = count - 1;
        for (; left > 0 && count - left < DrawnSingly; left--)
        {
            score += Draw.Exponential(random) / left;
            double loss = LossAt(score);
            others[0] += loss;
            for (int layer = 0; layer < layers.Length; layer++) others[layer + 1] += layers[layer].ClaimOf(loss);
        }

        if (left > 0) AddRest(left, (int)Math.Round(PositionOf(score)), random, others);
        return largest;
    }

    private void AddRest(long count, int node, Random random, Span<double> sums)
    {
        Moments loss = below[0][node];
        double variance = Math.Max(0, loss.Square - (loss.Mean * loss.Mean));
        double total = Math.Max(0, (count * loss.Mean) + (Math.Sqrt(count * variance) * Draw.Normal(random)));
        sums[0] += total;
        for (int layer = 1; layer < sums.Length; layer++)
        {
            Moments claim = below[layer][node];
            if (claim.Mean == 0) continue;
            double slope = variance > 0 ? (claim.TimesLoss - (claim.Mean * loss.Mean)) / variance : 0;
            double residual = Math.Max(0, claim.Square - (claim.Mean * claim.Mean) - (slope * slope * variance));
            double expected = (count * claim.Mean) + (slope * (total - (count * loss.Mean)));
            sums[layer] += Math.Clamp(expected + (Math.Sqrt(count * residual) * Draw.Normal(random)), 0, total);
        }
    }

    private double PositionOf(double score) => Math.Clamp(NodesPerUnit * (Math.Log(score) - firstScoreLn), 0, losses.Length - 2);

    private double LossAt(double score)
    {
        double position = PositionOf(score);
        int node = (int)position;
        return losses[node] + ((position - node) * (losses[node + 1] - losses[node]));
    }

    private readonly record struct Moments(double Mean, double Square, double TimesLoss);
}
