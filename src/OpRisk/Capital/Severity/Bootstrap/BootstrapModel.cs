using System.Buffers;
using System.Numerics.Tensors;
using OpRisk.Distributions;
using OpRisk.Extremes;

namespace OpRisk.Capital;

/// <summary>
/// The model of any estimator that fits one cell at a time, a user's included. A cell that cannot support its estimator takes
/// the first of these that works: if it is spliced, an automatic threshold and an empirical body; then
/// <see cref="ThinCellSeverity"/>, which always does. Its replicates are a parametric bootstrap.
/// </summary>
internal sealed class BootstrapModel(CellLosses[] cells, ThinCellSeverity lastResort) : SeverityModel
{
    private const int LeastLosses = 10;
    private const int ForecastRefits = 100;

    private static readonly MethodNote Spliced = new(
        "Tail",
        "A spliced severity has a generalised Pareto distribution (GPD) above a threshold, fitted by maximum "
        + "likelihood. Its shape is the weight of the tail: from 0.5 the variance is infinite, and from 1 the mean. "
        + "VaR usually depends on losses larger than any yet seen.");

    public static ISeverityMethod Method { get; } = new Bootstrap();

    public override IntervalMethod IntervalMethod => IntervalMethod.Bootstrap;

    public override FittedSeverity Fit(int cell, ISeverityEstimator estimator) =>
        Fit(estimator, cells[cell].Losses.Span, cells[cell].Settings.CollectionThreshold);

    public override SeverityModel With(int cell, CellLosses remaining) =>
        new BootstrapModel([.. cells[..cell], remaining, .. cells[(cell + 1)..]], lastResort.With(cell, remaining.Losses));

    public override SeverityModel Alone(int cell) => new BootstrapModel(cells, ThinCellSeverity.Of([cells[cell].Losses]));

    public override SeverityDraw StartReplicate(Random shared) => Resample;

    public override SeverityDraw StartForecast(FittedSeverity[] fitted, Execution execution) =>
        (cell, severity, own) => Predictive(cell, severity, own, execution.CancellationToken);

    public override MethodNote? Describe(FittedSeverity fitted) => fitted.Fit.Tail is null ? null : Spliced;

    private static IEnumerable<ISeverityEstimator> WithFallbacks(ISeverityEstimator wanted)
    {
        yield return wanted;
        if (wanted is not SplicedSeverity spliced) yield break;
        yield return spliced with { ThresholdRule = new StabilityRule() };
        yield return spliced with { Body = null };
        yield return new SplicedSeverity();
    }

    /// <summary>
    /// The same procedure on losses drawn from the fit. Their number is held, since counts and amounts have separate
    /// likelihoods. A resample of the losses themselves could never exceed the largest one.
    /// </summary>
    private SeverityFit Resample(int cell, FittedSeverity fitted, Random random)
    {
        double threshold = cells[cell].Settings.CollectionThreshold;
        double[] rented = ArrayPool<double>.Shared.Rent(cells[cell].Losses.Length);
        Span<double> losses = rented.AsSpan(0, cells[cell].Losses.Length);
        fitted.Fit.Model.Samples(random, losses);
        TensorPrimitives.Clamp(losses, Math.Max(threshold, 1e-300), Math.Max(threshold, 1e300), losses);
        SeverityFit refitted = Fit(fitted.Estimator, losses, threshold).Fit;
        ArrayPool<double>.Shared.Return(rented);
        return refitted;
    }

    private SeverityFit Predictive(int cell, FittedSeverity fitted, Random own, CancellationToken cancellation)
    {
        SeverityFit fit = fitted.Fit;
        if (fitted.Estimator.IsGiven || cells[cell].Losses.IsEmpty) return fit;
        PiecewiseParetoDistribution recorded = MeanSurvival.Near(fit.Model, MeanOfRefits);
        if (fit is not { GroundUp: { } all, RecordedShare: { } share }) return SeverityFit.Of(recorded);

        // The losses that nobody recorded stay as they were fitted.
        double threshold = cells[cell].Settings.CollectionThreshold;
        double OfAll(double amount) => amount < threshold ? all.Survival(amount) : share * recorded.Survival(amount);
        IDistribution groundUp = MeanSurvival.Near(all, amounts => Array.ConvertAll(amounts, OfAll));
        return new() { Method = fit.Method, Model = recorded, GroundUp = groundUp, RecordedShare = share, SampleSize = 0 };

        double[] MeanOfRefits(double[] amounts)
        {
            double[] mean = new double[amounts.Length];
            for (int refit = 0; refit < ForecastRefits; refit++)
            {
                cancellation.ThrowIfCancellationRequested();
                IDistribution drawn = Resample(cell, fitted, own).Model;
                for (int i = 0; i < mean.Length; i++) mean[i] += drawn.Survival(amounts[i]) / ForecastRefits;
            }

            return mean;
        }
    }

    private FittedSeverity Fit(ISeverityEstimator wanted, ReadOnlySpan<double> losses, double collectionThreshold)
    {
        string? refusal = null;
        if (losses.Length >= LeastLosses || wanted.IsGiven)
        {
            foreach (ISeverityEstimator estimator in WithFallbacks(wanted).Distinct())
            {
                Outcome<SeverityFit> fit = estimator.TryFit(losses, collectionThreshold);
                if (!fit.IsRefused) return new(fit.Value, estimator) { Refusal = refusal };
                refusal ??= estimator is SplicedSeverity { ThresholdRule: StabilityRule, Body: null }
                    ? Invariant($"The cell's {losses.Length:N0} losses leave no tail that a GPD can be fitted to.")
                    : fit.Refusal.Sentence;
            }
        }

        refusal ??= losses.Length == 1 ? "The cell has only 1 loss." : Invariant($"The cell has only {losses.Length} losses.");
        SeverityFit thin = lastResort.Fit(losses, collectionThreshold);
        return new(thin, lastResort) { Refusal = refusal, Borrows = thin.Method == ThinCellSeverity.PooledMethod };
    }

    private sealed class Bootstrap : ISeverityMethod
    {
        public SeverityModel Fit(CellLosses[] bank, Func<CellLosses, bool> isMember, Execution execution) =>
            new BootstrapModel(bank, ThinCellSeverity.Of(bank.Select(cell => cell.Losses)));
    }
}
