using System.Xml.Linq;
using OpRisk.Capital;
using OpRisk.Distributions;
using OpRisk.Reporting.Tests.Support;
using static OpRisk.Reporting.NumberText;
using static OpRisk.Reporting.Tests.Support.Pages;

namespace OpRisk.Reporting.Tests;

/// <summary>The page of a run with averaged severities, trends, floors and scenarios.</summary>
public class RecommendedReportTests
{
    private static readonly CapitalResult Result = Runs.WithExperts;
    private static readonly XElement Page =
        Parse(HtmlReport.Render(Result, InputSource.Of("losses.csv", Runs.DanishEvents)));

    [Fact]
    public void The_answer_has_other_return_periods_and_parts_that_add_up_to_the_capital()
    {
        double[] levels = [0.9, 0.99, 0.995, 0.999];

        ShouldHold(Page, "The annual loss by", "Loss", levels.Select(Result.AnnualLoss.ValueAtRisk));
        Column(Page, "The annual loss by", "Exceeded once in")
            .Should().Equal("10 years", "100 years", "200 years", "1,000 years");
        Column(Page, "The capital, allocated", "Part of capital").Sum(Picture.Value)
            .Should().BeRelativelyClose(Result.Capital, 5e-4);
        ShouldHold(
            Page,
            "The capital under other",
            "Capital",
            [Result.ByPrior!.Lighter, Result.ByPrior.Heavier, Result.CapitalWithoutFloors!.Value]);
    }

    [Fact]
    public void An_averaged_cell_shows_every_candidate_its_sources_and_both_rates()
    {
        CellCapital cell = Result.Cell("Profits");
        XElement section = SectionOf("Profits");
        CandidateCapital[] gpds = [.. cell.Averaging!.Candidates.Where(one => one.Family == TailFamily.Gpd)];
        var trend = (TrendFit)cell.Frequency;
        string[] families = ["lognormal", "Weibull", "GPD"];

        ShouldHold(section, "The tails that", "VaR, GPD", gpds.Select(candidate => candidate.ValueAtRisk!.Value));
        families.SelectMany(family => Column(section, "The tails that", $"Weight, {family}"))
            .Sum(weight => Picture.Value(weight.TrimEnd('%'))).Should().BeApproximately(100, 1);
        Facts(section)["Heaviness of the tail"].Should().Contain($"{Share(cell.Averaging.PriorShare)} from the prior");
        Facts(section)["Events a year"]
            .Should().Match($"{Number(trend.TrendRate)} *(used); {Number(trend.ConstantRate)} *");
        section.Value.Should().ContainAll("90% band", "Hill plot", "Characteristic function", "Stable (check)");
    }

    [Fact]
    public void The_statements_stand_beside_the_data_and_the_fit()
    {
        Column(SectionOf("Building"), "The statements", "Binds").Should().Equal("no", "yes");
        Facts(SectionOf("Building"))
            .Should().Contain("VaR without the floor", Number(Result.Cell("Building").Floor!.ValueAtRiskWithoutFloor));
        ShouldHold(SectionOf("Cyber"), "The statements", "Fitted loss", [50, 200]);
        Facts(SectionOf("Cyber")).Should().ContainKey("VaR with the other family").And.NotContainKey("Events");
    }

    [Fact]
    public void The_reconciliation_adds_up_as_it_is_printed()
    {
        double[] amounts = [.. Column(Page, "Reconciliation", "Amount").Select(Picture.Value)];
        int leftOut = Runs.DanishEvents.Count(loss => loss is { Amount: < 0.5, Cell: not "Building" });

        Column(Page, "Reconciliation", "Rows").Select(Picture.Value).Should().Equal(4285, -leftOut, 4285 - leftOut);
        amounts[..^1].Sum().Should().BeApproximately(amounts[^1], 0.011);
        Facts(Part(Page, "data")).Should().Contain("Columns used", "date, cell, amount");
    }

    [Fact]
    public void The_method_is_that_of_the_run()
    {
        Dictionary<string, string> averaged = Facts(Part(Page, "method"));
        Dictionary<string, string> spliced = Facts(Part(Parse(HtmlReport.Render(Runs.Danish)), "method"));

        averaged.Should().ContainKeys("Averaged severity", "Scenarios", "Floors").And.NotContainKey("Tail");
        averaged["Intervals"].Should().Contain("posterior").And.NotContain("bootstrap");
        spliced.Should().ContainKey("Tail").And.NotContainKeys("Averaged severity", "Scenarios", "Floors");
        spliced["Intervals"].Should().Contain("bootstrap").And.NotContain("posterior");
    }

