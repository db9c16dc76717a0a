using CsCheck;
using OpRisk.Capital;
using OpRisk.Distributions;
using static System.FormattableString;
using static OpRisk.IO.Tests.Files;

namespace OpRisk.IO.Tests;

/// <summary>The series that losses are multiplied by: price indices and exchange rates.</summary>
public class FactorSeriesTests
{
    private static readonly CapitalModel Simple = CapitalModel.Recommended with
    {
        Replicates = 0,
        CopulaYears = 10_000,
        Defaults = CapitalModel.Recommended.Defaults with
        {
            Severity = new ParametricSeverity(SeverityFamily.LogNormal),
            Frequency = new PoissonMaximumLikelihood(),
        },
    };

    [Theory]
    [InlineData("index-complete.csv", 913_609)]
    [InlineData("index-fred-headers.csv", 913_609)]
    [InlineData("index-year-and-period.csv", 913_609)]
    [InlineData("index-missing-month.csv", 913_609, WarningCodes.IndexGap)]
    [InlineData("index-blank-month.csv", 913_609, WarningCodes.IndexGap)]
    [InlineData("index-fiscal-year.csv", 962_919, WarningCodes.FiscalYears)]
    public void An_index_is_read_as_it_is_published(string file, double capital, params string[] codes)
    {
        CapitalResult result = Run("index-losses.csv", PriceIndexFile.Read(Case(file)));

        result.Capital.Should().BeApproximately(capital, 1);
        OfIndex(result).Select(warning => warning.Code).Should().Equal(codes);
    }

    [Fact]
    public void A_late_index_restates_to_its_last_month()
    {
        CapitalResult result = Run("index-losses.csv", PriceIndexFile.Read(Case("index-one-month-late.csv")));

        result.Settings.PriceIndex!.Factor(new(2018, 1, 15), result.Window).Should().BeRelativelyClose(1.32522, 1e-14);
        OfIndex(result).Single().Message.Should().Contain("ends in 2025-11");
    }

    [Theory]
    [InlineData("TIME_PERIOD,OBS_VALUE\n2020-01,100\n2020-02,:\n2020-03,102")]
    [InlineData("REF_DATE,GEO,VALUE\n2020-01,Canada,100\n2020-02,Canada,..\n2020-03,Canada,102")]
    [InlineData("DATE,CP0000EZ19M086NEST\n2020-01-01,100\n2020-02-01,.\n2020-03-01,102")]
    [InlineData("Year,Month,CPI all items\n2020.0,1,100\n2020.0,3,102")]
    [InlineData("Year,Period,Value\n2020,M01,100\n2020,M02,-\n2020,M03,102\n2020,M13,101")]
    public void So_are_other_offices_forms(string text) =>
        PriceIndexFile.Read(Stream(text)).Values.Should()
            .Equal(new PriceLevel(new(2020, 1, 1), 100), new PriceLevel(new(2020, 3, 1), 102));

    [Theory]
    [InlineData("date,index\n2019-03-31,100\n2020-03-31,104", 3)]
    [InlineData("date,index\n2019-02-28,100\n2020-02-29,104", 2)]
    [InlineData("date,index\n2019-01-31,100\n2019-04-30,101", 1)]
    [InlineData("date,index\n2019-12-31,100\n2020-12-31,104", null)]
    [InlineData("date,index\n2019-03-31,100\n2019-06-30,101", null)]
    [InlineData("date,index\n2019-01-31,100\n2019-02-28,101", null)]
    public void Month_ends_end_their_periods(string text, int? fiscalYearEnd) =>
        PriceIndexFile.Read(Stream(text)).FiscalYearEnd.Should().Be(fiscalYearEnd);

    [Theory]
    [InlineData("date,index\n2019-04-01,100\n2020-04-01,104", "fiscal year's last day")]
    [InlineData("year,index\nFY2019,100\nFY2020,104", "which months")]
    [InlineData("year,index\n2009/10,100\n2010/11,104", "which months")]
    [InlineData("observation_date,CPIAUCSL_PC1\n2020-01-01,2.5", "no index column")]
    [InlineData("month,CPI inflation\n2020-01,2.5", "no index column")]
    [InlineData("month,index\n2020-01,\n2020-02,", "no level")]
    public void An_index_whose_periods_or_levels_cannot_be_told_is_refused(string text, string cause) =>
        Fault(() => PriceIndexFile.Read(Stream(text))).Cause.Should().Contain(cause);

