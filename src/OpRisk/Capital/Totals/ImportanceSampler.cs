using System.Runtime.CompilerServices;
using OpRisk.Copulas;
using OpRisk.Numerics;
using OpRisk.Numerics.Simd;

namespace OpRisk.Capital;

/// <summary>
/// Draws a copula's years where capital is, after Arbenz, Cambou and Hofert (2014): one cell is given a rare year, and the others
/// follow from the copula. A cell's years fall into bands, each half as likely as the last. A pilot finds the bands that matter.
/// </summary>
internal sealed class ImportanceSampler
{
    // These years are drawn freely, so no year weighs more than four times the mean, and low levels stay right.
    private const double PlainShare = 0.25;

    private readonly JointYears years;
    private readonly int bands;

    // Stratum s is band s % bands of cell s / bands. It takes the draws from starts[s] to starts[s + 1].
    private readonly double[] starts;
    private readonly double[] densities;

    private ImportanceSampler(JointYears years, double[] chances)
    {
        (this.years, bands) = (years, chances.Length / years.Cells);
        (starts, densities) = (new double[chances.Length + 1], new double[chances.Length]);
        double scale = (1 - PlainShare) / chances.Sum();
        starts[0] = PlainShare;
        for (int stratum = 0; stratum < chances.Length; stratum++)
        {
            starts[stratum + 1] = starts[stratum] + (scale * chances[stratum]);
            densities[stratum] = scale * chances[stratum] / Width(stratum % bands);
        }
    }

    /// <summary>Plain years are as good at a low level, or when the weighted ones would be too few for a pilot.</summary>
    public static bool Suits(JointYears years, CapitalModel settings) =>
        settings is { ImportanceSampling: true, Level: > 0.95 }
        && years.CanCondition
        && Count(years, settings) >= Math.Max(20_000, settings.CopulaYears / 50);

    public static WeightedYears Draw(JointYears years, QuantileTable[] tables, CapitalModel settings, Execution execution)
    {
        const int BandsBeyondLevel = 10;
        const int MostBands = 34;
        const int YearsPerPilotYear = 8;
        const long PilotStreams = 1L << 32;

        double tail = 1 - settings.Level;
        int count = Count(years, settings);
        int bands = Math.Min(MostBands, BandsBeyondLevel - Math.ILogB(tail));

        // Half of the pilot goes to the cells alike, and half by their VaRs. Band 0, a cell's better years, needs no draws.
        double mean = tables.Average(table => table.ValueAtRisk);
        double[] even =
        [
            .. from table in tables
               from band in Enumerable.Range(0, bands)
               select band == 0 ? 0 : 1 + (mean > 0 ? table.ValueAtRisk / mean : 0),
        ];
        var first = new ImportanceSampler(years, even);
        WeightedYears pilot = first.Draw(count / YearsPerPilotYear, PilotStreams, execution with { Progress = null });

        // A part stays even, for other levels and for whatever the pilot missed.
        const double EvenShare = 0.15;
        double[] focused = first.Focus(pilot, RankedYears.Rounded(pilot, tables), tail);
        (double focusedScale, double evenScale) = ((1 - EvenShare) / focused.Sum(), EvenShare / even.Sum());
        if (double.IsInfinity(focusedScale)) focusedScale = 0;
        double[] chances = [.. focused.Zip(even, (found, spread) => (focusedScale * found) + (evenScale * spread))];
        return new ImportanceSampler(years, chances).Draw(count, 2 * PilotStreams, execution);
    }

    /// <summary>A weighted year is kept, and takes a few times as long as a plain one.</summary>
    private static int Count(JointYears years, CapitalModel settings)
    {
        const int PlainYearsInOne = 5;
        const int MostPositions = 20_000_000;
        return Math.Min(settings.CopulaYears / PlainYearsInOne, MostPositions / years.Cells);
    }

    /// <summary>The probability of a band. The last takes in all rarer years.</summary>
    private double Width(int band) => (band == bands - 1 ? 1 : 0.5) / (1L << band);

    private int BandAt(double position) => Math.Clamp(QuantileTable.HalvingsAt(position), 0, bands - 1);

