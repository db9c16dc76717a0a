using OpRisk.Distributions;
using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>
/// The tail of other banks' losses, for <see cref="CellSettings.Peers"/>. It lends a cell its shape, and neither its rate nor
/// its sizes. It holds a fitted curve at evenly spaced amounts and none of the losses, so it can be stored where they cannot.
/// </summary>
/// <param name="Curve">The distribution of a peer's loss, from where they begin to matter.</param>
/// <param name="Losses">The number of losses that the curve describes; at least 1.</param>
public sealed record PeerTail(PiecewiseParetoDistribution Curve, int Losses)
{
    /// <summary>
    /// The fewest losses that <see cref="Fit(ReadOnlySpan{double}, double)"/> takes. A curve would betray fewer.
    /// </summary>
    public const int LeastLosses = 50;

    private const int Knots = 60;

    // The curve starts above this share of the losses, since recording is seldom complete just above a threshold.
    private const double SkippedShare = 0.05;

    // It ends at a loss e¹⁰ times rarer than the largest.
    private const double HazardBeyondData = 10;

    /// <summary>The distribution of a peer's loss, from where they begin to matter.</summary>
    public PiecewiseParetoDistribution Curve { get; } = Guard.NotNull(Curve);

    /// <summary>The number of losses that the curve describes.</summary>
    public int Losses { get; } = Guard.InRange(Losses, 1, int.MaxValue);

    /// <summary>The SHA-256 hash of the peers' file, in hexadecimal; null if they came from none.</summary>
    public string? Sha256 { get; init; }

    /// <summary>Fits the recommended averaged severity to the peers' losses.</summary>
    /// <param name="losses">Positive amounts, in the unit and the money of the bank's own.</param>
    /// <param name="collectionThreshold">The highest threshold of any peer. Smaller losses are not used.</param>
    /// <exception cref="ArgumentException">
    /// A loss is not positive, fewer than 50 reach the threshold, or the largest are all equal.
    /// </exception>
    public static PeerTail Fit(ReadOnlySpan<double> losses, double collectionThreshold = 0)
    {
        Guard.PositiveSample(losses, 0);
        Guard.NonNegative(collectionThreshold);
        ReadOnlySpan<double> all = losses.IsEmpty ? [] : CellLikelihood.Ascending(losses);
        ReadOnlySpan<double> ascending = all[OrderStatistic.CountAtMost(all, Math.BitDecrement(collectionThreshold))..];
        if (ascending.Length < LeastLosses)
        {
            throw new ArgumentException(
                Invariant($"Only {ascending.Length} of the peers' {all.Length:N0} losses reach their collection threshold of ")
                + Invariant($"{collectionThreshold}; a tail needs {LeastLosses}."),
                nameof(losses));
        }

        // A cap would pass for a light tail, and lighten the cell.
        if (SampleDoubts.Of(ascending).Exists(doubt => doubt.Code == WarningCodes.EqualLosses))
            throw new ArgumentException("The peers' largest losses are equal, as if capped: they show no tail.", nameof(losses));

        IDistribution fitted = AveragedSeverity.Recommended.Fit(ascending, collectionThreshold).Model;
        double lastHazard = Math.Log(ascending.Length) + HazardBeyondData;
        double least = Math.Max(MaterialLosses.Of(ascending).Smallest, fitted.InverseSurvival(1 - SkippedShare));
        double stepLn = Math.Log(fitted.InverseSurvival(Math.Exp(-lastHazard)) / least) / Knots;

        // The least amount may be a loss itself, so the knots start a little way above it.
        const double Offset = 0.1;
        double[] amounts = [.. Enumerable.Range(0, Knots).Select(knot => least * Math.Exp(stepLn * (knot + Offset)))];
        double share = fitted.Survival(amounts[0]);
        double[] survivals = Array.ConvertAll(amounts, amount => fitted.Survival(amount) / share);
        return new(MeanSurvival.Through(amounts, survivals), (int)Math.Ceiling(share * ascending.Length));
    }

    /// <summary>Fits the positive amounts of some events, whatever their dates and cells. A file's hash is kept.</summary>
    /// <inheritdoc cref="Fit(ReadOnlySpan{double}, double)"/>
    public static PeerTail Fit(IEnumerable<LossEvent> losses, double collectionThreshold = 0)
    {
        double[] amounts = [.. Guard.NotNull(losses).Select(loss => loss.Amount).Where(amount => !(amount <= 0))];
        return Fit(amounts, collectionThreshold) with { Sha256 = (losses as ILossLedger)?.Sha256 };
    }

    /// <summary>Compares by value, the curve included.</summary>
    public bool Equals(PeerTail? other) => Structure.Equal(this, other);

    /// <inheritdoc/>
    public override int GetHashCode() => Structure.Hash(this);
}
