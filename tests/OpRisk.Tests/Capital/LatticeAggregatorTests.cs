using System.Text.Json.Nodes;
using CsCheck;
using OpRisk.Capital;
using OpRisk.Distributions;
using static OpRisk.Tests.Capital.CapitalReference;

namespace OpRisk.Tests.Capital;

public class LatticeAggregatorTests
{
    private static readonly LogNormalDistribution LogNormal = new(0, 2);
    private static readonly GpdDistribution Exponential = new(0, 1, 0);

    public static TheoryData<int> CompoundCases => [.. Enumerable.Range(0, Cases("compound").Count())];

    [Theory]
    [MemberData(nameof(CompoundCases))]
    [Trait("Category", "Kernel")]
    public void The_FFT_meets_the_reference_within_its_own_estimate(int index)
    {
        JsonNode entry = Cases("compound").ElementAt(index);
        RiskMeasures risk = new FftAggregator().Measure(Model(entry), entry.Number("level"));

        // The reference's two methods differ by up to 2e-7.
        risk.RelativeError.Should().BeLessThanOrEqualTo(1e-5);
        risk.ValueAtRisk.Should().BeRelativelyClose(entry.Number("quantile"), Math.Min(1e-5, risk.RelativeError!.Value + 2e-7));
        risk.ExpectedShortfall.Should().BeRelativelyClose(entry.OrInfinity("es"), 1e-5);
        risk.ExpectedLoss.Should().BeRelativelyClose(entry.OrInfinity("mean"), 1e-9);
        risk.Warnings.Codes().Should().Equal(entry["mean"] is null ? [WarningCodes.InfiniteMean] : []);
        (risk.UnexpectedLoss is null).Should().Be(entry["mean"] is null);
    }

    [Theory]
    [MemberData(nameof(CompoundCases))]
    public void Panjer_meets_the_reference_within_its_own_estimate(int index)
    {
        JsonNode entry = Cases("compound").ElementAt(index);
        double tolerance = entry.Number("lambda") >= 1000 ? 1e-2 : 1e-5;
        RiskMeasures risk = new PanjerAggregator { Tolerance = tolerance }.Measure(Model(entry), entry.Number("level"));

        risk.RelativeError.Should().BeLessThanOrEqualTo(tolerance);
        risk.ValueAtRisk.Should().BeRelativelyClose(entry.Number("quantile"), risk.RelativeError!.Value + 2e-7);
        risk.ExpectedShortfall.Should().BeRelativelyClose(entry.OrInfinity("es"), tolerance);
    }

    [Theory]
    [InlineData("poisson")]
    [InlineData("negativeBinomialSize5")]
    public void Both_methods_give_the_reference_lattice(string name)
    {
        JsonNode entry = Root["lattice"]!;
        IFrequency frequency = name == "poisson" ? new PoissonFrequency(100) : new NegativeBinomialFrequency(100, 5);
        double[][] lattices =
        [
            new FftAggregator().LatticeSurvival(frequency, LogNormal, 1, 6000),
            new PanjerAggregator().LatticeSurvival(frequency, LogNormal, 1, 6000),
        ];
        foreach (double[] survival in lattices)
        {
            entry.Numbers("k").Select(k => survival[(int)k])
                .Should().Equal(entry.Numbers(name), (a, b) => Math.Abs(a - b) < 1e-9);
            if (name == "poisson")
                Array.FindIndex(survival, s => s <= 0.001).Should().Be((int)entry.Number("poissonLatticeQuantile"));
        }
    }

    [Fact]
    public void A_frequency_whose_zero_probability_underflows_is_no_obstacle()
    {
        var model = new CompoundModel(new PoissonFrequency(1000), Exponential);
        new FftAggregator().Measure(model).ValueAtRisk.Should().BeRelativelyClose(1142.4572, 1e-6);
        new PanjerAggregator { Tolerance = 1e-4 }.Measure(model).ValueAtRisk.Should().BeRelativelyClose(1142.4572, 1e-5);
    }

