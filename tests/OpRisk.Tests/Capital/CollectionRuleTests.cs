using CsCheck;
using OpRisk.Capital;
using OpRisk.Distributions;
using static OpRisk.Tests.Capital.Banks;

namespace OpRisk.Tests.Capital;

public class CollectionRuleTests
{
    private static readonly DateOnly Change = new(2020, 1, 1);
    private static readonly CollectionRule[] Lowered = [new(50_000), new(10_000) { From = Change }];
    private static readonly CapitalModel Plain = BareRecommended with { Window = ObservationWindow.CalendarYears(2015, 2024) };
    private static readonly CapitalModel InFull = Plain with { Defaults = Plain.Defaults with { CollectionThreshold = 10_000 } };

    [Fact]
    public void A_lowered_threshold_is_named_and_once_stated_gives_the_true_rate_and_mean_year()
    {
        LossEvent[] events =
        [
            .. File.ReadLines(TestData.CasePath("threshold-lowered.csv")).Skip(1).Select(line => line.Split(',')).Select(
                fields => new LossEvent(DateOnly.Parse(fields[0], null), "All", int.Parse(fields[1], null))),
        ];
        CapitalModel model = InFull with { Window = null };
        model.Run(events).Warnings.Should().ContainSingle(warning => warning.Code == WarningCodes.ThresholdStep)
            .Which.Message.Should().Contain("50,000 before 2021-01-01, and at 10,000 from");

        CapitalResult stated = With(model, new(50_000), new(10_000) { From = new(2021, 1, 1) }).Run(events);
        stated.Cells[0].Frequency.Model.Mean.Should().BeRelativelyClose(98, 0.07);
        stated.Cells[0].ExpectedLoss.Should().BeRelativelyClose(6.7e6, 0.1);
        stated.Warnings.Should().BeEmpty();
        Codes(With(model, new(50_000), new(10_000) { From = new(2018, 1, 1) }).Run(events)).Should()
            .Contain(WarningCodes.ThresholdStep);
    }

    [Fact]
    public void Equal_thresholds_give_the_figures_of_one() => Gen.Int[0, 10_000].ForAll(
        seed =>
        {
            CellSettings[] kinds = [CellSettings.Recommended, new() { Severity = new AveragedSeverity() }, new()];
            CapitalModel model = Plain with { Defaults = kinds[seed % 3], Replicates = 20 };
            LossEvent[] events = Cell(seed, 200);
            CapitalResult one = (model with { Defaults = model.Defaults with { CollectionThreshold = 20_000 } }).Run(events);
            CapitalResult many =
                With(model, new(20_000), new(20_000) { From = Change }, new(20_000) { Entity = "B" }).Run(events);
            (many.Capital, many.CapitalInterval, many.Reconciliation).Should()
                .Be((one.Capital, one.CapitalInterval, one.Reconciliation));
        },
        cases: 6);

    [Fact]
    public void Mixed_thresholds_give_about_the_figures_of_the_losses_in_full() => Gen.Int[0, 10_000].ForAll(
        seed =>
        {
            CollectionRule[][] kinds =
                [Lowered, [new(10_000), new(50_000) { From = Change }], [new(10_000), new(60_000) { Entity = "b" }]];
            LossEvent[] events = Cell(seed, 3000);
            (CapitalResult full, CapitalResult mixed) = (InFull.Run(events), With(Plain, kinds[seed % 3]).Run(events));
            mixed.Capital.Should().BeRelativelyClose(full.Capital, 0.3);
            mixed.Forecast.ValueAtRisk(0.5).Should().BeRelativelyClose(full.Forecast.ValueAtRisk(0.5), 0.1);
            mixed.Cells[0].Frequency.Model.Mean.Should().BeRelativelyClose(full.Cells[0].Frequency.Model.Mean, 0.15);
            mixed.Reconciliation.Steps.Single().Rows.Should().Be(events.Length - mixed.Events);
            Codes(mixed).Should().BeSubsetOf([.. Codes(full), WarningCodes.BelowCollectionThreshold]);
        },
        cases: 9);

