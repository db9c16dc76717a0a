using OpRisk.Capital;
using static OpRisk.IO.Tests.Files;

namespace OpRisk.IO.Tests;

public class SmallFileTests
{
    private const string Form =
        "cell,use,amount,once in years,probability,rate,typical,worst case,one in,counting,family";

    private static readonly LossEvent[] Events = [new(new(2020, 1, 1), "Retail banking", 5)];

    [Fact]
    public void The_example_has_every_form_of_statement()
    {
        ScenarioTable table = ScenarioFile.Read(TestData.PublicPath("scenarios.csv"));

        table.Unit.Should().Be("million DKK");
        table.Floors.Keys.Should().Equal("Building", "Contents", "Profits");
        table.Floors["Building"].Should().Equal(new ScenarioStatement(100, 10), new ScenarioStatement(400, 50));
        table.Floors["Contents"][0].OnceInYears.Should().BeRelativelyClose(19.49572574622369, 1e-14);
        table.Scenarios["Cyber attack"].Should().BeEquivalentTo(
            new Scenario([new(2, 4), new(50, 40)]) { Family = ScenarioFamily.LogNormal, Rate = 0.5 });
    }

    [Fact]
    public void A_workbook_and_a_continental_file_say_the_same()
    {
        var expected = new Scenario([new(50.5, 25), new(1200, 100)]) { Rate = 0.5, Threshold = 2, Owner = "Risk" };
        byte[] workbook = Xlsx.Of(
            ["Workshop"], ["Scenario", "At least", "Return period", "Frequency", "Threshold", "Owner"],
            ["Crédito", 50.5, 25, 0.5, 2, "Risk"], ["crédito", 1200, 100]);
        byte[] text = Windows1252.GetBytes(
            "Cell;Amount;Once in;Rate;Threshold;Owner\r\nCrédito;50,5;25;0,5;2;Risk\r\n\r\nCrédito;1.200;100;;\r\n");

        foreach (byte[] bytes in new[] { workbook, text })
            ScenarioFile.Read(new MemoryStream(bytes)).Scenarios["Crédito"].Should().BeEquivalentTo(expected);
    }

    [Theory]
    [InlineData(",,20,years", 20)]
    [InlineData(",,20,events", 40)]
    [InlineData("20,,,", 20)]
    public void A_worst_case_says_what_it_counts(string rarity, double years) =>
        ScenarioFile.Read(Stream($"cell,rate,typical,worst,years,probability,one in,counting\nA,0.5,2,50,{rarity}"))
            .Scenarios["A"].Statements[1].Should().Be(new ScenarioStatement(50, years));

    [Theory]
    [InlineData("A,,,,,0.5,2,50,20,,", 2, "one in", "events or years")]
    [InlineData("A,,,,,0.5,2,50,20,days,", 2, "counting", "is not events or years")]
    [InlineData("A,,,,,0.5,60,50,20,years,", 2, "worst case", "no larger than the typical")]
    [InlineData("A,,,,,,2,50,20,years,", 2, "rate", "one is missing")]
    [InlineData("A,,50,25,,,,,,,\nA,,40,100,,,,,,,", 2, "cell", "40 once in 100 years")]
    [InlineData("A,floor,50,25,0.1,,,,,,", 2, "once in years", "in one way")]
    [InlineData("A,floor,50,,5,,,,,,", 2, "probability", "written as 5%")]
    [InlineData("A,floor,-50,25,,,,,,,", 2, "amount", "not positive")]
    [InlineData("A,floor,50,rarely,,,,,,,", 2, "once in years", "not a number")]
    [InlineData("A,floor,50,25,,,,,,,gpd", 2, "family", "no meaning in a floor")]
    [InlineData("A,flor,50,25,,,,,,,", 2, "use", "is not floor or own")]
    [InlineData("A,floor,50,25,,,,,,,\nA,own,90,99,,,,,,,", 3, "use", "differs from row 2")]
    [InlineData(",floor,50,25,,,,,,,", 2, "cell", "empty")]
    public void A_faulty_statement_is_refused_by_row_and_column(string rows, int row, string column, string cause)
    {
        InputFault fault = Fault(() => ScenarioFile.Read(Stream($"{Form}\n{rows}")));

        (fault.Row, fault.Column).Should().Be((row, column));
        fault.Cause.Should().Contain(cause);
    }

