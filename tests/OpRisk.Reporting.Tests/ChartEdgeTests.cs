using System.Xml.Linq;
using CsCheck;
using OpRisk.Capital;
using OpRisk.CharacteristicFunctions;
using OpRisk.Distributions;
using OpRisk.Extremes;
using OpRisk.Reporting.Drawing;
using OpRisk.Reporting.Tests.Support;

namespace OpRisk.Reporting.Tests;

public class ChartEdgeTests
{
    private static readonly Dictionary<string, Func<double[], Chart>> OfSample = new()
    {
        ["over time"] = x => Charts.LossesOverTime([.. x.Select((_, i) => new DateOnly(2020, 1, 1).AddDays(i))], x),
        ["histogram"] = x => Charts.Histogram(x, new LogNormalDistribution(0, 1)),
        ["box"] = x => Charts.BoxPlot(x),
        ["QQ"] = x => Charts.QuantileQuantile(x, new GpdDistribution(0, 1, 2)),
        ["survival"] = x => Charts.Survival(x, new GpdDistribution(0, 1, -0.5)),
        ["mean excess"] = x => Charts.MeanExcess(x),
        ["stability"] = x => Charts.ParameterStability(x),
        ["Hill"] = x => Charts.Hill(x, k: 1),
        ["ranks"] = x => Charts.RankScatter(x, x),
        ["ECF"] = x => Charts.CharacteristicFunction(Ecf.Compute(x, new EcfGrid(1, 1)), [new GammaDistribution(1, 1)]),
    };

    public static TheoryData<string> SampleCharts => [.. OfSample.Keys];

    public static TheoryData<string> Names => [.. Runs.AwkwardNames];

    [Theory]
    [MemberData(nameof(SampleCharts))]
    public void Any_sample_gives_a_sound_chart_or_an_argument_error(string chart)
    {
        double[] plain = Runs.Losses[..200];
        double[][] drawable =
            [plain, .. new[] { 1e-300, 1e-9, 1e13, 1e300 }.Select(unit => plain.Select(x => x * unit).ToArray())];
        double[][] doubtful =
        [
            [0], [5], [-5], [1, 2], [0, 0, 0], [.. plain.Select(_ => 7.0)], [.. plain.Select(x => -x)],
            [.. plain.Select(x => Math.Round(x))], [.. plain, 0], [.. plain, 1e300, 1e-300],
            [double.MinValue, double.MaxValue], [double.MaxValue], [double.Epsilon], [double.Epsilon, double.MaxValue],
            [.. plain.Select(x => x * 1e-320)],
            [1, Math.BitIncrement(1)], [.. plain.Select(x => 1e9 + (x / 100))],
            [.. Enumerable.Range(1, 60).Select(i => (double)i)],
        ];
        foreach (double[] sample in drawable) new Picture(OfSample[chart](sample)).ShouldBeSound();
        foreach (double[] sample in doubtful)
        {
            Chart? drawn = null;
            if (Record.Exception(() => drawn = OfSample[chart](sample)) is { } refusal)
                refusal.Should().BeAssignableTo<ArgumentException>();
            else new Picture(drawn!).ShouldBeSound();
        }

        foreach (double[] sample in new double[][] { [], [.. plain, double.NaN], [.. plain, double.PositiveInfinity] })
            OfSample[chart].Invoking(draw => draw(sample)).Should().Throw<ArgumentException>();
    }

    [Fact]
    public void Labels_tell_the_truth_at_any_scale_and_spread() =>
        Gen.Select(Property.LogUniform(1e-12, 1e18), Property.LogUniform(1e-7, 1e12), Gen.Bool).ForAll(drawn =>
        {
            (double least, double spread, bool negative) = drawn;
            double[] losses = [negative ? -least : least, least * (1 + (spread / 3)), least * (1 + spread)];
            DateOnly[] dates = [new(2001, 5, 5), new(2007, 1, 1), new(2012, 9, 9)];
            var picture = new Picture(Charts.LossesOverTime(dates, losses, new() { Width = 400, Height = 300 }));

            picture.YLabels.Select(label => label.Label).Should().HaveCountGreaterThan(1).And.OnlyHaveUniqueItems();
            picture.ShouldDot(
                null,
                dates.Zip(losses, (date, loss) => ((double)date.DayNumber, loss)),
                Axes.Years | (losses[2] / losses[0] >= 20 ? Axes.LogY : Axes.Linear));
        });

    [Fact]
    public void Any_span_of_dates_has_labels() =>
        Gen.Select(Gen.OneOf(Gen.Int[0, 3_652_058], Gen.Const(0), Gen.Const(3_652_058)), Property.LogUniform(0.5, 4e6)).ForAll(drawn =>
            new Picture(Charts.LossesOverTime(
                [DateOnly.FromDayNumber(drawn.Item1), DateOnly.FromDayNumber((int)Math.Min(drawn.Item1 + drawn.Item2, 3_652_058))], [1, 2], new() { Width = 400 })).ShouldBeSound());

