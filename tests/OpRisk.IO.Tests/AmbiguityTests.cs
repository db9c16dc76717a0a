using System.Text;
using static OpRisk.IO.Tests.Files;

namespace OpRisk.IO.Tests;

public class AmbiguityTests
{
    [Theory]
    [InlineData('.', ',')]
    [InlineData(',', '.')]
    public void A_column_with_three_decimals_throughout_is_refused_until_the_mark_is_given(char mark, char other)
    {
        string text = WithAmounts($"1{mark}234", "500", $"R$ 12{mark}500");

        InputFault fault = OnlyFault(text);

        fault.ShouldBe(InputFaultKind.Ambiguous, 2, "DecimalSeparator");
        (fault.Column, fault.Text).Should().Be(("amount", $"1{mark}234"));
        Read(text, new() { DecimalSeparator = mark }).Amounts().Should().Equal(1.234, 500, 12.5);
        Read(text, new() { DecimalSeparator = other }).Amounts().Should().Equal(1234, 500, 12500);
    }

    [Theory]
    [InlineData("0.585", 1.234)]
    [InlineData("1234.567", 1.234)]
    [InlineData("2.5", 1.234)]
    [InlineData("1,000.5", 1.234)]
    [InlineData("2,5", 1234)]
    [InlineData("2.000.000", 1234)]
    [InlineData("70,-", 1234)]
    public void A_later_row_decides_an_earlier_one(string later, double expected) =>
        Read(WithAmounts("1.234", later))[0].Amount.Should().Be(expected);

    [Fact]
    public void The_last_row_of_a_long_file_decides_the_first()
    {
        LossTable table = Read(
            Lines(["date;amount", .. Enumerable.Repeat("01/02/2020;1.234", 20_000), "12/31/2020;0,5", "12/30/2020;7"]));

        (table[0].Date, table[0].Amount).Should().Be((new DateOnly(2020, 1, 2), 1234));
    }

    [Fact]
    public void One_stray_value_does_not_make_thousands_into_decimals()
    {
        OnlyFault(WithAmounts([.. Enumerable.Repeat("2.500", 100), "12.50"]))
            .ShouldBe(InputFaultKind.Ambiguous, 2, "DecimalSeparator");
        Read(WithAmounts([.. Enumerable.Repeat("2.500", 10), "12.50"])).Codes().Should().Equal(WarningCodes.ThinFormatEvidence);
        Read(WithAmounts([.. Enumerable.Repeat("2.500", 100), "0.750"])).Warnings.Should().BeEmpty();
    }

    [Fact]
    public void The_minority_is_blamed_for_two_decimal_marks()
    {
        InputFault fault = OnlyFault(WithAmounts("1,5", "2.5", "3.5"));

        fault.ShouldBe(InputFaultKind.BadNumber, 2);
        fault.Cause.Should().Contain("decimal point of row 3");
        Refusal(WithAmounts([.. Enumerable.Repeat("2.5", 8)]), new() { DecimalSeparator = ',' }).FaultCount.Should().Be(8);
    }

    [Fact]
    public void Dates_that_fit_both_orders_are_refused_until_one_is_given()
    {
        string text = WithDates("05/05/2024", "01/02/2024");

        OnlyFault(text).ShouldBe(InputFaultKind.Ambiguous, 3, "DateOrder");
        Read(text, new() { DateOrder = DateOrder.DayMonthYear })[1].Date.Should().Be(new(2024, 2, 1));
        Read(text, new() { DateOrder = DateOrder.MonthDayYear })[1].Date.Should().Be(new(2024, 1, 2));
        Read("Data (dd/mm/aaaa);Valor\n01/02/2024;5")[0].Date.Should().Be(new(2024, 2, 1));
        Read("Date MM/DD/YYYY;Loss\n01/02/2024;5")[0].Date.Should().Be(new(2024, 1, 2));
        Read(WithDates("05/05/2024"))[0].Date.Should().Be(new(2024, 5, 5));
    }

