using System.Buffers;
using System.Numerics.Tensors;
using OpRisk.Distributions;

namespace OpRisk.Capital;

/// <summary>
/// A cell's frequency and severity, and the models built from them. The bootstrap and the sensitivities refit through it too.
/// </summary>
internal sealed class FittedCell
{
    // A gross-up beyond this would be all extrapolation, and more losses than a lattice can resolve.
    public const double LeastRecordedShare = 1e-3;

    private readonly LossData data;
    private readonly SeverityLadder ladder;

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
        (Severity, Estimator, Refusal) = ladder.Fit(wanted, losses, settings.CollectionThreshold);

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

    /// <summary>Why the wanted severity was not used; null if it was.</summary>
    public string? Refusal { get; }

    public bool IsGrossedUp { get; }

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

    /// <summary>The law with its mean and its size multiplied; null for a law of the user's own, or beyond the limits.</summary>
    private static IFrequency? Scaled(IFrequency law, double meanFactor, double sizeFactor) => law switch
    {
        _ when law.Mean * meanFactor > PoissonFrequency.LargestMean => null,
        PoissonFrequency => new PoissonFrequency(law.Mean * meanFactor),
        NegativeBinomialFrequency wider => new NegativeBinomialFrequency(
            law.Mean * meanFactor, Math.Max(wider.Size * sizeFactor, NegativeBinomialFrequency.SmallestSize)),
        _ => null,
    };
}
