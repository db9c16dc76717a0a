using CsCheck;
using OpRisk.Capital;
using OpRisk.Distributions;
using OpRisk.Extremes;
using static OpRisk.Tests.Capital.Banks;
using static OpRisk.Tests.Capital.CapitalReference;

namespace OpRisk.Tests.Capital;

public class SeverityTests
{
    private static readonly LogNormalDistribution LogNormal = new(0, 2);

    [Fact]
    public void A_gross_up_raises_the_rate_to_match_the_law_of_all_losses()
    {
        CellSettings recorded = Given(new PoissonFrequency(20), LogNormal) with { CollectionThreshold = 5 };
        CapitalResult result = Known(recorded, recorded with { GrossUp = true }).Run([]);

        (result.Cells[0].Model.Frequency.Mean, result.Cells[0].Model.Severity.Survival(5)).Should().Be((20, 1));
        result.Cells[1].Model.Frequency.Mean.Should().BeRelativelyClose(Root["grossUp"]!.Number("rate"), 1e-10);
        result.Cells[1].Model.Severity.Should().BeSameAs(LogNormal);
        result.Cells[1].Warnings.Should().ContainSingle().Which.Message.Should().Contain("79.0%");
    }

    [Fact]
    public void A_spliced_fit_recovers_a_known_law_above_a_collection_threshold()
    {
        var truth = new SplicedDistribution(new TruncatedDistribution(LogNormal, 1), new GpdDistribution(50, 60, 0.6), 0.05);
        SeverityFit fit = new SplicedSeverity { Body = SeverityFamily.LogNormal, ThresholdRule = new FixedThreshold(50) }.Fit(
            Quantiles(truth, 100_000), collectionThreshold: 1);

        fit.Parameters.Select(p => p.Value)
            .Should().Equal([0, 2, 50, 0.05, 60, 0.6], (a, b) => Math.Abs(a - b) < 0.002 * Math.Max(1, b));
        new FftAggregator().Measure(new(new PoissonFrequency(40), fit.Model)).ValueAtRisk
            .Should().BeRelativelyClose(Root["spliced"]!.Number("quantile"), 0.005);
        foreach (double x in new[] { 1.0, 7, 500 })
            (fit.GroundUp!.Survival(x) / fit.RecordedShare!.Value).Should().BeRelativelyClose(fit.Model.Survival(x), 1e-12);
    }

    [Fact]
    public void An_empirical_body_cannot_be_grossed_up_and_says_so()
    {
        CellCapital cell =
            (Bare with { Defaults = new() { CollectionThreshold = 1, GrossUp = true } }).Run(Danish).Cell("Building");
        cell.Model.Frequency.Should().BeSameAs(cell.Frequency.Model);
        cell.Warnings.Codes().Should().Contain(WarningCodes.GrossUp);
    }

    [Fact]
    public void A_tail_cannot_start_below_the_collection_threshold()
    {
        SeverityFit fit = new SplicedSeverity { ThresholdRule = new FixedThreshold(2) }.Fit(
            Quantiles(new GpdDistribution(10, 3, 0.5), 5000), collectionThreshold: 10);
        fit.Model.Should().BeOfType<GpdDistribution>().Which.Location.Should().Be(10);
        fit.Tail!.Fit.Model.Shape.Should().BeApproximately(0.5, 0.005);
    }

    [Theory]
    [InlineData(NegativeMassRule.SetToZero)]
    [InlineData(NegativeMassRule.Condition)]
    public void A_stable_severity_treats_its_negative_mass_as_told(NegativeMassRule rule)
    {
        double[] losses = Quantiles(new GammaDistribution(3, 1), 2000);
        StableDistribution law = new OpRisk.CharacteristicFunctions.StableEcfFitter().Fit(losses).Model;
        SeverityFit fit = new StableSeverity(rule).Fit(losses);

        law.CumulativeDistribution(0).Should().BeGreaterThan(0.005);
        fit.Model.Survival(4)
            .Should().BeRelativelyClose(law.Survival(4) / (rule == NegativeMassRule.Condition ? law.Survival(0) : 1), 1e-12);
        fit.Warnings.Should().ContainSingle(warning => warning.Code == WarningCodes.NegativeMass);

        var model = new CompoundModel(new PoissonFrequency(5), fit.Model);
        new MonteCarloAggregator { Years = 200_000, Confidence = 0.999 }.Measure(model, 0.99).SimulationInterval!.Value
            .Contains(new FftAggregator().Measure(model, 0.99).ValueAtRisk).Should().BeTrue();
    }

    [Fact]
    public void A_cap_makes_the_shortfall_finite()
    {
        LossEvent[] events = Events("A", Quantiles(new GpdDistribution(0, 1, 1.3), 1000));
        CellCapital open = Bare.Run(events).Cells[0],
            capped = (Bare with { Defaults = new() { LossCap = 1000 } }).Run(events).Cells[0];

        open.ExpectedShortfall.Should().Be(double.PositiveInfinity);
        open.Warnings.Codes().Should().ContainSingle(code => code == WarningCodes.InfiniteMean);
        capped.ExpectedLoss.Should().BeRelativelyClose(100 * (Math.Pow(1301, 3 / 13.0) - 1) / 0.3, 0.03);
        capped.Warnings.Codes().Should().Contain(WarningCodes.AboveCap);
    }

