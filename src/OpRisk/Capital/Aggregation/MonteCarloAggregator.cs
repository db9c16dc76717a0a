using System.Numerics.Tensors;
using OpRisk.Distributions;
using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>
/// The annual loss by simulation, vectorised and parallel. Memory grows with the years, not with the events.
/// Each year has a number, and its loss depends only on that and the seed, so ranges of years can run on different machines.
/// </summary>
public sealed record MonteCarloAggregator : IAggregator
{
    internal const int MostYears = 100_000_000;
    private const double MostEvents = 1e11;

    // Both sizes decide which random numbers a year gets, so changing either changes results.
    private const int YearsInABlock = 256;
    private const int LossesInABatch = 2048;

    /// <summary>
    /// The number of years to simulate, at most 100 million; 1 million by default. One run draws at most 1e11 losses.
    /// </summary>
    public int Years { get; init => field = Guard.InRange(value, 1, MostYears, nameof(Years)); } = 1_000_000;

    /// <summary>The seed; 1 by default.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The confidence of <see cref="RiskMeasures.SimulationInterval"/>; 0.95 by default.</summary>
    public double Confidence { get; init => field = Guard.Level(value, nameof(Confidence)); } = 0.95;

    /// <summary>Threads, cancellation and progress.</summary>
    public Execution Execution { get; init => field = Guard.NotNull(value, nameof(Execution)); } = Execution.Default;

    /// <inheritdoc/>
    public AnnualLoss Aggregate(IFrequency frequency, IDistribution severity) =>
        new SimulatedAnnualLoss(new(frequency, severity), Simulate(frequency, severity, 0, Years), Confidence);

    /// <summary>
    /// The distribution from years that <see cref="Simulate"/> produced, here or elsewhere, for the same frequency and severity.
    /// </summary>
    /// <exception cref="ArgumentException">There is no year, or one is negative or NaN.</exception>
    public AnnualLoss Combine(IFrequency frequency, IDistribution severity, ReadOnlySpan<double> annualLosses)
    {
        Guard.InRange(annualLosses.Length, 1, MostYears);
        for (int i = 0; i < annualLosses.Length; i++)
        {
            if (!(annualLosses[i] >= 0)) throw Guard.BadElement(nameof(annualLosses), i, annualLosses[i], "be 0 or more");
        }

        return new SimulatedAnnualLoss(new(frequency, severity), annualLosses.ToArray(), Confidence);
    }

    /// <summary>The total losses of the years numbered firstYear to firstYear + count − 1, counting from 0.</summary>
    /// <exception cref="ArgumentException">
    /// The severity can be negative, or the range is beyond the limits of <see cref="Years"/>.
    /// </exception>
    public double[] Simulate(IFrequency frequency, IDistribution severity, long firstYear, int count)
    {
        var model = new CompoundModel(frequency, severity);
        Guard.InRange(firstYear, 0, 1e15);
        Guard.InRange(count, 1, MostYears);
        long firstBlock = firstYear / YearsInABlock;
        int skipped = (int)(firstYear % YearsInABlock), blocks = ChunkedLoop.ChunkCount(skipped + count, YearsInABlock);
        CheckLimit(frequency.Mean, blocks * YearsInABlock, nameof(frequency));

        double[] totals = new double[count];
        ChunkedLoop.For(blocks, Execution, () => new Scratch(), (block, scratch) =>
        {
            scratch.Random.Restart(Seed, firstBlock + block);
            SimulateBlock(model, scratch);
            int offset = (block * YearsInABlock) - skipped, from = Math.Max(0, -offset),
                to = Math.Min(YearsInABlock, count - offset);
            scratch.Totals.AsSpan(from..to).CopyTo(totals.AsSpan(offset + from));
        });
        return totals;
    }

    /// <summary>Refuses a simulation that would take many minutes.</summary>
    internal static void CheckLimit(double lossesInAYear, int years, string? parameter = null)
    {
        if (lossesInAYear * years <= MostEvents) return;
        throw new ArgumentException(
            Invariant($"{years:N0} years of {lossesInAYear:#,0.##} losses need {lossesInAYear * years:0.#e0} draws; ")
            + Invariant($"the limit is {MostEvents:0e0}. Use FftAggregator, or fewer years."),
            parameter);
    }

    private void SimulateBlock(CompoundModel model, Scratch scratch)
    {
        long undrawn = 0;
        foreach (ref long count in scratch.Counts.AsSpan()) undrawn += count = model.Frequency.Sample(scratch.Random);

        Span<double> drawn = [];
        for (int year = 0; year < YearsInABlock; year++)
        {
            double total = 0;
            for (long wanted = scratch.Counts[year]; wanted > 0;)
            {
                if (drawn.IsEmpty)
                {
                    Execution.CancellationToken.ThrowIfCancellationRequested();
                    drawn = scratch.Losses.AsSpan(0, (int)Math.Min(undrawn, LossesInABatch));
                    model.Severity.Samples(scratch.Random, drawn);
                    undrawn -= drawn.Length;
                }

                int taken = (int)Math.Min(wanted, drawn.Length);
                total += TensorPrimitives.Sum(drawn[..taken]);
                drawn = drawn[taken..];
                wanted -= taken;
            }

            scratch.Totals[year] = total >= 0
                ? total
                : throw new ArgumentException(Invariant($"The severity's sampler gave a year's total of {total}."));
        }
    }

    private sealed class Scratch
    {
        public RandomStream Random { get; } = new(0, 0);

        public long[] Counts { get; } = new long[YearsInABlock];

        public double[] Totals { get; } = new double[YearsInABlock];

        public double[] Losses { get; } = new double[LossesInABatch];
    }
}
