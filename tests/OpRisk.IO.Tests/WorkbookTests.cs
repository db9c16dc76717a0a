using System.Globalization;
using OpRisk.Capital;
using static OpRisk.IO.Tests.Files;
using static OpRisk.IO.Tests.Xlsx;

namespace OpRisk.IO.Tests;

public class WorkbookTests
{
    private static readonly CultureInfo Brazil = CultureInfo.GetCultureInfo("pt-BR");
    private static readonly DateOnly Day = new(2020, 1, 2);

    [Fact]
    public void Native_cells_are_read_and_12_point_345_is_not_ambiguous()
    {
        Of(Rows()).ShouldBeClean();
        Read(Of(["date", "amount"], [Day, 1.234])).Amounts().Should().Equal(1.234);
        Read(Of(Rows())).Layout.Should().BeEquivalentTo(
            new { Sheet = "Losses", Encoding = (string?)null, DecimalSeparator = (char?)null });
    }

    [Fact]
    public void Dates_and_numbers_may_be_stored_as_text()
    {
        Of(Rows(loss => loss.Date.ToString("dd/MM/yyyy", Brazil), loss => loss.Amount.ToString("#,##0.###", Brazil)))
            .ShouldBeClean();
        Of(Rows(amount: loss => loss.Amount > 2000 ? loss.Amount.ToString("N2", Brazil) : loss.Amount)).ShouldBeClean();
        Of(Rows(loss => new Raw("t='inlineStr' s='1'", $"<is><t>{loss.Date.ToString("MM/dd/yyyy", Brazil)}</t></is>")))
            .ShouldBeClean();
        Of(Rows(loss => new Raw("t='d' s='1'", $"<v>{loss.Date:O}T23:30:00</v>"))).ShouldBeClean();
        OnlyFault(Of(["date", "amount"], [Day, 2.5], [Day, "1.234"])).ShouldBe(InputFaultKind.Ambiguous, 3, "DecimalSeparator");
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Both_date_systems_hold_for_formatted_and_bare_serials(bool from1904)
    {
        Book([new("Losses", Rows())], from1904).ShouldBeClean();
        Book([new("Losses", Rows(loss => Serial(loss.Date, from1904)))], from1904).ShouldBeClean();
        Book([new("Losses", Rows(loss => new Styled(Serial(loss.Date, from1904) + 0.99, Style.Date)))], from1904).ShouldBeClean();
    }

    [Fact]
    public void A_formula_gives_its_saved_value() =>
        Of(
        [
            .. Rows(amount: loss => new Raw("", FormattableString.Invariant($"<f>D1*2</f><v>{loss.Amount}</v>"))),
            ["Total", null, new Raw("", "<f>SUM(C2:C8)</f>")],
        ])
            .ShouldBeClean(WarningCodes.TotalsLeftOut);

    [Theory]
    [InlineData("t='e'", "<f>1/0</f><v>#DIV/0!</v>")]
    [InlineData("", "<f>1+1</f>")]
    [InlineData("", "<f>1+1</f><v/>")]
    [InlineData("t='b'", "<v>1</v>", "SkipMissingAmounts")]
    [InlineData("s='1'", "<v>43832</v>")]
    [InlineData("", "<v>NaN</v>", "SkipMissingAmounts")]
    public void What_is_not_a_number_is_a_fault_in_either_layout(
        string attributes, string content, params string[] options)
    {
        byte[] bytes = Of(["date", "amount"], [Day, 5], [Day, new Raw(attributes, content)]);

        OnlyFault(bytes).ShouldBe(InputFaultKind.BadNumber, 3, options);
        OnlyFault(bytes, new() { WideColumns = ["amount"] }).ShouldBe(InputFaultKind.BadNumber, 3, options);
    }

    [Fact]
    public void A_row_of_errors_is_not_blank_but_a_row_of_empty_results_is()
    {
        Raw error = new("t='e'", "<f>#REF!</f><v>#REF!</v>"), blank = new("t='str'", "<f>IF(1,\"\")</f><v></v>");

        Of([.. Rows(), [blank, blank, blank]]).ShouldBeClean();
        OnlyFault(Book([new("Cover", [["x"]]), new("S", [.. Rows(), [], [Day, "A", 5], [error, error, error]])])).ToString()
            .Should().Be("row 11, column \"Date\": \"#REF!\" is not a date");
        OnlyFault(Of([.. Rows(), [Day, error, 5]])).ShouldBe(InputFaultKind.BadCell, 9);
    }

    [Fact]
    public void A_currency_in_a_number_format_counts()
    {
        Read(Of(["date", "amount"], [Day, new Styled(5, Style.Real)], [Day, new Styled(7, Style.RedNegative)]))
            .Layout.Currency.Should().Be("BRL");
        OnlyFault(Of(["date", "amount"], [Day, new Styled(5, Style.Real)], [Day, new Styled(7, Style.Euro)]))
            .ShouldBe(InputFaultKind.MixedCurrencies, 3, "Rates");
    }

    [Fact]
    public void The_table_is_found_below_titles_and_among_other_sheets()
    {
        object?[][] indented =
            [["Loss report"], [], .. Rows().Select(row => (object?[])[null, .. row]), [], [null, "Source: risk"]];
        byte[] bytes = Book(
        [
            new("Cover", [["Read me"]]), new("Data", indented, FirstRow: 3), new("Empty", []), new("Old", Rows()[..3], "hidden"),
        ]);

        bytes.ShouldBeClean(WarningCodes.OtherSheets, WarningCodes.NotesLeftOut);
        LossTable table = Read(bytes);
        (table.Layout.Sheet, table.Layout.HeaderRow, table.RowOf(0)).Should().Be(("Data", 5, 6));
        table.Warnings[0].Message.Should().Be("Sheet \"Data\" was read, and not \"Cover\", \"Old\".");
    }

    [Fact]
    public void Two_sheets_with_a_table_are_refused_until_one_is_named()
    {
        byte[] bytes = Book([new("2019", Rows()[..3]), new("All years", Rows())]);

        OnlyFault(bytes).ShouldBe(InputFaultKind.Ambiguous, null, "Sheet");
        Read(bytes, new() { Sheet = "2019" }).Should().Equal(Clean[..2]);
        Read(bytes, new() { Sheet = "all YEARS" }).Should().Equal(Clean);
        OnlyFault(bytes, new() { Sheet = "2020" }).ShouldBe(InputFaultKind.NotFound, null, "Sheet");
    }

    [Fact]
    public void A_merged_name_fills_its_rows_but_a_merged_amount_is_not_repeated()
    {
        Read(Book([new("S", [["date", "cell", "amount"], [Day, "A", 5], [Day, null, 7], [Day, "B", 9]], Merged: "B2:B3")]))
            .Select(loss => loss.Cell).Should().Equal("A", "A", "B");
        OnlyFault(Book([new("S", [["date", "amount"], [Day, 5], [Day, null]], Merged: "B2:B3")]))
            .ShouldBe(InputFaultKind.BadNumber, 3, "SkipMissingAmounts");
    }

    [Fact]
    public void A_header_may_be_merged_down_two_rows() =>
        Book([new("S", [Rows()[0], [], .. Rows()[1..]], Merged: "A1:A2")]).ShouldBeClean();

    [Fact]
    public void Hidden_rows_are_read_and_flagged() =>
        Book([new("S", Rows(), HiddenRow: 3)]).ShouldBeClean(WarningCodes.HiddenRows);

    [Fact]
    public void Dates_that_Excel_half_converted_are_flagged() =>
        Of(Rows(loss => loss.Date.Day > 12 ? loss.Date.ToString("dd/MM/yyyy", Brazil) : loss.Date))
            .ShouldBeClean(WarningCodes.SwappedDates);

    [Fact]
    public void Rows_beyond_the_sampled_head_are_read()
    {
        LossTable table = Read(Of([["date", "amount"], .. Enumerable.Range(1, 500).Select(i => new object[] { Day, i })]));

        table.Amounts().Should().Equal(Enumerable.Range(1, 500).Select(i => (double)i));
    }

    [Fact]
    public void An_error_is_found_at_the_end_of_a_long_sheet_with_empty_cells()
    {
        IEnumerable<object?[]> rows = Enumerable.Range(1, 20_000).Select(i => new object?[] { Day, null, i });
        byte[] bytes = Of([["date", "a", "b"], .. rows, [Day, new Raw("t='e'", "<v>#N/A</v>"), 5]]);

        OnlyFault(bytes, new() { WideColumns = ["a", "b"] }).ShouldBe(
            InputFaultKind.BadNumber, 20_002, "SkipMissingAmounts");
    }

    [Fact]
    public void An_old_or_encrypted_workbook_says_what_to_do() =>
        OnlyFault([0xd0, 0xcf, 0x11, 0xe0, 0xa1, 0xb1, 0x1a, 0xe1]).Cause.Should().Contain("save it as xlsx");

    private static object?[][] Rows(Func<LossEvent, object>? date = null, Func<LossEvent, object>? amount = null) =>
    [
        ["Date", "Cell", "Amount"],
        .. Clean.Select(loss => new[] { date?.Invoke(loss) ?? loss.Date, loss.Cell, amount?.Invoke(loss) ?? loss.Amount }),
    ];
}
