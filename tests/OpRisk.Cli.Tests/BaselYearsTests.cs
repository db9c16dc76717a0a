using System.Text.Json.Nodes;
using static System.FormattableString;

namespace OpRisk.Cli.Tests;

/// <summary>An indicator of 2 billion has a component of 270 million. The capitals are from the formula of OPE25.</summary>
public sealed class BaselYearsTests : IDisposable
{
    private const string Current = "item,2022,2023,2024\nbusiness indicator,2e9,2e9,2e9";
    private const string WithPlan = "item,2022,2023,2024,2025,2026,2027\nbusiness indicator,2e9,2e9,2e9,3e9,4e9,5e9";

    private static readonly string[] FiveYears = Weekly(new(2020, 2, 10), 255);
    private static readonly string[] TenYears = [.. Weekly(new(2015, 1, 5), 496), "2015-03-01,A,900000000"];

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData]
    [InlineData("--to", "2024-12-31")]
    [InlineData("--from", "2020-01-01")]
    [InlineData("--from", "2020-01-01", "--to", "2024-12-31")]
    public void A_late_first_event_does_not_cost_a_year(params string[] window)
    {
        JsonNode result = Sandbox.Json(Basel(FiveYears, Current, window))["standardised"]!;

        result.Number("capital").Should().BeApproximately(480.4e6, 0.05e6);
        Codes(result).Should().BeEmpty();
    }

    [Fact]
    public void Years_run_on_from_the_first_day_and_a_part_year_is_flagged()
    {
        JsonNode result = Sandbox.Json(Basel(TenYears, Current, "--from", "2015-01-01"))["standardised"]!;

        result.Number("capital").Should().BeApproximately(581.7e6, 0.05e6);
        Codes(result).Should().Contain(WarningCodes.DoubtfulWindow);
        Sandbox.Output(Basel(TenYears, Current, "--from", "2016-04-01")).Should().Contain("2016-04-01 to 2025-03-31");

        string[] sparse = [.. TenYears[..480].Where((_, week) => week % 4 == 0)];
        Sandbox.Output(Basel(sparse, Current, "--from", "2015-01-01")).Should().Contain("The last year counts whole");
    }

    [Theory]
    [InlineData(0, 210, "--from", "2020-01-01")]
    [InlineData(35, 255, "--to", "2024-12-31")]
    [InlineData(0, 255, "--from", "2020-02-01", "--to", "2024-12-31")]
    public void A_part_year_does_not_complete_the_five(int firstWeek, int lastWeek, params string[] window)
    {
        JsonNode result = Sandbox.Json(Basel(FiveYears[firstWeek..lastWeek], Current, window))["standardised"]!;

        result.Number("capital").Should().BeRelativelyClose(270e6, 1e-14);
        Codes(result).Should().Contain(WarningCodes.ShortHistory);
    }

    [Theory]
    [InlineData(WithPlan, "that of 2024")]
    [InlineData("year,fee income\n2021,9e9\n2022,1e9\n2023,2e9\n2024,3e9\n2025,9e9", "accounts of 2022 to 2024")]
    public void Accounts_later_than_the_losses_are_left_out(string accounts, string printed)
    {
        JsonNode result = Sandbox.Json(Basel(TenYears, accounts, "--to", "2024-12-31"));

        result["standardised"]!.Number("capital").Should().BeApproximately(581.7e6, 0.05e6);
        result.Number("accountsYear").Should().Be(2024);
        Sandbox.Output(Basel(TenYears, accounts))
            .Should().ContainAll(printed, "2015-01-01 to 2024-12-31", "[accounts-year]").And.NotContain("standardised figure");
    }

    [Theory]
    [InlineData("item,2012,2013,2014\nbusiness indicator,1e9,1e9,2e9")]
    [InlineData("item,2027,2028\nbusiness indicator,2e9,3e9")]
    public void Accounts_of_other_years_mark_the_figure(string accounts) =>
        Sandbox.Output(Basel(TenYears, accounts, "--to", "2024-12-31"))
            .Should().ContainAll("581.7", "The standardised figure is IN DOUBT. [accounts-year]");

    [Theory]
    [InlineData("item,FY2023\nbusiness indicator,2e9")]
    [InlineData("item,FY2024\nbusiness indicator,2e9")]
    [InlineData("business indicator\n2e9")]
    public void A_year_to_June_may_have_either_name_or_none(string accounts) =>
        Sandbox.Output(Basel(TenYears, accounts, "--to", "2024-06-30")).Should().NotContain("[accounts-year]");

    [Fact]
    public void Sterling_limits_are_enough_when_the_multiplier_is_one()
    {
        string[] sterling = Basel(FiveYears, Current, "--unit", "GBP", "--bucket-1-limit", "880e6", "--bucket-2-limit", "26e9");
        JsonNode result = Sandbox.Json([.. sterling, "--multiplier-is-one"]);

        result["standardised"]!.Number("capital").Should().BeRelativelyClose((0.12 * 880e6) + (0.15 * 1120e6), 1e-14);
        result["settings"]!.Number("lossThreshold").Should().Be(20_000);
        Sandbox.Run(sterling).Errors.Should().Contain("--loss-threshold");
    }

    private static string[] Weekly(DateOnly first, int count) =>
        [.. Enumerable.Range(0, count).Select(week => Invariant($"{first.AddDays(7 * week):O},A,{2_000_000 + (1000 * week)}"))];

    private static IEnumerable<string?> Codes(JsonNode result) =>
        result["warnings"]!.AsArray().Select(warning => (string?)warning!["code"]);

    private string[] Basel(string[] losses, string accounts, params string[] flags) =>
    [
        "basel", sandbox.Write("losses.csv", string.Join('\n', ["date,cell,amount", .. losses])),
        "--accounts", sandbox.Write("accounts.csv", accounts), "--replicates", "0", "--years", "10000", .. flags,
    ];
}
