using System.Globalization;
using System.Text;
using System.Xml.Linq;
using OpRisk.Capital;
using OpRisk.Copulas;
using OpRisk.Distributions;
using OpRisk.Reporting.Tests.Support;
using static System.FormattableString;
using static OpRisk.Reporting.Tests.Support.Pages;

namespace OpRisk.Reporting.Tests;

public class HtmlReportTests
{
    private static readonly Lazy<XElement> DanishPage = new(() => Parse(HtmlReport.Render(Runs.Danish, Runs.DanishSource)));

    [Fact]
    public void Capital_and_warnings_come_first_and_the_source_last()
    {
        (CapitalResult result, XElement page) = (Runs.Danish, DanishPage.Value);
        ConfidenceInterval interval = result.CapitalInterval!.Value;

        page.Element("body")!.Elements("section").Select(section => (string?)section.Attribute("id"))
            .Should().Equal(
                "capital", "curve", "warnings", "sensitivity", "totals", "cells", "data", "evidence", "method",
                "settings");
        Part(page, "capital").Value
            .Should().ContainAll(Invariant($"{result.Capital:N0} million DKK"), "99.9%", "one year out of 1,000");
        Part(page, "capital-interval").Value
            .Should().StartWith($"90% interval: {NumberText.Number(interval.Lower)} to {NumberText.Number(interval.Upper)}.");
        Part(page, "warnings").Value.Should().ContainAll(
            result.Warnings.Select(warning => warning.Cell is null ? warning.Message : $"{warning.Cell}: {warning.Message}"));
        Facts(Part(page, "settings")).Should().Contain(new Dictionary<string, string>
        {
            ["SHA-256 of the input"] = Runs.DanishEvents.Sha256,
            ["Seed"] = "1",
            ["Library"] = $"OpRisk {CapitalRecord.Of(result).LibraryVersion}",
            ["Intervals"] = "20 replicates; confidence 90%",
        });
    }

    [Fact]
    public void The_tables_hold_the_figures_of_the_result()
    {
        (CapitalResult result, XElement page) = (Runs.Danish, DanishPage.Value);
        CellCapital[] cells = [.. result.Cells.OrderByDescending(cell => cell.ValueAtRisk)];
        TotalCapital[] totals = [result.Totals.Comonotonic, result.Totals.Independent, result.Totals.Copula];

        ShouldHold(page, "The bank's annual loss", "VaR", totals.Select(total => total.ValueAtRisk));
        ShouldHold(page, "The bank's annual loss", "Expected shortfall", totals.Select(total => total.ExpectedShortfall));
        ShouldHold(page, "Each cell", "VaR", cells.Select(cell => cell.ValueAtRisk));
        ShouldHold(page, "Each cell", "Expected loss", cells.Select(cell => cell.ExpectedLoss));
        ShouldHold(page, "Euler", "Part of VaR", [.. cells.Select(cell => cell.AllocatedValueAtRisk), totals[2].ValueAtRisk]);
        ShouldHold(page, "The sum of the cells' VaRs at", "VaR", result.ByTailShare.Select(point => point.ValueAtRisk));
        ShouldHold(
            page, "The sum of the cells' VaRs without", "VaR", result.WithoutLargestLosses.Select(point => point.ValueAtRisk));
        ShouldHold(page, "Copulas fitted", "AIC", result.Dependence.Candidates.Select(fit => fit.Aic));
        Part(page, "totals").Value.Should().ContainAll(
            result.Dependence.Assumption, "Simulation error of VaR", NumberText.Range(totals[2].Risk.SimulationInterval));
        foreach ((int rank, CellCapital cell) in cells.Index())
        {
            XElement section = Part(page, Invariant($"cell-{rank + 1}"));
            ParameterEstimate shape = cell.Severity.Tail!.Fit.Parameter("Shape");
            section.Value.Replace('\u00A0', ' ').Should().ContainAll(
            [
                Invariant($"Tail shape {shape.Value:0.0000} ± {shape.StandardError:G2}"),
                .. cell.Evidence.Stable!.Warnings.Select(warning => warning.Message),
            ]);
            ShouldHold(section, "VaR at other", "VaR", cell.ByThreshold.Select(point => point.ValueAtRisk));
            section.Descendants("figure").Should().HaveCount(12);
        }
    }

