using OpRisk.Distributions.Piecewise;
using OpRisk.Numerics;

namespace OpRisk.Distributions;

/// <summary>
/// The distribution that gives each observation probability 1/n. Its quantiles are observations, never interpolated.
/// </summary>
public sealed class EmpiricalDistribution : IDistribution, IPiecewiseDistribution, ILimitedMeans
{
    private const int Block = 16;

    private readonly double[] ascending;

    // Entry k is the sum of the k smallest blocks of values, over n. A bootstrap builds thousands of these distributions.
    private readonly double[] partialMeans;

    /// <summary>Copies and sorts the sample.</summary>
    /// <exception cref="ArgumentException">The sample is empty, or holds NaN or an infinity.</exception>
    public EmpiricalDistribution(ReadOnlySpan<double> sample)
    {
        Guard.Sample(sample, 1);
        ascending = sample.ToArray();
        if (!IsAscending(ascending))
        {
            Ranked.SortDescending(ascending);
            Array.Reverse(ascending);
        }

        partialMeans = new double[(ascending.Length / Block) + 1];
        CompensatedSum sum = default;
        for (int block = 1; block < partialMeans.Length; block++)
        {
            sum.Add(ShareOfMean(((block - 1) * Block)..(block * Block)));
            partialMeans[block] = sum.Value;
        }

        Mean = PartialMean(ascending.Length);
    }

    /// <summary>The observations, in ascending order.</summary>
    public ReadOnlyMemory<double> Values => ascending;

    /// <inheritdoc/>
    public double Mean { get; }

    /// <summary>The variance, with divisor n.</summary>
    public double Variance => ascending.Sum(x => (x - Mean) * (x - Mean)) / ascending.Length;

    IEnumerable<SurvivalPiece> IPiecewiseDistribution.Pieces => [new(ascending[0], ascending[^1], new ExactSurvival(this))];

    /// <summary>Always 0: the distribution is all atoms.</summary>
    public double Density(double x)
    {
        Guard.NotNaN(x);
        return 0;
    }

    /// <summary>Always −∞: the distribution is all atoms.</summary>
    public double DensityLn(double x) => Math.Log(Density(x));

    /// <inheritdoc/>
    public double CumulativeDistribution(double x) => CountAtMost(x) / (double)ascending.Length;

    /// <inheritdoc/>
    public double Survival(double x) => (ascending.Length - CountAtMost(x)) / (double)ascending.Length;

    /// <inheritdoc/>
    public double InverseCumulativeDistribution(double probability) =>
        ascending[OrderStatistic.Rank(ascending.Length, Guard.Probability(probability)) - 1];

    /// <inheritdoc/>
    public double InverseSurvival(double probability)
    {
        int n = ascending.Length, above = OrderStatistic.Rank(n, Guard.Probability(probability));
        if (above / (double)n > probability) above--;
        return ascending[Math.Max(n - above - 1, 0)];
    }

    /// <inheritdoc/>
    public double Sample(Random random) => AtUniform(Guard.NotNull(random).NextDouble());

    /// <inheritdoc/>
    public void Samples(Random random, Span<double> destination)
    {
        Draw.Uniform(Guard.NotNull(random), destination);
        foreach (ref double value in destination) value = AtUniform(value);
    }

    /// <summary>The distribution and its size.</summary>
    public override string ToString() => Invariant($"Empirical({ascending.Length} values)");

    void ILimitedMeans.LimitedMeans(Span<double> limits)
    {
        foreach (ref double limit in limits) limit = LimitedMean(limit);
    }

    /// <summary>E min(X, limit).</summary>
    internal double LimitedMean(double limit)
    {
        int below = CountAtMost(limit);
        return PartialMean(below) + ((ascending.Length - below) / (double)ascending.Length * limit);
    }

    private static bool IsAscending(double[] values)
    {
        for (int i = 1; i < values.Length; i++)
        {
            if (values[i] < values[i - 1]) return false;
        }

        return true;
    }

    /// <summary>The sum of the smallest values, over n.</summary>
    private double PartialMean(int count) => partialMeans[count / Block] + ShareOfMean((count - (count % Block))..count);

    private double ShareOfMean(Range values)
    {
        double sum = 0;
        foreach (double value in ascending.AsSpan(values)) sum += value / ascending.Length;
        return sum;
    }

    private int CountAtMost(double x) => OrderStatistic.CountAtMost(ascending, Guard.NotNaN(x));

    private double AtUniform(double u) =>
        ascending[Math.Min(double.ConvertToIntegerNative<int>(u * ascending.Length), ascending.Length - 1)];
}