    [Fact]
    public void A_header_may_say_that_probabilities_are_in_per_cent()
    {
        static Scenario Of(string header, string first, string second) =>
            ScenarioFile.Read(Stream($"cell,amount,{header}\nA,100000,{first}\nA,2000000,{second}")).Scenarios["A"];
        static Xlsx.Styled Shown(double share) => new(share, Xlsx.Style.Percent);
        byte[] workbook =
            Xlsx.Of(["cell", "amount", "probability (%)"], ["Outage", 100_000, Shown(0.1)], ["Outage", 2_000_000, Shown(0.01)]);
        Scenario expected = Of("probability", "0.1", "0.01");

        ScenarioFile.Read(Case("scenario-percent-header.csv")).Scenarios["Outage"].Should().BeEquivalentTo(expected);
        ScenarioFile.Read(new MemoryStream(workbook)).Scenarios["Outage"].Should().BeEquivalentTo(expected);
        Of("probability in percent", "10", "1%").Should().BeEquivalentTo(expected);
        Of("probability %", "10", "0.5").Should().BeEquivalentTo(Of("probability", "0.1", "0.005"));
        Fault(() => Of("probability %", "0.1", "0.01")).Cause.Should().Contain("written as 5%");
        Fault(() => Of("probability %", "100", "1")).Row.Should().Be(2);
    }

    [Fact]
    public void A_misspelt_header_does_not_lose_its_figures() =>
        Fault(() => ScenarioFile.Read(Stream("cell,amount,years,raet\nA,50,25,0.5\nA,200,100,"))).Column
            .Should().Be("raet");

    [Fact]
    public void A_column_of_currencies_or_of_rejections_is_not_passed_over()
    {
        static ScenarioTable With(string header, string first, string second) =>
            ScenarioFile.Read(Stream($"cell,amount,years,{header}\nA,50,25,{first}\nA,200,100,{second}"));

        With("Currency", "USD", "usd").Unit.Should().Be("USD");
        Fault(() => With("Currency", "USD", "JPY")).Kind.Should().Be(InputFaultKind.MixedCurrencies);
        With("Status", "Approved", "Draft").Scenarios.Should().ContainKey("A");
        Fault(() => With("Status", "Approved", "Rejected")).Column.Should().Be("Status");
    }

    [Fact]
    public void A_floor_finds_its_cell_and_keeps_the_settings()
    {
        ScenarioTable table =
            ScenarioFile.Read(Stream("cell,use,amount,years\nRETAIL BANKING,floor,50,25\nB,,50,25\nB,,200,100"));

        CapitalModel model = table.ApplyTo(new() { Defaults = new() { LossCap = 900 } }, Events);

        model.Cells["Retail banking"]
            .Should().BeEquivalentTo(new { LossCap = 900, Floor = new[] { new ScenarioStatement(50, 25) } });
        model.Cells["B"].Scenario.Should().BeSameAs(table.Scenarios["B"]);
    }

    [Theory]
    [InlineData("amount", "Retial,floor", "\"Retial\", in row 2*no event names*\"Retail banking\"*")]
    [InlineData("amount", "retail banking,own", "*has events*\"floor\"*")]
    [InlineData("amount (€m)", "Retail banking,floor", "*in million EUR, but the losses in EUR*")]
    public void Scenarios_that_do_not_fit_the_losses_are_refused(string amount, string cell, string message) =>
        ScenarioFile.Read(Stream($"cell,use,{amount},years\n{cell},50,25\n{cell},200,100"))
            .Invoking(table => table.ApplyTo(new(), Read("date,cell,amount EUR\n2020-01-01,Retail banking,5")))
            .Should().Throw<ArgumentException>().WithMessage(message);

    [Fact]
    public void A_bank_of_scenarios_alone_needs_no_events()
    {
        ScenarioTable table = ScenarioFile.Read(Stream($"{Form}\nA,,,,,0.5,2,50,20,events,"));
        var model = new CapitalModel { Replicates = 0, Defaults = new() { CollectionThreshold = 10, GrossUp = true } };

        table.ApplyTo(model, []).Run([]).Capital.Should().BeApproximately(565, 1);
    }

    [Theory]
    [InlineData("year,CPI\n2020,100\n2021,101.325", 1)]
    [InlineData("Quarter;Index (2020=100)\n2021-Q2;101,325\n2020-Q1;100,0", 4)]
    [InlineData("Prices\nmois\tindice\njanv. 2020\t100.0\nmars 2021\t101.325\nSource: invented", 3)]
    [InlineData("date,value\n01/01/2020,100\n2021-05-01,101.325", 5)]
    public void A_price_index_is_by_day_month_quarter_or_year(string text, int month) =>
        PriceIndexFile.Read(Stream(text)).Values.Should()
            .Equal(new PriceLevel(new(2020, 1, 1), 100), new PriceLevel(new(2021, month, 1), 101.325));

