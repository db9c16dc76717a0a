using static OpRisk.IO.Tests.Files;

namespace OpRisk.IO.Tests;

public class TotalsAndNotesTests
{
    private const string Sum = "1238005.45";
    private static readonly string[] Ambiguous = ["SkipRows", "DatedRowsAreLosses"];

    [Theory]
    [InlineData($"Total,,{Sum}")]
    [InlineData("TOTAL GERAL:,,999")]
    [InlineData(",Grand total,999")]
    [InlineData("Total 2021,,")]
    [InlineData("Total at 31/12/2021,,999")]
    [InlineData("Average,,5")]
    [InlineData($",,{Sum}")]
    [InlineData($"2021-12-31,,{Sum}")]
    [InlineData("2021-12-31,Total,999")]
    [InlineData("2021-12-31,Soma,999")]
    [InlineData("2021-12-31,Crédito Total,999")]
    [InlineData($"2021-12-31,Total for the bank,{Sum}")]
    public void A_total_is_left_out_with_a_warning(string row)
    {
        (Saved() + row).ShouldBeClean(WarningCodes.TotalsLeftOut);
        Read(Saved() + row).Warnings[0].Message.Should().Contain("row 9");
    }

    [Fact]
    public void Subtotals_between_the_rows_are_left_out()
    {
        LossTable table = Read(Lines(
            "id,date,cell,amount",
            "1,2020-01-02,A,10", "2,2020-01-03,A,25", ",,,35",
            "3,2020-01-04,B,7", "Subtotal,2020-01-04,B,7",
            "Total,2020-01-04,B,42"));

        table.Amounts().Should().Equal(10, 25, 7);
        table.Warnings.Single().Message.Should().Be("Totals were left out: row 4, row 6, row 7.");
    }

    [Theory]
    [InlineData(9)]
    [InlineData(2)]
    public void A_dated_row_that_equals_all_the_others_is_refused_until_the_caller_decides(int row)
    {
        List<string> lines = [.. Saved().TrimEnd().Split('\n')];
        lines.Insert(row - 1, $"2021-12-31,All cells,{Sum}");

        OnlyFault(Lines(lines)).ShouldBe(InputFaultKind.Ambiguous, row, Ambiguous);
        Read(Lines(lines), new() { SkipRows = [row] }).Should().Equal(Clean);
        Read(Lines(lines), new() { DatedRowsAreLosses = true }).Should().HaveCount(8);
    }

    [Fact]
    public void A_labelled_last_row_that_does_not_add_up_is_refused() =>
        OnlyFault("id,date,amount\n1,2020-01-02,10\n2,2020-01-03,25\nTotal,2020-01-03,90")
            .ShouldBe(InputFaultKind.Ambiguous, 4, Ambiguous);

    [Theory]
    [InlineData("date,cell,amount", "Total return swaps", "Retail")]
    [InlineData("date,cell,amount", "Perda total", "Perda parcial")]
    [InlineData("date,cell,amount", "Total", "Total")]
    [InlineData("date,recovery,amount", "Total", "Partial")]
    public void The_word_total_alone_does_not_remove_a_loss(string header, string word, string other)
    {
        int[] amounts = [100, 200, 300, 40, 55, 70, 81];
        LossTable table = Read(
            Lines([header, .. amounts.Select((amount, i) => $"2020-01-02,{(i % 2 == 0 ? word : other)},{amount}")]));

        table.Amounts().Should().Equal(amounts.Select(amount => (double)amount));
    }

    [Fact]
    public void A_cell_named_total_is_left_out_only_if_its_rows_are_sums()
    {
        static string File(int total) => Lines(
            "date,cell,amount",
            "2020-01-02,A,10", "2020-01-02,B,25", $"2020-01-02,Total,{total}",
            "2020-01-03,A,4", "2020-01-03,B,7", $"2020-01-03,Total,{total - 24}");

        Read(File(35)).Amounts().Should().Equal(10, 25, 4, 7);
        OnlyFault(File(90)).ShouldBe(InputFaultKind.Ambiguous, 4, Ambiguous);
        Read(File(90), new() { DatedRowsAreLosses = true }).Should().HaveCount(6);
    }

    [Fact]
    public void An_unlabelled_total_of_one_cell_is_refused()
    {
        string nine = Lines(Enumerable.Range(1, 9).Select(i => $"2020-01-02,A,{i}"));
        OnlyFault(Saved() + nine + "2020-12-31,A,45").ShouldBe(InputFaultKind.Ambiguous, 18, Ambiguous);

        string[] rows = ["A,1", "A,2", "A,4", "A,7", "B,10", "B,20", "B,40", "B,70"];
        Refusal(Lines(["date,cell,amount", .. rows.Select(row => $"2020-01-02,{row}")])).Faults.Select(fault => fault.Row)
            .Should()
            .Equal(5, 9);
    }

