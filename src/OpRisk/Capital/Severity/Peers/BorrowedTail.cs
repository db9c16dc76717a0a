using OpRisk.Distributions;
using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>
/// The peers' tail as one more candidate for a cell. With Λ their cumulative hazard, it has P(X &gt; x | X &gt; u) =
/// exp(−(Λ(sx) − Λ(su))/b) above a threshold u of the cell's, and the cell's own severity below. The method is ours.
/// </summary>
internal sealed class BorrowedTail
{
    // The threshold leaves at most this many of the cell's losses.
    private const int MostLosses = 192;

    // Even like peers differ from the cell in ways that its losses cannot show, so its own tail keeps some say.
    private const double LargestShare = 0.95;

    // Peers have half of their say when they have this many times the cell's losses above the threshold.
    private const double HalfSayRatio = 1;

    // The doubt about the peers' own tail: the deviation of ln(true slope/their curve's), which grows from zero at this rank
    // from the top of their losses, to the whole at a loss 100 times rarer than their largest.
    private const double SlopeError = 0.3;
    private const double ErrorFromRank = 30;

    // The same deviation at any amount, for the ways in which like peers differ from the cell that its losses cannot show.
    private const double UnseenError = 0.05;

    // Peers' typical loss is this many times the cell's only by a slip of unit. Consortia record from higher thresholds.
    private const double LeastSizeRatio = 1 / 60.0;
    private const double LargestSizeRatio = 150;

    private const double UnlikeChance = 0.05;
    private const int ForecastDraws = 41;
    private const double NegligibleWeight = 1e-5;
    private const double LargestLogExcess = 300;

    private readonly int peerLosses;
    private readonly PeerAgreement agreement;

    // The peers' curve: ln(x/u) and the cumulative hazard at each knot.
    private readonly double[] peerLogs;
    private readonly double[] peerHazards;

    /// <param name="peers">The peers.</param>
    /// <param name="recorded">The cell's losses, in ascending order.</param>
    /// <param name="entry">Their thresholds, if those differ.</param>
    /// <param name="revision">The constants of the cell's bins.</param>
    public BorrowedTail(PeerTail peers, ReadOnlySpan<double> recorded, DelayedEntry? entry, AveragingRevision revision)
    {
        ReadOnlySpan<double> losses = entry is null ? recorded : entry.Completed;
        var material = MaterialLosses.Of(losses);
        double ownStart = Math.Max(material.Smallest, recorded[^Math.Min(MostLosses + 1, recorded.Length)]);
        Threshold = Math.Max(ownStart, peers.Curve.Amounts[0]);
        (peerLosses, peerHazards) = (peers.Losses, [.. peers.Curve.Hazards]);
        peerLogs = [.. peers.Curve.Amounts.Select(amount => Math.Log(amount / Threshold))];

        int above = losses.Length - OrderStatistic.CountAtMost(losses, Threshold);
        TailBin[] bins = above == 0 ? [] : new TailBins(losses, new(Threshold, above, above), revision, entry).Thresholds[0].Bins;
        agreement = new(bins, HazardAt);

        double peersAbove = peers.Losses * peers.Curve.Survival(Threshold);
        double say = peersAbove / (peersAbove + (HalfSayRatio * Math.Max(above, 1)));
        double sizeRatio = peers.Curve.InverseSurvival(0.5) / losses[^(int)Math.Ceiling(material.Count / 2)];
        bool isOtherUnit = sizeRatio is < LeastSizeRatio or > LargestSizeRatio;
        Share = isOtherUnit ? 0 : LargestShare * agreement.Chance * say;
        Warnings = isOtherUnit ? [OtherUnit(sizeRatio)] : agreement.Chance < UnlikeChance ? [Unlike()] : [];
    }

    public static MethodNote Method { get; } = new(
        "Peers",
        "Other banks' losses lend a cell the shape of their tail, and neither their rate nor their sizes. That shape is one more "
        + "candidate in the average, weighted by how well the cell's own largest losses agree with it.");

    /// <summary>The amount from which the peers' shape is used.</summary>
    public double Threshold { get; }

    /// <summary>The candidate's weight beside the cell's own average.</summary>
    public double Share { get; }

    public ModelWarning[] Warnings { get; }

    /// <summary>
    /// The distribution whose ln x, at each probability, is the weighted mean of the cell's own and this one's.
    /// </summary>
    public PiecewiseParetoDistribution Averaged(PiecewiseParetoDistribution own) => Share == 0 ? own : Joined(
        own,
        agreement.Links.Zip(agreement.Weights, (link, weight) => (link, weight > NegligibleWeight ? Share * weight : 0)),
        error: 0);

    /// <summary>The peers' shape as it is, on the cell's own severity below the threshold.</summary>
    public PiecewiseParetoDistribution Unadjusted(PiecewiseParetoDistribution own) => Joined(own, [(new(0, 1), 1)], error: 0);

