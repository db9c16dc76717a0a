using System.Buffers;
using System.Numerics.Tensors;
using OpRisk.Distributions;

namespace OpRisk.Capital.Engine;

/// <summary>
/// A cell's frequency and severity, and the models built from them. The bootstrap and the sensitivities refit through it too.
/// </summary>
internal sealed class FittedCell
{
    // A gross-up beyond this would be all extrapolation, and more losses than a lattice can resolve.
    private const double LeastRecordedShare = 1e-3;

    private readonly LossData data;
    private readonly SeverityLadder ladder;
    private readonly string? refusal;

    public FittedCell(CellData cell, LossData data, SeverityLadder ladder)
        : this(cell, data, ladder, cell.Counts, cell.Losses, cell.Settings.Severity)
    {
    }

    private FittedCell(
        CellData cell, LossData data, SeverityLadder ladder, ReadOnlySpan<int> counts, ReadOnlySpan<double> losses,
        ISeverityEstimator wanted)
    {
        (Cell, this.data, this.ladder) = (cell, data, ladder);
        CellSettings settings = cell.Settings;
        Frequency = settings.Frequency.Fit(counts, data.YearLengths);
        (Severity, Estimator, refusal) = ladder.Fit(wanted, losses, settings.CollectionThreshold);

        (IFrequency frequency, IDistribution severity) = (Frequency.Model, Severity.Model);
        if (settings is { GrossUp: true, CollectionThreshold: > 0 }
            && Severity is { GroundUp: { } groundUp, RecordedShare: >= LeastRecordedShare and var share }
            && Scaled(frequency, 1 / share, 1) is { } raised)
        {
            (frequency, severity, IsGrossedUp) = (raised, groundUp, true);
        }

        if (settings.LossCap is { } cap) severity = new ClampedDistribution(severity, upper: cap);
        Gross = new(frequency, severity);
        Net = settings.Insurance is { } cover ? new(frequency, cover.Retained(severity)) : Gross;
    }

    public CellData Cell { get; }

    public FitResult<IFrequency> Frequency { get; }

    public SeverityFit Severity { get; }

    /// <summary>The estimator that was in fact used.</summary>
    public ISeverityEstimator Estimator { get; }

    public CompoundModel Gross { get; }

    /// <summary>The same object as <see cref="Gross"/> when the cell has no insurance.</summary>
    public CompoundModel Net { get; }

    public bool TookFallback => refusal is not null;

    private bool IsGrossedUp { get; }

    public FittedCell Refit(ReadOnlySpan<int> counts, ReadOnlySpan<double> losses, ISeverityEstimator estimator) =>
        new(Cell, data, ladder, counts, losses, estimator);

    /// <summary>
    /// The same procedure on data drawn from this fit. The number of losses is held, since the counts and the amounts have
    /// separate likelihoods; a resample of the losses themselves could never exceed the largest one.
    /// </summary>
    public FittedCell Resample(Random random)
    {
        double[] rented = ArrayPool<double>.Shared.Rent(Cell.Losses.Length);
        Span<double> losses = rented.AsSpan(0, Cell.Losses.Length);
        Severity.Model.Samples(random, losses);
        TensorPrimitives.Clamp(losses, Math.Max(Cell.Settings.CollectionThreshold, 1e-300), 1e300, losses);

        IFrequency law = Frequency.Model;
        int[] counts =
        [
            .. data.YearLengths.Select(
                years => (int)Math.Min(1e9, Scaled(law, years, years)?.Sample(random) ?? Math.Round(years * law.Sample(random)))),
        ];
        FittedCell refitted = Refit(counts, losses, Estimator);
        ArrayPool<double>.Shared.Return(rented);
        return refitted;
    }

