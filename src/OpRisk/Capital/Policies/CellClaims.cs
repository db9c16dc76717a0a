using System.Runtime.CompilerServices;
using OpRisk.Distributions;
using OpRisk.Distributions.Piecewise;
using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>
/// What a cell claims under its policies, given its annual loss. That loss comes from the FFT and says nothing of single losses,
/// so it is matched to a simulated year of about the same size, which is stretched to fit. Each batch of
/// <see cref="WeightedYears"/> has simulated years of its own, so that the batches' spread shows all of the error.
/// </summary>
internal sealed class CellClaims
{
    private const int MostBins = 256;
    private const int FewestInABin = 16;

    private readonly (int Index, InsurancePolicy Policy)[] layers;
    private readonly Batch[] batches;

    // The loss of an ordinary year and its claim in each layer, as simulated; and how far this model's lie above those.
    private readonly double[] ordinary;
    private readonly double[] shift;

    /// <param name="model">The cell.</param>
    /// <param name="layers">Its policies, each with its place in the programme.</param>
    /// <param name="years">About how many years to simulate.</param>
    /// <param name="rare">How to oversample the largest loss.</param>
    /// <param name="seed">The cell's own seed.</param>
    public CellClaims(CompoundModel model, (int Index, InsurancePolicy Policy)[] layers, int years, RareDraws rare, long seed)
    {
        (this.layers, LeastDeductible) = (layers, layers.Min(layer => layer.Policy.Deductible));
        ordinary = Ordinary(model);
        shift = new double[ordinary.Length];
        double smallestScore = rare.Rarest / (100 + model.Frequency.Mean);
        var sampler = new LossSampler(model.Severity, [.. layers.Select(layer => layer.Policy)], smallestScore);
        var counts = new BusyCounts(model.Frequency);
        int bins = Math.Min(MostBins, years / WeightedYears.Batches / FewestInABin);
        int binSize = years / WeightedYears.Batches / bins;
        batches = [.. Enumerable.Range(0, WeightedYears.Batches).Select(batch => Simulate(new RandomStream(seed, batch)))];

        Batch Simulate(Random random)
        {
            int count = bins * binSize;
            (double[] totals, double[] weights, double[] rows) =
                (new double[count], new double[count], new double[count * Width]);
            int filled = 0;
            for (int i = 0; i < count; i++)
            {
                double tail = rare.TailAt((i + random.NextDouble()) / count);
                (long losses, double weight) = counts.Draw(i, random);
                if (losses == 0) continue;
                Span<double> row = rows.AsSpan(filled * Width, Width);
                row[^1] = sampler.DrawYear(losses, tail, random, row[..^1]);
                totals[filled] = row[0] + row[^1];
                weights[filled++] = weight / rare.Density(tail);
            }

            return Batch.Of(totals[..filled], weights, rows, Width, binSize, random);
        }
    }

    private CellClaims(CellClaims simulated, CompoundModel other)
    {
        (layers, batches, ordinary) = (simulated.layers, simulated.batches, simulated.ordinary);
        LeastDeductible = simulated.LeastDeductible;
        shift = [.. Ordinary(other).Zip(ordinary, (theirs, ours) => theirs - ours)];
    }

    /// <summary>A year that costs no more than this has no claim.</summary>
    public double LeastDeductible { get; }

    /// <summary>A simulated year is the sum of all losses but the largest, their claims in each layer, and the largest.</summary>
    private int Width => layers.Length + 2;

    /// <summary>
    /// The same simulated years for another fit of the cell. A busier or quieter ordinary year is allowed for, so that it is not
    /// taken for a change in the largest loss.
    /// </summary>
    public CellClaims For(CompoundModel other) => new(this, other);

