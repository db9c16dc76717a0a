using OpRisk.Distributions;
using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>
/// The lognormal distribution of a cell that cannot support its own model. With enough losses it is their maximum-likelihood fit.
/// With few, or when that fit runs to a bound, the spread of the logarithms is a weighted mean of the cell's own and the bank's.
/// </summary>
internal sealed class ThinCellSeverity : ISeverityEstimator
{
    public const string PooledMethod = "lognormal with pooled spread";

    private const int LeastForOwnFit = 30;

    // The bank's spread weighs as much as this many of the cell's losses.
    private const int BorrowedLosses = 10;

    // In deviations above the distribution's median. A few losses just above the threshold would otherwise push the median to
    // zero.
    private const double HighestThreshold = 1;

    private const double NoSpread = 1e-9;

    private readonly Lazy<Spread>[] cells;
    private readonly Lazy<double> pooledVariance;

    private ThinCellSeverity(Lazy<Spread>[] cells)
    {
        this.cells = cells;
        pooledVariance = new(() =>
        {
            double weight = cells.Sum(cell => cell.Value.Weight);
            return cells.Sum(cell => cell.Value.Weight * cell.Value.Variance) / Math.Max(1, weight);
        });
    }

    public static ThinCellSeverity Of(IEnumerable<ReadOnlyMemory<double>> cells) => new([.. cells.Select(SpreadOf)]);

    /// <summary>The same bank with other losses in one cell.</summary>
    public ThinCellSeverity With(int cell, ReadOnlyMemory<double> losses) =>
        new([.. cells[..cell], SpreadOf(losses), .. cells[(cell + 1)..]]);

    public SeverityFit Fit(ReadOnlySpan<double> losses, double collectionThreshold = 0)
    {
        int n = losses.Length;
        if (n == 0) return SeverityFit.None;

        (double mean, double squares) = LogMoments(losses);
        double deviation = Math.Sqrt((squares + (BorrowedLosses * pooledVariance.Value)) / (n - 1 + BorrowedLosses));
        if (deviation < NoSpread || (n >= BorrowedLosses && Math.Sqrt(squares / n) < NoSpread))
            return new() { Method = "empirical", Model = new EmpiricalDistribution(losses), SampleSize = n };
        if (n >= LeastForOwnFit && OwnFit(losses, collectionThreshold) is { } own) return own;

        LogNormalDistribution law = WithRecordedMoments(mean, deviation, Math.Log(collectionThreshold));
        return new()
        {
            Method = PooledMethod,
            Model = collectionThreshold > 0 ? new TruncatedDistribution(law, collectionThreshold) : law,
            SampleSize = n,
            Parameters = [new(nameof(law.Mu), law.Mu), new(nameof(law.Sigma), law.Sigma)],
        };
    }

    /// <summary>
    /// A cell weighs no more than one that has just enough for its own fit, so a mass of fees cannot speak for the bank.
    /// </summary>
    private static Lazy<Spread> SpreadOf(ReadOnlyMemory<double> losses) => new(() =>
    {
        double variance = losses.Length > 1 ? LogMoments(losses.Span).SumOfSquares / (losses.Length - 1) : 0;
        return new(variance, Math.Sqrt(variance) >= NoSpread ? Math.Min(losses.Length - 1, LeastForOwnFit) : 0);
    });

    private static SeverityFit? OwnFit(ReadOnlySpan<double> losses, double collectionThreshold)
    {
        ISeverityEstimator logNormal = new ParametricSeverity(SeverityFamily.LogNormal);
        SeverityFit? fit = logNormal.TryFit(losses, collectionThreshold).Value;
        return fit is { Converged: true, RecordedShare: not < CellModel.LeastRecordedShare } ? fit : null;
    }

    /// <summary>
    /// The distribution whose logarithms, given that they reach the threshold, have this deviation and at least this mean.
    /// </summary>
    private static LogNormalDistribution WithRecordedMoments(double mean, double deviation, double thresholdLn)
    {
        double clearance = (mean - thresholdLn) / deviation;
        if (clearance > 8) return new(mean, deviation);

        double z = Excess(HighestThreshold) >= 0 ? HighestThreshold : Roots.Find(Excess, -9, HighestThreshold);
        double sigma = deviation / Above(z).Deviation;
        return new(thresholdLn - (z * sigma), sigma);

        double Excess(double at) => (Above(at).MeanExcess / Above(at).Deviation) - clearance;
    }

    /// <summary>The moments of a standard normal value that is known to exceed z.</summary>
    private static (double MeanExcess, double Deviation) Above(double z)
    {
        double hazard = StandardNormal.Density(z) / StandardNormal.Cdf(-z);
        return (hazard - z, Math.Sqrt(1 - (hazard * (hazard - z))));
    }

    private static (double Mean, double SumOfSquares) LogMoments(ReadOnlySpan<double> losses)
    {
        double mean = 0, squares = 0;
        for (int i = 0; i < losses.Length; i++)
        {
            double gap = Math.Log(losses[i]) - mean;
            mean += gap / (i + 1);
            squares += gap * gap * i / (i + 1);
        }

        return (mean, squares);
    }

    /// <summary>The variance of a cell's log losses, and its weight in the bank's.</summary>
    private readonly record struct Spread(double Variance, double Weight);
}