    [Theory]
    [InlineData("pt-BR")]
    [InlineData("de-DE")]
    [InlineData("ar-SA")]
    [InlineData("tr-TR")]
    public void The_bytes_do_not_depend_on_the_culture_or_the_threads(string name)
    {
        CapitalResult result = Runs.Quick.Run([.. Runs.Cell("India", 400), .. Runs.Cell("B", 8, seed: 2)]);
        (CultureInfo before, string page, string chart) =
            (CultureInfo.CurrentCulture, HtmlReport.Render(result), Charts.AnnualLoss(result.Cells[1]).ToSvg());
        CultureInfo.CurrentCulture = new(name);
        try
        {
            HtmlReport.Render(
                result with { Settings = result.Settings with { Execution = new() { MaxDegreeOfParallelism = 1 } } })
                .Should().Be(page);
            Charts.AnnualLoss(result.Cells[1]).ToSvg().Should().Be(chart);
            CultureInfo.CurrentCulture.Name.Should().Be(name);
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void Awkward_text_stays_text()
    {
        string text = string.Concat(Runs.AwkwardNames);
        XElement page =
            Parse(HtmlReport.Render(
                Runs.Awkward,
                new() { Name = text, Sha256 = text, Unit = "<i>\0", Warnings = [new(text, text) { Cell = "<u>" }] }));

        Part(page, "evidence").Descendants("h3").Select(heading => heading.Value).Should().BeEquivalentTo(Runs.AwkwardNames);
        Part(page, "warnings").Descendants("li").First().Value.Should().Be($"<u>: {text} {text}");
        Part(page, "capital-amount").Value.Should().EndWith(@"<i>\u0000");
    }

    [Fact]
    public void Sparse_empty_tied_and_infinite_mean_cells_each_have_their_section()
    {
        LossEvent[] one = Runs.Cell("single", 1);
        CapitalResult result = (Runs.Quick with { Replicates = 20 }).Run(
        [
            .. Runs.Cell("heavy", 600, shape: 1.6), .. Runs.Cell("sparse", 7), .. one,
            one[0] with { Cell = "empty", Amount = -1 },
            .. Runs.Cell("tied", 80).Select(loss => loss with { Amount = 250 }),
        ]);
        XElement page = Parse(HtmlReport.Render(result));
        var sections = Part(page, "evidence").Elements("section").ToDictionary(section => section.Element("h3")!.Value);

        Facts(sections["heavy"]).Should().Contain("Expected shortfall", "infinite");
        Facts(sections["empty"]).Should().Contain("Events", "0 (1 more left out)");
        sections["empty"].Descendants("figure").Should().BeEmpty();
        foreach (string name in (string[])["sparse", "single", "tied"])
            sections[name].Value.Should().ContainAll("Annual loss", "These charts need more losses");
        Facts(Part(page, "settings")).Should().Contain("SHA-256 of the input", "not stated");
    }

    [Fact]
    public void A_bare_run_says_what_it_lacks()
    {
        XElement page = Parse(
            HtmlReport.Render((Runs.Quick with { IncludeEvidence = false, IncludeSensitivity = false }).Run(Runs.Cell("A", 1))));

        page.Value.Should().ContainAll(
            "1 event in 1 cell", "No interval was computed", "computed no sensitivities", "left out the supporting fits")
            .And.NotContain(
            "90% interval");
    }

    [Fact]
    public void Insurance_and_each_kind_of_setting_are_shown()
    {
        CapitalResult result = (Runs.Quick with
        {
            Seed = -7,
            Basis = TotalBasis.Copula,
            Copula = new MultivariateGumbelCopula(4, 1.5),
            Aggregator = new MonteCarloAggregator { Years = 5000 },
            Cells = new Dictionary<string, CellSettings>
            {
                ["insured"] =
                    new() { Insurance = new(1000, 5e9) { Haircut = 0.25 }, LossCap = 1e10, Frequency = new DispersionRule() },
                ["scenario"] = new()
                {
                    Frequency = new FixedFrequency(new PoissonFrequency(1e-4)),
                    Severity = new FixedSeverity(new LogNormalDistribution(10, 2)),
                },
                ["truncated"] = new()
                {
                    Severity = new ParametricSeverity(SeverityFamily.LogNormal),
                    CollectionThreshold = 1000,
                    GrossUp = true,
                },
                ["stable"] = new() { Severity = new StableSeverity(NegativeMassRule.SetToZero) },
            },
        }).Run(
        [
            .. Runs.Cell("insured", 300, scale: 1e8), .. Runs.Cell("truncated", 200, seed: 2),
            .. Runs.Cell("stable", 200, seed: 3),
        ]);
        XElement page = Parse(HtmlReport.Render(result));

        Picture.Value(Facts(Part(page, "insurance"))["VaR with every recovery"])
            .Should().BeRelativelyClose(result.InsuranceRelief!.NetValueAtRisk, 5e-4);
        Part(page, "insurance").Value.Should().ContainAll("held to the cap of 20%", "The relief, by cell");
        Part(page, "totals").Value.Should().Contain("Copula (basis of the capital)");
        Part(page, "settings").Value.Should().ContainAll(
            "Seed-7", "deductible of 1000", "haircut of 25%", "fixed: Poisson(mean 0.0001)", "recorded from 1000", "5,000 years");
    }

    [Theory]
    [InlineData(1e-200)]
    [InlineData(1e200)]
    public void Any_unit_of_money_gives_every_chart(double scale) =>
        Parse(HtmlReport.Render(Runs.Quick.Run(Runs.Cell("A", 400, scale: scale)))).Descendants("figure")
            .Should().HaveCount(14);

    [Fact]
    public void A_bank_of_56_cells_and_a_million_events_stays_under_10_MB()
    {
        string html = HtmlReport.Render(Runs.Bank);

        Runs.Bank.Events.Should().BeGreaterThan(1_000_000);
        Encoding.UTF8.GetByteCount(html).Should().BeLessThan(10_000_000);
        Part(Parse(html), "evidence").Elements("section")
            .Should().HaveCount(56).And.OnlyContain(section => section.Descendants("figure").Any());
    }

    [Fact]
    public void Two_thousand_full_cells_with_long_names_stay_bounded_and_say_what_is_left_out()
    {
        CellCapital full = Runs.Quick.Run(Runs.Cell("A", 6000)).Cells[0];
        CellCapital[] cells =
            [.. Enumerable.Range(0, 2000).Select(i => full with { Name = Invariant($"{i} {new string('&', 5000)}") })];
        CapitalResult result = Runs.Danish with
        {
            Cells = cells,
            Window = ObservationWindow.CalendarYears(2015, 2024),
            Settings = Runs.Quick with { Cells = cells.ToDictionary(cell => cell.Name, _ => new CellSettings()) },
            Warnings =
            [
                .. cells.SelectMany(
                    cell => Enumerable.Range(0, 12).Select(
                        kind => new ModelWarning(Invariant($"kind-{kind}"), new('w', 150)) { Cell = cell.Name })),
            ],
        };
        string html = HtmlReport.Render(result);
        XElement page = Parse(html);

        Encoding.UTF8.GetByteCount(html).Should().BeLessThan(10_000_000);
        Column(page, "Each cell", "VaR").Should().HaveCount(2000);
        Part(page, "evidence").Elements("section").Should().HaveCount(200);
        page.Value.Should().ContainAll(
            "Warnings (24,000)", "1,900 of them are left out", "only the 56 cells of largest VaR",
            "The largest 60 of 2,000 cells",
            "1,800 other cells", "1,800 more cells");
    }

    [Fact]
    public void A_page_is_saved_whole_or_not_at_all()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory();
        string path = Path.Combine(folder.FullName, "report.html");
        CapitalResult result = Runs.Quick.Run(Runs.Cell("é", 5));
        HtmlReport.Save(result, path);

        FluentActions.Invoking(() => HtmlReport.Save(null!, path)).Should().Throw<ArgumentNullException>();
        FluentActions.Invoking(() => HtmlReport.Save(result, Path.Combine(path, "none", "x.html"))).Should().Throw<IOException>();
        File.ReadAllBytes(folder.GetFileSystemInfos().Single().FullName)
            .Should().Equal(Encoding.UTF8.GetBytes(HtmlReport.Render(result)));
        folder.Delete(recursive: true);
    }

    [Theory]
    [InlineData(0, "0")]
    [InlineData(999.96, "1,000")]
    [InlineData(-0.012345678, "−0.01235")]
    [InlineData(1234567.8, "1,234,568")]
    [InlineData(1.23456e20, "1.235e20")]
    [InlineData(5e-324, "4.941e−324")]
    [InlineData(double.PositiveInfinity, "infinite")]
    public void Numbers_keep_four_digits(double value, string expected) => NumberText.Number(value).Should().Be(expected);
}
