using System.Numerics.Tensors;
using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>One way in which like peers may differ from a cell.</summary>
/// <param name="SizeLn">The logarithm of the factor by which their losses are larger.</param>
/// <param name="Stretch">The factor b by which the cell's cumulative hazard is stretched into theirs.</param>
internal readonly record struct PeerLink(double SizeLn, double Stretch);

/// <summary>
/// How well a cell's binned losses agree with its peers' tail. Like peers differ from it only a little in size and in stretch.
/// The alternative is any tail: one whose slope of ln x on the cumulative hazard h is g·exp(c·h), with wide priors for g and c.
/// The constants were chosen by simulation.
/// </summary>
internal sealed class PeerAgreement
{
    private const double PriorOdds = 1.25;

    // The prior deviations of a link's size and of ln b.
    private const double SizeDeviation = 0.8;
    private const double StretchDeviation = 0.08;

    // The prior means and deviations of ln g and of c.
    private const double SlopeLn = 0.05;
    private const double SlopeDeviation = 0.6;
    private const double Bend = -0.08;
    private const double BendDeviation = 0.12;

    // A smooth tail cannot explain one loss far above the rest either, so light peers would not be blamed for it. Another
    // alternative, with these odds against the first, is theirs with about one loss from a Pareto tail of this shape.
    private const double OutlierOdds = 0.1;
    private const double OutlierShape = 3;

    // Keeps logarithms finite where the losses rule a tail out.
    private const double Tiny = 1e-12;

    /// <param name="bins">The cell's losses above a threshold u.</param>
    /// <param name="peersHazard">The peers' cumulative hazard at ln(x/u).</param>
    public PeerAgreement(TailBin[] bins, Func<double, double> peersHazard)
    {
        var like = Grid(6, 0.5, 6, 0.6).ToArray();
        Links =
            Array.ConvertAll(like, point => new PeerLink(SizeDeviation * point.First, Math.Exp(StretchDeviation * point.Second)));
        double Linked(PeerLink link, double excess) =>
            (peersHazard(excess + link.SizeLn) - peersHazard(link.SizeLn)) / link.Stretch;
        Weights = [.. Links.Zip(like, (link, point) => point.PriorLn + LogLikelihood(bins, excess => Linked(link, excess)))];

        double outliers = 1 / (2 + bins.Sum(bin => bin.Stopped));
        double WithOutliers(PeerLink link, double excess) =>
            -Math.Log(((1 - outliers) * Math.Exp(-Linked(link, excess))) + (outliers * Math.Exp(-excess / OutlierShape)));
        double[] unrelated =
        [
            .. from point in Grid(24, 1 / 6.0, 9, 1 / 3.0)
               let slope = Math.Exp(SlopeLn + (SlopeDeviation * point.First))
               let bend = Bend + (BendDeviation * point.Second)
               select point.PriorLn + LogLikelihood(bins, excess => HazardOfAny(slope, bend, excess)),
            .. Links.Zip(like, (link, point) =>
                point.PriorLn + Math.Log(OutlierOdds) + LogLikelihood(bins, excess => WithOutliers(link, excess))),
        ];
        Chance = 1 / (1 + (Math.Exp(Normalise(unrelated) - Normalise(Weights)) / PriorOdds));
    }

    /// <summary>The posterior chance that the peers are like the cell.</summary>
    public double Chance { get; }

    public PeerLink[] Links { get; }

    /// <summary>The links' posterior chances, if they are.</summary>
    public double[] Weights { get; }

    /// <summary>Points of two standard normals, with so many steps of a size on each side of 0, and their masses.</summary>
    private static IEnumerable<(double First, double Second, double PriorLn)> Grid(
        int rows, double down, int columns, double across) =>
        from row in Enumerable.Range(-rows, (2 * rows) + 1)
        from column in Enumerable.Range(-columns, (2 * columns) + 1)
        let first = row * down
        let second = column * across
        select (first, second, Math.Log(down * across / Math.Tau) - (((first * first) + (second * second)) / 2));

    private static double HazardOfAny(double slope, double bend, double excess) =>
        Accurate.ShapeLog(bend, bend < 0 ? Math.Min(excess / slope, (Tiny - 1) / bend) : excess / slope);

    /// <summary>A loss that reaches a bin passes it with probability exp(−the hazard across it).</summary>
    private static double LogLikelihood(TailBin[] bins, Func<double, double> hazardAt)
    {
        (double sum, double before) = (0, hazardAt(0));
        foreach (TailBin bin in bins)
        {
            double hazard = hazardAt(bin.End);
            double across = Math.Max(hazard - before, Tiny);
            sum += (bin.Stopped * Math.Log(-Accurate.ExpM1(-across))) - (bin.Passed * across);
            before = hazard;
        }

        return sum;
    }

    /// <summary>Turns logarithms of masses into shares, and returns the logarithm of their sum.</summary>
    private static double Normalise(double[] masses)
    {
        double peak = masses.Max();
        foreach (ref double mass in masses.AsSpan()) mass = Math.Exp(mass - peak);
        double total = masses.Sum();
        TensorPrimitives.Divide(masses, total, masses);
        return peak + Math.Log(total);
    }
}