    /// <summary>With the chance of the peers' share, replaces the tail of a draw of the cell's own by a draw of theirs.</summary>
    /// <param name="random">The generator.</param>
    /// <param name="modelError">Standard normal, and shared by the bank's cells.</param>
    /// <param name="unit">The amount that the logarithms are relative to.</param>
    /// <param name="logs">The logarithm of the amount at each knot.</param>
    /// <param name="hazards">The cumulative hazard at each.</param>
    public void Redraw(Random random, double modelError, double unit, Span<double> logs, ReadOnlySpan<double> hazards)
    {
        if (Share == 0 || random.NextDouble() >= Share) return;
        Join(unit, logs, hazards, [(agreement.Links[WeightedChoice.Draw(random, agreement.Weights)], 1)], modelError);
    }

    /// <summary>The mean survival function of all that the cell and its peers make plausible.</summary>
    /// <param name="fitted">The cell's own fit.</param>
    /// <param name="forecast">The mean survival function without the peers.</param>
    public PiecewiseParetoDistribution Predictive(PiecewiseParetoDistribution fitted, PiecewiseParetoDistribution forecast)
    {
        if (Share == 0) return forecast;

        // Even quantiles of the links and of the error, paired as in a lattice rule.
        const int Stride = 17;
        PiecewiseParetoDistribution[] tails =
        [
            .. from draw in Enumerable.Range(0, ForecastDraws)
               let link = agreement.Links[WeightedChoice.At((draw + 0.5) / ForecastDraws, agreement.Weights)]
               let error = StandardNormal.Quantile(((Stride * draw % ForecastDraws) + 0.5) / ForecastDraws)
               select Joined(fitted, [(link, 1)], error),
        ];
        double[] amounts = MeanSurvival.Amounts(Averaged(fitted).Amounts);
        double Survival(double amount) =>
            double.Lerp(forecast.Survival(amount), tails.Average(tail => tail.Survival(amount)), Share);
        return MeanSurvival.Through(amounts, Array.ConvertAll(amounts, Survival));
    }

    private static ModelWarning OtherUnit(double sizeRatio) => new(
        WarningCodes.PeersInOtherUnit,
        Invariant($"The peers' typical loss is about {Math.Max(sizeRatio, 1 / sizeRatio):N0} times ")
        + $"{(sizeRatio > 1 ? "larger" : "smaller")} than the cell's, so they were not used. Are they in the same unit?");

    /// <summary>The value on a chain of lines, whose first and last go on for ever.</summary>
    private static double Interpolate(double[] from, double[] to, double at)
    {
        int piece = Math.Clamp(OrderStatistic.CountAtMost(from, at) - 1, 0, from.Length - 2);
        double along = (at - from[piece]) / Math.Max(from[piece + 1] - from[piece], 1e-9);
        return to[piece] + (along * (to[piece + 1] - to[piece]));
    }

    private ModelWarning Unlike() => new(
        WarningCodes.UnlikePeers,
        $"The cell's losses above {AmountText.Of(Threshold)} do not follow its peers' tail, so the peers have little say.");

    private double HazardAt(double logExcess) => Interpolate(peerLogs, peerHazards, logExcess);

    private PiecewiseParetoDistribution Joined(
        PiecewiseParetoDistribution own, IEnumerable<(PeerLink Link, double Weight)> parts, double error)
    {
        double unit = own.Amounts[0];
        double[] logs = [.. own.Amounts.Select(amount => Math.Log(amount / unit))];
        Join(unit, logs, [.. own.Hazards], parts, error);
        return new(Array.ConvertAll(logs, log => Math.Min(unit * Math.Exp(log), 1e300)), own.Hazards);
    }

    /// <summary>Moves the knots above the threshold towards the peers' tail under each link, by that link's weight.</summary>
    private void Join(
        double unit, Span<double> logs, ReadOnlySpan<double> hazards, IEnumerable<(PeerLink Link, double Weight)> parts,
        double error)
    {
        double startLn = Math.Max(Math.Log(Threshold / unit), logs[0]);
        int first = OrderStatistic.CountAtMost(logs, startLn);
        if (first == logs.Length) return;
        double along = (startLn - logs[first - 1]) / (logs[first] - logs[first - 1]);
        double startHazard = double.Lerp(hazards[first - 1], hazards[first], along);

        double errorFrom = Math.Log(peerLosses / ErrorFromRank);
        double errorDistance = Math.Log(ErrorFromRank) + HeavinessGrid.Reach;
        double[] own = logs.ToArray();
        foreach ((PeerLink link, double weight) in parts.Where(part => part.Weight > 0))
        {
            (double start, double previous, double excess) = (HazardAt(link.SizeLn), link.SizeLn, 0);
            for (int i = first; i < logs.Length; i++)
            {
                double hazard = start + (link.Stretch * (hazards[i] - startHazard));
                double next = Math.Clamp(Interpolate(peerHazards, peerLogs, hazard), previous, LargestLogExcess);
                double doubt = double.Hypot(UnseenError, SlopeError * Math.Clamp((hazard - errorFrom) / errorDistance, 0, 1));
                excess += (next - previous) * Math.Exp(error * doubt);
                previous = next;
                logs[i] += weight * (startLn + excess - own[i]);
            }
        }

        // Rounding must not put equal knots out of order.
        for (int i = first; i < logs.Length; i++) logs[i] = Math.Max(logs[i], logs[i - 1]);
    }
}