    // A geometric number of unit exponentials exceeds z with probability p·exp(−z/(1 + λ)), where p = λ/(1 + λ).
    [Fact]
    public void The_error_estimate_covers_the_true_error_of_a_closed_form() =>
        Gen.Select(Property.LogUniform(0.05, 300), Property.LogUniform(1e-7, 0.04), Property.LogUniform(1e-6, 1e12)).ForAll(
            c =>
            {
                (double mean, double tail, double unit) = c;
                RiskMeasures risk = new FftAggregator().Measure(
                    new(new NegativeBinomialFrequency(mean, 1), new GpdDistribution(0, unit, 0)), 1 - tail);
                double exact = unit * (1 + mean) * Math.Log(mean / (1 + mean) / (1 - risk.Level));
                risk.ValueAtRisk.Should().BeRelativelyClose(exact, risk.RelativeError!.Value + 1e-7);
                risk.ExpectedShortfall.Should().BeRelativelyClose(exact + (unit * (1 + mean)), 1e-5);
            },
            40);

    [Fact]
    public void Independent_totals_meet_the_reference()
    {
        foreach (JsonNode entry in Cases("totals"))
        {
            CompoundModel[] cells =
            [
                .. entry["cells"]!.AsArray().Select(
                    c => new CompoundModel(
                        new PoissonFrequency((double)c![0]!), Severity((string)c[1]!, (double)c[2]!, (double)c[3]!))),
            ];
            AnnualLoss total = new FftAggregator().AggregateIndependent(cells);
            total.ValueAtRisk(0.999).Should().BeRelativelyClose(entry.Number("independent"), 1e-5);
            total.ExpectedShortfall(0.999).Should().BeRelativelyClose(entry.OrInfinity("independentEs"), 1e-5);
            double[] alone = [.. cells.Select(cell => new FftAggregator().Measure(cell).ValueAtRisk)];
            alone.Should().Equal(entry.Numbers("standAlone"), (a, b) => Math.Abs((a / b) - 1) < 1e-5);
            alone.Sum().Should().BeRelativelyClose(entry.Number("comonotonic"), 1e-5);
        }
    }

    [Fact]
    public void Negative_binomial_cells_add_their_sizes()
    {
        var half = new CompoundModel(new NegativeBinomialFrequency(50, 2.5), LogNormal);
        new FftAggregator().AggregateIndependent([half, half, new(new PoissonFrequency(0), LogNormal)]).ValueAtRisk(0.999)
            .Should().BeRelativelyClose(6062.4499, 1e-5);
    }

    [Fact]
    public void A_spliced_severity_meets_the_reference()
    {
        JsonNode entry = Root["spliced"]!;
        var severity = new SplicedDistribution(new TruncatedDistribution(LogNormal, 1), new GpdDistribution(50, 60, 0.6), 0.05);
        RiskMeasures risk = new FftAggregator().Measure(new(new PoissonFrequency(40), severity));

        severity.Mean.Should().BeRelativelyClose(entry.Number("severityMean"), 1e-11);
        risk.ValueAtRisk.Should().BeRelativelyClose(entry.Number("quantile"), 1e-5);
        risk.ExpectedShortfall.Should().BeRelativelyClose(entry.Number("es"), 1e-5);
    }

    [Fact]
    public void Insured_losses_meet_the_reference()
    {
        foreach (JsonNode entry in Cases("insurance"))
        {
            IDistribution retained = new Insurance(entry.Number("deductible"), entry.Number("limit")).Retained(LogNormal);
            RiskMeasures risk = new FftAggregator().Measure(new(new PoissonFrequency(100), retained));
            risk.ValueAtRisk.Should().BeRelativelyClose(entry.Number("net"), 1e-5);
            risk.ExpectedShortfall.Should().BeRelativelyClose(entry.Number("netEs"), 1e-5);
        }
    }

