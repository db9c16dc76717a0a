using OpRisk.Distributions.Likelihood;
using OpRisk.Numerics;
using OpRisk.Optimization;

namespace OpRisk.Distributions;

/// <summary>
/// Fits a distribution to losses that were recorded only inside an interval, such as those that reach a collection threshold.
/// The model is the distribution of all losses, seen or not; wrap it in a <see cref="TruncatedDistribution"/> for the recorded
/// ones.
/// </summary>
public sealed record TruncatedMaximumLikelihood : IEstimator<IDistribution>
{
    /// <summary>For the slopes of the parameters in the coordinates, which are of order one.</summary>
    private const double SlopeStep = 1e-6;

    /// <summary>An estimator for one family.</summary>
    public TruncatedMaximumLikelihood(SeverityFamily family) => Family = Guard.Defined(family);

    /// <summary>The family to fit.</summary>
    public SeverityFamily Family { get; }

    /// <summary>The smallest loss that would have been recorded; 0 by default.</summary>
    public double Lower { get; init => field = Guard.NonNegative(value, nameof(Lower)); }

    /// <summary>The largest loss that would have been recorded; +∞ by default.</summary>
    public double Upper
    {
        get;
        init => field = value > 0 ? value : throw Guard.OutOfRange(nameof(Upper), value, "be positive");
    } = double.PositiveInfinity;

    /// <summary>Fits the distribution.</summary>
    /// <param name="sample">At least 4 positive losses in the interval, not all equal.</param>
    /// <exception cref="ArgumentException">
    /// The sample is not so, or it spans too many orders of magnitude for this family.
    /// </exception>
    public LikelihoodFit<IDistribution> Fit(ReadOnlySpan<double> sample) => TryFit(sample).OrThrow();

    FitResult<IDistribution> IEstimator<IDistribution>.Fit(ReadOnlySpan<double> sample) => Fit(sample);

    Outcome<FitResult<IDistribution>> IEstimator<IDistribution>.TryFit(ReadOnlySpan<double> sample) =>
        TryFit(sample).Select<FitResult<IDistribution>>(fit => fit);

    internal Outcome<LikelihoodFit<IDistribution>> TryFit(ReadOnlySpan<double> sample)
    {
        if ((Refuse.UnlessPositive(sample, 4) ?? Refuse.IfConstant(sample)) is { } refusal) return refusal;
        for (int i = 0; i < sample.Length; i++)
        {
            if (sample[i] < Lower || sample[i] > Upper)
                return Refuse.Element(nameof(sample), i, sample[i], Invariant($"lie in [{Lower}, {Upper}]"));
        }

        var logs = new StandardisedLogs(sample);
        var likelihood = FamilyLikelihood.Of(Family, logs);
        FamilyLikelihood.Axis[] axes = likelihood.Axes;
        LikelihoodMaximum top = Maximise(likelihood, axes);
        if (!double.IsFinite(top.LogLikelihood))
        {
            const string Cause = "too wide, too narrow or too near the limits of a double";
            return new Refusal($"sample is {Cause} to fit a {Family} distribution.", nameof(sample));
        }

        double[] values = likelihood.Parameters(top.Point);
        bool onBound = top.OnBound.Contains(true);
        double[][]? covariance = onBound ? null : ByDeltaMethod(top, likelihood);
        double? Error(int i) => covariance is null ? null : Math.Sqrt(covariance[i][i]);
        return new LikelihoodFit<IDistribution>
        {
            Model = likelihood.Distribution(values),
            SampleSize = sample.Length,
            LogLikelihood = logs.InOwnUnit(top.LogLikelihood),
            Converged = top.Converged,
            Parameters = [.. axes.Select((axis, i) => new ParameterEstimate(axis.Name, values[i], Error(i)))],
            Covariance = covariance,
            Warnings = [.. Warnings(top.Converged, onBound, covariance is not null, sample.Length)],
        };
    }

    /// <summary>The distribution of the recorded losses, given that of all.</summary>
    internal IDistribution Recorded(IDistribution all) =>
        Lower == 0 && double.IsPositiveInfinity(Upper) ? all : new TruncatedDistribution(all, Lower, Upper);

    /// <summary>The covariance of the distribution's own parameters; null if there is none, or it overflows.</summary>
    private static double[][]? ByDeltaMethod(LikelihoodMaximum top, FamilyLikelihood likelihood)
    {
        if (top.Covariance is not { } covariance) return null;
        double[][] slopes = FiniteDifference.Slopes(likelihood.Parameters, top.Point, SlopeStep);
        int[] axes = [.. Enumerable.Range(0, slopes.Length)];
        double Entry(int i, int j) => axes.Sum(k => axes.Sum(l => slopes[k][i] * covariance[k][l] * slopes[l][j]));
        double[][] result = Array.ConvertAll(axes, i => Array.ConvertAll(axes, j => Entry(i, j)));
        return axes.All(i => result[i].All(double.IsFinite) && result[i][i] > 0) ? result : null;
    }

    /// <summary>
    /// Where the likelihood only rises towards a limit, the bound of the family's axis stands in for that.
    /// </summary>
    private LikelihoodMaximum Maximise(FamilyLikelihood likelihood, FamilyLikelihood.Axis[] axes)
    {
        LikelihoodMaximum top = new LikelihoodSearch(point => likelihood.Truncated(point, Lower, Upper))
        {
            Lower = Array.ConvertAll(axes, axis => axis.Lower),
            Upper = Array.ConvertAll(axes, axis => axis.Upper),
        }.Maximise(Array.ConvertAll(axes, axis => axis.Start));
        int held = Array.IndexOf(top.OnBound, true);
        if (held < 0) return top;

        var beyond = new BeyondBound(
            point => likelihood.TruncatedInLogs(point, Lower, Upper),
            point => likelihood.IsUsable(point, Lower, Upper),
            held,
            direction: top.Point[held] <= axes[held].Lower ? -1 : 1);
        return beyond.Find(top) ?? top;
    }

    private IEnumerable<ModelWarning> Warnings(bool converged, bool onBound, bool hasErrors, int count)
    {
        if (!converged)
            yield return new(WarningCodes.NotConverged, $"The search for the {Family} distribution did not converge.");
        if (onBound)
            yield return new(
                WarningCodes.OnBound,
                $"The {Family} likelihood keeps rising towards a limiting distribution; "
                + "the fit describes the recorded losses only.");
        else if (!hasErrors)
            yield return new(WarningCodes.NoStandardErrors, $"The {Family} likelihood gives no usable standard errors.");
        if (count < TrustedSize.Severity)
            yield return new(WarningCodes.SmallSample, Invariant($"The {Family} distribution rests on {count} losses."));
    }
}
