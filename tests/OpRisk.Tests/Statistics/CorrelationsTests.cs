using CsCheck;
using OpRisk.Numerics;
using OpRisk.Statistics;

namespace OpRisk.Tests.Statistics;

public class CorrelationsTests
{
    private static readonly Gen<(double[] X, double[] Y)> TiedPairs =
        (from n in Gen.Int[2, 70]
         from levels in Gen.Int[0, 3].Select(power => 1 << (3 * power))
         from x in Gen.Int[-levels, levels].Select(k => k / 2.0).Array[n]
         from y in Gen.Int[-levels, levels].Select(k => -k / 2.0).Array[n]
         select (x, y)).Where(pair => pair.x.Distinct().Count() > 1 && pair.y.Distinct().Count() > 1);

    [Fact]
    public void Kendall_equals_the_sum_over_all_pairs() => TiedPairs.ForAll(pair =>
    {
        static double Products(double[] a, double[] b) =>
            a.Select((_, i) => a.Select((_, j) => Math.Sign(a[i] - a[j]) * Math.Sign(b[i] - b[j])).Sum()).Sum();
        double expected = Products(pair.X, pair.Y) / Math.Sqrt(Products(pair.X, pair.X) * Products(pair.Y, pair.Y));
        Correlations.Kendall(pair.X, pair.Y).Should().BeApproximately(expected, 1e-15);
        RankedPairs.Of(pair.X, pair.Y, 2).Tau.Should().BeApproximately(expected, 1e-15);
    });

    [Fact]
    public void Ranks_count_the_smaller_values_and_half_of_the_ties() => TiedPairs.ForAll(pair =>
        Ranks.Average(pair.X)
            .Should().Equal(pair.X.Select(a => pair.X.Count(b => b < a) + (0.5 * (1 + pair.X.Count(b => b == a))))));

    [Fact]
    public void Pseudo_observations_divide_by_n_plus_one_and_both_zeros_tie() =>
        Ranks.PseudoObservations([0.0, 7, -0.0, -1e-320]).Should().Equal(0.5, 0.8, 0.5, 0.2);

    [Theory]
    [InlineData(17)]
    [InlineData(256)] // the most rows for which all pairs are compared
    [InlineData(257)]
    public void Ranked_pairs_give_the_same_tau_at_every_size(int count)
    {
        var random = new Random(count);
        double[] x = [.. Enumerable.Range(0, count).Select(_ => (double)random.Next(40))];
        double[] y = [.. x.Select(value => value + random.Next(60))];
        RankedPairs.Of(x, y, 2).Tau.Should().Be(Correlations.Kendall(x, y));
    }

    [Fact]
    public void Kendall_counts_more_pairs_than_32_bits_hold()
    {
        // Exchanging the halves of a sorted sample makes (n/2)² of its pairs discordant.
        const int N = 200_000;
        double[] x = [.. Enumerable.Range(0, N).Select(i => (double)i)], y = [.. x.Select(value => (value + (N / 2)) % N)];
        Correlations.Kendall(x, y).Should().BeRelativelyClose(-1.0 / (N - 1), 1e-12);
    }

    [Fact]
    public void The_error_that_allows_for_ties_matches_the_spread_of_tau_in_sparse_data()
    {
        var random = new Random(3);
        var taus = Enumerable.Range(0, 600).Select(_ =>
        {
            double[] common = [.. Enumerable.Range(0, 400).Select(_ => random.NextDouble())];
            double[] Sparse() => [.. common.Select(value => Math.Max(0, value + random.NextDouble() - 1.4))];
            var ranks = RankedPairs.Of(Sparse(), Sparse(), 2);
            return (ranks.Tau, StandardError: Deviations.Norm(ranks.TauInfluence(allowForTies: true)));
        }).ToArray();
        double spread = Deviations.Norm([.. taus.Select(t => t.Tau)]) / Math.Sqrt(taus.Length);
        taus.Average(t => t.StandardError).Should().BeRelativelyClose(spread, 0.08);
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(1e300, 0)]
    [InlineData(1e-300, 0)]
    [InlineData(5e-324, 0)]
    [InlineData(1, 1e15)]
    public void Pearson_ignores_unit_and_origin(double unit, double origin) =>
        Correlations.Pearson([.. new double[] { 1, 2, 3, 4 }.Select(value => origin + (unit * value))], [1, 3, 2, 4])
            .Should().BeApproximately(0.8, 1e-15);

    [Theory]
    [InlineData(new double[] { 1, 2, 3 }, new double[] { 1, 2 }, "*same length*3 and 2*")]
    [InlineData(new double[] { 1, 2, 3 }, new[] { 1, double.NaN, 3 }, "y[1] is NaN*")]
    [InlineData(new[] { 1, 2, double.PositiveInfinity }, new double[] { 1, 2, 3 }, "x[2] is Infinity*")]
    [InlineData(new double[] { 4, 4, 4 }, new double[] { 1, 2, 3 }, "x is constant*")]
    [InlineData(new double[] { 4 }, new double[] { 1 }, "x has too few*")]
    [InlineData(new double[0], new double[0], "x is empty*")]
    public void Bad_pairs_are_named(double[] x, double[] y, string message)
    {
        Action[] calls = [() => Correlations.Pearson(x, y), () => Correlations.Spearman(x, y), () => Correlations.Kendall(x, y)];
        foreach (Action call in calls) call.Should().Throw<ArgumentException>().WithMessage(message);
    }
}
