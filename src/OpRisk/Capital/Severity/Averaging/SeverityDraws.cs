using System.Numerics.Tensors;
using OpRisk.Distributions;
using OpRisk.Numerics;
using OpRisk.Numerics.Simd;

namespace OpRisk.Capital;

/// <summary>
/// Plausible severities of one cell. A draw takes a heaviness, a candidate and its parameters from the posterior;
/// reweights the sample below the threshold, as Rubin's Bayesian bootstrap does; and bends the tail by a model error,
/// which is ours.
/// </summary>
internal static class SeverityDraws
{
    // The band leaves 10 of 200 draws on each side.
    private const int BandDraws = 200;
    private const int DrawsOutside = 10;

    /// <summary>One severity.</summary>
    /// <param name="random">The generator.</param>
    /// <param name="cell">The cell's likelihood.</param>
    /// <param name="nodePrior">The prior on the nodes of <see cref="HeavinessGrid"/>.</param>
    /// <param name="modelError">Standard normal. A bank's cells share it, as one method errs alike in all.</param>
    public static PiecewiseParetoDistribution One(
        Random random, CellLikelihood cell, ReadOnlySpan<double> nodePrior, double modelError)
    {
        double[] hazards = new double[cell.Sample.Hazards.Length];
        Span<double> logs = stackalloc double[hazards.Length];
        Fill(random, cell, nodePrior, modelError, logs, hazards);
        return cell.Sample.ToDistribution(logs, hazards);
    }

    /// <summary>
    /// The pointwise band of the draws. They come from a fixed stream, so it depends on the losses alone.
    /// </summary>
    public static SeverityBand Band(CellLikelihood cell, double[] nodePrior)
    {
        var random = new RandomStream(0, 0);
        double[] knots = cell.Sample.Hazards;
        Span<double> logs = stackalloc double[knots.Length];
        Span<double> hazards = stackalloc double[knots.Length];

        // For each knot, the highest values so far, and the highest of their negatives.
        double[][] highest = [.. knots.Select(_ => NoneYet())];
        double[][] lowest = [.. knots.Select(_ => NoneYet())];
        for (int draw = 0; draw < BandDraws; draw++)
        {
            double modelError = StandardNormal.Quantile((draw + 0.5) / BandDraws);
            Fill(random, cell, nodePrior, modelError, logs, hazards);
            int next = 1;
            for (int knot = 0; knot < knots.Length; knot++)
            {
                while (next < knots.Length - 1 && hazards[next] < knots[knot]) next++;
                double along = (knots[knot] - hazards[next - 1]) / (hazards[next] - hazards[next - 1]);
                double value = double.Lerp(logs[next - 1], logs[next], along);
                KeepIfHigh(highest[knot], value);
                KeepIfHigh(lowest[knot], -value);
            }
        }

        return new(
            1 - (2.0 * DrawsOutside / BandDraws),
            cell.Sample.ToDistribution([.. lowest.Select(kept => -kept[0])], knots),
            cell.Sample.ToDistribution([.. highest.Select(kept => kept[0])], knots));

        static double[] NoneYet() => [.. Enumerable.Repeat(double.NegativeInfinity, DrawsOutside)];
    }

    private static void KeepIfHigh(double[] ascending, double value)
    {
        if (value <= ascending[0]) return;
        int place = 0;
        for (; place + 1 < ascending.Length && ascending[place + 1] < value; place++)
            ascending[place] = ascending[place + 1];
        ascending[place] = value;
    }

    private static void Fill(
        Random random, CellLikelihood cell, ReadOnlySpan<double> nodePrior, double modelError, Span<double> logs,
        Span<double> hazards)
    {
        Span<double> chances = stackalloc double[HeavinessGrid.Count];
        TensorPrimitives.Multiply(nodePrior, cell.AtNodes, chances);
        int body = cell.DrawCurve(random, WeightedChoice.Draw(random, chances), logs);
        Reweight(random, cell.Sample, body, hazards);
        Bend(cell.Sample, cell.Revision, modelError, logs);
        cell.Peers?.Redraw(random, modelError, cell.Sample.Lowest, logs, hazards);
    }

    /// <summary>
    /// Multiplies each step of hazard in the body by a lognormal factor of mean 1. The tail moves along.
    /// </summary>
    private static void Reweight(Random random, SampleCurve sample, int body, Span<double> hazards)
    {
        // Normals are quickest in whole pairs of registers.
        Span<double> factors = stackalloc double[2 * Lanes.Padded((body / 2) + 1)];
        Draw.Normal(random, factors);
        for (int i = 0; i < body; i++) factors[i] = sample.Noise[i] * (factors[i] - (sample.Noise[i] / 2));
        TensorPrimitives.Exp(factors, factors);
        hazards[0] = 0;
        for (int i = 1; i < hazards.Length; i++)
            hazards[i] = hazards[i - 1] + ((i < body ? factors[i] : 1) * (sample.Hazards[i] - sample.Hazards[i - 1]));
    }

    /// <summary>Multiplies each step of ln x by a factor that grows with the distance beyond the data.</summary>
    private static void Bend(SampleCurve sample, AveragingRevision revision, double modelError, Span<double> logs)
    {
        double from = Math.Log(sample.Count / revision.ErrorFromRank);
        double distance = Math.Log(revision.ErrorFromRank) + HeavinessGrid.Reach;
        double fullError = modelError * (modelError > 0 ? revision.ErrorUpwards : revision.ErrorDownwards);
        Span<double> factors = stackalloc double[logs.Length];
        for (int i = 0; i < logs.Length; i++)
            factors[i] = fullError * Math.Clamp((sample.Hazards[i] - from) / distance, 0, 1);
        TensorPrimitives.Exp(factors, factors);
        double previous = logs[0];
        for (int i = 1; i < logs.Length; i++)
            (previous, logs[i]) = (logs[i], logs[i - 1] + (factors[i] * (logs[i] - previous)));
    }
}
