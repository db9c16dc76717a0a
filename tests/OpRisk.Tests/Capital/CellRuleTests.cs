using OpRisk.Capital;
using OpRisk.Distributions;
using OpRisk.Extremes;
using static OpRisk.Tests.Capital.Banks;
using static OpRisk.Tests.Capital.CapitalReference;

namespace OpRisk.Tests.Capital;

/// <summary>The rules that a run applies to a cell's events: fallbacks, doubts and sensitivities.</summary>
public class CellRuleTests
{
    private static readonly GpdDistribution Exponential = new(0, 1, 0);
    private static readonly CapitalModel KnownSeverity =
        Bare with { Defaults = new() { Severity = new FixedSeverity(Exponential) } };

    [Fact]
    public void The_pooled_spread_counts_as_ten_losses_of_a_thin_cell()
    {
        CapitalResult result = Bare.Run([.. Events("A", 3, 12), .. Events("B", 7), .. Events("C", 1, 100)]);

        // Two logarithms a distance d apart have the sum of squares d²/2, on one degree of freedom.
        double pooled = double.Hypot(Math.Log(4), Math.Log(100)) / 2;
        result.Cells.Select(cell => cell.Severity.Parameter("Sigma").Value)
            .Should().Equal([Weighted(Math.Log(4)), pooled, Weighted(Math.Log(100))], (a, b) => Math.Abs(a - b) < 1e-13);

        double Weighted(double distance) => Math.Sqrt(((distance * distance / 2) + (10 * pooled * pooled)) / 11);
    }

    [Fact]
    public void A_thin_cell_has_no_loss_below_its_collection_threshold()
    {
        CapitalModel model = Bare with { Defaults = new() { CollectionThreshold = 3 } };
        IDistribution law = model.Run(Events("A", 3, 12)).Cells[0].Model.Severity;

        law.CumulativeDistribution(2.999).Should().Be(0);
        law.CumulativeDistribution(3.001).Should().BePositive();
    }

    [Fact]
    public void A_gross_up_keeps_the_negative_binomial_size()
    {
        CellSettings cell =
            Given(new NegativeBinomialFrequency(20, 5), Exponential) with { CollectionThreshold = 1, GrossUp = true };
        var raised = (NegativeBinomialFrequency)Known(cell).Run([]).Cells[0].Model.Frequency;
        raised.Mean.Should().BeRelativelyClose(20 * Math.E, 1e-13);
        raised.Size.Should().Be(5);
    }

    [Theory]
    [InlineData(0.0019, "too heavy")]
    [InlineData(0.0021, null)]
    [InlineData(0.9979, null)]
    [InlineData(0.9981, "too light")]
    public void The_largest_loss_is_judged_by_the_law_of_the_maximum(double chanceOfLess, string? verdict)
    {
        double largest = -Math.Log(1 - Math.Pow(chanceOfLess, 1 / 100.0));
        ModelWarning[] doubts =
        [
            .. KnownSeverity.Run(Events("A", [.. Enumerable.Range(1, 100).Select(i => largest * i / 100)])).Warnings
                .Where(warning => warning.Code == WarningCodes.SeverityMisfit),
        ];

        if (verdict is null) doubts.Should().BeEmpty();
        else doubts.Should().ContainSingle().Which.Message.Should().Contain(verdict);
    }

    // In gaps of 149 and 159 days, 352 × 149/3653 = 14.4 and 351 × 159/3653 = 15.3 events were due.
    [Theory]
    [InlineData(14, false)]
    [InlineData(15, true)]
    public void A_gap_is_questioned_once_15_events_were_due_in_it(int missing, bool questioned)
    {
        var events = Enumerable.Range(0, 366).Except(Enumerable.Range(100, missing))
            .Select(i => new LossEvent(new DateOnly(2015, 1, 1).AddDays(10 * i), "A", 1));
        KnownSeverity.Run(events).Warnings.Codes().Contains(WarningCodes.DoubtfulWindow).Should().Be(questioned);
    }

    [Fact]
    public void Months_are_counted_from_the_start_of_the_window()
    {
        CellDependence dependence = (Bare with { Window = new(new(1980, 7, 1), new(1990, 6, 30)) }).Run(Danish).Dependence;
        double first = Danish.Where(loss => loss is { Cell: "Building", Date: { Year: 1980, Month: 7 } })
            .Sum(loss => loss.Amount);
        dependence.MonthlyTotals[0].Should().HaveCount(120);
        dependence.MonthlyTotals[0][0].Should().BeRelativelyClose(first, 1e-14);
    }

    [Fact]
    public void A_mistyped_year_is_refused() =>
        FluentActions.Invoking(() => Bare.Run([.. Events("A", 1, 2), new(new(202, 5, 1), "A", 3)]))
            .Should().Throw<ArgumentException>().WithMessage("*0202-01-01*Is a date mistyped?*");

