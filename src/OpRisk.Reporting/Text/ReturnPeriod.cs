using OpRisk.Capital;

namespace OpRisk.Reporting;

/// <summary>The annual loss that is exceeded once in so many years.</summary>
internal sealed record ReturnPeriod(double Years, RiskMeasures Risk)
{
    // Few, because each costs an FFT for every cell. The first two reach down to the mildest of the observed years.
    private static readonly double[] Usual = [1.1, 1.4, 2, 5, 10, 20, 50, 100, 200, 500, 1000];

    /// <summary>The bank's curve at the usual periods and at that of its own level, shortest first.</summary>
    public static ReturnPeriod[] Curve(CapitalResult result)
    {
        double own = Of(result.Level);
        IEnumerable<(double Years, double Level)> others =
            Usual.Where(years => years != own).Select(years => (years, 1 - (1 / years)));
        return
        [
            .. from point in others.Append((Years: own, result.Level))
               orderby point.Years
               select new ReturnPeriod(point.Years, result.AnnualLoss.Measure(point.Level)),
        ];
    }

    /// <summary>Rounded, so that 0.999 gives 1,000 years and not 999.9999999999991.</summary>
    public static double Of(double level) => Math.Round(1 / (1 - level), 6);
}
