using System.Text.Json.Nodes;
using static OpRisk.Cli.Tests.Sandbox;

namespace OpRisk.Cli.Tests;

public sealed class OutputSafetyTests : IDisposable
{
    private static readonly string[] Quick = ["capital", "--replicates", "0", "--years", "10000"];

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void The_report_never_takes_the_place_of_the_settings()
    {
        string record = Output([.. Quick, "--json"]);
        string settings = sandbox.Write("last.json", record);
        (int exitCode, _, string errors) = Run([.. Quick, "--settings", settings, "--html", settings]);
        (exitCode, File.ReadAllText(settings)).Should().Be((2, record));
        errors.Should().Contain("--html would overwrite the --settings file");
    }

    [Fact]
    public void The_report_never_takes_the_place_of_the_losses_through_a_link()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Links need a privilege on Windows.");
        Directory.CreateDirectory(sandbox.PathOf("real"));
        string losses = sandbox.Write("real/losses.csv", "date,cell,amount\n2020-01-01,A,5\n");
        Directory.CreateSymbolicLink(sandbox.PathOf("linked"), "real");
        File.CreateSymbolicLink(sandbox.PathOf("latest.csv"), "linked/losses.csv");

        Run([.. Quick, losses, "--html", sandbox.PathOf("linked/losses.csv")]).ExitCode.Should().Be(2);
        Run([.. Quick, sandbox.PathOf("latest.csv"), "--html", losses]).ExitCode.Should().Be(2);
        File.ReadAllText(losses).Should().StartWith("date");
    }

    [Theory]
    [InlineData(null)]
    [InlineData("")]
    [InlineData("earlier")]
    public void A_link_stays_and_the_file_that_it_leads_to_is_written(string? earlier)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Links need a privilege on Windows.");
        Directory.CreateDirectory(sandbox.PathOf("real/inner"));
        Directory.CreateSymbolicLink(sandbox.PathOf("linked"), "real/inner");
        string link = File.CreateSymbolicLink(sandbox.PathOf("link.html"), "linked/../report.html").FullName;
        if (earlier is not null) sandbox.Write("real/report.html", earlier);

        Output([.. Quick, "--html", link]);

        new FileInfo(link).LinkTarget.Should().Be("linked/../report.html");
        File.ReadAllText(sandbox.PathOf("real/report.html")).Should().Contain("<svg");
    }

    [Fact]
    public void A_loop_of_links_is_an_error()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Links need a privilege on Windows.");
        string link = File.CreateSymbolicLink(sandbox.PathOf("loop.html"), "loop.html").FullName;

        Run([.. Quick, "--html", link]).Errors.Should().Match("error: *loop.html*");
        new FileInfo(link).LinkTarget.Should().Be("loop.html");
    }

    [Fact]
    public void A_private_file_stays_private()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no file modes.");
        if (OperatingSystem.IsWindows()) return;
        const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        string page = sandbox.Write("report.html", "");
        File.SetUnixFileMode(page, Private);
        Output([.. Quick, "--html", page]);
        (File.GetUnixFileMode(page), File.ReadAllText(page).Contains("<svg")).Should().Be((Private, true));
    }

    [Fact]
    public void An_absurd_headline_is_marked_in_every_output()
    {
        string[] run = [.. Quick, TestData.SharedPath("data/public-losses/hhs.csv"), "--severity", "spliced"];
        string page = sandbox.PathOf("report.html");
        Output([.. run, "--html", page])
            .Should().MatchRegex(@"One-year capital at 99\.9%.*\r?\nIN DOUBT: .* times the worst year");
        File.ReadAllText(page).Should().MatchRegex("id=\"capital-amount\".*\n.*id=\"capital-warning\"");
        ((string?)Json(run)["capitalWarning"]!["code"]).Should().Be(WarningCodes.ImplausibleCapital);
    }

    [Theory]
    [InlineData("norwegianfire.csv", "below-observed-year", "1988",
        "--severity", "lognormal", "--collection-threshold", "500", "--frequency", "poisson")]
    [InlineData("noaa.csv", "undeclared-threshold", "to 1,000")]
    public void Public_losses_raise_the_doubts_that_they_should(string file, string code, string text, params string[] flags)
    {
        JsonArray warnings = Json([.. Quick, TestData.SharedPath($"data/public-losses/{file}"), .. flags])["warnings"]!.AsArray();
        warnings.Should().Contain(warning => (string?)warning!["code"] == code && ((string)warning!["message"]!).Contains(text));
    }
}
