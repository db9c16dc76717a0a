using System.Text.Json;
using System.Text.Json.Nodes;
using OpRisk.Capital;
using OpRisk.CharacteristicFunctions;
using OpRisk.Distributions;
using OpRisk.Reporting.Tests.Support;

namespace OpRisk.Reporting.Tests;

[Trait("Category", "Browser")]
public class BrowserTests
{
    // As the browser sets the text, with its own fonts: what leaves its chart or its clip, and what overlaps other text.
    private const string Collisions = """
        [...document.querySelectorAll('figure > svg')].flatMap(svg => {
          const name = svg.querySelector('title').textContent;
          const leaves = (a, frame) =>
            a.left < frame.left - 1 || a.right > frame.right + 1 || a.top < frame.top - 1 || a.bottom > frame.bottom + 1;
          const onScreen = clip => {
            const box = clip.viewBox.baseVal, m = svg.getScreenCTM();
            return new DOMRect(m.a * box.x + m.e, m.d * box.y + m.f, m.a * box.width, m.d * box.height);
          };
          const texts = [...svg.querySelectorAll('text')]
            .map(text => [text.textContent, text.getBoundingClientRect(), text.parentNode]);
          return texts.flatMap(([text, a, clip], i) => [
            ...(leaves(a, svg.getBoundingClientRect()) || (clip !== svg && leaves(a, onScreen(clip)))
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
    public async Task The_smallest_charts_hold_long_text_in_any_script()
    {
        string[] phrases =
            ["Execution, delivery ", "WM@%", "1,234,567 ", "illicit ", "Мошенничество ЖЩЮ ", "Œuvres dérobées ", "Απάτη "];
        Ecf ecf = Ecf.Compute([1, 2], new EcfGrid(1, 5));
        IEnumerable<Chart> charts =
            from phrase in phrases
            from repeats in (int[])[1, 2, 20]
            let text = string.Concat(Enumerable.Repeat(phrase, repeats))
            let options = new ChartOptions { Title = text, Unit = text, Width = 400, Height = 300 }
            from chart in (Chart[])
            [
                Charts.BoxPlot([new LossEvent(default, text, 1), new(default, "A", 2e9)], options),
                Charts.CharacteristicFunction(ecf, [new EcfCandidate(text, new GammaDistribution(1, 1), 0)], options),
                Charts.RankScatter([1, 2], [1, 2], text, text, options),
                Charts.MeanExcess(Runs.Losses, options: options),
                Charts.Hill(Runs.Losses, 38, options),
            ]
            select chart;
        IEnumerable<string> figures = charts.Select(chart => $"<figure>{chart.ToSvg()}</figure>");
        await using Browser browser = await Browser.Open(() => $"<!DOCTYPE html><meta charset=utf-8>{string.Concat(figures)}");

        Strings(await browser.Evaluate(Collisions)).Should().BeEmpty();
    }

    [Fact]
    public async Task The_check_catches_a_script_error_a_missing_file_and_overlapping_or_clipped_text()
    {
        await using Browser browser = await Browser.Open(() => """
            <!DOCTYPE html><script>noSuchFunction()</script><img src="missing.png">
            <figure><svg><title>T</title><text x="9" y="20">one</text><text x="12" y="22">two</text>
            <svg y="50" width="20" height="30" viewBox="0 50 20 30"><text y="70">three</text></svg></svg></figure>
            """);

        Strings(await browser.Evaluate(Collisions)).Should().Equal("T: two overlaps one", "T: three is cut off");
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