    // P(Poisson(2) ≤ 7) = 0.99890 and P(Poisson(2) ≤ 8) = 0.99976.
    [Theory]
    [InlineData(1.0)]
    [InlineData(0.37)]
    [InlineData(123456.7)]
    public void A_quantile_on_an_atom_is_within_the_estimate(double loss)
    {
        RiskMeasures risk =
            new FftAggregator { Tolerance = 1e-4 }.Measure(new(new PoissonFrequency(2), new EmpiricalDistribution([loss])));
        risk.ValueAtRisk.Should().BeRelativelyClose(8 * loss, 1e-4);
    }

    [Fact]
    public void A_missed_tolerance_is_flagged()
    {
        RiskMeasures risk = new FftAggregator().Measure(new(new PoissonFrequency(1e7), Exponential));
        risk.Warnings.Codes().Should().Equal(WarningCodes.ToleranceMissed);
        // Normal approximation with its skewness term.
        risk.ValueAtRisk.Should().BeRelativelyClose(1e7 + (3.0902323 * Math.Sqrt(2e7)) + 4.3, risk.RelativeError!.Value);
    }

    [Fact]
    public void A_users_own_law_works() =>
        new FftAggregator().Measure(new(new PoissonFrequency(100), new PlainPareto())).ValueAtRisk
            .Should().BeRelativelyClose(837.75798, 1e-5);

    [Fact]
    public void A_severity_that_can_be_negative_is_refused() =>
        FluentActions.Invoking(() => new FftAggregator().Aggregate(new PoissonFrequency(1), new GpdDistribution(-1, 1, 0)))
            .Should().Throw<ArgumentException>().WithMessage("*can be negative, with probability 0.632*");

    [Fact]
    public void A_quantile_beyond_the_doubles_is_flagged()
    {
        RiskMeasures risk = new FftAggregator().Measure(new(new PoissonFrequency(10), new GpdDistribution(0, 1, 200)));
        risk.ValueAtRisk.Should().Be(double.PositiveInfinity);
        risk.Warnings.Codes().Should().Contain(WarningCodes.Overflow);
    }

    [Fact]
    public void The_single_loss_approximation_meets_the_reference()
    {
        foreach (JsonNode entry in Cases("compound").Where(entry => entry["singleLoss"] is not null))
        {
            new SingleLossApproximation { Corrected = false }.Measure(Model(entry), entry.Number("level")).ValueAtRisk
                .Should().BeRelativelyClose(entry.Number("singleLoss"), 1e-9);
            RiskMeasures corrected = new SingleLossApproximation().Measure(Model(entry), entry.Number("level"));
            corrected.ValueAtRisk.Should().BeRelativelyClose(entry.Number("singleLossCorrected"), 1e-9);
            corrected.Warnings.Codes().Should().Contain(WarningCodes.Approximation);
        }
    }

    // Beyond x, the mean excess of GPD(1, 0.5) is 2 + x.
    [Fact]
    public void The_single_loss_shortfall_is_that_of_the_largest_loss() =>
        new SingleLossApproximation { Corrected = false }.Measure(new(new PoissonFrequency(100), new GpdDistribution(0, 1, 0.5)))
            .ExpectedShortfall.Should().BeRelativelyClose(2 + (2 * 630.45553203368), 1e-7);

    [Fact]
    public void The_unexpected_loss_is_what_VaR_adds_to_the_mean() =>
        new FftAggregator().Aggregate(new PoissonFrequency(100), LogNormal).UnexpectedLoss(0.999)!.Value
            .Should().BeRelativelyClose(5853.0601 - 738.90560989307, 1e-5);

    /// <summary>GPD(1, 0.5) as a user might write it: the required members only, with the survival function as 1 − CDF.</summary>
    private sealed class PlainPareto : IDistribution
    {
        public double Mean => 2;

        public double Variance => double.PositiveInfinity;

        public double Density(double x) => x < 0 ? 0 : Math.Pow(1 + (x / 2), -3);

        public double CumulativeDistribution(double x) => x < 0 ? 0 : 1 - Math.Pow(1 + (x / 2), -2);

        public double Survival(double x) => 1 - CumulativeDistribution(x);

        public double InverseCumulativeDistribution(double probability) => 2 * ((1 / Math.Sqrt(1 - probability)) - 1);
    }
}