    [Fact]
    public void A_date_in_the_other_order_is_a_fault()
    {
        OnlyFault(WithDates("13/01/2024", "01/14/2024", "15/01/2024")).ShouldBe(InputFaultKind.BadDate, 3);
        OnlyFault(WithDates("13/01/2024"), new() { DateOrder = DateOrder.MonthDayYear }).ShouldBe(InputFaultKind.BadDate, 2);
    }

    [Fact]
    public void An_order_that_rests_on_one_row_of_many_is_flagged() =>
        Read(WithDates([.. Enumerable.Repeat("01/02/2024", 30), "13/02/2024"])).Codes().Should()
            .Equal(WarningCodes.ThinFormatEvidence);

    [Fact]
    public void Two_digit_years_may_come_first()
    {
        string text = WithDates("24-01-03", "24-02-28", "24-03-15");

        OnlyFault(text).ShouldBe(InputFaultKind.Ambiguous, 2, "DateOrder");
        Read(text, new() { DateOrder = DateOrder.YearMonthDay })[1].Date.Should().Be(new(2024, 2, 28));
        Read(WithDates("80-01-03", "81-02-28"))[0].Date.Should().Be(new(1980, 1, 3));
    }

    [Fact]
    public void A_mistyped_day_does_not_turn_the_days_into_years() =>
        OnlyFault(WithDates("03/01/20", "15/01/21", "31/02/20", "28/03/21")).ShouldBe(InputFaultKind.BadDate, 4);

    [Theory]
    [InlineData(2049, 2049, 1950)]
    [InlineData(2004, 1949, 1950)]
    [InlineData(2029, 1949, 1950)]
    [InlineData(2099, 2049, 2050)]
    public void The_century_follows_the_option(int max, int first, int second) =>
        Read(WithDates("13/01/49", "13-Jan-50"), new() { TwoDigitYearMax = max }).Select(loss => loss.Date.Year).Should()
            .Equal(first, second);

    [Theory]
    [InlineData("date,loss,amount\n2020-01-02,5,7", "AmountColumn")]
    [InlineData("date,Gross loss,Net loss\n2020-01-02,5,7", "AmountColumn")]
    [InlineData("date,loss,amount\n2020-01-02,,7", "AmountColumn")]
    [InlineData("Occurrence date,Accounting date,amount\n2020-01-02,2020-03-04,7", "DateColumn")]
    [InlineData("date,cell,célula,amount\n2020-01-02,a,b,7", "CellColumns")]
    public void Two_columns_for_one_job_are_refused(string text, string option) =>
        OnlyFault(text).ShouldBe(InputFaultKind.Ambiguous, 1, option);

    [Fact]
    public void The_caller_names_the_columns()
    {
        LossTable table = Read(
            "when,date,loss,amount,Região,desk\n2020-01-02,x,5,7,Sul,FX",
            new() { DateColumn = "WHEN", AmountColumn = " loss", CellColumns = ["desk", "regiao"] });

        table.Should().Equal(new Capital.LossEvent(new(2020, 1, 2), "FX / Sul", 5));
        OnlyFault(Saved(), new() { AmountColumn = "net" }).Cause.Should()
            .Be("no column \"net\" among \"date\", \"cell\", \"amount\"");
        OnlyFault(Saved(), new() { CellColumns = ["amount"] }).ShouldBe(InputFaultKind.Ambiguous, 1);
        OnlyFault("date,amount,amount\n2020-01-02,5,7").ShouldBe(InputFaultKind.Ambiguous, 1);
    }

    [Fact]
    public void A_column_of_descriptions_is_no_rival_to_the_amount()
    {
        LossTable table = Read("date,loss,amount\n2020-01-02,Card fraud,7");

        table.Amounts().Should().Equal(7);
        table.Codes().Should().Equal(WarningCodes.ColumnChosen);
    }

