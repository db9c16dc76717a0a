using System.Globalization;
using System.Text;
using CsCheck;
using static OpRisk.IO.Tests.Files;

namespace OpRisk.IO.Tests;

public class FaultTests
{
    [Fact]
    public void Several_faults_are_listed_at_once_with_row_column_and_text()
    {
        InputFileException refusal = Refusal(
            Lines("Data;Célula;Valor", "31/02/2020;A;5", "13/02/2020;A;", "13/02/2020;;7", "13/02/2020;A;5 MIO"));

        refusal.Faults.Select(fault => (fault.Kind, fault.Row, fault.Column, fault.Text)).Should().Equal(
            (InputFaultKind.BadDate, 2, "Data", "31/02/2020"),
            (InputFaultKind.BadNumber, 3, "Valor", ""),
            (InputFaultKind.BadCell, 4, "Célula", ""),
            (InputFaultKind.BadNumber, 5, "Valor", "5 MIO"));
        refusal.Message.Should().Be(
            "Cannot read the file: row 2, column \"Data\": \"31/02/2020\" is not a date; row 3, column \"Valor\": "
            + "the amount is empty (set SkipMissingAmounts); "
            + "row 4, column \"Célula\": the cell is empty (set CellColumns); row 5, column \"Valor\": "
            + "\"5 MIO\" is not a number.");
    }

    [Fact]
    public void A_program_can_name_its_own_flags()
    {
        InputFileException refusal = Refusal("date;amount\n01/02/2020;1.234");

        refusal.Message.Should().Contain("(set DecimalSeparator)").And.Contain("(set DateOrder)");
        refusal.Describe(option => option == "DateOrder" ? "--date-order" : null).Should().Contain("(set --date-order)")
            .And.NotContain("Decimal");
    }

    [Fact]
    public void The_message_is_one_short_line_whatever_the_file_holds()
    {
        string hostile = $"\"\u001b[2J\r\n\u202e\u2028\u009b{new string('x', 5000)}\"";
        InputFileException refusal = Refusal(Lines(["date,amount", .. Enumerable.Repeat($"2020-01-02,{hostile}", 30)]));

        ShouldBeSafe(refusal.Message);
        refusal.Message.Should().Contain(@"\u001b[2J\r\n\u202e\u2028\u009b").And.EndWith("and 25 more.");
        (refusal.Faults.Count, refusal.FaultCount, refusal.Faults[0].Text!.Length).Should().Be((20, 30, 200));
        ShouldBeSafe(Refusal($"date,{hostile}\n2020-01-02,5").Message);
    }

    [Theory]
    [InlineData("date,cell,amount\n2020-01-02,A,1,234.56")]
    [InlineData("date,amount,cell\n2020-01-02,5,Clients, products")]
    [InlineData("date,cell,amount,note\n2020-01-02,A,1234,56,")]
    [InlineData("date,cell,amount,,\n2020-01-02,A,1,234,")]
    [InlineData("date,cell,amount\n2020-01-02,\"A,5\n2020-01-03,B,7\n")]
    [InlineData("date,amount,note\n2020-01-02,5,\"open\n2020-01-03,7,\"quoted\"\n2020-01-04,9,x")]
    [InlineData("date,amount,note\n2020-01-02,5,\"\n2020-01-03,7,\"\n2020-01-04,9,x")]
    [InlineData("date,note,amount\n2020-01-02,\"open,5\n2020-01-03,disk 3\",7")]
    public void A_stray_separator_or_quote_never_moves_or_hides_an_amount(string text) =>
        OnlyFault(text).ShouldBe(InputFaultKind.BadRow, 2);

    [Fact]
    public void Short_rows_are_read_and_flagged() =>
        Read("date,amount,note\n2020-01-02,5,x\n2020-01-03,7").Codes().Should().Equal(WarningCodes.ShortRows);

    [Fact]
    public void A_row_is_numbered_by_its_line() =>
        OnlyFault("title\n\ndate,amount,note\n2020-01-02,5,\"two\nlines\"\n2020-01-03,?,").Row.Should().Be(6);

    [Fact]
    public void Data_above_the_header_is_not_a_title() =>
        OnlyFault($"2018-01-02,Trading,5\n{Saved()}").ShouldBe(InputFaultKind.BadRow, 1, "SkipRows");

    [Theory]
    [InlineData("1900-01-01")]
    [InlineData("0001-01-01")]
    [InlineData("31/12/9999")]
    [InlineData("2202-01-02")]
    [InlineData("2020")]
    [InlineData("Jan-20")]
    public void A_placeholder_or_part_of_a_date_is_refused(string date) =>
        OnlyFault($"{Saved()}{date},Trading,5").ShouldBe(InputFaultKind.BadDate, 9);

