using OpRisk.Distributions;
using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>
/// The lognormal law of a cell that cannot support its own model. With enough losses it is their maximum-likelihood fit. With
/// few, or when that fit runs to a bound, the spread of the logarithms is a weighted mean of the cell's own and the bank's.
/// </summary>
internal sealed class ThinCellSeverity(IEnumerable<CellData> cells) : ISeverityEstimator
{
    private const int LeastForOwnFit = 30;

    // The bank's spread weighs as much as this many of the cell's losses.
    private const int BorrowedLosses = 10;

    // In deviations above the law's median. A few losses just above the threshold would otherwise push the median to zero.
    private const double HighestThreshold = 1;

    private const double NoSpread = 1e-9;

    private readonly Lazy<double> pooledVariance = new(() => Pool(cells));

    public SeverityFit Fit(ReadOnlySpan<double> losses, double collectionThreshold = 0)
    {
        int n = losses.Length;
        if (n == 0) return new() { Method = "none", Model = new EmpiricalDistribution([0]), SampleSize = 0 };

        (double mean, double squares) = LogMoments(losses);
        double deviation = Math.Sqrt((squares + (BorrowedLosses * pooledVariance.Value)) / (n - 1 + BorrowedLosses));
        if (deviation < NoSpread || (n >= BorrowedLosses && Math.Sqrt(squares / n) < NoSpread))
            return new() { Method = "empirical", Model = new EmpiricalDistribution(losses), SampleSize = n };
        if (n >= LeastForOwnFit && OwnFit(losses, collectionThreshold) is { } own) return own;

        LogNormalDistribution law = WithRecordedMoments(mean, deviation, Math.Log(collectionThreshold));
        return new()
        {
            Method = "lognormal with pooled spread",
            Model = collectionThreshold > 0 ? new TruncatedDistribution(law, collectionThreshold) : law,
            SampleSize = n,
            Parameters = [new(nameof(law.Mu), law.Mu), new(nameof(law.Sigma), law.Sigma)],
        };
    }

    /// <summary>
    /// A cell weighs no more than one that has just enough for its own fit, so a mass of fees cannot speak for the bank.
    /// </summary>
    private static double Pool(IEnumerable<CellData> cells)
    {
        double sum = 0, weights = 0;
        foreach (double[] losses in cells.Select(cell => cell.Losses).Where(losses => losses.Length > 1))
        {
            double variance = LogMoments(losses).SumOfSquares / (losses.Length - 1),
                weight = Math.Min(losses.Length - 1, LeastForOwnFit);
            if (Math.Sqrt(variance) >= NoSpread) (sum, weights) = (sum + (weight * variance), weights + weight);
        }

        return sum / Math.Max(1, weights);
    }

    private static SeverityFit? OwnFit(ReadOnlySpan<double> losses, double collectionThreshold)
    {
        try
        {
            SeverityFit fit = new ParametricSeverity(SeverityFamily.LogNormal).Fit(losses, collectionThreshold);
            return fit.Converged && fit.RecordedShare is not < FittedCell.LeastRecordedShare ? fit : null;
        }
        catch (ArgumentException)
        {
            return null;
        }
    }

    /// <summary>
    /// The law whose logarithms, given that they reach the threshold, have this deviation and at least this mean.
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
}
