using OpRisk.Distributions;
using OpRisk.Numerics;
using OpRisk.Statistics;

namespace OpRisk.Capital;

/// <summary>
/// Answers "why this distribution?". It fits the lognormal, Weibull, Gamma, Burr, exponential and GPD by maximum
/// likelihood above the collection threshold; the stable and Gamma by their characteristic functions, to the losses as
/// recorded; and <see cref="AveragedSeverity"/>. Each gets its AIC, an upper-tail test and the VaR that it implies.
/// </summary>
public sealed record SeverityComparison
{
    // Some minutes of work, nearly all of it the stable distribution's.
    private const long MostResampledLosses = 20_000_000;

    /// <summary>The level of VaR; 0.999 by default.</summary>
    public double Level { get; init => field = Guard.Level(value, nameof(Level)); } = 0.999;

    /// <summary>
    /// The refits behind each p-value; 99 by default, and 0 for none. Losses times refits may not pass 20 million.
    /// </summary>
    public int Replicates { get; init => field = Guard.InRange(value, 0, 100_000, nameof(Replicates)); } = 99;

    /// <summary>The seed of the refits; 1 by default.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>Threads, cancellation and progress.</summary>
    public Execution Execution { get; init => field = Guard.NotNull(value, nameof(Execution)); } = Execution.Default;

    /// <summary>The families by rising AIC, then those without one, then those that could not be fitted.</summary>
    /// <param name="losses">The recorded losses; all positive, and none below the collection threshold.</param>
    /// <param name="frequency">Their number a year, such as a cell's <c>Frequency.Model</c>.</param>
    /// <param name="collectionThreshold">The smallest loss that would have been recorded.</param>
    /// <exception cref="ArgumentException">
    /// There is no loss, one is out of range, or there are too many to resample.
    /// </exception>
    public IReadOnlyList<ComparedSeverity> Run(
        ReadOnlySpan<double> losses, IFrequency frequency, double collectionThreshold = 0)
    {
        Guard.NotNull(frequency);
        Guard.NonNegative(collectionThreshold);
        Guard.PositiveSample(losses, 1);
        double[] sorted = losses.ToArray();
        if (Array.FindIndex(sorted, loss => loss < collectionThreshold) is >= 0 and var low)
            throw Guard.BadElement(nameof(losses), low, losses[low], "reach the collection threshold");
        if ((long)losses.Length * Replicates > MostResampledLosses)
        {
            throw new ArgumentException(
                Invariant($"{losses.Length:N0} losses times {Replicates:N0} replicates pass the limit of ")
                + Invariant($"{MostResampledLosses:N0}. Lower Replicates, or set it to 0."),
                nameof(losses));
        }

        Array.Sort(sorted);
        ComparedFamily[] families = ComparedFamily.All(collectionThreshold);
        double share = 1.0 / families.Length;
        ComparedSeverity[] rows =
            [.. families.Select(
                (each, i) => Row(each, sorted, frequency, Execution.Stage(i * share, (i + 1) * share)))];
        Execution.Progress?.Report(1);
        return [.. rows.OrderBy(row => row.Refusal is not null).ThenBy(row => row.Aic ?? double.PositiveInfinity)];
    }

    private ComparedSeverity Row(ComparedFamily family, double[] sorted, IFrequency frequency, Execution execution)
    {
        execution.CancellationToken.ThrowIfCancellationRequested();
        Outcome<FitResult<IDistribution>> fitted = family.TryFit(sorted);
        if (fitted.IsRefused) return new() { Name = family.Name, Refusal = fitted.Refusal.Sentence };

        FitResult<IDistribution> fit = fitted.Value;
        var fft = new FftAggregator { Execution = execution.Nested() };
        RiskMeasures risk = fft.Aggregate(frequency, fit.Model).Measure(Level);
        (double? pValue, ModelWarning[] ofTest) = Replicates > 0 ? Test(family, sorted, execution) : (null, []);
        return new()
        {
            Name = family.Name,
            Model = fit.Model,
            Parameters = fit.Parameters,
            Aic = (fit as LikelihoodFit<IDistribution>)?.Aic,
            UpperTailStatistic = EdfDistances.Between(sorted, fit.Model).UpperTail,
            UpperTailPValue = pValue,
            ValueAtRisk = risk.ValueAtRisk,
            Warnings = [.. fit.Warnings.Concat(risk.Warnings).Concat(ofTest).DistinctBy(warning => warning.Code)],
        };
    }

    private (double? PValue, ModelWarning[] Warnings) Test(ComparedFamily family, double[] losses, Execution execution)
    {
        var bootstrap = new GoodnessOfFitBootstrap { Replicates = Replicates, Seed = Seed, Execution = execution };
        var test = Outcome.Catching<GoodnessOfFitResult>(losses, sample => bootstrap.Test(sample, family));
        if (test.IsRefused)
            return (null, [new(WarningCodes.NoEvidence, $"The tail test has no p-value: {test.Refusal.Message}")]);

        // A loss exactly at the threshold is impossible only to a test of the lower tail.
        (double statistic, double pValue) = test.Value.UpperTailAndersonDarling;
        bool IsRelevant(ModelWarning each) =>
            each.Code != WarningCodes.ImpossibleValues || double.IsInfinity(statistic);
        return (pValue, [.. test.Value.Warnings.Where(IsRelevant)]);
    }
}
