namespace OpRisk.Distributions;

/// <summary>
/// Next year's level, averaged over many accounts of how it moves, each weighted by how well it forecast the past years. The
/// prior chances were chosen by simulation and on public losses, and stored settings pin them.
/// </summary>
internal sealed class LevelForecast
{
    // Each larger drift, shock or growth is this much less likely than the one before.
    internal static double DriftOdds = 0.6;
    internal static double ShockOdds = 0.6;
    internal static double RiseOdds = 0.25;
    internal static double FallOdds = 0.1;

    // The chance that the last year's losses are not all booked yet.
    internal static double LateBookingChance = 0.1;

    private static readonly double[] Drifts = [0.01, 0.05, 0.1, 0.2, 0.4, 0.8];
    private static readonly double[] Shocks = [0.01, 0.07, 0.15, 0.4];
    private static readonly double[] Growths = [0.06, 0.14, 0.3];

    public LevelForecast(WeightedCounts history)
    {
        (double[] counts, double[] years) = (history.Counts, history.Years);
        LevelFilter[] filters = [.. Motions().Select(each => LevelFilter.Start(each.Motion, each.ChanceLn, counts[0], years[0]))];
        LevelFilter[] late = [];
        Past = new double[counts.Length];
        Past[0] = filters[0].Mean;
        for (int year = 1; year < counts.Length; year++)
        {
            foreach (ref LevelFilter filter in filters.AsSpan()) filter = filter.After((years[year - 1] + years[year]) / 2);
            if (year == counts.Length - 1) late = Array.ConvertAll(filters, filter => StillBooking(filter, counts[^1], years[^1]));
            foreach (ref LevelFilter filter in filters.AsSpan()) filter = filter.Given(counts[year], years[year]);
            Past[year] = new Mixture([.. filters, .. late]).Mean(filter => filter.Mean);
        }

        // The doubt about today's level is an error of estimation. What happens to it from here on is part of next year's risk.
        double ahead = (years[^1] + 1) / 2;
        var now = new Mixture([.. filters, .. late]);
        Level = now.Mean(NextYear);
        double square = now.Mean(filter => Math.Pow(NextYear(filter), 2) * (1 + filter.Doubt));
        Doubt = (square / (Level * Level)) - 1;
        Variation = now.Mean(filter => Math.Pow(NextYear(filter), 2) * (1 + filter.Doubt) * Risk(filter.Motion)) / square;
        LateBooking = now.ChanceFrom(filters.Length);

        double NextYear(LevelFilter filter) => filter.After(ahead).Mean;

        double Risk(LevelMotion motion) => (motion.Drift * motion.Drift * ahead) + (motion.Shock * motion.Shock);
    }

    /// <summary>The level in each past year, as it was known at that year's end.</summary>
    public double[] Past { get; }

    /// <summary>Next year's level.</summary>
    public double Level { get; }

    /// <summary>The squared relative error of <see cref="Level"/>.</summary>
    public double Doubt { get; }

    /// <summary>The squared relative deviation of next year's rate about it.</summary>
    public double Variation { get; }

    /// <summary>The posterior chance that the last year is not fully booked.</summary>
    public double LateBooking { get; }

    private static LevelFilter StillBooking(LevelFilter filter, double count, double years) =>
        (filter with { WeightLn = filter.WeightLn + Math.Log(LateBookingChance / (1 - LateBookingChance)) })
            .GivenPartOf(count, years);

    private static IEnumerable<(LevelMotion Motion, double ChanceLn)> Motions() =>
        from drift in Graded(Drifts, DriftOdds)
        from shock in Graded(Shocks, ShockOdds)
        from growth in Graded([0, .. Growths], RiseOdds).Concat(Graded([0, .. Growths.Select(rise => -rise)], FallOdds).Skip(1))
        select (new LevelMotion(drift.Value, shock.Value, growth.Value), drift.ChanceLn + shock.ChanceLn + growth.ChanceLn);

    private static IEnumerable<(double Value, double ChanceLn)> Graded(double[] values, double odds) =>
        values.Select((value, step) => (value, step * Math.Log(odds)));

    private sealed class Mixture
    {
        private readonly LevelFilter[] filters;
        private readonly double[] chances;

        public Mixture(LevelFilter[] filters)
        {
            this.filters = filters;
            double peak = filters.Max(filter => filter.WeightLn);
            chances = Array.ConvertAll(filters, filter => Math.Exp(filter.WeightLn - peak));
            System.Numerics.Tensors.TensorPrimitives.Divide(chances, chances.Sum(), chances);
        }

        public double Mean(Func<LevelFilter, double> figure) => filters.Select((filter, i) => chances[i] * figure(filter)).Sum();

        public double ChanceFrom(int first) => chances.Skip(first).Sum();
    }
}
