using MathNet.Numerics.RootFinding;
using OpRisk.Capital;
using OpRisk.Copulas;
using OpRisk.Distributions;
using static OpRisk.Tests.Capital.Banks;

namespace OpRisk.Tests.Capital;

/// <summary>The bootstrap intervals, on banks whose replicates take a few known values.</summary>
public class CapitalIntervalTests
{
    // The replicates of a copula total share 10,000 years, so a higher level would leave it more than 2% of noise.
    private const double Level = 0.9;

    // The annual loss is then exponential with 10 times the mean of a single loss, or 0 with probability 0.1.
    private static readonly NegativeBinomialFrequency Geometric = new(9, 1);

    [Theory]
    [InlineData(TotalBasis.Comonotonic, 0.003)]
    [InlineData(TotalBasis.Independent, 0.003)]
    [InlineData(TotalBasis.Copula, 0.04)]
    public void Every_replicate_is_totalled_and_insured_as_the_estimate_is(TotalBasis basis, double tolerance)
    {
        // This cover halves every loss.
        CellSettings uncertain = Uncertain(0.3, [0.1, 0.3, 0.3, 0.3, 3]) with { Insurance = new(0, 1e9) { Haircut = 0.5 } };
        CapitalResult result = (Known(uncertain, Given(Geometric, new GpdDistribution(0, 1, 0))) with
        {
            Level = Level,
            Basis = basis,
            Copula = new MultivariateIndependenceCopula(2),
            Replicates = 60,
        }).Run(Ones("A", 10));

        Matches(result.Cell("A").ValueAtRiskInterval, Alone(0.1), Alone(3), 0.003);
        Matches(result.Totals.On(basis).ValueAtRiskInterval, Total(0.1), Total(3), tolerance);
        // Only at the upper end does the relief pass its cap of 20%.
        Matches(result.CapitalInterval, Total(0.05), 0.8 * Total(3), tolerance);

        double Total(double mean) => basis == TotalBasis.Comonotonic ? Alone(mean) + Alone(1) : Independent(mean, 1);
    }

    // Each cell's median is 1, but that of their sum is 2.2: a drift of 1.1. The sum's 5% and 95% points are 1.5 and 4.2.
    // The upper end would be 4.2/1.21, but one cell at its upper end and the other at its lower end make 3.5.
    [Fact]
    public void The_drift_of_a_total_is_taken_out_twice()
    {
        CellSettings cell = Uncertain(1, [0.5, 1, 1, 1, 1, 1, 1.2, 1.2, 1.2, 3]);
        var day = new DateOnly(2020, 1, 1);
        CapitalResult result = (Known(cell, cell) with { Level = Level, Window = new(day, day), Replicates = 1000 })
            .Run(Ones("A", 10).Concat(Ones("B", 10)).Select(loss => loss with { Date = day }));

        Matches(result.Cell("B").ValueAtRiskInterval, Alone(0.5), Alone(3), 0.003);
        Matches(result.CapitalInterval, Alone(1.5) / 1.21, Alone(3.5), 0.003);
    }

    // With a known severity of 1, VaR is the Poisson quantile, λ + 3.09√λ + 1.4, and λ has the standard error √(λ/years).
    [Fact]
    public void A_part_year_is_resampled_at_its_own_length()
    {
        var start = new DateOnly(2020, 1, 1);
        CapitalModel model = Bare with
        {
            Window = new(start, start.AddDays(182)),
            Replicates = 300,
            Defaults = new() { Severity = new FixedSeverity(new GammaDistribution(1e4, 1e-4)) },
        };
        CapitalResult result = model.Run(Ones("A", 50).Select(loss => loss with { Date = start }));

        double reach = 1.645 * Math.Sqrt(100 / 0.5);
        Matches(result.CapitalInterval, Quantile(100 - reach), Quantile(100 + reach), 0.04);

        static double Quantile(double rate) => rate + (3.09 * Math.Sqrt(rate)) + 1.4;
    }

