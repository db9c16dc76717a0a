using OpRisk.Distributions;
using OpRisk.Extremes.Likelihood;
using OpRisk.Numerics;

namespace OpRisk.Extremes;

/// <summary>
/// Hill's estimate of a heavy tail, from the k largest losses over the (k + 1)-th, and the Pareto tail that it implies:
/// P(X &gt; x) = (k/n)(x/threshold)^(−1/γ).
/// </summary>
public class TailIndex
{
    private readonly int logExcesses;
    private readonly double? repeatedMaximum;
    private readonly IReadOnlyList<ModelWarning> warningsOfChoice;

    internal TailIndex(
        ReadOnlySpan<double> descending, int k, double gamma, int sampleSize,
        IReadOnlyList<ModelWarning>? ofChoice = null)
    {
        (K, logExcesses, Gamma, Threshold, SampleSize) = (k, k, gamma, descending[k], sampleSize);
        warningsOfChoice = ofChoice ?? [];
        repeatedMaximum = descending[0] == descending[1] ? descending[0] : null;
    }

    /// <summary>The same tail, with γ from the peaks of its clusters alone.</summary>
    internal TailIndex(TailIndex whole, Clusters clusters)
    {
        (K, logExcesses, Threshold, SampleSize) = (whole.K, clusters.Count, whole.Threshold, whole.SampleSize);
        (warningsOfChoice, repeatedMaximum) = (whole.warningsOfChoice, whole.repeatedMaximum);
        double shareNotTied = (double)clusters.Exceedances / K;
        Gamma = shareNotTied * clusters.Maxima.Average(peak => Scaled.Log(peak, Threshold));
    }

    /// <summary>γ, the mean log-excess. It estimates the shape ξ when that is positive.</summary>
    public double Gamma { get; }

    /// <summary>α = 1/γ, the order from which moments are infinite.</summary>
    public double Alpha => 1 / Gamma;

    /// <summary>γ/√k, which ignores the bias. If only the peaks of clusters were used, their number stands for k.</summary>
    public double StandardError => Gamma / Math.Sqrt(logExcesses);

    /// <summary>The number of log-excesses. Values tied with the threshold count, as zeros.</summary>
    public int K { get; }

    /// <summary>The (k + 1)-th largest value.</summary>
    public double Threshold { get; }

    /// <summary>The number n of observations, including any that are not positive.</summary>
    public int SampleSize { get; }

    /// <summary>Every reason to doubt the estimate; empty when there is none.</summary>
    public IReadOnlyList<ModelWarning> Warnings => field ??= Diagnose();

    /// <summary>The normal-theory interval for γ, which ignores the bias.</summary>
    public ConfidenceInterval Interval(double confidence = 0.95) => ConfidenceInterval.Wald(Gamma, StandardError, confidence);

    /// <summary>Weissman's quantile of one loss.</summary>
    /// <param name="level">At least 1 − k/n, and below 1.</param>
    public double ValueAtRisk(double level) => Threshold * Math.Exp(Gamma * TailLevel.Hazard(level, K, SampleSize));

    /// <summary>The mean of a loss that is above the value at risk; +∞ for γ ≥ 1.</summary>
    /// <param name="level">At least 1 − k/n, and below 1.</param>
    public double ExpectedShortfall(double level) => ValueAtRisk(level) / Math.Max(0, 1 - Gamma);

    /// <summary>P(X &gt; x), for x at or above the threshold.</summary>
    public double Survival(double x)
    {
        if (!(x >= Threshold)) throw Guard.OutOfRange(nameof(x), x, Invariant($"be at least the threshold, {Threshold}"));
        return (double)K / SampleSize * (x == Threshold ? 1 : Math.Exp(-Scaled.Log(x, Threshold) / Gamma));
    }

    /// <summary>The estimate, its standard error and where it was taken.</summary>
    public override string ToString() => Invariant($"gamma {Gamma:G4} ± {StandardError:G2} at k = {K}, threshold {Threshold:G6}");

    private List<ModelWarning> Diagnose()
    {
        List<ModelWarning> warnings = [];
        if (Gamma == 0)
            warnings.Add(new(
                WarningCodes.DegenerateTail,
                Invariant($"The {K + 1} largest values all equal {Threshold:G6}, so they show no tail.")));
        warnings.AddRange(warningsOfChoice);
        FitEvidence.AddMeanWarning(warnings, Gamma, StandardError);
        FitEvidence.AddSampleWarnings(warnings, logExcesses, "log-excesses", repeatedMaximum);
        return warnings;
    }
}
