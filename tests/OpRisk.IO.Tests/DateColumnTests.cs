using OpRisk.Capital;
using static System.FormattableString;
using static OpRisk.IO.Tests.Files;

namespace OpRisk.IO.Tests;

/// <summary>Dates that are in several columns, are fiscal years, or are missing.</summary>
public class DateColumnTests
{
    [Fact]
    public void A_full_date_that_agrees_with_the_year_is_used()
    {
        LossTable table = LossFile.Read(Case("year-beats-full-date.csv"));

        table.Layout.DateColumn.Should().Be("OccurDate");
        table.Codes().Should().Equal(WarningCodes.ColumnChosen);
        CellSettings ofRelease11 = new() { Frequency = new Distributions.TrendRule(), Severity = new AveragedSeverity() };
        (CapitalModel.Recommended with { Defaults = ofRelease11, Replicates = 0 }).Run(table)
            .Capital.Should().BeApproximately(830_244, 1);
    }

    [Theory]
    [InlineData("Year,When", "2019,03/04/2019", "2019,25/07/2019", 3, 25)]
    [InlineData("Quarter,When", "2019-Q2,2019-04-03", "2019-Q3,2019-07-25", 3, 25)]
    [InlineData("Year,Month", "2019,2019-04", "2019,2019-07", 1, 1)]
    [InlineData("Year,Month", "2019,4", "2019,7", 1, 1)]
    [InlineData("Mês,Ano", "abril,2019", "julho,2019", 1, 1)]
    [InlineData("Year,Quarter", "2019,2", "2019,3", 1, 1)]
    [InlineData("Year,Quarter,Month", "2019,Q2,Apr", "2019,Q3,Jul", 1, 1)]
    [InlineData("FY,When", "FY2019/20,2019-04-03", "FY2019/20,2019-07-25", 3, 25)]
    public void The_finest_dates_win(string header, string first, string second, int dayInApril, int dayInJuly) =>
        Read(Lines($"{header},Amount", $"{first},5", $"{second},7")).Select(loss => loss.Date).Should()
            .Equal(new DateOnly(2019, 4, dayInApril), new DateOnly(2019, 7, dayInJuly));

    [Theory]
    [InlineData("2019,2019-04-03", "2019,2020-01-25")]
    [InlineData("2019,2019-12-31", "2019,2019-12-31")]
    public void A_date_that_disagrees_or_adds_nothing_is_passed_over_with_a_warning(string first, string second)
    {
        LossTable table = Read(Lines("Year,Exported,Amount", $"{first},5", $"{second},7"));

        table.Layout.DateColumn.Should().Be("Year");
        table.Codes().Should().Equal(WarningCodes.ColumnPassedOver);
    }

    [Fact]
    public void A_late_disagreement_is_refused_and_the_option_settles_it()
    {
        IEnumerable<string> agreeing = Enumerable.Range(0, 40).Select(i => Invariant($"2019,2019-01-{10 + (i % 9)},{100 + i}"));
        string text = Lines(["Year,When,Amount", .. agreeing, "2020,2019-12-30,7"]);

        OnlyFault(text).ShouldBe(InputFaultKind.Ambiguous, 42, "DateColumn");
        Read(text, new() { DateColumn = "Year" })[^1].Date.Should().Be(new DateOnly(2020, 1, 1));
    }

    [Theory]
    [InlineData("FY2009/10", "FY2012/13", 2013)]
    [InlineData("FY10", "FY 2013", 2013)]
    [InlineData("FY09/10", "2012-2013", 2013)]
    [InlineData("2009/10", "2012/13", 2013)]
    [InlineData("2009-10", "2010-11", 2011)]
    public void A_fiscal_year_is_the_year_in_which_it_ends(string first, string second, int secondYear)
    {
        LossTable table = Read(Lines("Fiscal year,Amount", $"{first},5", $"{first},6", $"{second},7"));

        table.Select(loss => loss.Date).Distinct().Should().Equal(new DateOnly(2010, 1, 1), new DateOnly(secondYear, 1, 1));
        table.Layout.DatePrecision.Should().Be(DatePrecision.Year);
        table.Codes().Should().Equal(WarningCodes.FiscalYears);
    }

    [Fact]
    public void Among_months_the_same_form_is_a_month()
    {
        Read("month,amount\n2009/10,5\n2009/11,7")[0].Date.Should().Be(new DateOnly(2009, 10, 1));
        OnlyFault("month,amount\n2012/11,5\n2012/12,7\n2012/13,9").ShouldBe(InputFaultKind.BadDate, 4);
    }

    [Fact]
    public void A_row_with_neither_date_nor_amount_is_left_out_and_counted()
    {
        var skip = new LossFileOptions { SkipMissingAmounts = true };
        LossTable table = LossFile.Read(Case("undated-empty-row.csv"), skip);

        (table.Count, table.Reconciliation.Rows).Should().Be((39, 40));
        table.Codes().Should().Equal(WarningCodes.MissingAmounts);
        Read("date,amount\n2020-01-01,5\nTBD,TBD\nN/A,pending\n2020-01-02,7", skip).Amounts().Should().Equal(5, 7);
        OnlyFault("date,amount\n2020-01-01,5\nIn thousands,\n2020-01-02,7", skip).ShouldBe(InputFaultKind.BadRow, 3, "SkipRows");
    }

    [Theory]
    [InlineData(",A")]
    [InlineData("2020-01-01,")]
    public void Thousands_of_faults_are_listed_from_the_first(string dateAndCell)
    {
        IEnumerable<string> faulty = Enumerable.Range(0, 2100).Select(i => Invariant($"{dateAndCell},{1000 + i}"));

        Refusal(Lines(["date,cell,amount", .. faulty, "2020-01-01,A,5"])).Faults.Select(fault => fault.Row ?? 0)
            .Should().Equal(Enumerable.Range(2, 20));
    }
}