    [Fact]
    public void Scenarios_alone_have_no_window_interval_or_data()
    {
        // With these, the ends of an interval differ by rounding.
        CellSettings fraud = new() { Scenario = new([new(1e6, 5), new(4e6, 25), new(9e6, 100)]) };
        var cells = new Dictionary<string, CellSettings> { ["A"] = Runs.Cyber, ["B"] = fraud };
        XElement page = Parse(HtmlReport.Render((Runs.Quick with { Cells = cells, Replicates = 20 }).Run([])));

        page.Value.Should().Contain("2 cells from scenarios alone")
            .And.NotContainAny("0001-", "90% interval", "Reconciliation", "Hill");
    }

    [Fact]
    public void A_sum_of_rare_scenarios_says_that_it_understates_one_year_in_ten()
    {
        CellSettings rare = new() { Scenario = new([new(5, 12), new(30, 100)]) };
        var cells = new Dictionary<string, CellSettings> { ["A"] = rare, ["B"] = rare };
        CapitalResult result = (Runs.Quick with { Cells = cells }).Run([]);

        result.AnnualLoss.ValueAtRisk(0.9).Should().Be(0);
        Part(Parse(HtmlReport.Render(result)), "curve").Value
            .Should().Contain($"independent cells give {Number(result.Totals.Independent.AnnualLoss.ValueAtRisk(0.9))}");
    }

    [Fact]
    public void Shocks_a_price_index_and_the_booking_period_are_named()
    {
        PriceLevel[] levels = [.. Enumerable.Range(0, 10).Select(i => new PriceLevel(new(2015 + i, 1, 1), 100 + i))];
        IEnumerable<LossEvent> quarterly = Runs.Cell("A", 300).Concat(Runs.Cell("B", 300, seed: 2))
            .Select(loss => loss with { Date = new(loss.Date.Year, ((loss.Date.Month + 2) / 3) * 3, 28) });
        CapitalResult result = (Runs.Quick with { PriceIndex = new(levels) }).Run(quarterly)
            .WhatIf(Shock.Frequency(1.5, "A"), Shock.Severity(2, "B"));

        Parse(HtmlReport.Render(result)).Value.Should().ContainAll(
            "the rate is multiplied by 1.5", "each loss is multiplied by 2", "Losses are restated in the money of 2024-12-31",
            "This is a what-if", "Copulas fitted to the quarterly totals");
    }

    [Fact]
    public void A_price_index_is_shown_with_its_total_effect_and_stored_with_its_fiscal_year()
    {
        PriceLevel[] levels = [.. Enumerable.Range(0, 11).Select(i => new PriceLevel(new(2015 + i, 6, 30), i < 10 ? 100 : 110))];
        IEnumerable<LossEvent> early = Runs.Cell("A", 300).Where(loss => loss.Date < new DateOnly(2024, 7, 1));
        var index = new PriceIndex(levels) { FiscalYearEnd = 6, Target = new(2024, 12, 31) };
        CapitalResult result = (Runs.Quick with { PriceIndex = index }).Run(early);

        Parse(HtmlReport.Render(result)).Value.Should().Contain("to 110 at 2025-06-30, and changes their total by +10.0%");
        CapitalRecord.Parse(CapitalRecord.Of(result).ToJson()).Settings.PriceIndex!.FiscalYearEnd.Should().Be(6);
    }

    [Fact]
    public void A_sensitivity_keeps_its_note()
    {
        CapitalWithoutLoss noted = Runs.Danish.WithoutLargestLosses[0] with { Note = "The threshold moved." };

        Part(Parse(HtmlReport.Render(Runs.Danish with { WithoutLargestLosses = [noted] })), "sensitivity").Value
            .Should().Contain("Without 1 loss: The threshold moved.");
    }

    private static XElement SectionOf(string cell) =>
        Part(Page, "evidence").Elements("section").Single(section => section.Element("h3")!.Value == cell);
}