    [Theory]
    [InlineData("year,index\n2020,100\n2020,101", 3)]
    [InlineData("year,index\n2020,100\n2021,", 3)]
    [InlineData("year,index\n2020,100\n2021,-2", 3)]
    [InlineData("year,index\n2020,100\n2021,2.5%", 3)]
    [InlineData("year,index\n2020,100\n,101", 3)]
    [InlineData("year,inflation\n2020,2", 1)]
    public void A_faulty_price_index_is_refused_at_its_row(string text, int row) =>
        Fault(() => PriceIndexFile.Read(Stream(text))).Row.Should().Be(row);

    // ILDC = min(8,833⅓, 9,937.5) + 150; SC = 820 + 4,500; FC = 800 + 250.
    [Fact]
    public void Accounts_may_have_a_row_for_each_item_or_each_year()
    {
        string path = TestData.PublicPath("accounts.csv");
        string[][] rows = [.. File.ReadLines(path).Skip(1).Select(line => line.Split(','))];
        string turned =
            Lines(Enumerable.Range(0, 4).Select(column => string.Join(';', rows.Select(row => row[column]))));

        Accounts byItem = AccountsFile.Read(path);
        Accounts byYear =
            AccountsFile.Read(Stream(turned.Replace("item", "year", StringComparison.Ordinal) + "1987;1;1;1"));

        byItem.BusinessIndicator.Should().BeRelativelyClose((26_500 / 3.0) + 150 + 5320 + 1050, 1e-14);
        (byItem.Unit, byItem.Warnings.Count).Should().Be(("million DKK", 0));
        byYear.Years.Should().Equal(byItem.Years);
    }

    [Theory]
    [InlineData("business indicator\n3500")]
    [InlineData("year,BI (EUR m)\n2024,3500\n2023,1")]
    [InlineData("item,value\nBusiness indicator,3500")]
    [InlineData("2024,2023,item\n3500,1,Business indicator")]
    public void Or_the_indicator_itself(string text) =>
        AccountsFile.Read(Stream(text)).BusinessIndicator.Should().Be(3500);

    [Fact]
    public void Absent_items_are_named_and_an_expense_may_have_either_sign()
    {
        Accounts accounts =
            AccountsFile.Read(Stream(",FY2022,FY2023,FY2024\nFees,,,\nFee and commission expense,(30),-60,90"));

        accounts.BusinessIndicator.Should().Be(60);
        accounts.Warnings.Single().Message.Should().Contain("interest income").And.NotContain("fee expense");
    }

    [Theory]
    [InlineData("item,2022,2023,2024\nFee income,1,2,3\nFee incme,1,2,3", 3, "is none of")]
    [InlineData("item,2022,2023,2024\nFee income,1,-2,3", 2, "cannot be negative")]
    [InlineData("item,2022,2023,2024\nFee income,1,2,3\nFee income,1,2,3", 3, "second time")]
    [InlineData("item,2021,2023,2024\nFee income,1,2,3", 1, "three years in a row")]
    [InlineData("year,fee income,staff\n2022,1,9\n2023,1,9\n2024,1,9", 1, "is none of")]
    [InlineData("year,fee income,BI\n2022,1,9\n2023,1,9\n2024,1,9", 1, "both")]
    [InlineData("name,size\nA,1", 1, "no account column")]
    public void Faulty_accounts_are_refused(string text, int row, string cause)
    {
        InputFault fault = Fault(() => AccountsFile.Read(Stream(text)));

        fault.Row.Should().Be(row);
        fault.Cause.Should().Contain(cause);
    }

    [Fact]
    public void Damage_anywhere_gives_a_table_or_a_refusal()
    {
        var random = new Random(1);
        string scenarios = File.ReadAllText(TestData.PublicPath("scenarios.csv"));
        (string Text, Action<Stream> Read)[] files =
        [
            (scenarios.Replace(",own,", ",floor,", StringComparison.Ordinal), file => ScenarioFile.Read(file)),
            (File.ReadAllText(TestData.PublicPath("accounts.csv")), file => AccountsFile.Read(file)),
            ("month,index\n2020-01,100\n2020-02,101.5\n", file => PriceIndexFile.Read(file)),
            ("currency,rate,date\nEUR,1,\nUSD,0.9,13/01/2020\n", file => RateFile.Read(file)),
        ];
        for (int round = 0; round < 1200; round++)
        {
            (string text, Action<Stream> read) = files[round % files.Length];
            char[] damaged = [.. text];
            for (int i = random.Next(4); i >= 0; i--) damaged[random.Next(text.Length)] =
                "\"\n,;.-%e09 #"[random.Next(12)];
            Exception? refusal = Record.Exception(() => read(Stream(new(damaged))));
            (refusal is null or InputFileException).Should().BeTrue($"{new string(damaged)} gave {refusal}");
        }
    }
}