    [Fact]
    public void An_encoding_is_decided_by_the_last_row_too()
    {
        string ascii = Lines(["date,cell,amount", .. Enumerable.Repeat("2020-01-02,Retail,5", 5000)]);
        const string accented = "2020-01-02,Crédito,5\n";

        Read(Windows1252.GetBytes(ascii + accented))[^1].Cell.Should().Be("Crédito");
        OnlyFault([.. Encoding.UTF8.GetBytes(ascii + accented), .. Windows1252.GetBytes(accented)])
            .ShouldBe(InputFaultKind.Ambiguous, 5003, "Encoding");
        OnlyFault([.. Windows1252.GetBytes(ascii + accented), .. Encoding.UTF8.GetBytes(accented)])
            .ShouldBe(InputFaultKind.Ambiguous, 5003, "Encoding");
    }

    [Theory]
    [InlineData(1251, "Розница")]
    [InlineData(936, "零售银行")]
    public void Another_script_is_not_taken_for_Windows_1252(int codePage, string cell)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage)!;
        byte[] bytes = encoding.GetBytes($"date,cell,amount\n2020-01-02,{cell},5");

        OnlyFault(bytes).ShouldBe(InputFaultKind.Ambiguous, null, "Encoding");
        Read(bytes, new() { Encoding = encoding })[0].Cell.Should().Be(cell);
    }

    [Fact]
    public void The_caller_names_the_encoding_and_separator()
    {
        Encoding central = CodePagesEncodingProvider.Instance.GetEncoding(1250)!;
        byte[] bytes = central.GetBytes("date~cell~amount\n2020-01-02~Łódź~5");

        OnlyFault(bytes).ShouldBe(InputFaultKind.NotFound, 1, "Separator");
        Read(bytes, new() { Encoding = central, Separator = '~' })[0].Cell.Should().Be("Łódź");
        OnlyFault(bytes, new() { Encoding = Encoding.UTF8, Separator = '~' }).ShouldBe(InputFaultKind.BadCell, 2, "Encoding");
    }

    [Theory]
    [InlineData("R$ 5", "$7")]
    [InlineData("5 EUR", "£7")]
    [InlineData("US$ 5", "C$ 7")]
    public void Amounts_in_two_currencies_are_refused(string first, string second) =>
        OnlyFault(WithAmounts(first, second, "9")).ShouldBe(InputFaultKind.MixedCurrencies, 3, "Rates");

    [Fact]
    public void One_currency_may_be_written_in_several_ways()
    {
        Read(WithAmounts("$5", "USD 7", "9", "US$ 2")).Layout.Currency.Should().Be("USD");
        Read("date,amount,moeda\n2020-01-02,R$ 5,brl\n2020-01-02,7,Real").Layout.Currency.Should().Be("BRL");
    }

    [Theory]
    [InlineData("Currency")]
    [InlineData("Moeda")]
    [InlineData("Unit")]
    public void A_currency_column_must_agree_with_itself(string header)
    {
        string text = $"date,amount,{header}\n2020-01-02,5,EUR\n2020-01-03,7,USD";

        OnlyFault(text).ShouldBe(InputFaultKind.MixedCurrencies, 3, "Rates", "IgnoredColumns");
        Read(text, new() { IgnoredColumns = [header] }).Amounts().Should().Equal(5, 7);
        Read(text.Replace("amount", "amount_eur", StringComparison.Ordinal)).Codes()
            .Should().Equal(WarningCodes.AssumedConverted);
    }

    [Fact]
    public void Headers_and_columns_must_agree_with_the_amounts()
    {
        OnlyFault("date,Amount (EUR)\n2020-01-02,$5").ShouldBe(InputFaultKind.MixedCurrencies, 2, "Rates");
        OnlyFault("date,amount,ccy\n2020-01-02,$5,EUR").ShouldBe(InputFaultKind.MixedCurrencies, 2, "Rates");
        OnlyFault("date,A EUR,B USD\n2020-01-02,5,7", new() { WideColumns = ["A EUR", "B USD"] })
            .ShouldBe(InputFaultKind.MixedCurrencies, 1, "Rates");
    }

    private static string WithAmounts(params string[] amounts) =>
        Lines(["date;amount", .. amounts.Select(amount => $"2020-01-02;{amount}")]);

    private static string WithDates(params string[] dates) => Lines(["date;amount", .. dates.Select(date => $"{date};5")]);
}
