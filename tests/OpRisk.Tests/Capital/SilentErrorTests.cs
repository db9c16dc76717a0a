using CsCheck;
using MathNet.Numerics.Distributions;
using OpRisk.Capital;
using OpRisk.Copulas;
using OpRisk.Distributions;
using static OpRisk.Tests.Capital.Banks;
using IDistribution = OpRisk.Distributions.IDistribution;

namespace OpRisk.Tests.Capital;

/// <summary>Cases in which a figure could be wrong with nothing to say so.</summary>
public class SilentErrorTests
{
    public static TheoryData<double, IDistribution> SteepCells => new()
    {
        { 5, new GpdDistribution(0, 1, 2.4) },
        { 5, new GpdDistribution(0, 1, 3) },
        { 0.00125, new LogNormalDistribution(15, 3) },
    };

    [Theory]
    [MemberData(nameof(SteepCells), DisableDiscoveryEnumeration = true)]
    public void A_steep_cell_beside_a_negligible_one_is_the_copula_total(double rate, IDistribution severity)
    {
        CapitalModel model =
            Known(Given(new PoissonFrequency(rate), severity), Given(new PoissonFrequency(1), new GpdDistribution(0, 1e-6, 0)));
        CapitalResult result = (model with { CopulaYears = 4_000_000 }).Run([]);
        ShouldHold(result.Totals.Copula.Risk, result.Cell("A").ValueAtRisk);
    }

    [Fact]
    public void The_independence_and_comonotonic_copulas_give_their_own_totals()
    {
        Gen<IDistribution> severity = Gen.OneOf(
            Gen.Select(Property.LogUniform(1, 100), Gen.Double[0, 3.5], (scale, shape) =>
                (IDistribution)new GpdDistribution(0, scale, shape)),
            Gen.Select(Gen.Double[0, 4], Gen.Double[0.3, 5], (mu, sigma) => (IDistribution)new LogNormalDistribution(mu, sigma)));
        Gen<CellSettings> cell =
            Gen.Select(Property.LogUniform(0.0012, 3000), severity, (rate, law) => Given(new PoissonFrequency(rate), law));
        cell.Array[2, 4].ForAll(
            cells =>
            {
                CapitalModel model = Known(cells) with { CopulaYears = 400_000 };
                CapitalTotals apart = (model with { Copula = new MultivariateIndependenceCopula(cells.Length) }).Run([]).Totals;
                ShouldHold(apart.Copula.Risk, apart.Independent.ValueAtRisk);
                CapitalTotals together = (model with { Copula = new MultivariateComonotonicCopula(cells.Length) }).Run([]).Totals;
                ShouldHold(together.Copula.Risk, together.Comonotonic.ValueAtRisk);
            },
            cases: 30);
    }

    [Fact]
    public void A_sensitivity_forgets_the_loss_that_it_removed()
    {
        LossEvent[] ordinary =
        [
            .. Events("A", Quantiles(new LogNormalDistribution(10, 1), 8)),
            .. Events("B", Quantiles(new LogNormalDistribution(9, 1), 5)),
        ];
        CapitalModel model = Bare with { Window = ObservationWindow.CalendarYears(2015, 2024), IncludeSensitivity = true };
        CapitalResult result = model.Run([.. ordinary, new(new(2020, 5, 5), "A", 5e8)]);
        CapitalResult rerun = model.Run(ordinary);

        result.Cell("A").WithoutLargestLosses[0].ValueAtRisk.Should().BeRelativelyClose(rerun.Cell("A").ValueAtRisk, 2e-4);
        result.WithoutLargestLosses[0].ValueAtRisk.Should().BeRelativelyClose(rerun.Capital, 2e-4);
        result.WithoutLargestLosses[0].Note.Should().BeNull();
    }

    [Fact]
    public void A_sensitivity_says_when_its_threshold_had_to_move()
    {
        double[] losses = Quantiles(new GpdDistribution(1, 1, 0.4), 300);
        CapitalModel model = Bare with { Defaults = TailFrom(losses[11]), IncludeSensitivity = true };
        CapitalResult result = model.Run(Events("A", losses));

        result.WithoutLargestLosses[0].Note.Should().BeNull();
        result.WithoutLargestLosses[1].Note.Should().StartWith("A: The tail threshold of").And.Contain("could not be held");
        LossEvent[] rest = [.. Events("A", losses).Where(loss => loss.Amount < losses[1])];
        result.WithoutLargestLosses[1].ValueAtRisk.Should().BeRelativelyClose(model.Run(rest).Capital, 2e-4);
    }

