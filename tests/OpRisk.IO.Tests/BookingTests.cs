using System.Text;
using OpRisk.Capital;
using static OpRisk.IO.Tests.Files;

namespace OpRisk.IO.Tests;

public class BookingTests
{
    private static readonly LossFileOptions ById = new() { EventIdColumn = "id" };

    [Fact]
    public void An_event_has_the_sum_of_its_rows_and_the_date_of_the_earliest()
    {
        LossTable table = Read(
            "id,date,amount\nA,2021-05-01,-30\nB,2020-02-01,7\nA,2020-03-01,100\n,2020-04-01,5\n0,2020-04-01,6",
            ById);

        table.Select(loss => (loss.Date.Month, loss.Amount)).Should().Equal((3, 70), (2, 7), (4, 5), (4, 6));
        table.BookingsOf(0).Should().Equal(new Booking(new(2021, 5, 1), -30), new Booking(new(2020, 3, 1), 100));
        table.RowOf(1).Should().Be(3);
        table.Reconciliation.Steps.Select(step => (step.Code, step.Rows, step.Amount))
            .Should().Equal(("grouped", 1, 0));
    }

    [Theory]
    [InlineData("0", 2, 2)]
    [InlineData("n/a", 2, 3)]
    [InlineData("0", 12, 13, WarningCodes.DefaultId)]
    [InlineData("99999", 12, 2, WarningCodes.DefaultId)]
    public void An_id_that_may_stand_for_none_is_told_by_its_rows(
        string id, int rows, int events, params string[] codes)
    {
        IEnumerable<string> many = Enumerable.Range(100, rows).Select(amount => $"{id},2020-01-01,{amount}");

        LossTable table = Read(Lines(["id,date,amount", "1,2020-01-01,5", .. many]), ById);

        table.Should().HaveCount(events);
        table.Codes().Should().Equal(codes);
    }

    [Fact]
    public void A_full_reversal_leaves_exactly_nothing() =>
        Read("id,date,amount\nA,2020-01-01,100.1\nA,2020-01-02,200.2\nA,2020-01-03,-300.3\nB,2020-01-03,5", ById)
            .Amounts().Should().Equal(0, 5);

    [Fact]
    public void An_event_in_several_cells_goes_to_that_of_its_largest_booking()
    {
        LossTable table = Read(Lines("id,date,cell,amount", "A,2020-01-01,x,1", "A,2020-01-02,y,9"), ById);

        table.Should().Equal(new LossEvent(new(2020, 1, 1), "y", 10));
        table.Codes().Should().Equal(WarningCodes.EventInSeveralCells);
    }

    [Fact]
    public void A_gross_amount_repeated_beside_each_recovery_is_flagged_and_can_be_counted_once()
    {
        string text =
            Lines("id,date,gross loss,recovery", "A,2020-01-01,100,10", "A,2020-06-01,100,25", "B,2020-02-01,40,");
        LossFileOptions options = ById with { RecoveryColumns = ["recovery"] };

        Read(text, options).Codes().Should().Equal(WarningCodes.RepeatedAmounts);
        Read(text, options with { DropRepeats = true }).Amounts().Should().Equal(65, 40);
    }

    [Fact]
    public void An_amount_that_is_reversed_and_booked_afresh_is_no_repeat() =>
        Read("id,date,amount\nA,2020-01-01,100\nA,2020-01-02,-100\nA,2020-01-03,100", ById with { DropRepeats = true })
            .Amounts().Should().Equal(100);

    [Theory]
    [InlineData("")]
    [InlineData("-")]
    public void Insurance_is_kept_apart_whichever_sign_recoveries_have(string sign)
    {
        string text = Lines(
            "id,date,amount,Non-insurance recovery,Insurance recovery",
            $"A,2020-01-01,100,{sign}10,",
            $"A,2021-01-01,,,{sign}60");

        LossTable table = Read(text, ById with { RecoveryColumns = ["Non-insurance recovery", "Insurance recovery"] });

        table.Amounts().Should().Equal(90);
        table.BookingsOf(0).Should().Equal(new Booking(new(2020, 1, 1), 90), new Booking(new(2021, 1, 1), 0, 60));
        table.Codes().Should().Equal(WarningCodes.InsuranceKeptApart);
    }