    public IEnumerable<ModelWarning> Warnings(RiskMeasures risk)
    {
        CellSettings settings = Cell.Settings;
        if (Cell.Losses.Length == 0 && TookFallback)
            return [new(WarningCodes.EmptyCell, "The cell has no usable event, so its capital is zero.")];

        List<ModelWarning> warnings = [.. BeyondData(risk)];
        if (TookFallback) warnings.Add(new(WarningCodes.SparseCell, $"{refusal} Its severity is instead: {Severity.Method}."));
        warnings.AddRange(Frequency.Warnings);
        warnings.AddRange(
            from warning in Severity.Warnings
            where !(TookFallback && warning.Code == WarningCodes.SmallSample)
            select settings.LossCap is not null && warning.Code == WarningCodes.InfiniteMean
                ? warning with
                {
                    Message = "The fitted law has no finite mean, so expected loss and expected shortfall rest on the cap.",
                }
                : warning);
        if (settings is { GrossUp: true, CollectionThreshold: > 0 } && (!IsGrossedUp || Severity.RecordedShare < 0.5))
        {
            warnings.Add(new(
                WarningCodes.GrossUp,
                IsGrossedUp
                    ? Invariant($"The fit puts {100 * (1 - Severity.RecordedShare):F1}% of all losses below the collection ")
                        + "threshold, where none was seen."
                    : "Capital covers the recorded losses only: the fit says nothing of the others, "
                        + "or puts over 99.9% of all losses among them."));
        }

        if (settings.IsScenario && !IsGrossedUp && Severity.RecordedShare < 1)
        {
            warnings.Add(new(
                WarningCodes.TruncatedScenario,
                "The cell has a collection threshold, "
                + Invariant($"so every loss of its given frequency is at least {settings.CollectionThreshold:G6}.")));
        }

        if (Cell.Losses is [.., double largest])
        {
            if (largest > settings.LossCap)
                warnings.Add(
                    new(
                        WarningCodes.AboveCap,
                        Invariant($"The largest loss, {largest:G6}, exceeds the cap of {settings.LossCap:G6}.")));
            if (Misfit(largest) is { } misfit) warnings.Add(misfit);
        }

        return warnings;
    }

    /// <summary>The law with its mean and its size multiplied; null for a law of the user's own, or beyond the limits.</summary>
    private static IFrequency? Scaled(IFrequency law, double meanFactor, double sizeFactor) => law switch
    {
        _ when law.Mean * meanFactor > PoissonFrequency.LargestMean => null,
        PoissonFrequency => new PoissonFrequency(law.Mean * meanFactor),
        NegativeBinomialFrequency wider => new NegativeBinomialFrequency(
            law.Mean * meanFactor, Math.Max(wider.Size * sizeFactor, NegativeBinomialFrequency.SmallestSize)),
        _ => null,
    };

    /// <summary>
    /// Ten years of a tail with shape ξ put the loss that decides VaR about 100^ξ times above the largest one seen.
    /// </summary>
    private IEnumerable<ModelWarning> BeyondData(RiskMeasures risk)
    {
        const double Far = 100;
        if (Estimator is FixedSeverity || Cell.Losses is not [.., double largest] || risk.ValueAtRisk == 0) yield break;
        double deciding = Gross.Severity.InverseSurvival(Math.Min(1, (1 - risk.Level) / Gross.Frequency.Mean));
        if (deciding > Far * largest)
        {
            yield return new(
                WarningCodes.FarBeyondData,
                Invariant($"VaR rests on a single loss of {deciding:G3}, ")
                + Invariant($"which is {deciding / largest:N0} times the largest one seen."));
        }
        else if (risk.Level >= 0.99 && double.IsFinite(risk.ExpectedLoss) && risk.ExpectedLoss > risk.ValueAtRisk)
        {
            yield return new(
                WarningCodes.FarBeyondData, "The expected loss exceeds VaR, so it rests on losses far above any seen.");
        }
    }

    /// <summary>Compares the largest loss with the law of the maximum of as many draws.</summary>
    private ModelWarning? Misfit(double largest)
    {
        const double Implausible = 0.002;
        // A fit that ends at the largest loss has already said so.
        if (Severity.Tail?.Fit.Model.Shape <= -1) return null;
        double reaching = 1 - AllBelow(Math.BitDecrement(largest)), stayingBelow = AllBelow(largest);
        if (Math.Min(reaching, stayingBelow) >= Implausible) return null;
        string finding = reaching < Implausible
            ? Invariant($"too light: it gives {reaching:0.#e0} as the chance of a loss as large as the observed {largest:G6}")
            : Invariant($"too heavy: it gives {stayingBelow:0.#e0} as the chance of no loss above the observed {largest:G6}");
        return new(WarningCodes.SeverityMisfit, $"The severity's tail looks {finding}.");

        double AllBelow(double x) => Math.Exp(Cell.Losses.Length * Numerics.Accurate.Log1P(-Severity.Model.Survival(x)));
    }
}