    [Theory]
    [MemberData(nameof(Names))]
    public void A_name_stays_text_wherever_it_is_drawn(string name)
    {
        var options = new ChartOptions { Title = name, Unit = name, Width = 900, Height = 600 };
        Chart box = Charts.BoxPlot([new LossEvent(default, name, 1), new(default, name, 2)], options);
        var legend =
            new Picture(
                Charts.CharacteristicFunction(
                    Ecf.Compute([1, 2], new EcfGrid(1, 5)), [new EcfCandidate(name, new GammaDistribution(1, 1), 0)]));

        box.Title.Should().Be(name);
        new Picture(box).ShouldBeSound();
        new Picture(box).Texts.Where(text => text.Contains(name)).Should().BeEquivalentTo(name, name, $"Loss ({name})");
        legend.Texts.Should().Contain(name);
        new Picture(Charts.RankScatter([1, 2], [1, 2], name, name)).Texts.Count(text => text == $"Rank of {name}").Should().Be(2);
    }

    [Fact]
    public void Any_characters_leave_the_SVG_well_formed() =>
        Gen.OneOf(Gen.Char['\0', '\uffff'], Gen.Char["^_{}<>&\"\0\u0001\n\ud83d\ude00\uffff\u202e"]).Array[0, 400]
            .Select(letters => new string(letters)).ForAll(
            text => new Picture(Charts.BoxPlot([new LossEvent(default, text, 1)], new() { Title = text, Unit = text })).ShouldBeSound(), cases: 100);

    [Fact]
    public void Hidden_characters_are_spelled_out_and_long_names_keep_both_ends()
    {
        Charts.BoxPlot([1], new() { Title = "a\0b\u202ec\nd" }).Title.Should().Be(@"a\u0000b\u202ec d");
        Charts.BoxPlot([1], new() { Title = $"start{new string('w', 200)}end" }).Title.Should().Match("startw*…*wend");
    }

    [Fact]
    public void Text_beyond_Latin_1_has_a_width()
    {
        // DejaVu Sans has the wider W and i, at 2025 and 569 of 2048 units, and Arial the wider J, at 1024.
        TextWidth.Of("WiJ", 10).Should().BeApproximately(10 * (2025 + 569 + 1024) / 2048.0, 0.05);
        TextWidth.Of("操作风险", 10).Should().BeGreaterThanOrEqualTo(40);
        TextWidth.Of("риск", 10).Should().BeInRange(20, 30);
    }

    [Fact]
    public void Bad_arguments_are_named()
    {
        Ecf ecf = Ecf.Compute([1, 2], new EcfGrid(1, 5));
        CapitalResult bare = (Runs.Quick with { IncludeSensitivity = false, IncludeEvidence = false }).Run(Runs.Cell("A", 10));
        (Func<object> Call, string Name)[] calls =
        [
            (() => Charts.BoxPlot([1, double.NaN]), "losses"), (() => Charts.BoxPlot((IEnumerable<LossEvent>)null!), "events"),
            (() => Charts.LossesOverTime(Array.Empty<LossEvent>()), "events"),
            (() => Charts.LossesOverTime([default], [1, 2]), "dates"),
            (() => Charts.Histogram([3, 3]), "losses"), (() => Charts.Survival([0, -1]), "losses"),
            (() => Charts.Survival([1], (GpdFit)null!), "tail"),
            (() => Charts.QuantileQuantile([1], (IDistribution)null!), "law"), (() => Charts.Hill([1, 2, 3], k: 3), "k"),
            (() => Charts.BootstrapError(null!), "estimate"),
            (() => Charts.QuantileQuantile([1], new GpdMaximumLikelihood(10).Fit(Runs.Losses)), "losses"),
            (() => Charts.BootstrapError(null!), "estimate"),
            (() => Charts.CharacteristicFunction(ecf, Enumerable.Repeat(new GammaDistribution(1, 1), int.MaxValue)), "laws"),
            (() => Charts.CharacteristicFunction(ecf, new ICharacteristicFunction[1]), "laws"),
            (() => Charts.RankScatter([1, 2], [1]), "y"),
            (() => Charts.Pickands(null!), "curve"),
            (() => Charts.AnnualLoss((AnnualLoss)null!), "annualLoss"), (() => Charts.CapitalByCell(null!), "result"),
            (() => Charts.Backtest(null!), "backtest"),
            (() => Charts.Backtest(new Backtester().Run(new NormalRiskEstimator(), Runs.Losses), [default]), "dates"),
            (() => Charts.CapitalByThreshold(bare), "result"), (() => Charts.CapitalByThreshold(bare.Cells[0]), "cell"),
            (() => new ChartOptions { Width = 10 }, "Width"), (() => new ChartOptions { Height = int.MaxValue }, "Height"),
        ];
        foreach ((Func<object> call, string name) in calls) call.Should().Throw<ArgumentException>().WithParameterName(name);
    }

    [Fact]
    public void A_chart_saves_itself_and_shows_itself_in_a_notebook()
    {
        Chart chart = Charts.Survival(Runs.Losses, options: new() { Width = 500, Height = 350 });
        DirectoryInfo folder = Directory.CreateTempSubdirectory();
        chart.Save(Path.Combine(folder.FullName, "chart.svg"));

        XElement.Load(folder.GetFiles().Single().FullName).Attribute("viewBox")!.Value.Should().Be("0 0 500 350");
        folder.Delete(recursive: true);

        var cell = new StringWriter();
        new NotebookFormatter().Format(chart, cell).Should().BeTrue();
        cell.ToString().Should().Be(chart.ToSvg());
    }
}
