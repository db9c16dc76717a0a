using OpRisk.Capital;
using OpRisk.Distributions;

namespace OpRisk.Tests.Capital;

public class SeverityComparisonTests
{
    private static readonly PoissonFrequency Frequency = new(8);

    [Fact]
    public void The_Danish_building_losses_above_5_agree_with_scipy()
    {
        double[] losses = [.. CapitalReference.Danish.Where(
            loss => loss is { Cell: "Building", Amount: > 5 }).Select(loss => loss.Amount)];
        Dictionary<string, ComparedSeverity> rows = new SeverityComparison { Replicates = 39 }
            .Run(losses, new PoissonFrequency(losses.Length / 11.0), collectionThreshold: 5)
            .ToDictionary(row => row.Name);

        rows.Keys.Should().HaveCount(9).And.Contain(["stable, by ECF", "Gamma, by ECF", "averaged"]);
        rows.Values.Should().OnlyContain(row => row.Refusal == null && row.ValueAtRisk > 0 && row.UpperTailPValue > 0);
        rows.Values.Take(6).Select(row => row.Aic!.Value).Should().BeInAscendingOrder();
        rows.Values.Skip(6).Should().OnlyContain(row => row.Aic == null);
        rows["GPD"].Aic.Should().BeApproximately(461.108288, 1e-4);
        rows["exponential"].Aic.Should().BeApproximately(522.724168, 1e-4);
        rows["GPD"].UpperTailStatistic.Should().BeApproximately(0.160348, 1e-4);
        rows["GPD"].ValueAtRisk.Should().BeInRange(1160.5, 1161.5);
        rows["GPD"].UpperTailPValue.Should().BeGreaterThan(0.05);
        rows["exponential"].UpperTailPValue.Should().Be(1 / 40.0);
    }

    [Fact]
    public void The_true_family_comes_first_and_losses_at_the_threshold_count_for_all()
    {
        double[] losses =
            [10, .. Banks.Quantiles(new TruncatedDistribution(new WeibullDistribution(0.5, 20), 10), 1000)];
        IReadOnlyList<ComparedSeverity> rows = new SeverityComparison { Replicates = 0 }.Run(losses, Frequency, 10);

        rows[0].Name.Should().Be("Weibull");
        foreach (ComparedSeverity row in rows.Where(row => row.Aic is not null))
            row.Aic.Should().BeApproximately(
                (2 * row.Parameters.Count) - (2 * losses.Sum(row.Model!.DensityLn)), 1e-4, row.Name);
    }

    [Fact]
    public void The_VaR_is_at_the_level_asked_for()
    {
        // Geometric counts of mean 3 and exponential losses of mean μ exceed x with probability 0.75·exp(−x/4μ).
        double[] losses = Banks.Quantiles(new GammaDistribution(1, 10), 50);
        ComparedSeverity exponential = new SeverityComparison { Level = 0.9, Replicates = 0 }
            .Run(losses, new NegativeBinomialFrequency(3, 1)).Single(row => row.Name == "exponential");

        exponential.ValueAtRisk!.Value.Should().BeRelativelyClose(4 * losses.Average() * Math.Log(7.5), 1e-4);
    }

    [Fact]
    public void A_family_that_cannot_be_fitted_says_why()
    {
        IReadOnlyList<ComparedSeverity> rows = new SeverityComparison { Replicates = 9 }.Run([3, 8], Frequency);
        rows[0].Name.Should().Be("averaged");
        rows.Skip(1)
            .Should().HaveCount(8).And.OnlyContain(row => row.Refusal!.Contains("at least") && row.ValueAtRisk == null);
    }

    [Fact]
    public void Losses_that_cannot_be_compared_are_refused()
    {
        var comparison = new SeverityComparison { Replicates = 100_000 };
        comparison.Invoking(each => each.Run([3, 8], Frequency, 5))
            .Should().Throw<ArgumentException>().WithMessage("losses[0] is 3*");
        comparison.Invoking(each => each.Run(Banks.Quantiles(new GammaDistribution(1, 1), 201), Frequency))
            .Should().Throw<ArgumentException>().WithMessage("*limit of 20,000,000*");
    }
}
