using System.Numerics.Tensors;

namespace OpRisk.Distributions;

/// <summary>
/// Next year's level, averaged over many accounts of how it moves, each weighted by how well it forecast the past years. The
/// prior chances were chosen by simulation and on public losses, and stored settings pin them.
/// </summary>
internal sealed class LevelForecast
{
    // Each larger drift, shock or growth is this much less likely than the one before.
    private const double DriftOdds = 0.6;
    private const double ShockOdds = 0.7;
    private const double RiseOdds = 0.3;
    private const double FallOdds = 0.08;

    // The chance that a cell grows as the rest of its bank does.
    private const double SharedGrowthChance = 0.8;

    // The chance that the last year's losses are not all booked yet.
    private const double LateBookingChance = 0.1;

    private static readonly double[] Drifts = [0.01, 0.05, 0.1, 0.2, 0.4, 0.8];
    private static readonly double[] Shocks = [0.01, 0.07, 0.15, 0.4];
    private static readonly double[] Growths = [-0.3, -0.14, -0.06, 0, 0.06, 0.14, 0.3];

    private readonly LevelFilter[] now;
    private readonly double[] chances;

    /// <param name="history">The cell's counts.</param>
    /// <param name="others">The forecast for the rest of its bank, whose growth it is likely to share; null for none.</param>
    /// <param name="unbooked">The number of last periods that are taken as not fully booked for sure, and so say nothing.</param>
    public LevelForecast(WeightedCounts history, LevelForecast? others = null, int unbooked = 0)
    {
        (double[] counts, double[] years, double[] exposures) = (history.Counts, history.Years, history.Exposures);
        LevelFilter[] filters =
            [.. Motions(others).Select(each => LevelFilter.Start(each.Motion, each.ChanceLn, counts[0], exposures[0]))];
        (now, chances) = (filters, Chances(filters));
        Past = new double[counts.Length];
        Past[0] = filters[0].Mean;
        for (int year = 1; year < counts.Length; year++)
        {
            (double count, double exposure) = (counts[year], exposures[year]);
            foreach (ref LevelFilter filter in filters.AsSpan()) filter = filter.After((years[year - 1] + years[year]) / 2);
            if (year >= counts.Length - unbooked)
            {
                Past[year] = Mean(filter => filter.Mean);
                continue;
            }

            bool isLast = year == counts.Length - 1;
            LevelFilter[] late = isLast ? Array.ConvertAll(filters, filter => StillBooking(filter, count, exposure)) : [];
            foreach (ref LevelFilter filter in filters.AsSpan()) filter = filter.Given(count, exposure);
            now = isLast ? [.. filters, .. late] : filters;
            chances = Chances(now);
            Past[year] = Mean(filter => filter.Mean);
        }

        // The doubt about today's level is an error of estimation. What happens to it from here on is part of next year's risk.
        double ahead = (years[^1] + 1) / 2;
        Level = Mean(filter => filter.After(ahead).Mean);
        double square = Mean(Square);
        Doubt = (square / (Level * Level)) - 1;
        Variation = Mean(filter => Square(filter) * filter.Motion.Variance(ahead)) / square;
        Growth = Mean(filter => filter.Motion.Growth);
        LateBooking = chances.Skip(filters.Length).Sum();

        double Square(LevelFilter filter) => Math.Pow(filter.After(ahead).Mean, 2) * (1 + filter.Doubt);
    }

    /// <summary>The level in each past year, as it was known at that year's end.</summary>
    public double[] Past { get; }

    /// <summary>Next year's level.</summary>
    public double Level { get; }

    /// <summary>The squared relative error of <see cref="Level"/>.</summary>
    public double Doubt { get; }

    /// <summary>The squared relative deviation of next year's rate about it.</summary>
    public double Variation { get; }

    /// <summary>The steady yearly change of the level's logarithm.</summary>
    public double Growth { get; }

    /// <summary>The posterior chance that the last year is not fully booked.</summary>
    public double LateBooking { get; }

    private static LevelFilter StillBooking(LevelFilter filter, double count, double years) =>
        (filter with { WeightLn = filter.WeightLn + Math.Log(LateBookingChance / (1 - LateBookingChance)) })
            .GivenPartOf(count, years);

    private static IEnumerable<(LevelMotion Motion, double ChanceLn)> Motions(LevelForecast? others)
    {
        int steady = Array.IndexOf(Growths, 0);
        double[] odds = [.. Growths.Select((growth, i) => Math.Pow(growth > 0 ? RiseOdds : FallOdds, Math.Abs(i - steady)))];
        return
            from growth in Growths.Index()
            let alone = odds[growth.Index] / odds.Sum()
            let shared = others?.Mean(filter => filter.Motion.Growth == growth.Item ? 1 : 0) ?? alone
            let growthLn = Math.Log(double.Lerp(alone, shared, SharedGrowthChance))
            from drift in Drifts.Index()
            from shock in Shocks.Index()
            let chanceLn = growthLn + (drift.Index * Math.Log(DriftOdds)) + (shock.Index * Math.Log(ShockOdds))
            select (new LevelMotion(drift.Item, shock.Item, growth.Item), chanceLn);
    }

    private static double[] Chances(LevelFilter[] filters)
    {
        double[] weights = Array.ConvertAll(filters, filter => filter.WeightLn);
        double peak = weights.Max();
        foreach (ref double weight in weights.AsSpan()) weight = Math.Exp(weight - peak);
        TensorPrimitives.Divide(weights, weights.Sum(), weights);
        return weights;
    }

    private double Mean(Func<LevelFilter, double> figure)
    {
        double mean = 0;
        for (int i = 0; i < now.Length; i++) mean += chances[i] * figure(now[i]);
        return mean;
    }
}