    /// <summary>
    /// Each bad year of the pilot counts for its rarest cell. The variance is least when a band's draws go as the square root of
    /// its own probability times that of its bad years.
    /// </summary>
    private double[] Focus(WeightedYears pilot, RankedYears ranked, double tail)
    {
        // The shares of VaR also rest on years somewhat below it.
        const double TailMultiple = 1.5;
        double[] bad = new double[densities.Length];
        double worse = 0;
        foreach (int year in ranked.WorstFirst.TakeWhile(_ => worse < TailMultiple * tail))
        {
            int rarest = 0;
            for (int cell = 1; cell < years.Cells; cell++)
                rarest = pilot.Positions[cell][year] > pilot.Positions[rarest][year] ? cell : rarest;
            bad[(rarest * bands) + BandAt(pilot.Positions[rarest][year])] += pilot.Weights[year];
            worse += pilot.Weights[year];
        }

        double[] chances = [.. bad.Select((probability, stratum) => Math.Sqrt(probability * Width(stratum % bands)))];

        // The pilot easily misses a band whose years are seldom bad, so each gets at least half the draws of the next rarer.
        for (int stratum = chances.Length - 1; stratum >= 0; stratum--)
        {
            int band = stratum % bands;
            if (band == 0) chances[stratum] = 0;
            else if (band < bands - 1) chances[stratum] = Math.Max(chances[stratum], chances[stratum + 1] / 2);
        }

        return chances;
    }

    private WeightedYears Draw(int wanted, long firstStream, Execution execution)
    {
        const int BlocksInAChunk = 16;
        int blocks = ChunkedLoop.ChunkCount(wanted, JointYears.BlockSize);
        int count = blocks * JointYears.BlockSize;
        var drawn = new WeightedYears([.. Enumerable.Range(0, years.Cells).Select(_ => new float[count])], new double[count]);
        ChunkedLoop.For(ChunkedLoop.ChunkCount(blocks, BlocksInAChunk), execution, years.NewBlock, (chunk, block) =>
        {
            for (int index = chunk * BlocksInAChunk; index < Math.Min(blocks, (chunk + 1) * BlocksInAChunk); index++)
            {
                int first = index * JointYears.BlockSize;

                // Each batch is stratified on its own, so the batches are independent.
                block.DrawGiven(firstStream + index, (year, uniform) =>
                    CellAt((((first + year) / WeightedYears.Batches) + uniform) * WeightedYears.Batches / count));
                Keep(block, first, drawn);
            }
        });
        return drawn;
    }

    /// <summary>The cell that is given its year, and that year's uniform, for a place from 0 to 1 among the draws.</summary>
    private KnownCoordinate CellAt(double place)
    {
        const double SmallestTail = 1e-12;
        int found = starts.AsSpan().BinarySearch(place);
        int stratum = found < 0 ? ~found - 1 : found;
        if (stratum < 0 || stratum == densities.Length || densities[stratum] == 0) return KnownCoordinate.None;
        (int cell, int band) = Math.DivRem(stratum, bands);
        double tail = (1.0 / (1L << band)) - ((place - starts[stratum]) / densities[stratum]);
        return new(cell, 1 - Math.Max(tail, SmallestTail));
    }

    /// <summary>A year could have come from any cell's stratum, so its weight is one over the sum of their densities.</summary>
    [MethodImpl(Lanes.KernelOptions)]
    private void Keep(JointYears.Block block, int first, WeightedYears drawn)
    {
        Span<double> weights = drawn.Weights.AsSpan(first, JointYears.BlockSize);
        weights.Fill(PlainShare);
        for (int cell = 0; cell < years.Cells; cell++)
        {
            Span<float> positions = drawn.Positions[cell].AsSpan(first, weights.Length);
            for (int year = 0; year < weights.Length; year++)
            {
                double position = block.Position(year, cell);
                positions[year] = (float)position;
                weights[year] += densities[(cell * bands) + BandAt(position)];
            }
        }

        foreach (ref double weight in weights) weight = 1 / (weight * drawn.Weights.Length);
    }
}
