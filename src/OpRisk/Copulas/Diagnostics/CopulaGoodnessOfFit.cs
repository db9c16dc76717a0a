using System.Numerics.Tensors;
using OpRisk.Copulas.Fitting;
using OpRisk.Copulas.Kernels;
using OpRisk.Numerics;
using OpRisk.Statistics;

namespace OpRisk.Copulas;

/// <summary>
/// Tests whether a family fits, by the Cramér-von Mises distance between the empirical copula and the canonical maximum
/// likelihood fit. The p-value comes from a parametric bootstrap whose resamples are given the ties of the data.
/// </summary>
public sealed record CopulaGoodnessOfFit
{
    /// <summary>The number of resamples, from 1 to 1,000,000.</summary>
    public int Replicates { get; init => field = Guard.InRange(value, 1, 1_000_000, nameof(Replicates)); } = 999;

    /// <summary>The seed of the resamples.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>Threads, cancellation and progress.</summary>
    public Execution Execution { get; init => field = Guard.NotNull(value, nameof(Execution)); } = Execution.Default;

    /// <summary>Fits the family and tests the fit.</summary>
    /// <exception cref="ArgumentException">
    /// The lengths differ or are below 5, a value is not finite, or a sample is constant.
    /// </exception>
    public CopulaGoodnessOfFitResult Test(CopulaFamily family, ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        SearchSpace space = Guard.NotNull(family).Space;
        var ranks = RankedPairs.Of(x, y, FitWarnings.FewestRows);
        CopulaFit<BivariateCopula> fit = new CanonicalMaximumLikelihood { Execution = Execution }.Fit(family.Untyped, ranks);
        double statistic = Distance(fit.Model, ranks);
        double[] resampled = ChunkedLoop.Map(Replicates, Execution, replicate =>
        {
            RankedPairs sample = fit.Model.SampleWithTiesOf(ranks, new RandomStream(Seed, replicate));
            var maximum = CopulaLikelihood.OfRanks(space, sample)
                .Maximise(CopulaLikelihood.IsBeyondLimit(space, sample), Execution.CancellationToken);
            return Distance(space.Create(maximum.Point), sample);
        });
        return new()
        {
            Statistic = statistic,
            // In a small sample the same distance recurs, up to rounding.
            PValue = (0.5 + resampled.Count(other => other >= statistic * (1 - 1e-9))) / (Replicates + 1),
            Replicates = Replicates,
            Fit = fit,
        };
    }

    private static double Distance(BivariateCopula copula, RankedPairs ranks)
    {
        int n = ranks.Count;
        double[] fitted = new double[n];
        copula.Kernel.Cdfs(MaximumRanks(ranks.First), MaximumRanks(ranks.Second), fitted);
        TensorPrimitives.Subtract(fitted, Array.ConvertAll(ranks.Dominated(true, true), count => count / (double)n), fitted);
        return TensorPrimitives.SumOfSquares<double>(fitted);

        CopulaColumn MaximumRanks(RankedSample sample) =>
            CopulaColumn.OfProbabilities(Array.ConvertAll(sample.AtOrBelow, rank => rank / (n + 1.0)));
    }
}
