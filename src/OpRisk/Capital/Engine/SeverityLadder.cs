using OpRisk.Distributions;
using OpRisk.Extremes;

namespace OpRisk.Capital.Engine;

/// <summary>
/// The rule for a cell that cannot support its severity model. It takes the first of these that works: the model as set; if that is
/// spliced, an automatic threshold and an empirical body; a lognormal law; and, below 10 losses, a lognormal law that borrows the
/// bank's spread. Where there is no spread to fit or borrow, the losses themselves are the law.
/// </summary>
internal sealed class SeverityLadder(IEnumerable<CellData> cells)
{
    private const int LeastLosses = 10;

    private readonly Lazy<double> pooledSigma = new(() =>
        Math.Sqrt(cells.Sum(cell => LogMoments(cell.Losses).SumOfSquares) / Math.Max(1, cells.Sum(cell => Math.Max(0, cell.Losses.Length - 1)))));

    /// <summary>The fit, the estimator that gave it, and why the wanted one was not used, if it was not.</summary>
    public (SeverityFit Fit, ISeverityEstimator Estimator, string? Refusal) Fit(ISeverityEstimator wanted, ReadOnlySpan<double> losses, double collectionThreshold)
    {
        string? refusal = null;
        if (losses.Length >= LeastLosses || wanted is FixedSeverity)
        {
            foreach (ISeverityEstimator estimator in Rungs(wanted).Distinct())
            {
                try
                {
                    return (estimator.Fit(losses, collectionThreshold), estimator, refusal);
                }
                catch (ArgumentException failure)
                {
                    refusal ??= estimator is SplicedSeverity { ThresholdRule: StabilityRule, Body: null }
                        ? Invariant($"The cell's {losses.Length:N0} losses leave no tail that a GPD can be fitted to.")
                        : failure.Cause();
                }
            }
        }

        refusal ??= losses.Length == 1 ? "The cell has only 1 loss." : Invariant($"The cell has only {losses.Length} losses.");
        return (LastResort(losses, collectionThreshold), wanted, refusal);
    }

    private static IEnumerable<ISeverityEstimator> Rungs(ISeverityEstimator wanted)
    {
        yield return wanted;
        if (wanted is SplicedSeverity spliced)
        {
            yield return spliced with { ThresholdRule = new StabilityRule() };
            yield return spliced with { Body = null };
            yield return new SplicedSeverity();
        }

        yield return new ParametricSeverity(SeverityFamily.LogNormal);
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

    private SeverityFit LastResort(ReadOnlySpan<double> losses, double collectionThreshold)
    {
        (double mu, double squares) = LogMoments(losses);
        double sigma = losses.Length is 0 or >= LeastLosses ? 0 : Math.Max(pooledSigma.Value, Math.Sqrt(squares / Math.Max(1, losses.Length - 1)));
        if (sigma < 1e-9) return new() { Method = losses.IsEmpty ? "none" : "empirical", Model = new EmpiricalDistribution(losses.IsEmpty ? [0] : losses), SampleSize = losses.Length };

        var law = new LogNormalDistribution(mu, sigma);
        return new()
        {
            Method = "lognormal with pooled spread",
            Model = collectionThreshold > 0 ? new TruncatedDistribution(law, collectionThreshold) : law,
            SampleSize = losses.Length,
            Parameters = [new(nameof(law.Mu), mu, sigma / Math.Sqrt(losses.Length)), new(nameof(law.Sigma), sigma)],
        };
    }
}
