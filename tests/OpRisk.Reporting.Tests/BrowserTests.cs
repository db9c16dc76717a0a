using System.Text.Json;
using System.Text.Json.Nodes;
using OpRisk.Reporting.Tests.Support;

namespace OpRisk.Reporting.Tests;

[Trait("Category", "Browser")]
public class BrowserTests
{
    // As the browser sets the text, with its own fonts: what leaves its chart, and what overlaps other text.
    private const string Collisions = """
        [...document.querySelectorAll('figure > svg')].flatMap(svg => {
          const frame = svg.getBoundingClientRect(), name = svg.querySelector('title').textContent;
          const texts = [...svg.querySelectorAll('text')].map(text => [text.textContent, text.getBoundingClientRect()]);
          return texts.flatMap(([text, a], i) => [
            ...(a.left < frame.left - 1 || a.right > frame.right + 1 || a.top < frame.top - 1 || a.bottom > frame.bottom + 1
              ? [`${name}: ${text} is cut off`] : []),
            ...texts.slice(0, i)
              .filter(([, b]) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1
                && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 2)
              .map(([other]) => `${name}: ${text} overlaps ${other}`)]);
        })
        """;

    [Fact]
    public async Task The_report_opens_with_its_figures_and_charts_and_no_error_or_request()
    {
        await using Browser browser = await Browser.Open(() => HtmlReport.Render(Runs.Danish, Runs.DanishSource));

        ((string?)await browser.Evaluate("document.getElementById('capital-amount').innerText"))
            .Should().Be(FormattableString.Invariant($"{Runs.Danish.Capital:N0} million DKK"));
        ((string?)await browser.Evaluate("document.body.innerText"))
            .Should().ContainAll("Building", "Contents", "Profits", "90% interval", Runs.DanishEvents.Sha256);
        const string IsDrawn = "svg => svg.getBoundingClientRect().height > 100 && svg.querySelector('path')";
        ((int)await browser.Evaluate($"[...document.querySelectorAll('figure > svg')].filter({IsDrawn}).length"))
            .Should().Be(7 + (3 * 12));
        await ShouldBeTidy(browser);
    }

    [Fact]
    public async Task A_page_of_averaged_cells_floors_and_scenarios_is_tidy()
    {
        await using Browser browser = await Browser.Open(() => HtmlReport.Render(Runs.WithExperts, Runs.DanishSource));

        await ShouldBeTidy(browser);
    }

    [Fact]
    public async Task Awkward_names_stay_text()
    {
        await using Browser browser = await Browser.Open(
            () => HtmlReport.Render(Runs.Awkward, new() { Name = "</title><script>alert(2)</script>", Unit = "<b>^{€}" }));

        Strings(await browser.Evaluate("[...document.querySelectorAll('.cell h3')].map(heading => heading.innerText)"))
            .Should().BeEquivalentTo(Runs.AwkwardNames);
        Strings(await browser.Evaluate("[...document.querySelectorAll('.wide text')].map(text => text.textContent)"))
            .Should().Contain(Runs.AwkwardNames);
        ((int)await browser.Evaluate("document.querySelectorAll('script, img').length")).Should().Be(0);
        await ShouldBeTidy(browser);
    }

    [Fact]
    public async Task A_bank_of_56_cells_and_a_million_events_opens_tidily()
    {
        await using Browser browser = await Browser.Open(
            () => HtmlReport.Render(Runs.Bank, new() { Name = "bank.csv", Unit = "EUR" }));

        ((int)await browser.Evaluate("document.querySelectorAll('.cell:has(figure)').length")).Should().Be(56);
        await ShouldBeTidy(browser);
    }

    [Fact]
    public async Task The_check_catches_a_script_error_a_missing_file_and_overlapping_text()
    {
        await using Browser browser = await Browser.Open(() => """
            <!DOCTYPE html><script>noSuchFunction()</script><img src="missing.png">
            <figure><svg><title>T</title><text x="9" y="20">one</text><text x="12" y="22">two</text></svg></figure>
            """);

        Strings(await browser.Evaluate(Collisions)).Should().Equal("T: two overlaps one");
        browser.Complaints.Should().ContainMatch("exception: *noSuchFunction*")
            .And.ContainMatch("request: *missing.png").And.ContainMatch("log: *ERR_FILE_NOT_FOUND*");
    }

    private static string[] Strings(JsonNode list) => list.Deserialize<string[]>()!;

    private static async Task ShouldBeTidy(Browser browser)
    {
        await browser.Evaluate("[...document.querySelectorAll('details')].map(folded => folded.open = true).length");
        await browser.Emulate("screen", 1200);
        Strings(await browser.Evaluate(Collisions)).Should().BeEmpty();

        // The printable width of A4, and a telephone.
        foreach ((string media, int width) in new[] { ("print", 680), ("screen", 380) })
        {
            await browser.Emulate(media, width);
            ((int)await browser.Evaluate("document.documentElement.scrollWidth"))
                .Should().BeLessThanOrEqualTo(width, "nothing runs off the side in {0}", media);
        }

        browser.Complaints.Should().BeEmpty();
    }
}
