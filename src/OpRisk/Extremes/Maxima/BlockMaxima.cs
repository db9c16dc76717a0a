using OpRisk.Distributions;
using OpRisk.Numerics;

namespace OpRisk.Extremes;

/// <summary>
/// The largest value of each calendar block. An empty block has no maximum: it is reported, and never given a 0.
/// </summary>
public sealed class BlockMaxima
{
    private BlockMaxima(CalendarBlock[] blocks)
    {
        Blocks = blocks;
        EmptyBlocks = [.. blocks.Where(block => block.Count == 0).Select(block => block.Start)];
        if (EmptyBlocks is not [DateOnly first, ..]) return;
        string message =
            Invariant($"{EmptyBlocks.Count} of {blocks.Length} blocks have no maximum; the first starts on {first:O}.");
        Warnings = [new(WarningCodes.EmptyBlocks, message)];
    }

    /// <summary>Every block of the window in time order, empty ones included.</summary>
    public IReadOnlyList<CalendarBlock> Blocks { get; }

    /// <summary>The first days of the blocks that hold no value.</summary>
    public IReadOnlyList<DateOnly> EmptyBlocks { get; }

    /// <summary>The share of the blocks that are empty.</summary>
    public double EmptyShare => (double)EmptyBlocks.Count / Blocks.Count;

    /// <summary>Says so when blocks are empty.</summary>
    public IReadOnlyList<ModelWarning> Warnings { get; } = [];

    /// <summary>Groups dated values, in any order, into blocks.</summary>
    /// <param name="dates">The date of each value.</param>
    /// <param name="values">The values.</param>
    /// <param name="length">The length of a block.</param>
    /// <param name="from">The first day of the observation window; by default, the earliest date. Its whole block counts.</param>
    /// <param name="to">The last day of the window; by default, the latest date. Its whole block counts.</param>
    /// <exception cref="ArgumentException">There are no values, one is not finite, or a date lies outside the window.</exception>
    public static BlockMaxima Of(
        ReadOnlySpan<DateOnly> dates, ReadOnlySpan<double> values, BlockLength length, DateOnly? from = null, DateOnly? to = null)
    {
        Guard.SameLength(dates.Length, values.Length, nameof(dates), nameof(values));
        Guard.Sample(values, 1);
        int months = Guard.Defined(length) switch { BlockLength.Month => 1, BlockLength.Quarter => 3, _ => 12 };
        DateOnly earliest = from ?? DateOnly.MaxValue, latest = to ?? DateOnly.MinValue;
        for (int i = 0; i < dates.Length; i++)
        {
            if (dates[i] < from || dates[i] > to)
                throw new ArgumentException(
                    Invariant($"dates[{i}] is {dates[i]:O}, outside the window from {from:O} to {to:O}."), nameof(dates));
            (earliest, latest) = (dates[i] < earliest ? dates[i] : earliest, dates[i] > latest ? dates[i] : latest);
        }

        int first = Number(earliest);
        int[] counts = new int[Number(latest) - first + 1];
        double?[] maxima = new double?[counts.Length];
        for (int i = 0; i < dates.Length; i++)
        {
            int block = Number(dates[i]) - first;
            counts[block]++;
            maxima[block] = Math.Max(maxima[block] ?? values[i], values[i]);
        }

        DateOnly StartOf(int block) => DateOnly.MinValue.AddMonths((first + block) * months);
        CalendarBlock Describe(int count, int block) => new() { Start = StartOf(block), Count = count, Maximum = maxima[block] };
        return new([.. counts.Select(Describe)]);

        int Number(DateOnly date) => ((12 * (date.Year - 1)) + date.Month - 1) / months;
    }

    /// <summary>The maxima in time order, without the empty blocks: the sample for a GEV fit.</summary>
    public double[] ToArray() => [.. Blocks.Select(block => block.Maximum).OfType<double>()];

    /// <summary>A quantile of the largest value in several independent blocks, allowing for the share that are empty.</summary>
    /// <param name="law">The distribution that was fitted to <see cref="ToArray"/>.</param>
    /// <param name="level">Above the chance that all the blocks are empty, and below 1.</param>
    /// <param name="blocks">The number of blocks; 12 turns monthly maxima into a yearly one.</param>
    public double ValueAtRisk(IDistribution law, double level, double blocks = 1)
    {
        double survival = -Accurate.ExpM1(Math.Log(Guard.Level(level)) / Guard.Positive(blocks)) / (1 - EmptyShare);
        return survival < 1
            ? Guard.NotNull(law).InverseSurvival(survival)
            : throw Guard.OutOfRange(
                nameof(level), level, Invariant($"be above {Math.Pow(EmptyShare, blocks):G6}, the chance of no value at all"));
    }
}
