using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using OpRisk.Capital;
using static OpRisk.IO.Tests.Files;

namespace OpRisk.IO.Tests;

public class SavedFormTests
{
    [Fact]
    public void The_Danish_events_are_read_with_their_hash_and_layout()
    {
        const string name = "danish-fire-events.csv";
        LossTable table = LossFile.Read(TestData.PublicPath(name));

        table.Select(loss => loss.Date).Should().Equal(TestData.Dates(name));
        table.Select(loss => loss.Cell).Should().Equal(TestData.Text(name, "cell"));
        table.Amounts().Should().Equal(TestData.Column(name, "amount"));
        table.Warnings.Should().BeEmpty();
        table.RowOf(table.Count - 1).Should().Be(4286);
        table.Sha256.Should().Be(Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(TestData.PublicPath(name)))));
        table.Layout.Should().BeEquivalentTo(new FileLayout
        {
            Encoding = "utf-8",
            Separator = ',',
            HeaderRow = 1,
            DateColumn = "date",
            ValueColumns = ["amount"],
            CellColumns = ["cell"],
            DecimalSeparator = '.',
        });
    }

    [Fact]
    public void The_wide_Danish_file_gives_the_same_events_as_the_long_one()
    {
        string wide = TestData.PublicPath("danish-fire.csv");
        LossTable table = LossFile.Read(wide, new() { WideColumns = ["Building", "Contents", "Profits"] });

        table.Should().Equal(LossFile.Read(TestData.PublicPath("danish-fire-events.csv")));
        table.Warnings.Should().BeEmpty();
        LossFile.Read(wide, new() { AmountColumn = "total" }).Amounts()
            .Should().Equal(TestData.Column("danish-fire.csv", "total"));
        InputFileException refusal = Assert.Throws<InputFileException>(() => LossFile.Read(wide));
        refusal.Faults.Single().ShouldBe(InputFaultKind.NotFound, 1, "AmountColumn", "WideColumns");
        refusal.FileName.Should().Be("danish-fire.csv");
    }

    [Fact]
    public void The_Danish_events_survive_a_Brazilian_export()
    {
        LossTable clean = LossFile.Read(TestData.PublicPath("danish-fire-events.csv"));
        var brazil = CultureInfo.GetCultureInfo("pt-BR");
        string text = Lines(
        [
            "Relatório de perdas;;", "", "Data;Célula;Valor (R$)",
            .. clean.Select(loss => string.Create(brazil, $"{loss.Date:dd/MM/yyyy};{loss.Cell};R$ {loss.Amount}")),
        ]);

        LossTable table = Read(Windows1252.GetBytes(text.ReplaceLineEndings("\r\n")));

        table.Should().Equal(clean);
        table.Warnings.Should().BeEmpty();
        table.Layout.Should().BeEquivalentTo(
            new { Encoding = "windows-1252", Separator = ';', HeaderRow = 3 });
        table.Layout.Should().BeEquivalentTo(
            new { DecimalSeparator = ',', DateOrder = DateOrder.DayMonthYear, Currency = "BRL" });
    }

    [Theory]
    [InlineData("utf-8", false)]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    public void Unicode_is_read_with_or_without_a_mark(string name, bool marked)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] bytes = [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(Saved())];
        bytes.ShouldBeClean();
    }

    [Fact]
    public void Windows_1252_is_read_and_said_to_be_assumed() =>
        Windows1252.GetBytes(Saved()).ShouldBeClean(WarningCodes.AssumedEncoding);

    [Theory]
    [MemberData(nameof(SeparatorsAndLineEndings))]
    public void Any_separator_goes_with_any_line_ending(string separator, string lineEnding)
    {
        Saved(separator).Replace("\n", lineEnding, StringComparison.Ordinal).ShouldBeClean();
        $"sep={separator}\n{Saved(separator)}".TrimEnd('\n').Replace("\n", lineEnding, StringComparison.Ordinal).ShouldBeClean();
    }

    [Theory]
    [InlineData("Loss report\n\n", "")]
    [InlineData("Losses, by date; in EUR | draft\nDate:,2024-01-31\n,,\n", ",,\n\n \n")]
    [InlineData("Date,Amount\nas booked,gross\n", "")]
    [InlineData("The 3.5\" disk's export\n", "\u001a")]
    [InlineData("\"A title,\nover two lines\"\n", "\0\0\0")]
    public void Titles_and_padding_are_passed_over(string above, string below) => (above + Saved() + below).ShouldBeClean();

    [Theory]
    [InlineData("amount,date,cell", "{2},{0},{1}")]
    [InlineData(",,date,,cell,amount,,", ",,{0},,{1},{2},,")]
    [InlineData("date,cell,amount", "{0},{1},{2},")]
    [InlineData("date,cell,amount,", "{0},{1},{2}")]
    [InlineData(" date , cell\t,\u00a0amount ", " {0} ,  {1}\u00a0, {2}  ")]
    [InlineData("\"date\",\"cell\",\"amount\"", "\"{0}\",\"{1}\",\"{2}\"")]
    [InlineData("date, cell, note, amount", "{0}, \" {1} \" , \"a, b\", {2}")]
    [InlineData("date,cell,amount", "=\"{0}\",{1},\"=\"\"{2}\"\"\"")]
    [InlineData("Loss ID,date,note,cell,Days open,amount", "17,{0},\"He said \"\"no\"\",\r\nand left\",{1},99,{2}")]
    [InlineData("date,note,cell,amount", "{0},a 3.5\" disk,{1},{2}")]
    [InlineData("date,cell,amount,note", "{0},{1},{2},Total loss of the van")]
    [InlineData("date,cell,amount\n----,----,------", "{0},{1},{2}\n,,\n")]
    [InlineData("| date | cell | amount |\n|---|---|--:|", "| {0} | {1} | {2} |")]
    public void Layouts_do_not_matter(string header, string row)
    {
        string Row(LossEvent loss) => string.Format(CultureInfo.InvariantCulture, row, $"{loss.Date:O}", loss.Cell, loss.Amount);
        Lines([header, .. Clean.Select(Row)]).ShouldBeClean();
    }

    [Theory]
    [InlineData("DATE,CELL,AMOUNT")]
    [InlineData("Date,Cell,Loss")]
    [InlineData("Data,Célula,Valor")]
    [InlineData("DATA,CE\u0301LULA,VALOR DA PERDA")]
    [InlineData("data_ocorrência,celula,vl_perda_bruta")]
    [InlineData("EventDate,RiskCell,GrossLossEUR")]
    [InlineData("Date of loss,Business line,Loss amount (in USD thousands)")]
    [InlineData("Accounting Date,Event Type,Net loss €")]
    [InlineData("Data do evento,Linha de Negócio,Valor (R$)")]
    [InlineData("data,evento,perda")]
    public void Headers_are_known_in_English_and_Portuguese(string header) => Saved(header: header).ShouldBeClean();

    [Theory]
    [InlineData("0.###", ",", "")]
    [InlineData("#,##0.00#", ".", ",")]
    [InlineData("#,##0.###", ",", ".")]
    [InlineData("#,##0.###", ".", ",")]
    [InlineData("#,##0.000", ",", "\u00a0")]
    [InlineData("#,##0.###", ",", "\u202f")]
    [InlineData("#,##0.###", ".", "'")]
    [InlineData("R$ #,##0.00#", ",", ".")]
    [InlineData("R$ #,##0.00#;R$ -#,##0.00#", ",", ".")]
    [InlineData("$#,##0.00#;($#,##0.00#)", ".", ",")]
    [InlineData("$ #,##0.00#;$ (#,##0.00#)", ".", ",")]
    [InlineData("#,##0.00# €;#,##0.00#- €", ",", ".")]
    [InlineData("'EUR '0.###;'EUR \u2212'0.###", ".", "")]
    [InlineData("+0.###;-0.###", ".", "")]
    [InlineData("0.########E+00", ".", "")]
    [InlineData("0.########e0", ",", "")]
    [InlineData("0000000000.000", ".", "")]
    public void Amounts_are_read_in_every_form(string format, string mark, string group)
    {
        var style = new NumberFormatInfo { NumberDecimalSeparator = mark, NumberGroupSeparator = group };
        foreach (string separator in new[] { ",", ";", "\t" })
            Saved(separator, amount: value => value.ToString(format, style)).ShouldBeClean();
    }

    [Theory]
    [InlineData("yyyy-MM-dd HH:mm:ss")]
    [InlineData("yyyy-MM-dd'T'HH:mm:ss.fff'Z'")]
    [InlineData("yyyy-MM-dd'T'HH:mm:ss'-03:00'")]
    [InlineData("yyyy-MM-dd HH:mm:ss' UTC'")]
    [InlineData("yyyy/M/d")]
    [InlineData("yyyy.MM.dd")]
    [InlineData("yyyyMMdd")]
    [InlineData("ddMMyyyy")]
    [InlineData("dd/MM/yyyy")]
    [InlineData("d.M.yyyy HH:mm")]
    [InlineData("dd-MM-yyyy")]
    [InlineData("M/d/yyyy h:mm:ss tt")]
    [InlineData("dd-MMM-yyyy")]
    [InlineData("ddMMMyyyy:HH:mm:ss")]
    [InlineData("yyyy-MMM-dd")]
    [InlineData("MMM d, yyyy")]
    [InlineData("dddd, MMMM d'th', yyyy")]
    [InlineData("d MMMM yyyy")]
    [InlineData("dd/MMM/yyyy", "pt-BR")]
    [InlineData("dddd, d 'de' MMMM 'de' yyyy", "pt-BR")]
    [InlineData("d. MMMM yyyy", "de-DE")]
    public void Dates_are_read_in_every_form(string format, string culture = "") =>
        Saved(date: day => day.ToDateTime(new(23, 30)).ToString(format, CultureInfo.GetCultureInfo(culture))).ShouldBeClean();

    [Theory]
    [InlineData("dd/MM/yy")]
    [InlineData("M/d/yy")]
    [InlineData("dd-MMM-yy")]
    public void Two_digit_years_are_read_with_a_warning(string format) =>
        Saved(date: day => day.ToString(format, CultureInfo.InvariantCulture)).ShouldBeClean(WarningCodes.TwoDigitYears);

    [Theory]
    [InlineData("")]
    [InlineData(".0")]
    [InlineData(",99931")]
    public void Excel_serials_are_dates(string time) => Saved(";", date: day => $"{Xlsx.Serial(day)}{time}").ShouldBeClean();

    [Fact]
    public void Serials_can_count_from_1904() =>
        Read(Saved(date: day => $"{Xlsx.Serial(day, from1904: true)}"), new() { SerialDatesFrom1904 = true })
            .Should().Equal(Clean);

    [Fact]
    public void A_stream_need_not_seek_and_is_left_open()
    {
        byte[] workbook = Xlsx.Of(
            [["date", "cell", "amount"], .. Clean.Select(loss => new object[] { loss.Date, loss.Cell, loss.Amount })]);
        foreach (byte[] bytes in new[] { Encoding.UTF8.GetBytes(Saved()), workbook })
        {
            foreach (Stream stream in new[]
            {
                new Trickle(bytes), new MemoryStream(bytes), new MemoryStream([1, 2, .. bytes]) { Position = 2 },
            })
            {
                LossTable table = LossFile.Read(stream);
                table.Should().Equal(Clean);
                table.Sha256.Should().Be(Convert.ToHexStringLower(SHA256.HashData(bytes)));
                stream.CanRead.Should().BeTrue();
            }
        }
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    public void Nothing_breaks_at_the_edge_of_a_block(string encoding)
    {
        // Titles of every length put each character of a row on an edge.
        const string row = "\"2020-01-02\", \"€ \"\"é\"\"\",2.5,3\"\r\n";
        for (int title = 0; title < 38; title++)
        {
            string text = $"{new string('x', title)}\r\ndate,cell,amount,size\r\n{string.Concat(Enumerable.Repeat(row, 2500))}";
            LossTable table = Read(Encoding.GetEncoding(encoding).GetBytes(text));
            table.Distinct().Should().Equal(new LossEvent(new(2020, 1, 2), "€ \"é\"", 2.5));
            (table.Count, table.RowOf(2499)).Should().Be((2500, 2502));
        }
    }

    public static MatrixTheoryData<string, string> SeparatorsAndLineEndings =>
        new([",", ";", "\t", "|"], ["\n", "\r\n", "\r", "\r\r\n"]);
}