    [Fact]
    public void A_recovery_off_a_net_amount_is_flagged() =>
        Read("date,net loss,recovery\n2020-01-01,90,10", new() { RecoveryColumns = ["recovery"] }).Codes()
            .Should().Equal(WarningCodes.NettedTwice);

    [Fact]
    public void The_decimal_mark_is_settled_for_recoveries_and_dropped_rows_too()
    {
        LossTable table = Read(
            Lines("date;amount;recovery;status", "2020-01-01;5.000,5;1.000;ok", "never;2.000;;void", "Total;7.000,5;;"),
            new() { RecoveryColumns = ["recovery"], Drop = [new("status", "void")] });

        table.Reconciliation.Steps.Select(step => (step.Code, step.Rows, step.Amount)).Should()
            .Equal(("totals-left-out", 1, 7000.5), ("filtered", 1, 2000), ("recoveries", 0, 1000));
        (table.Reconciliation.Rows, table.Reconciliation.Amount, table[0].Amount).Should().Be((3, 14_001, 4000.5));
    }

    [Fact]
    public void An_unlabelled_total_is_known_by_a_sum_that_counts_the_dropped_rows() =>
        Read(
            Lines("date,amount,status", "2020-01-01,10,ok", "2020-01-02,25,void", "2020-01-03,7,ok", ",42,"),
            new() { Drop = [new("status", "void")] })
            .Amounts().Should().Equal(10, 7);

    [Fact]
    public void A_filter_that_misses_or_leaves_doubtful_rows_says_so()
    {
        string text =
            Lines("date,amount,status", "2020-01-01,10,Closed", "2020-01-02,25,Rejected", "2020-01-03,7,Near miss");

        Read(text, new() { Drop = [new("status", "Rejected", "Nearmiss")] }).Codes()
            .Should().Equal(WarningCodes.UnmatchedFilter, WarningCodes.ColumnPassedOver);
        OnlyFault(text, new() { Keep = [new("status", "Open")] }).ShouldBe(InputFaultKind.NoData, 2, "Keep");
        OnlyFault(text, new() { Keep = [new("state", "Open")] }).ShouldBe(InputFaultKind.NotFound, 1, "Keep");
    }

    [Fact]
    public void The_wide_layout_reconciles_and_groups_within_each_cell()
    {
        LossTable table = Read(
            Lines(
                "id,date,a,b",
                "A,2020-01-01,1,2",
                "A,2020-01-02,4,0",
                "B,2020-01-03,0,0",
                "C,2020-01-04,0,30",
                ",,5,32"),
            ById with { WideColumns = ["a", "b"] });

        table.Amounts().Should().Equal(5, 2, 30);
        (table.Reconciliation.Rows, table.Reconciliation.Amount).Should().Be((5, 74));
    }

    [Fact]
    public void A_file_of_gains_can_be_insisted_on_and_a_wrong_sign_option_is_flagged()
    {
        string text = Lines("date,amount", "2020-01-01,-1", "2020-01-02,-20", "2020-01-03,-300");

        Read(text, new() { LossesNegative = false }).Amounts().Should().Equal(-1, -20, -300);
        Read(Saved(), new() { LossesNegative = true }).Codes().Should().Equal(WarningCodes.DoubtfulAmounts);
    }

