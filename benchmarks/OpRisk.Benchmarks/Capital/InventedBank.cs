using OpRisk.Capital;
using OpRisk.Distributions;

namespace OpRisk.Benchmarks.Capital;

internal static class InventedBank
{
    /// <summary>
    /// Ten years of 56 cells, whose sizes fall as 1/rank², so most are sparse. Each month has a common level of activity, which
    /// ties the cells together.
    /// </summary>
    public static IEnumerable<LossEvent> Events(int count)
    {
        var random = new Random(1);
        double[] activity = [.. Enumerable.Range(0, 120).Select(_ => new GammaDistribution(25, 0.04).Sample(random))];
        double[] weights = [.. Enumerable.Range(1, 56).Select(rank => 1.0 / (rank * rank))];
        for (int cell = 0; cell < weights.Length; cell++)
        {
            string name = BaselCell.All[cell].Name;
            double median = Math.Exp(7 + (0.05 * cell));
            double perMonth = count * weights[cell] / weights.Sum() / activity.Sum();
            var tail = new GpdDistribution(8 * median, 7 * median, 0.3 + (0.1 * (cell % 5)));
            var severity = new SplicedDistribution(new LogNormalDistribution(Math.Log(median), 1.3), tail, 0.06);
            for (int month = 0; month < activity.Length; month++)
            {
                for (long left = new PoissonFrequency(perMonth * activity[month]).Sample(random); left > 0; left--)
                {
                    DateOnly date = new DateOnly(2015, 1, 1 + random.Next(28)).AddMonths(month);
                    yield return new(date, name, Math.Round(severity.Sample(random), 2));
                }
            }
        }
    }
}
