using OpRisk.Capital;
using static OpRisk.IO.Tests.Files;

namespace OpRisk.IO.Tests;

public class CellTests
{
    [Fact]
    public void Spellings_that_differ_in_case_or_spacing_are_one_cell_under_the_commonest()
    {
        string[] spellings = ["CRÉDITO RURAL", "Crédito  rural", "Cre\u0301dito\u00a0rural", "créditorural", "Credito rural"];

        LossTable table = Read(Lines(["date,cell,amount", .. spellings.Select(cell => $"2020-01-02,{cell},5")]));

        table.Select(loss => loss.Cell).Should().Equal([.. Enumerable.Repeat("Crédito rural", 4), "Credito rural"]);
        table[0].Cell.Should().BeSameAs(table[3].Cell);
        table.Warnings.Single().Message.Should().EndWith("separate cells: \"Crédito rural\", \"Credito rural\".");
    }

    [Theory]
    [InlineData("Event type,date,Business Line,amount")]
    [InlineData("Evento,data,Linha de negócio,valor")]
    [InlineData("event_type_level_1,date,BL,loss")]
    public void A_cell_is_business_line_by_event_type(string header) =>
        Read($"{header}\nFraud,2020-01-02,Retail,5")[0].Cell.Should().Be("Retail / Fraud");

    [Fact]
    public void A_cell_column_comes_before_the_business_line() =>
        Read("date,business line,cell,amount\n2020-01-02,Retail,R1,5")[0].Cell.Should().Be("R1");

    [Fact]
    public void Without_a_cell_column_there_is_one_cell()
    {
        Read("date,amount\n2020-01-02,5").Should().Equal(new LossEvent(new(2020, 1, 2), "All", 5));
        Read(Saved(header: "date,category,amount")).Codes().Should().Equal(WarningCodes.NoCellColumn);
        LossTable pooled = Read(Saved(), new() { CellColumns = [] });
        pooled.Should().OnlyContain(loss => loss.Cell == "All");
        pooled.Warnings.Should().BeEmpty();
    }

    [Theory]
    [InlineData("<script>alert(1)</script>")]
    [InlineData("=1+1")]
    [InlineData("[red]x")]
    [InlineData("Disks of 3.5\"")]
    [InlineData("007")]
    [InlineData("NA")]
    [InlineData("零售 🏦")]
    public void A_name_stays_the_text_that_it_is(string name) =>
        Read($"date,cell,amount\n2020-01-02,{name},5")[0].Cell.Should().Be(name);

    [Fact]
    public void In_the_wide_layout_zeros_dashes_and_blanks_are_no_events()
    {
        var wide = new LossFileOptions { WideColumns = ["Fraud", "Damage"] };

        LossTable table = Read(
            Lines(
                "date;business line;fraud;damage",
                "2020-01-02;Retail;0,00;-7",
                "2020-01-03;Retail;R$ -;2,5",
                "2020-01-04;Trading;9;"),
            wide);

        table.Select(loss => (loss.Cell, loss.Amount)).Should()
            .Equal(("Retail / Damage", -7), ("Retail / Damage", 2.5), ("Trading / Fraud", 9));
        table.Warnings.Single().Should().Be(
            new ModelWarning(WarningCodes.EmptyValues, "Empty amounts were read as no event: row 4."));
        OnlyFault("date;fraud;damage\n2020-01-02;5;n/a", wide).ShouldBe(
            InputFaultKind.BadNumber, 2, "SkipMissingAmounts");
    }
}