    [Fact]
    public void Dated_rates_hold_from_their_date_and_a_missing_one_is_a_fault()
    {
        const string Table = "Month;Currency;Rate\n2020-01;USD;0,5\n2020-02;US Dollar;0,25\n;EUR;1";
        var options = new LossFileOptions { Rates = Rates(Table) };
        static string Losses(string date, string currency = "USD") =>
            $"date,amount,ccy\n2020-01-31,8,USD\n{date},8,{currency}";

        Read(Losses("2020-02-01"), options).Amounts().Should().Equal(4, 2);
        Read(Losses("2020-02-29"), options).Amounts().Should().Equal(4, 2);
        Read("date,amount\n2020-01-05,$8\n2020-01-05,€8", options).Amounts().Should().Equal(4, 8);
        foreach (string text in new[] { Losses("2019-12-31"), Losses("2020-04-01"), Losses("2020-01-31", "GBP") })
            OnlyFault(text, options).ShouldBe(InputFaultKind.MissingRate, 3, "Rates");
    }

    [Fact]
    public void Recoveries_are_converted_with_their_loss()
    {
        LossTable table = Read(
            "date,amount,recovery,insured,ccy\n2020-01-05,100,20,8,USD",
            new() { RecoveryColumns = ["recovery"], InsuranceRecoveryColumns = ["insured"], Rates = [new("USD", 0.25)] });

        table.BookingsOf(0).Should().Equal(new Booking(new(2020, 1, 5), Amount: 20, InsuranceRecovery: 2));
    }

    [Fact]
    public void Rates_are_not_applied_in_silence_upside_down_or_to_converted_amounts()
    {
        const string Text = "date,amount,currency\n2020-01-01,1000,EUR\n2020-01-02,200000,JPY";
        var inverse = new LossFileOptions { Rates = Rates("currency,rate\nEUR,1\nJPY,160") };

        Read(Text, inverse).Codes().Should().Equal(WarningCodes.DoubtfulRates);
        OnlyFault(Text.Replace("amount", "amount EUR", StringComparison.Ordinal), inverse)
            .ShouldBe(InputFaultKind.Ambiguous, 1, "CurrencyColumn", "IgnoredColumns");
    }

    [Theory]
    [InlineData("currency,rate\nUSD,0", 2)]
    [InlineData("currency,rate\nUSD,", 2)]
    [InlineData("currency,rate\nUSD,1.085\nusd,1.1", 3)]
    [InlineData("currency,rate,date\nUSD,1.085,\nUSD,1.1,2020", 3)]
    [InlineData("currency,rate\nUSD,0,9", 2)]
    [InlineData("currency;rate\nUSD;1.085", 2)]
    [InlineData("currency,value\nUSD,2", 1)]
    [InlineData("currency,per,rate\nUSD,1,0.9\nJPY,100,0.62", 1)]
    public void A_faulty_table_of_rates_is_refused_at_its_row(string text, int row) =>
        Assert.Throws<InputFileException>(() => Rates(text)).Faults.Should().ContainSingle().Which.Row.Should().Be(row);

    [Fact]
    public void Converted_amounts_keep_their_multiple_and_lose_their_currency()
    {
        const string Text = "date,amount (USD thousands)\n2020-01-05,10";

        Read(Text, new() { Rates = [new("USD", 0.9)] }).Unit.Should().Be("thousands");
        Read(Text, new() { Rates = [new("USD", 0.9), new("EUR", 1)] }).Unit.Should().Be("thousand EUR");
    }

    [Fact]
    public void Bad_options_are_named()
    {
        Assert.Throws<ArgumentException>("Rates", () => new LossFileOptions { Rates = [new("USD", double.NaN)] });
        Assert.Throws<ArgumentNullException>("Keep", () => new LossFileOptions { Keep = [null!] });
        Assert.Throws<ArgumentException>("values", () => new RowFilter("status"));
        Assert.Throws<ArgumentException>(
            "options", () => Read(Saved(), new() { WideColumns = ["a"], RecoveryColumns = ["b"] }));
    }

    private static IReadOnlyList<ExchangeRate> Rates(string text) =>
        RateFile.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)));
}