    /// <summary>Adds the year's claims to those of each policy.</summary>
    /// <param name="loss">The cell's annual loss.</param>
    /// <param name="batch">The year's batch.</param>
    /// <param name="choice">Random bits, which choose among the simulated years.</param>
    /// <param name="claims">A sum for every policy of the programme.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddTo(double loss, int batch, ulong choice, Span<double> claims)
    {
        double matched = Math.Max(0, loss - shift[0]);
        ReadOnlySpan<double> year = batches[batch].Near(matched, choice);
        (double others, double largest) = (year[0], year[^1]);

        // The largest loss makes up the difference, which leaves the others' claims whole, unless it is a small part of the year.
        const double ManyOthers = 4;
        double scale = others > Math.Min(matched, ManyOthers * largest) ? matched / (others + largest) : 1;
        largest = matched - (scale * others);
        for (int i = 0; i < layers.Length; i++)
        {
            double claim = (scale * year[i + 1]) + layers[i].Policy.ClaimOf(largest) + shift[i + 1];
            claims[layers[i].Index] += Math.Clamp(claim, 0, loss);
        }
    }

    /// <summary>The mean year and its claims, with each loss capped at the one that comes every other year.</summary>
    private double[] Ordinary(CompoundModel model)
    {
        const double CapsAYear = 0.5;
        double rate = model.Frequency.Mean;
        if (rate <= CapsAYear) return new double[1 + layers.Length];
        double cap = model.Severity.InverseSurvival(CapsAYear / rate);
        var curve = new LimitedMeanCurve(model.Severity);
        double UpTo(double amount) => rate * curve.At(Math.Min(amount, cap));
        double Claims(InsurancePolicy policy) =>
            policy.Deductible < cap ? UpTo(policy.Deductible + policy.Limit) - UpTo(policy.Deductible) : 0;
        return [UpTo(cap), .. layers.Select(layer => Claims(layer.Policy))];
    }

    /// <summary>Counts of losses, a quarter of them from a busier distribution, each with the weight that undoes that.</summary>
    private sealed class BusyCounts(IFrequency frequency)
    {
        private const int OneIn = 4;

        private readonly IFrequency busy =
            frequency.Scaled(Math.Max(1 + (3 * Math.Sqrt(frequency.Variance) / frequency.Mean), 1 / frequency.Mean)) ?? frequency;

        private readonly Dictionary<long, double> weights = [];

        public (long Count, double Weight) Draw(int year, Random random)
        {
            long count = (year % OneIn == 0 ? busy : frequency).Sample(random);
            if (weights.TryGetValue(count, out double weight)) return (count, weight);
            double ratio = busy.Probability(count) / Math.Max(frequency.Probability(count), 1e-300);
            return (count, weights[count] = OneIn / (OneIn - 1 + ratio));
        }
    }

    /// <summary>Years in bins of rising total, resampled within each bin so that they weigh the same.</summary>
    private sealed class Batch(double[] ends, double[] rows, int width, int binSize)
    {
        public static Batch Of(double[] totals, double[] weights, double[] rows, int width, int binSize, Random random)
        {
            // Without a simulated year, the annual loss is taken for a single one.
            if (totals.Length == 0) return new([], new double[width], width, 1);
            int[] order = [.. Enumerable.Range(0, totals.Length)];
            Array.Sort(totals, order);
            double[] ends = new double[Math.Max(1, totals.Length / binSize) - 1];
            double[] resampled = new double[(ends.Length + 1) * binSize * width];
            for (int bin = 0; bin <= ends.Length; bin++)
            {
                (int first, int end) = (bin * binSize, bin < ends.Length ? (bin + 1) * binSize : totals.Length);
                if (bin < ends.Length) ends[bin] = 0.5 * (totals[end - 1] + totals[end]);
                double step = 0;
                for (int i = first; i < end; i++) step += weights[order[i]] / binSize;
                double ahead = step * random.NextDouble();
                for (int slot = first, i = first; slot < first + binSize; slot++, ahead += step)
                {
                    while (i < end - 1 && ahead > weights[order[i]]) ahead -= weights[order[i++]];
                    rows.AsSpan(order[i] * width, width).CopyTo(resampled.AsSpan(slot * width));
                }
            }

            return new(ends, resampled, width, binSize);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ReadOnlySpan<double> Near(double total, ulong choice)
        {
            // A binary search that leaves no branch to mispredict.
            int bin = 0;
            for (int left = ends.Length + 1; left > 1; left -= left / 2)
                bin += left / 2 * (ends[bin + (left / 2) - 1] <= total ? 1 : 0);
            int slot = (bin * binSize) + (int)Math.BigMul(choice, (ulong)binSize, out _);
            return rows.AsSpan(slot * width, width);
        }
    }
}
