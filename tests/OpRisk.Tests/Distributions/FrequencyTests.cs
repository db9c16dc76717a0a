using OpRisk.Distributions;

namespace OpRisk.Tests.Distributions;

// Expected values: R's dpois and dnbinom, and the root of the exact score.
public class FrequencyTests
{
    private static readonly int[] DanishCounts = [166, 170, 181, 153, 163, 207, 238, 226, 210, 235, 218];

    [Fact]
    public void Probabilities_match_R()
    {
        new NegativeBinomialFrequency(2, 2).Probability(3).Should().BeRelativelyClose(0.125, 1e-12);
        new NegativeBinomialFrequency(1000, 1000).Probability(1100).Should().BeRelativelyClose(0.000766701989682503, 1e-11);
        new PoissonFrequency(1000).Probability(1000).Should().BeRelativelyClose(0.0126146113487215, 1e-11);
        new NegativeBinomialFrequency(1000, 1e15).Probability(1000).Should().BeRelativelyClose(0.0126146113487215, 1e-11);
        new PoissonFrequency(0).Probability(0).Should().Be(1);
        new PoissonFrequency(0).Probability(1).Should().Be(0);
    }

    // By hand: the first variance is 148,104.875/7 and its mean 345.125. The second is (100/20 + 100/10)/1.
    [Theory]
    [InlineData(new[] { 347, 340, 362, 397, 448, 460, 405, 2 }, new double[0], "61.3")]
    [InlineData(new[] { 10, 20 }, new[] { 1, 0.5 }, "15.0")]
    public void The_overdispersion_warning_quotes_the_variance_of_the_counts(
        int[] counts, double[] years, string ratio) =>
        new PoissonMaximumLikelihood().Fit(counts, years).Warnings.Should().ContainSingle()
            .Which.Message.Should().StartWith($"The yearly counts have {ratio} times the Poisson variance.");

    [Theory]
    [InlineData(0.3, 0)]
    [InlineData(9.9, 0)]
    [InlineData(10, 0)]
    [InlineData(1000, 0)]
    [InlineData(2, 2)]
    [InlineData(10, 0.05)]
    [InlineData(1000, 1000)]
    public void Samplers_follow_their_own_probabilities(double mean, double size)
    {
        const int Draws = 200_000;
        IFrequency law = size == 0 ? new PoissonFrequency(mean) : new NegativeBinomialFrequency(mean, size);
        var random = new Random(3);
        long[] draws = [.. Enumerable.Range(0, Draws).Select(_ => law.Sample(random))];
        var counts = draws.CountBy(draw => draw).ToDictionary();

        draws.Average().Should().BeApproximately(mean, 4 * Math.Sqrt(law.Variance / Draws));
        double gap = 0, widest = 0;
        for (long k = 0, last = draws.Max(); k <= last; k++)
            widest = Math.Max(widest, Math.Abs(gap += (counts.GetValueOrDefault(k) / (double)Draws) - law.Probability(k)));
        (widest * Math.Sqrt(Draws)).Should().BeLessThan(2.23);
    }

    [Fact]
    public void Empty_years_count() => new PoissonMaximumLikelihood().Fit([3, 0, 0, 1]).Model.Mean.Should().Be(1);

    [Fact]
    public void A_part_year_counts_by_its_length() =>
        new PoissonMaximumLikelihood().Fit([10, 10, 5], [1, 1, 0.5]).Model.Mean.Should().Be(10);

    [Fact]
    public void The_negative_binomial_fit_matches_R()
    {
        LikelihoodFit<IFrequency> fit = new NegativeBinomialMaximumLikelihood().Fit(DanishCounts);
        fit.Model.Mean.Should().Be(197);
        fit.Parameter("Size").Value.Should().BeRelativelyClose(55.4658264478504, 1e-5);
        fit.Parameter("Size").StandardError!.Value.Should().BeRelativelyClose(30.3192286005241, 1e-4);
        fit.LogLikelihood.Should().BeRelativelyClose(-52.935506442744, 1e-11);
    }

    [Fact]
    public void The_rule_chooses_by_the_likelihood_ratio_and_Poisson_says_when_it_would_lose()
    {
        new DispersionRule().Fit(DanishCounts).Model.Should().BeOfType<NegativeBinomialFrequency>();
        new DispersionRule().Fit([7, 14, 6, 13, 10, 14, 6]).Model.Should().BeOfType<PoissonFrequency>();

        LikelihoodFit<IFrequency> poisson = new PoissonMaximumLikelihood().Fit(DanishCounts);
        poisson.LogLikelihood.Should().BeRelativelyClose(-63.9753751944844, 1e-11);
        poisson.Warnings.Should().ContainSingle().Which.Code.Should().Be(WarningCodes.Overdispersed);
    }

    [Theory]
    [InlineData(5, 5, 6)]
    [InlineData(0, 0, 0)]
    [InlineData(0, 2)]
    [InlineData(7)]
    public void Counts_without_extra_variance_give_the_Poisson_limit(params int[] counts)
    {
        LikelihoodFit<IFrequency> fit = new NegativeBinomialMaximumLikelihood().Fit(counts);
        fit.Model.Should().BeOfType<PoissonFrequency>();
        fit.Warnings.Should().ContainSingle().Which.Code.Should().Be(WarningCodes.OnBound);
    }

    [Fact]
    public void Bad_counts_are_named()
    {
        FluentActions.Invoking(() => new DispersionRule().Fit([]))
            .Should().Throw<ArgumentException>().WithMessage("counts is empty*");
        FluentActions.Invoking(() => new DispersionRule().Fit([1, -2]))
            .Should().Throw<ArgumentException>().WithMessage("counts[1] is -2*");
        FluentActions.Invoking(() => new DispersionRule().Fit([1, 2], [1, double.NaN]))
            .Should().Throw<ArgumentException>().WithMessage("years[1] is NaN*");
    }

    // scipy gives 2Δℓ = 2.41 and 2.89, either side of the one-sided 2.71 and both below the two-sided 3.84.
    [Fact]
    public void The_rule_tests_on_one_side()
    {
        new DispersionRule().Fit([4, 14, 6, 13, 10, 17, 6]).Model.Should().BeOfType<PoissonFrequency>();
        new DispersionRule().Fit([5, 14, 6, 13, 10, 18, 5]).Model.Should().BeOfType<NegativeBinomialFrequency>();
    }
}
