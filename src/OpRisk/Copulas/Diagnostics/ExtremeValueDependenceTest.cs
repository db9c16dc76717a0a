using OpRisk.Copulas.Fitting;
using OpRisk.Copulas.Kernels;
using OpRisk.Numerics;
using OpRisk.Statistics;

namespace OpRisk.Copulas;

/// <summary>
/// Ghoudi, Khoudraji and Rivest's test of whether any extreme-value copula could have given the data. It takes O(n log n) time.
/// Ties bias its statistic, so that bias is simulated and removed.
/// </summary>
public sealed record ExtremeValueDependenceTest
{
    /// <summary>The number of resamples for the bias, up to 1,000,000. With 0 the bias is ignored.</summary>
    public int Replicates { get; init => field = Guard.InRange(value, 0, 1_000_000, nameof(Replicates)); } = 999;

    /// <summary>The seed of the resamples.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>Threads, cancellation and progress.</summary>
    public Execution Execution { get; init => field = Guard.NotNull(value, nameof(Execution)); } = Execution.Default;

    /// <summary>Tests the pairs.</summary>
    /// <exception cref="ArgumentException">
    /// The lengths differ or are below 5, a value is not finite, or a sample is constant.
    /// </exception>
    public ExtremeValueDependenceResult Test(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        var ranks = RankedPairs.Of(x, y, FitWarnings.FewestRows);
        Execution.CancellationToken.ThrowIfCancellationRequested();
        long[] below = ranks.Dominated(false, false);
        double tau = ranks.Tau, statistic = Statistic(below), error = JackknifeError(ranks, below), bias = TieBias(ranks, tau);
        // Without variation, as in a monotone sample, the statistic is either 0 or certainly not.
        bool varies = error > 1e-12;
        ModelWarning?[] warnings =
        [
            FitWarnings.SmallSample(ranks.Count),
            FitWarnings.ManyTies(ranks.First, ranks.Second),
            tau < 0
                ? new(WarningCodes.IndependenceLimit, Invariant($"Tau is {tau:G3}; no extreme-value copula has it negative."))
                : null,
            varies ? null : new(
                WarningCodes.NoStandardErrors, "The statistic is the same whichever row is left out, so the p-value is 0 or 1."),
        ];
        return new()
        {
            Statistic = statistic,
            StandardError = error,
            TieBias = bias,
            PValue = varies
                ? 2 * StandardNormal.Cdf(-Math.Abs(statistic - bias) / error)
                : Math.Abs(statistic - bias) < 1e-9 ? 1 : 0,
            SampleSize = ranks.Count,
            Warnings = [.. warnings.OfType<ModelWarning>()],
        };
    }

    private static double Statistic(double n, double pairs, double triples) =>
        -1 + ((8 * pairs) - (9 * triples / (n - 2))) / (n * (n - 1));

    private static double Statistic(long[] below) => Statistic(below.Length, below.Sum(), Triples(below));

    private static double Triples(long[] below) => below.Sum(count => count * (count - 1.0));

    /// <summary>Leaving a row out removes its own count, and lowers by one the count of each row above it.</summary>
    private static double JackknifeError(RankedPairs ranks, long[] below)
    {
        var reversed = new RankedPairs(ranks.First.Reversed(), ranks.Second.Reversed());
        long[] above = reversed.Dominated(false, false), theirCounts = reversed.Dominated(false, false, below);
        double n = below.Length, pairs = below.Sum(), triples = Triples(below);
        double[] omitting = new double[below.Length];
        for (int i = 0; i < omitting.Length; i++)
            omitting[i] = Statistic(
                n - 1, pairs - below[i] - above[i],
                triples - (below[i] * (below[i] - 1.0)) - (2.0 * (theirCounts[i] - above[i])));
        return Math.Sqrt((n - 1) / n) * Deviations.Norm(omitting);
    }

    private double TieBias(RankedPairs ranks, double tau)
    {
        if (Replicates == 0 || ranks.First.TiedPairs + ranks.Second.TiedPairs == 0) return 0;
        var gumbel = new GumbelCopula(Math.Clamp(1 / (1 - tau), 1, UnitCube.LargestTheta));
        return ChunkedLoop.Map(
            Replicates, Execution, replicate => Statistic(
                gumbel.SampleWithTiesOf(ranks, new RandomStream(Seed, replicate)).Dominated(false, false))).Average();
    }
}
