using System.Text.Json.Nodes;
using OpRisk.Capital;

namespace OpRisk.Cli.Tests;

public sealed class FileFlagTests : IDisposable
{
    private static readonly string[] Quick = ["--replicates", "0", "--years", "10000"];
    private static readonly string Accounts = TestData.PublicPath("accounts.csv");

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData("03-booking-rows.csv", "--event-id-column", "Event ID")]
    [InlineData("04-status.csv", "--drop", "Status=Near Miss, \"Rejected\"")]
    [InlineData("05b-gross-and-recovery.csv", "--recovery-column", "Direct Recovery")]
    [InlineData("07a-debit-credit.csv", "--credits", "D/C=C")]
    [InlineData("07b-duplicates.csv", "--drop-repeats")]
    [InlineData("08b-losses-negative-recoveries-positive.csv", "--losses-negative")]
    [InlineData("10a-empty-amount.csv", "--skip-missing-amounts")]
    public void The_flag_that_a_message_names_gives_the_clean_capital(string file, params string[] flag)
    {
        (_, string output, string errors) = Sandbox.Run(["capital", Export(file), "--json", .. Quick]);

        (output + errors).Should().Contain($"(set {flag[0]}");
        Capital([.. flag, Export(file)]).Should().BeRelativelyClose(Capital(Export("00-reference.csv")), 1e-5);
    }

    [Fact]
    public void Rates_and_repeated_filters_are_read()
    {
        string[] both = ["--keep", "event type=Fraud", "--keep", "event type=Execution"];
        string rates = sandbox.Write("rates.csv", "currency;rate\nEUR;1\nJPY;0,00625");

        JsonNode result = Sandbox.Json(
            ["capital", Export("01a-currency-name.csv"), "--rates", rates, .. both, .. Quick]);

        result.Number("capital").Should().Be(Capital(Export("00-reference.csv")));
        ((string?)result["input"]!["unit"], (string?)result["input"]!["columns"]![4]!["job"])
            .Should().Be(("EUR", "currency"));
        Sandbox.Run("capital", "--keep", "Closed").Errors.Should().StartWith("error: --keep needs a header and values");
    }

    [Fact]
    public void A_format_flag_reaches_a_small_file_only_where_that_leaves_it_open()
    {
        string accounts = sandbox.Write("accounts.csv", "item;value\nBusiness indicator;2.000");
        string[] arguments = ["basel", Export("00-reference.csv"), "--accounts", accounts, .. Quick];

        Sandbox.Run(arguments).Errors.Should().Match("*accounts.csv*(set --decimal)*");
        Sandbox.Json([.. arguments, "--decimal", "point"]).Number("businessIndicator").Should().Be(2);
    }

    // BIC = 12% of 7,460 and 15% of the rest. The annual losses are summed from the file, above 20,000 euros.
    [Fact]
    public void Basel_shows_the_standardised_capital_beside_the_model()
    {
        string[] arguments = ["basel", "--accounts", Accounts, "--per-euro", "7.46", .. Quick];
        double component = (0.12 * 7460) + (0.15 * ((46_060 / 3.0) - 7460));
        double losses = TestData.Dates("danish-fire-events.csv")
            .Zip(TestData.Column("danish-fire-events.csv", "amount"))
            .Where(loss => loss.First.Year > 1980 && loss.Second >= 0.1492).Sum(loss => loss.Second);

        JsonNode result = Sandbox.Json(arguments);

        result["standardised"]!.Number("capital").Should()
            .BeRelativelyClose(component * Math.Log(Math.E - 1 + Math.Pow(1.5 * losses / component, 0.8)), 1e-12);
        result["model"]!.Number("capital").Should().Be(Capital());
        Sandbox.Output([.. arguments, "--multiplier-is-one"])
            .Should().ContainAll($"{component:N0}", "Loss model at 99.9%", "row ");
    }

    [Fact]
    public void Basel_restates_the_accounts_and_never_guesses_a_unit()
    {
        string accounts = sandbox.Write("accounts.csv", "Business indicator (EUR m)\n2000");
        string[] arguments = ["basel", Export("00-reference.csv"), "--accounts", accounts, .. Quick];

        Sandbox.Json([.. arguments, "--unit", "EUR"])["standardised"]!.Number("businessIndicatorComponent")
            .Should().BeRelativelyClose(270e6, 1e-14);
        Sandbox.Run(arguments).Errors.Should().Contain("--unit");
        Sandbox.Run([.. arguments, "--unit", "USD"]).Errors.Should().Contain("cannot be restated");
        Sandbox.Run("basel", "--accounts", Accounts).Errors.Should().Contain("--per-euro");
        Sandbox.Run("basel").ExitCode.Should().Be(2);
    }

    [Fact]
    public void Basel_questions_accounts_that_seem_to_be_in_another_unit()
    {
        string accounts = sandbox.Write("accounts.csv", "Business indicator\n2000");

        Sandbox.Output(["basel", Export("00-reference.csv"), "--accounts", accounts, .. Quick])
            .Should().Contain("[doubtful-amounts]");
    }

    [Fact]
    public void Basel_counts_whole_years_back_from_the_last_day()
    {
        string[] arguments = ["basel", "--accounts", Accounts, "--per-euro", "7.46", "--loss-threshold", "0", .. Quick];
        var last = new ObservationWindow(new(1985, 7, 1), new(1986, 6, 30));
        double losses = TestData.Dates("danish-fire-events.csv").Zip(TestData.Column("danish-fire-events.csv", "amount"))
            .Where(loss => last.Contains(loss.First)).Sum(loss => loss.Second);

        double[] years = Sandbox.Json([.. arguments, "--to", "1986-06-30"])["standardised"]!.Numbers("annualLosses");
        years.Should().HaveCount(6);
        years[^1].Should().BeRelativelyClose(losses, 1e-12);
    }

    [Fact]
    public void A_unit_that_contradicts_the_file_or_the_scenarios_is_not_taken_in_silence()
    {
        string said = sandbox.Write("said.csv", "cell,amount (EUR m),once in years\nCyber,5,10\nCyber,20,100");

        Sandbox.Output(["capital", Export("13-in-thousands.csv"), "--unit", "EUR", .. Quick])
            .Should().Contain("[doubtful-amounts]");
        Sandbox.Run(["capital", Export("00-reference.csv"), "--unit", "EUR", "--scenarios", said, .. Quick])
            .Errors.Should().Contain("scenarios are in million EUR, but the losses in EUR");
    }

    private static string Export(string name) =>
        Path.Combine(TestData.RepositoryRoot, "tests", "OpRisk.IO.Tests", "Exports", name);

    private static double Capital(params string[] arguments) =>
        Sandbox.Json(["capital", .. arguments, .. Quick]).Number("capital");
}