    [Fact]
    public void An_entitys_own_rule_wins_and_then_the_latest()
    {
        CollectionRule[] rules =
            [new(30) { From = new(2022, 1, 1) }, new(10) { From = Change, Entity = "UK" }, new(20) { From = Change }];
        var schedule = new ThresholdSchedule(new() { CollectionThreshold = 60, CollectionThresholds = rules });
        (int Year, string? Entity)[] losses = [(2019, "UK"), (2020, "uk "), (2023, "UK"), (2020, null), (2023, "US")];
        losses.Select(loss => schedule.AsStated(new(loss.Year, 1, 1), loss.Entity)).Should().Equal(60, 10, 10, 20, 30);
    }

    [Fact]
    public void Rules_that_contradict_are_refused_and_an_unknown_entity_is_reported()
    {
        Action stating = () => With(Plain, new(1) { Entity = "UK" }, new(2) { Entity = "uk" });
        stating.Should().Throw<ArgumentException>().WithMessage("*1 in UK and 2 in uk*");
        With(Plain, new(10_000), new(50_000) { Entity = "UK" }).Run(Cell(1, 100)).Warnings
            .Should().Contain(warning => warning.Code == WarningCodes.UnusedSettings && warning.Message.Contains("'UK'"));
    }

    [Fact]
    public void A_severity_that_cannot_allow_for_them_takes_the_highest_and_says_so()
    {
        CapitalModel model =
            Plain with { Defaults = new() { Severity = new ParametricSeverity(SeverityFamily.LogNormal), GrossUp = true } };
        LossEvent[] events = Cell(0, 1000);
        CapitalResult result = With(model, Lowered).Run(events);
        result.Capital.Should()
            .Be((model with { Defaults = model.Defaults with { CollectionThreshold = 50_000 } }).Run(events).Capital);
        result.Reconciliation.Steps.Should().Contain(step => step.Code == WarningCodes.BelowHighestThreshold);
        Codes(result).Should().Contain(WarningCodes.BelowHighestThreshold);
    }

    [Fact]
    public void Years_whose_threshold_hid_every_loss_do_not_lower_the_rate()
    {
        LossEvent[] late = [.. Cell(0, 200).Where(loss => loss.Date >= Change)];
        IFrequencyEstimator[] frequencies = [new DriftingFrequency(), new PoissonMaximumLikelihood(), new TrendRule()];
        foreach (IFrequencyEstimator frequency in frequencies)
        {
            CapitalModel model = Plain with { Defaults = Plain.Defaults with { Frequency = frequency } };
            CapitalResult result = With(model, new(1e12), new(10_000) { From = Change }).Run(late);
            result.Cells[0].Frequency.Model.Mean.Should().BeRelativelyClose(late.Length / 5.0, 0.15);
            Codes(result).Should().NotContain(WarningCodes.DoubtfulWindow);
        }
    }

    [Fact]
    public void Thresholds_that_few_losses_link_are_doubted()
    {
        LossEvent[] small = Events("All", [.. Enumerable.Range(0, 100).Select(i => 10_000.0 + (500 * i))]);
        LossEvent[] large = Events("All", [.. Enumerable.Range(0, 30).Select(i => 1e5 + (1e4 * i))]);
        With(Plain, new(10_000), new(100_000) { Entity = "B" })
            .Run([.. small, .. large.Select(loss => loss with { Entity = "B" })])
            .GraveWarnings.Should().Contain(warning => warning.Code == WarningCodes.WeakThresholdLink);
    }

    [Fact]
    public void A_rule_keeps_the_losses_that_a_price_index_drops_under_a_lone_threshold()
    {
        var index = new PriceIndex(
            [.. Enumerable.Range(0, 10).Select(year => new PriceLevel(new(2015 + year, 1, 1), Math.Pow(1.08, year)))]);
        LossEvent[] real = Cell(0, 3000);
        LossEvent[] nominal =
            [.. real.Select(loss => loss with { Amount = loss.Amount / index.Factor(loss.Date, Plain.Window!) })];
        CapitalResult kept = With(Plain with { PriceIndex = index }, new CollectionRule(10_000)).Run(nominal);
        CapitalResult full = InFull.Run(real);

        kept.Events.Should().Be(nominal.Count(loss => loss.Amount >= 10_000)).And
            .BeGreaterThan((InFull with { PriceIndex = index }).Run(nominal).Events);
        kept.Capital.Should().BeRelativelyClose(full.Capital, 0.1);
        kept.Cells[0].Frequency.Model.Mean.Should().BeRelativelyClose(full.Cells[0].Frequency.Model.Mean, 0.07);
        Codes(kept).Should().NotContain(WarningCodes.ThresholdStep);
    }