    [Fact]
    public void A_law_too_light_for_the_largest_loss_is_flagged() =>
        (Bare with { Defaults = new() { Severity = new ParametricSeverity(SeverityFamily.Gamma) } })
            .Run(Danish).Cell("Building").Warnings
            .Should().ContainSingle(warning => warning.Code == WarningCodes.SeverityMisfit).Which.Message
            .Should().Contain("too light");

    [Fact]
    public void Thin_cells_go_down_the_ladder()
    {
        LossEvent[] events =
        [
            .. Events("A", Quantiles(LogNormal, 1000)), .. Events("B", Quantiles(LogNormal, 60)), .. Events("C", 3, 12),
            .. Events("D", 7),
            .. Events("E", [.. Enumerable.Repeat(25.0, 200)]),
        ];
        CapitalResult result = new CapitalModel { Defaults = TailFrom(1000), Replicates = 20, CopulaYears = 100_000 }.Run(events);

        result.Cells.Select(cell => cell.Severity.Method).Should().Equal(
            "empirical body, GPD tail", "lognormal", "lognormal with pooled spread", "lognormal with pooled spread", "empirical");
        result.Cells.Should().OnlyContain(
            cell => cell.Warnings.Codes().Contains(WarningCodes.SparseCell) && cell.ValueAtRisk > 0);
        result.Events.Should().Be(events.Length);
        result.Cell("C").Severity.Parameter("Mu").Value.Should().BeRelativelyClose(Math.Log(6), 1e-14);
        result.Cell("D").Severity.Parameter("Sigma").Value
            .Should().BeRelativelyClose(Math.Sqrt(((60 * 4) + (0.5 * Math.Pow(Math.Log(4), 2))) / 61), 0.005);
        result.Cell("E").Evidence.Should().Be(new CellEvidence());
        result.Cell("E").Warnings.Codes().Should().Contain(WarningCodes.NoEvidence);
    }

    [Fact]
    public void No_cell_ends_a_run_or_gives_NaN()
    {
        Gen<double[]> cell = Gen.Select(
            Gen.Int[0, 7],
            Gen.Int[0, 7].Select(i => new[] { 1, 2, 9, 10, 11, 40, 130, 400 }[i]),
            Property.LogUniform(1e-12, 1e15),
            Gen.Int,
            Amounts);
        ISeverityEstimator[] severities =
        [
            new SplicedSeverity(),
            new SplicedSeverity { Body = SeverityFamily.Weibull, ThresholdRule = new TopShareRule(0.3) },
            new ParametricSeverity(SeverityFamily.Burr),
            new ParametricSeverity(SeverityFamily.Gamma),
        ];
        Gen.Select(cell.Array[1, 4], Gen.Int[0, 3].Select(i => severities[i]), Gen.Bool).ForAll(
            c =>
            {
                LossEvent[] events = [.. c.Item1.SelectMany((amounts, i) => Events($"Cell {i}", amounts))];
                var settings = new CellSettings
                {
                    Severity = c.Item2,
                    Frequency = new DispersionRule(),
                    GrossUp = c.Item3,
                    CollectionThreshold = c.Item3 ? events.Min(loss => loss.Amount) : 0,
                };
                CapitalResult result =
                    new CapitalModel
                    {
                        Defaults = settings,
                        Replicates = 20,
                        CopulaYears = 10_000,
                        Aggregator = new FftAggregator { Tolerance = 1e-3 },
                    }
                        .Run(events);

                result.Events.Should().Be(events.Length);
                double[] figures =
                [
                    result.Capital, result.CapitalInterval!.Value.Upper, result.Totals.Independent.ValueAtRisk,
                    result.Totals.Copula.ValueAtRisk, result.Totals.Copula.ExpectedShortfall,
                    .. result.Cells.SelectMany(each => new[] { each.ValueAtRisk, each.ExpectedShortfall, each.ExpectedLoss }),
                ];
                result.CapitalInterval.Value.Lower.Should().BeInRange(0, result.Capital);
                figures.Should().OnlyContain(figure => figure > 0);
                result.Cells.Should().OnlyContain(
                    each => each.AllocatedValueAtRisk >= 0 && each.ExpectedShortfall >= each.ValueAtRisk);
            },
            40);

        static double[] Amounts(int kind, int count, double unit, int seed)
        {
            var random = new Random(seed);
            return
            [
                .. Enumerable.Range(0, count).Select(_ => unit * kind switch
                {
                    0 => 1,
                    1 => 1 + random.Next(3),
                    2 => 1 + random.NextDouble(),
                    3 => 1 + (1e-12 * random.NextDouble()),
                    4 => Math.Min(5, LogNormal.Sample(random)),
                    5 => new GpdDistribution(1, 1, 3).Sample(random),
                    6 => Math.Pow(10, random.Next(-20, 20)),
                    _ => LogNormal.Sample(random),
                }),
            ];
        }
    }
}