    [Theory]
    [InlineData(0.999, true)]
    [InlineData(0.9, false)]
    public void Capital_below_a_year_that_happened_is_marked_unless_the_level_expects_one(double level, bool marked)
    {
        CellSettings light = new() { Severity = new FixedSeverity(new LogNormalDistribution(0, 1)) };
        LossEvent[] events = [.. Events("A", Quantiles(new LogNormalDistribution(0, 1), 100)), new(new(2018, 3, 1), "A", 900)];
        CapitalResult result = (Bare with { Defaults = light, Level = level }).Run(events);
        (result.CapitalWarning is { Code: WarningCodes.BelowObservedYear } doubt && doubt.Message.Contains("2018"))
            .Should().Be(marked);
        result.Warnings.Codes().Contains(WarningCodes.BelowObservedYear).Should().Be(marked);
    }

    [Fact]
    public void Capital_far_above_the_worst_year_is_marked_unless_a_scenario_explains_it()
    {
        LossEvent[] steep = Events("A", Quantiles(new GpdDistribution(1, 2, 2), 1000));
        Bare.Run(steep).CapitalWarning!.Code.Should().Be(WarningCodes.ImplausibleCapital);

        CapitalModel withScenario = Known(new(), Given(new PoissonFrequency(0.1), new LogNormalDistribution(20, 1)));
        withScenario.Run(Events("A", Quantiles(new LogNormalDistribution(0, 1), 100))).CapitalWarning.Should().BeNull();
    }

    [Theory]
    [InlineData(0, 0, false)]
    [InlineData(2500, 0, true)]
    [InlineData(2500, 2500, false)]
    public void A_threshold_that_nobody_declared_is_suggested(double recordedFrom, double declared, bool suggested)
    {
        double[] losses = Quantiles(new TruncatedDistribution(new LogNormalDistribution(8, 1.5), recordedFrom), 100);
        CapitalResult result = (Bare with { Defaults = new() { CollectionThreshold = declared } }).Run(Events("A", losses));
        result.Warnings.Any(warning => warning.Code == WarningCodes.UndeclaredThreshold && warning.Message.Contains("to 2,500"))
            .Should().Be(suggested);
    }

    [Theory]
    [InlineData(20, 0.9, false)]
    [InlineData(20, 0.99, true)]
    [InlineData(198, 0.99, true)]
    [InlineData(199, 0.99, false)]
    public void A_confidence_beyond_the_replicates_is_flagged(int replicates, double confidence, bool flagged) =>
        (Bare with { Replicates = replicates, Confidence = confidence }).Run(Events("A", 1, 2, 4))
            .Warnings.Codes().Contains(WarningCodes.FewReplicates).Should().Be(flagged);

    [Theory]
    [InlineData(35, 5000)]
    [InlineData(0.1, 5000)]
    [InlineData(35, 3)]
    [InlineData(7, 40_000)]
    public void A_fixed_loss_gives_its_multiple_of_the_Poisson_quantile(double loss, double rate)
    {
        int count = Enumerable.Range((int)rate, 2000).First(k => Poisson.CDF(rate, k) >= 0.999);
        AnnualLoss annual = new FftAggregator().Aggregate(new PoissonFrequency(rate), new EmpiricalDistribution([loss]));
        annual.ValueAtRisk(0.999).Should().BeRelativelyClose(loss * count, 1e-12);
        annual.Survival(loss * count).Should().BeRelativelyClose(1 - Poisson.CDF(rate, count), 1e-6);
    }

    [Fact]
    public void Losses_on_a_common_grid_give_a_VaR_on_it_and_nearly_equal_ones_are_flagged()
    {
        double valueAtRisk = new FftAggregator().Aggregate(new PoissonFrequency(5000), new EmpiricalDistribution([35, 70, 105]))
            .ValueAtRisk(0.999);
        (valueAtRisk % 35).Should().Be(0);
        new FftAggregator().Aggregate(new PoissonFrequency(5000), new LogNormalDistribution(Math.Log(35), 1e-6))
            .Measure(0.999).Warnings.Codes().Should().Equal(WarningCodes.ToleranceMissed);
    }

    [Fact]
    public void A_given_severity_below_the_collection_threshold_is_named_as_the_cause()
    {
        CellSettings cell = Given(new PoissonFrequency(2), new EmpiricalDistribution([5, 9])) with { CollectionThreshold = 10 };
        Known(cell).Run([]).Cell("A").Warnings.Single().Message.Should().Contain("wholly below the collection threshold of 10");
    }

    /// <summary>The stated interval is a 95% one, and many cases are checked, so each end is taken twice as far out.</summary>
    private static void ShouldHold(RiskMeasures simulated, double exact)
    {
        (double lower, double upper, _) = simulated.SimulationInterval!.Value;
        exact.Should().BeInRange(lower * lower / simulated.ValueAtRisk, upper * upper / simulated.ValueAtRisk);
    }
}