    [Fact]
    public void A_removed_loss_leaves_the_count_of_its_own_year()
    {
        // The largest losses fall in the quietest year, so that the counts vary more without them.
        int[] counts = [30, 12, 20, 9, 4];
        LossEvent[] events =
        [
            .. counts.SelectMany((count, i) => Enumerable.Repeat(new LossEvent(new(2020 + i, 6, 1), "A", i + 1), count)),
        ];
        CellSettings settings = KnownSeverity.Defaults with { Frequency = new NegativeBinomialMaximumLikelihood() };
        CapitalModel model = Bare with { Defaults = settings };
        var direct = Enumerable.Range(1, 3).Select(removed => model.Run(events[..^removed]).Capital);

        (model with { IncludeSensitivity = true }).Run(events).WithoutLargestLosses.Select(point => point.ValueAtRisk)
            .Should().Equal(direct, (a, b) => Math.Abs((a / b) - 1) < 1e-4);
    }

    [Fact]
    public void The_banks_largest_losses_are_numbered_across_cells() =>
        (KnownSeverity with { IncludeSensitivity = true }).Run([.. Events("A", 1, 7, 9), .. Events("B", 2, 8)])
            .WithoutLargestLosses.Select(point => (point.Removed, point.Loss.Cell, point.Loss.Amount))
            .Should().Equal((1, "A", 9), (2, "B", 8), (3, "A", 7));

    [Fact]
    public void A_cell_without_a_fitted_tail_counts_in_full_at_every_tail_share()
    {
        // The scenario's VaR is 10·ln(0.9/0.001).
        CellSettings scenario = Given(new NegativeBinomialFrequency(9, 1), Exponential);
        CapitalResult result = (Known(scenario) with { Window = null, IncludeSensitivity = true })
            .Run(Danish.Where(loss => loss.Cell == "Profits"));

        result.ByTailShare.Should().NotBeEmpty().And.OnlyContain(point => point.RefittedCells == 1);
        result.ByTailShare.Select(point => point.ValueAtRisk - (10 * Math.Log(900))).Should().Equal(
            result.Cell("Profits").ByThreshold.Reverse().Select(point => point.ValueAtRisk), (a, b) => Math.Abs(a - b) < 1e-3);
    }

    [Fact]
    public void Insurance_covers_the_capped_loss()
    {
        CellSettings cell = Given(new PoissonFrequency(10), Exponential) with { LossCap = 1, Insurance = new(2, 100) };

        // A deductible above the cap leaves nothing to recover.
        Known(cell).Run([]).Cells[0].NetRisk!.ExpectedLoss.Should().BeRelativelyClose(10 * (1 - Math.Exp(-1)), 1e-10);
    }

    // exp(−0.69) is just above a half, and exp(−0.7) just below.
    [Theory]
    [InlineData(0.69, false)]
    [InlineData(0.7, true)]
    public void A_gross_up_is_questioned_when_most_losses_are_unseen(double threshold, bool questioned) =>
        Known(Given(new PoissonFrequency(10), Exponential) with { CollectionThreshold = threshold, GrossUp = true }).Run([])
            .Warnings.Codes().Contains(WarningCodes.GrossUp).Should().Be(questioned);

    [Theory]
    [InlineData(30, true)]
    [InlineData(31, false)]
    public void Five_whole_years_are_history_enough(int lastDay, bool isShort) =>
        (Known(Given(new PoissonFrequency(1), Exponential)) with { Window = new(new(2020, 1, 1), new(2024, 12, lastDay)) })
            .Run([]).Warnings.Codes().Contains(WarningCodes.ShortHistory).Should().Be(isShort);

    [Fact]
    public void The_evidence_takes_the_seed_of_the_model() =>
        (Bare with { IncludeEvidence = true, Seed = 7 }).Run(Danish.Where(loss => loss.Cell == "Profits"))
            .Cells[0].Evidence.TailIndex.Should().BeOfType<BootstrapTailIndex>().Which.Seed.Should().Be(7);

    [Fact]
    public void The_weight_of_the_tail_has_a_binomial_error() =>
        new SplicedSeverity { ThresholdRule = new TopShareRule(0.2) }.Fit(Quantiles(Exponential, 400))
            .Parameter("TailProbability").StandardError!.Value.Should().BeRelativelyClose(0.02, 1e-12);

    // The ends of the range are from scipy's genpareto.fit.
    [Fact]
    public void The_shape_of_the_Danish_building_losses_moves_with_the_threshold()
    {
        IReadOnlyList<ThresholdCapital> points =
            (Bare with { IncludeSensitivity = true }).Run(Danish.Where(loss => loss.Cell == "Building")).Cells[0].ByThreshold;
        points.Min(point => point.Shape).Should().BeApproximately(0.48, 0.005);
        points.Max(point => point.Shape).Should().BeApproximately(0.68, 0.005);
    }
}