    [Fact]
    public void Heavy_tailed_losses_in_round_amounts_are_not_taken_for_totals()
    {
        var random = new Random(1);
        for (int file = 0; file < 300; file++)
        {
            string Row(int _) => $"2020-01-02,c{random.Next(5)},{100 * Math.Ceiling(10 / (1 - random.NextDouble()))}";
            Read(Lines(["date,cell,amount", .. Enumerable.Range(0, 60).Select(Row)])).Should().HaveCount(60);
        }
    }

    [Fact]
    public void An_undated_loss_is_not_mistaken_for_a_total() =>
        OnlyFault("date,cell,recovery,amount\n2020-01-02,A,Partial,10\n,A,Total,25").ShouldBe(InputFaultKind.BadDate, 3);

    [Fact]
    public void Totals_are_found_in_the_wide_layout()
    {
        string text = Lines("date,a,b", "2020-01-02,1,0", "2020-01-03,2,5", "2020-01-04,0,7", "2020-01-05,4,1");
        var wide = new LossFileOptions { WideColumns = ["a", "b"] };

        Read(text + "Total,7,13", wide).Should().Equal(Read(text, wide));
        Read(text + ",7,13", wide).Should().Equal(Read(text, wide));
        OnlyFault(text + "2020-12-31,7,13", wide).ShouldBe(InputFaultKind.Ambiguous, 6, Ambiguous);
    }

    [Theory]
    [InlineData("Source: the loss database")]
    [InlineData("* Gross of recoveries,,")]
    [InlineData("Note: booked in March, revised, 2021")]
    [InlineData("\nPrepared by risk, checked by audit, signed")]
    [InlineData("\n(7 rows affected)\nGenerated 2024-01-31 10:30")]
    [InlineData(",Confidential,")]
    [InlineData(",,0\n,,0.00")]
    [InlineData("DATE,CELL,AMOUNT")]
    public void Footnotes_are_left_out_with_a_warning(string notes) => (Saved() + notes).ShouldBeClean(WarningCodes.NotesLeftOut);

    [Fact]
    public void A_line_of_units_under_the_header_is_a_note_that_states_the_currency()
    {
        string text = Saved(header: "date,cell,amount\nyyyy-mm-dd,,(R$ '000)");

        text.ShouldBeClean(WarningCodes.NotesLeftOut);
        Read(text).Layout.Currency.Should().Be("BRL");
    }

    [Fact]
    public void Joined_files_and_comments_are_read()
    {
        LossTable table = Read($"{Saved()}# the second file\n\ufeff{Saved()}");

        table.Should().Equal([.. Clean, .. Clean]);
        table.Codes().Should().Equal(WarningCodes.NotesLeftOut, WarningCodes.RepeatedAmounts);
        table.Warnings[0].Message.Should().EndWith("row 9 (\"# the second file\"), row 10 (\"date\").");
    }

    [Fact]
    public void A_heading_between_the_rows_is_a_fault_since_it_may_change_their_meaning()
    {
        string text = Saved() + "Recoveries, in thousands\n2021-01-02,Trading,5";

        OnlyFault(text).ShouldBe(InputFaultKind.BadRow, 9, "SkipRows");
        Read(text, new() { SkipRows = [9] }).Should().HaveCount(8);
    }

    [Theory]
    [InlineData("2021-01-02;Trading;5", InputFaultKind.BadRow)]
    [InlineData("2021-01-02 Trading 5", InputFaultKind.BadRow)]
    [InlineData("2021-01", InputFaultKind.BadRow)]
    [InlineData("2021-02-30,Trading,", InputFaultKind.BadDate)]
    [InlineData("unknown,Trading,5", InputFaultKind.BadDate)]
    [InlineData("\nunknown,Trading,5", InputFaultKind.BadDate)]
    [InlineData("unknown,Trading,unknown", InputFaultKind.BadDate)]
    [InlineData("########,Trading,5", InputFaultKind.BadDate)]
    [InlineData(",Trading,5", InputFaultKind.BadDate)]
    [InlineData("2021-01-02,Trading", InputFaultKind.BadNumber)]
    [InlineData("2021-01-02,,5", InputFaultKind.BadCell)]
    public void A_broken_last_row_is_not_a_footnote(string row, InputFaultKind kind) =>
        OnlyFault(Saved() + row).Kind.Should().Be(kind);
}