    [Theory]
    [InlineData(50_000, 10_000)]
    [InlineData(10_000, 50_000)]
    public void The_backtest_compares_like_with_like(double before, double after)
    {
        CapitalModel model = With(Plain, new(before), new(after) { From = new(2021, 7, 1) });
        foreach (BacktestPeriod year in new CapitalBacktest().Run(model, Cell(0, 3000)).Bank.Periods)
            year.ExpectedEvents.Should().BeRelativelyClose(year.Events, 0.3);
    }

    [Fact]
    public void What_ifs_sensitivities_and_comparisons_keep_the_rules()
    {
        LossEvent[] events = Cell(0, 500);
        CapitalModel model = With(Plain with { IncludeSensitivity = true, IncludeEvidence = true }, Lowered);
        CapitalResult result = model.Run(events);
        LossEvent extra = new(Plain.Window!.End, events[0].Cell, 5e7);
        result.WhatIf(Shock.ExtraLoss(extra.Amount, extra.Cell)).Capital.Should().Be(model.Run([.. events, extra]).Capital);
        result.WithoutLargestLosses[0].ValueAtRisk
            .Should().BeRelativelyClose(model.Run(events.OrderBy(loss => loss.Amount).SkipLast(1)).Capital, 0.01);

        CapitalChange change = CapitalChange.Between(With(model, new CollectionRule(50_000)).Run(events), result);
        change.Settings.Should().Be(change.Change);
    }

    [Fact]
    public void A_shared_change_of_threshold_is_not_taken_for_dependence()
    {
        LossEvent[] Named(int seed) =>
            [.. Cell(8 * seed, 6000).Select(loss => loss with { Cell = $"C{seed}", Amount = Math.Min(loss.Amount, 9e4) })];
        LossData data = LossData.Screen(With(Plain, Lowered), [.. Named(0), .. Named(1)]);
        double[][] totals = data.PeriodTotals().Totals;
        MathNet.Numerics.Statistics.Correlation.Spearman(totals[0], totals[1]).Should().BeLessThan(0.25);
    }

    [Fact]
    public void An_unstated_step_is_found_for_an_entity_and_none_in_amounts_that_grow()
    {
        LossEvent[] events = Cell(0, 2000);
        InFull.Run(events.Where(loss => loss.Entity == "A" || loss.Amount >= 40_000)).Warnings
            .Should().Contain(warning => warning.Code == WarningCodes.ThresholdStep && warning.Message.Contains("40,000"));
        Plain.Run(events.Select(loss => loss with { Amount = loss.Amount * Math.Pow(1.15, loss.Date.Year - 2015) })).Warnings
            .Where(warning => warning.Code == WarningCodes.ThresholdStep).Select(warning => warning.Message).Should().BeEmpty();
    }

    [Fact]
    public void A_fall_at_the_end_of_losses_dated_by_occurrence_is_named_and_not_followed()
    {
        LossEvent[] all = Cell(0, 2000);
        LossEvent[] booked = [.. all.Where((loss, i) => i % 10 < loss.Date.Year switch { 2024 => 4, 2023 => 7, _ => 10 })];
        CapitalResult result = (InFull with { DatedByOccurrence = true }).Run(booked);
        result.Cells[0].Frequency.Model.Mean.Should().BeRelativelyClose(200, 0.12);
        Codes(result).Should().Contain(WarningCodes.ThinLastYear);
        Codes((InFull with { DatedByOccurrence = true }).Run(all)).Should().NotContain(WarningCodes.ThinLastYear);
    }

    private static CapitalModel With(CapitalModel model, params CollectionRule[] rules) =>
        model with { Defaults = model.Defaults with { CollectionThresholds = rules } };

    private static IEnumerable<string> Codes(CapitalResult result) => result.Warnings.Select(warning => warning.Code);

    private static LossEvent[] Cell(int seed, int losses)
    {
        var random = new Random(seed);
        LossEvent[] events = Invented.Events(random, Invented.Bank(random, seed % 8, 1, losses));
        return [.. events.Select(loss => loss with { Entity = random.Next(2) == 0 ? "A" : "B" })];
    }
}