    [Theory]
    [InlineData("index-slipped-point.csv", WarningWeight.Grave, "116.7 at 2023-01-01 to 1193")]
    [InlineData("index-of-inflation-rates.csv", WarningWeight.Grave, "rates of inflation")]
    [InlineData("index-previous-year-100.csv", WarningWeight.Caution, "previous year as 100")]
    public void A_slip_in_an_index_is_named(string file, WarningWeight weight, string words) =>
        ShouldDoubt(OfIndex(Run("losses.csv", PriceIndexFile.Read(Case(file)))), weight, words);

    [Theory]
    [InlineData("rates-slipped-point.csv", "0.219 at 2021-01-01 to 21.3")]
    [InlineData("rates-inverted.csv", "inverse")]
    public void So_is_one_in_the_rates(string file, string words) =>
        ShouldDoubt(Converted(RateFile.Read(Case(file))).Warnings, WarningWeight.Grave, words);

    [Fact]
    public void A_right_rate_passes_and_is_shown_with_its_effect()
    {
        LossTable table = Converted([new("EUR", 1), new("PLN", 0.25)]);

        table.Warnings.Should().BeEmpty();
        table.Reconciliation.Steps.Single().Description.Should().Contain("at 0.25 in 8 rows")
            .And.Contain("5,721,574.7 becomes 1,430,393.6");
    }

    [Fact]
    public void A_misplaced_point_in_any_year_s_rate_is_grave() =>
        Gen.Select(Gen.Int[2020, 2024], Gen.Int[-2, 2].Where(places => places != 0), Gen.Double[0.2, 0.24].Array[5]).Sample(
            (slipped, places, rates) =>
            {
                rates[slipped - 2020] *= Math.Pow(10, places);
                ExchangeRate Rate(int year) => new("PLN", rates[year - 2020], new(year, 1, 1));
                LossTable table = Converted([new("EUR", 1), .. Enumerable.Range(2020, 5).Select(Rate)]);
                ShouldDoubt(table.Warnings, WarningWeight.Grave, Invariant($"at {slipped}-01-01"));
            },
            seed: "000000000000",
            iter: 20);

    [Fact]
    public void Steps_that_no_loss_meets_are_not_doubted()
    {
        IEnumerable<(DateOnly Date, double Value)> series =
            Enumerable.Range(2010, 15).Select(year => (new DateOnly(year, 1, 1), year < 2015 ? 0.002 : 0.23));

        Converted([new("EUR", 1), .. series.Select(rate => new ExchangeRate("PLN", rate.Value, rate.Date))])
            .Warnings.Should().BeEmpty();
        OfIndex(Run("losses.csv", new([.. series.Select(level => new PriceLevel(level.Date, level.Value))]))).Should().BeEmpty();
    }

    private static CapitalResult Run(string losses, PriceIndex index) =>
        (Simple with { PriceIndex = index }).Run(LossFile.Read(Case(losses)));

    private static LossTable Converted(IReadOnlyList<ExchangeRate> rates) =>
        LossFile.Read(Case("losses-pln.csv"), new() { Rates = rates });

    private static IEnumerable<ModelWarning> OfIndex(CapitalResult result) => result.Warnings.Where(
        warning => warning.Code is WarningCodes.DoubtfulRates or WarningCodes.IndexGap or WarningCodes.FiscalYears);

    private static void ShouldDoubt(IEnumerable<ModelWarning> warnings, WarningWeight weight, string words)
    {
        ModelWarning warning = warnings.Should().ContainSingle().Subject;
        (warning.Code, warning.Weight).Should().Be((WarningCodes.DoubtfulRates, weight));
        warning.Message.Should().Contain(words);
    }
}