    // VaR is proportional to the fitted mean, and the mean of 100 exponentials has the 5% and 95% points 0.8414 and 1.1700.
    [Fact]
    public void A_severity_is_refitted_to_as_many_losses_as_were_seen()
    {
        CellSettings cell = Uncertain(1, [1]) with { Severity = new ParametricSeverity(SeverityFamily.Exponential) };
        CapitalResult result = (Known(cell) with { Level = Level, Replicates = 600 })
            .Run(Events("A", [.. Enumerable.Range(0, 100).Select(i => 0.5 + (i % 2))]));
        Matches(result.CapitalInterval, Alone(0.8414), Alone(1.17), 0.025);
    }

    [Fact]
    public void A_cell_that_took_a_fallback_keeps_it_in_every_replicate()
    {
        LossEvent[] events = Events("A", [.. Enumerable.Range(1, 200).Select(i => (double)i)]);
        CellSettings refusing = Uncertain(double.NaN, [1e6]);
        CellSettings fallback = refusing with { Severity = new ParametricSeverity(SeverityFamily.LogNormal) };
        ConfidenceInterval? Interval(CellSettings cell) => (Known(cell) with { Replicates = 20 }).Run(events).CapitalInterval;
        Interval(refusing).Should().NotBeNull().And.Be(Interval(fallback));
    }

    // The cells' medians sum to 52 and the sum's median is 81, a drift that would take the whole interval below the known cell's
    // 50.
    [Fact]
    public void The_drift_leaves_a_known_cell_whole_with_or_without_a_trifle_of_insurance()
    {
        CellSettings cell = Uncertain(1, [0.5, 1, 1, 1, 1, 1, 30, 30, 30, 30]);
        var day = new DateOnly(2020, 1, 1);
        LossEvent[] events = [.. Ones("A", 10).Concat(Ones("B", 10)).Select(loss => loss with { Date = day })];
        ConfidenceInterval Interval(CellSettings first) =>
            (Known(first, cell, Given(Geometric, new GpdDistribution(0, 50, 0))) with { Level = Level, Window = new(day, day), Replicates = 400 })
            .Run(events).CapitalInterval!.Value;

        ConfidenceInterval gross = Interval(cell);
        Matches(gross, Alone(51), Alone(80.5), 0.003);
        Matches(Interval(cell with { Insurance = new(0, 1e-6) }), gross.Lower, gross.Upper, 1e-4);
    }

    private static LossEvent[] Ones(string cell, int count) => Events(cell, [.. Enumerable.Repeat(1.0, count)]);

    private static CellSettings Uncertain(double estimate, double[] replicates) =>
        new() { Frequency = new FixedFrequency(Geometric), Severity = new Lottery(estimate, replicates) };

    private static double Alone(double mean) => 10 * mean * Math.Log(0.9 / (1 - Level));

    private static double Independent(double first, double second)
    {
        return Brent.FindRoot(z => Part(first, second, z) + Part(second, first, z) - (1 - Level), 1, 1000);

        static double Part(double own, double other, double z) =>
            0.9 * (0.1 + (0.9 * own / (own - other))) * Math.Exp(-z / 10 / own);
    }

    private static void Matches(ConfidenceInterval? interval, double lower, double upper, double tolerance)
    {
        interval!.Value.Lower.Should().BeRelativelyClose(lower, tolerance);
        interval.Value.Upper.Should().BeRelativelyClose(upper, tolerance);
    }

    /// <summary>An exponential law: one mean for losses of 1, and one of several equally likely means for others.</summary>
    private sealed class Lottery(double estimate, double[] replicates) : ISeverityEstimator
    {
        public SeverityFit Fit(ReadOnlySpan<double> losses, double collectionThreshold = 0)
        {
            double mean = losses[0] == 1 ? estimate : replicates[(long)(losses[0] * 1e9) % replicates.Length];
            return new() { Method = "lottery", Model = new GpdDistribution(0, mean, 0), SampleSize = losses.Length };
        }
    }
}