    [Fact]
    public void A_date_far_from_the_others_is_flagged() => Read(Saved() + "1970-01-01,Trading,5").Warnings.Single().Should().Be(
        new ModelWarning(
            WarningCodes.DateGap, "Nothing is dated between 1970-01-01 (row 9) and 2019-01-03 (row 2). Check both dates."));

    [Theory]
    [InlineData("", InputFaultKind.NoData)]
    [InlineData("\ufeff \n,,\n", InputFaultKind.NoData)]
    [InlineData("date,cell,amount\n", InputFaultKind.NoData)]
    [InlineData("2020-01-02,A,5\n", InputFaultKind.NotFound)]
    [InlineData("cell,amount\nA,5\n", InputFaultKind.NotFound)]
    [InlineData("<html><table><tr><td>date</td></tr></table></html>", InputFaultKind.UnreadableFile)]
    [InlineData("%PDF-1.7", InputFaultKind.UnreadableFile)]
    [InlineData("\u007fELF\0\0\u0001abcdefgh", InputFaultKind.UnreadableFile)]
    [InlineData("PK\u0003\u0004 and no more", InputFaultKind.UnreadableFile)]
    public void A_file_without_a_table_says_why(string text, InputFaultKind kind) => OnlyFault(text).Kind.Should().Be(kind);

    [Fact]
    public void Bad_arguments_are_named()
    {
        Assert.Throws<ArgumentNullException>("stream", () => LossFile.Read((Stream)null!));
        Assert.Throws<ArgumentException>("path", () => LossFile.Read(" "));
        Assert.Throws<FileNotFoundException>(() => LossFile.Read("no-such-file.csv"));
        Assert.Throws<ArgumentException>("options", () => Read(Saved(), new() { AmountColumn = "a", WideColumns = ["b"] }));
        Assert.Throws<ArgumentException>("WideColumns", () => new LossFileOptions { WideColumns = ["a", "A"] });
        Assert.Throws<ArgumentException>("CellColumns", () => new LossFileOptions { CellColumns = [""] });
        Assert.Throws<ArgumentException>("PriceColumn", () => new PriceFileOptions { PriceColumn = "" });
        Assert.Throws<ArgumentOutOfRangeException>("DecimalSeparator", () => new LossFileOptions { DecimalSeparator = ';' });
        Assert.Throws<ArgumentOutOfRangeException>("Separator", () => new LossFileOptions { Separator = '"' });
        Assert.Throws<ArgumentOutOfRangeException>("DateOrder", () => new LossFileOptions { DateOrder = (DateOrder)7 });
        Assert.Throws<ArgumentOutOfRangeException>("TwoDigitYearMax", () => new LossFileOptions { TwoDigitYearMax = 49 });
        Assert.Throws<ArgumentOutOfRangeException>("SkipRows", () => new LossFileOptions { SkipRows = [0] });
        Assert.Throws<ArgumentOutOfRangeException>("index", () => Read(Saved())[Clean.Length]);
    }

    [Fact]
    public void Every_separator_that_the_options_allow_works()
    {
        foreach (char separator in Enumerable.Range(0, 128).Select(code => (char)code).Where(TableFileOptions.CanSeparate))
            Read($"date{separator}amount\n20200102{separator}5", new() { Separator = separator }).Amounts().Should().Equal(5);
    }

    [Fact]
    public void Damage_anywhere_gives_a_table_or_a_safe_refusal()
    {
        byte[] text = Encoding.UTF8.GetBytes(
            Saved(";", "Data,Célula,Valor", day => day.ToString("d/M/yy", CultureInfo.InvariantCulture)) + "Total;;\"1\"");
        byte[] workbook = Xlsx.Of(
            [["date", "cell", "amount"], .. Clean.Select(loss => new object[] { loss.Date, loss.Cell, loss.Amount })]);
        Gen<byte> anyByte = Gen.OneOf(Gen.Byte, Gen.OneOf("\"\n\r;,.-/e0 \0#"u8.ToArray()));
        Gen.Select(Gen.OneOf(text, text, text, workbook), Gen.Select(Gen.Int[0, 9999], anyByte).Array[1, 6]).ForAll(
            damage =>
            {
                byte[] bytes = [.. damage.Item1];
                foreach ((int at, byte value) in damage.Item2) bytes[at % bytes.Length] = value;
                try
                {
                    Read(bytes).Should().OnlyContain(
                        loss => double.IsFinite(loss.Amount) && loss.Cell.Length > 0 && loss.Date.Year > 1900);
                }
                catch (InputFileException refusal)
                {
                    ShouldBeSafe(refusal.Message);
                }
            },
            cases: 4000);
    }

    private static void ShouldBeSafe(string message) => message.Should().MatchRegex(@"^[^\p{Cc}\p{Cf}\p{Zl}\p{Zp}]{20,1500}\z");
}
