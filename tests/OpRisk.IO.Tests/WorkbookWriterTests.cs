using static OpRisk.IO.Tests.Files;
using static OpRisk.IO.Tests.Xlsx;

namespace OpRisk.IO.Tests;

/// <summary>Workbooks as libraries write them, and stored values that differ from what a spreadsheet shows.</summary>
public class WorkbookWriterTests
{
    private static readonly LossFileOptions Net = new() { RecoveryColumns = ["Recovery"] };
    private static readonly DateOnly Day = new(2020, 1, 2);

    [Theory]
    [InlineData("openxmlsdk-workbook2.xlsx", "All")]
    [InlineData("target-dotdot.xlsx", "Retail")]
    [InlineData("empty-s.xlsx", "Retail")]
    [InlineData("escape-in-formula-result.xlsx", "Retail Banking")]
    [InlineData("upper-X.xlsx", "BU_X1000_Retail")]
    public void A_sound_workbook_is_read_whoever_wrote_it(string file, string cell)
    {
        LossTable table = LossFile.Read(Case(file), Net);

        table.Amounts().Sum().Should().Be(39_000);
        table.Select(loss => loss.Cell).Distinct().Should().Equal(cell);
    }

    [Fact]
    public void Columns_may_be_numbered() =>
        LossFile.Read(Case("numeric-cell-references.xlsx")).Amounts()
            .Should().HaveCount(40).And.StartWith([10_793.36, 38_306.64]);

    [Theory]
    [InlineData("s='bold'", "<v>5</v>", "the style of a cell is \"bold\"")]
    [InlineData("t='s'", "<v>99</v>", "shared text that is missing")]
    [InlineData("", "<v>5", "not valid XML")]
    public void Damage_is_told_in_our_own_words(string attributes, string content, string cause) =>
        OnlyFault(Of(["date", "amount"], [Day, new Raw(attributes, content)])).Cause.Should().Contain(cause);

    [Theory]
    [InlineData("poi-amount-formula.xlsx", "Amount")]
    [InlineData("poi-recovery-formula.xlsx", "Recovery")]
    [InlineData("miniexcel-recovery-formula.xlsx", "Recovery")]
    [InlineData("xlsxwriter-resaved-by-libreoffice.xlsx", "Recovery")]
    public void Formulas_that_were_never_calculated_are_refused(string file, string column)
    {
        InputFault fault = Fault(() => LossFile.Read(Case(file), Net));

        fault.Column.Should().Be(column);
        fault.Cause.Should().Contain("recalculate all formulas");
    }

    [Theory]
    [InlineData("0.0", true)]
    [InlineData("3", false)]
    public void Beside_calculated_formulas_a_used_column_of_zeros_is_doubted(string last, bool isDoubted)
    {
        static Raw Formula(string result) => new("", $"<f>X1</f><v>{result}</v>");
        byte[] bytes =
            Of(["date", "amount", "Recovery"], [Day, Formula("50"), Formula("0")], [Day, Formula("70"), Formula(last)]);

        Read(bytes, Net).Warnings.Select(warning => warning.Weight).Should().Equal(isDoubted ? [WarningWeight.Grave] : []);
        Read(bytes, new() { IgnoredColumns = ["Recovery"] }).Warnings.Should().BeEmpty();
    }

    [Fact]
    public void A_header_in_thousands_describes_what_a_scaling_format_shows()
    {
        LossTable table = LossFile.Read(Case("scaled-format.xlsx"), Net);

        (table.Unit, table.Amounts().Sum()).Should().Be(("EUR", 39_000));
        table.Warnings.Select(warning => (warning.Code, warning.Weight)).Should()
            .Equal((WarningCodes.DoubtfulAmounts, WarningWeight.Grave));
    }

    [Fact]
    public void Either_alone_is_harmless_and_a_small_table_with_both_is_refused()
    {
        Styled scaled = new(5e6, Style.Millions);

        Read(Of(["date", "amount"], [Day, scaled])).Warnings.Should().BeEmpty();
        Read(Of(["date", "amount (EUR m)"], [Day, new Styled(5, Style.RedNegative)])).Unit.Should().Be("million EUR");
        Fault(() => AccountsFile.Read(new MemoryStream(Of(["year", "BI (EUR m)"], [2024, scaled])))).Cause
            .Should().Contain("number format");
    }
}
