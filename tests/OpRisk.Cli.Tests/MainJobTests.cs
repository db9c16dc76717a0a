using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;

namespace OpRisk.Cli.Tests;

public sealed class MainJobTests : IDisposable
{
    private static readonly string[] Quick = ["--replicates", "0", "--years", "10000"];
    private static readonly string DanishPath = TestData.PublicPath("danish-fire-events.csv");

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public void The_JSON_holds_every_reference_figure()
    {
        JsonNode reference = TestData.Reference("main-job.json"), result = Json("--tail-threshold", "5");

        result.Number("level").Should().Be(0.999);
        foreach ((JsonNode? cell, JsonNode? expected) in result["cells"]!.AsArray().Zip(reference["cells"]!.AsArray()))
        {
            ((string?)cell!["name"]).Should().Be((string?)expected!["name"]);
            foreach (string field in expected.AsObject().Select(entry => entry.Key).Except(["name"]))
                cell.Number(field).Should().BeRelativelyClose(expected.Number(field), 1e-4);
        }

        foreach (string total in new[] { "comonotonic", "independent" })
            result["totals"]!.Number(total).Should().BeRelativelyClose(reference["totals"]!.Number(total), 1e-4);
        result["totals"]!.Number("copula").Should().BePositive();
        result["warnings"]!.AsArray().Select(warning => (string?)warning!["code"]).Should().Contain("overdispersed");
    }

    [Fact]
    public void With_no_arguments_it_prints_the_Danish_capital_in_80_columns()
    {
        (int exitCode, string output, string errors) = Run();
        (exitCode, errors).Should().Be((0, ""));
        output.Should().ContainAll(
            "Mette Rytgaard", "4,285 events in 3 cells", "One-year capital at 99.9%", "90% interval", "Building",
            "132 monthly totals");
        output.Split('\n').Should().OnlyContain(line => line.TrimEnd('\r').Length <= 80);
    }

    [Fact]
    public void The_page_is_written_beside_the_JSON_and_never_over_the_input()
    {
        string page = Path.Combine(folder.FullName, "report.html"), losses = Write("losses.csv", File.ReadAllLines(DanishPath));
        JsonNode result = Json(losses, "--tail-threshold", "5", "--unit", "crowns", "--html", page);

        File.ReadAllText(page).Should().ContainAll("2,492", "crowns", "<svg", (string)result["input"]!["sha256"]!);
        Fails(2, "--html would overwrite*", losses, "--html", losses);
        Fails(1, "*absent*", [losses, .. Quick, "--html", Path.Combine(folder.FullName, "absent", "report.html")]);
        folder.GetFileSystemInfos().Select(entry => entry.Name).Should().BeEquivalentTo("losses.csv", "report.html");
    }

    [Fact]
    public void Names_stay_text_and_long_ones_stay_in_80_columns()
    {
        string[] names =
        [
            "<script>alert(1)</script>", "=1+1", "[red]x", "Payment and settlement / Employment practices and workplace safety",
            "a\u202Eb",
        ];
        string Row(int i) => $"{2015 + (i % 7)}-03-{1 + (i % 28):00},{names[i % 5]},{i * i * 7654321L}";
        string path = Write("names.csv", ["date,cell,amount", .. Enumerable.Range(1, 60).Select(Row)]);
        (int exitCode, string output, _) = Run(path, "--replicates", "20", "--years", "10000");

        exitCode.Should().Be(0);
        output.Should().ContainAll(names[..3]).And.NotContainAny("\u202E", "\u001B");
        output.Split('\n').Should().OnlyContain(line => line.TrimEnd('\r').Length <= 80);
    }

    [Theory]
    [InlineData("pt-BR")]
    [InlineData("de-DE")]
    public void A_Brazilian_export_gives_exactly_the_clean_capital(string culture)
    {
        double clean = Json(DanishPath, "--level", "0.995").Number("capital");
        IEnumerable<string> rows = File.ReadLines(DanishPath).Skip(1).Select(line => line.Split(','))
            .Select(row => $"R$ {row[2].Replace('.', ',')};{string.Join('/', row[0].Split('-').Reverse())};{row[1]}");
        string path = Path.Combine(folder.FullName, "perdas.csv");
        File.WriteAllText(path, string.Join("\r\n", ["Relatório de perdas;;", "Valor;Data;Célula", .. rows]), Encoding.Latin1);

        CultureInfo.CurrentCulture = new(culture);
        Json(path, "--level", "0.995").Number("capital").Should().Be(clean);
    }

    [Fact]
    public void Flags_reach_the_model_and_stored_settings_reproduce_the_run()
    {
        JsonNode first = Json(
            "--frequency", "auto", "--body", "lognormal", "--collection-threshold", "0.5", "--gross-up", "--loss-cap", "900",
            "--insurance-limit", "50", "--deductible", "10",
            "--haircut", "0.2", "--basis", "copula", "--copula", "t:0.3:4", "--from", "1981-01-01", "--seed", "-7", "--method",
            "panjer", "--threads", "1");
        JsonNode settings = first["settings"]!, defaults = settings["defaults"]!;

        JsonNode.DeepEquals(defaults["insurance"], JsonNode.Parse("""{"deductible":10,"limit":50,"haircut":0.2}"""))
            .Should().BeTrue();
        new[]
        {
            defaults["frequency"]!["type"], defaults["severity"]!["body"], defaults["grossUp"], defaults["lossCap"],
            defaults["collectionThreshold"],
        }
            .Concat(
            [
                settings["basis"], settings["copula"]!["degreesOfFreedom"], settings["window"]!["start"], settings["seed"],
                settings["aggregator"]!["type"],
            ])
            .Select(node => $"{node}")
            .Should().Equal("dispersionRule", "logNormal", "true", "900", "0.5", "copula", "4", "1981-01-01", "-7", "panjer");
        string stored = Write("run.json", first.ToJsonString());
        JsonNode.DeepEquals(Json("--settings", stored), first).Should().BeTrue();
        Json("--settings", stored, "--copula", "fitted", "--method", "fft")["dependence"]!["aic"]!.AsObject()
            .Should().HaveCount(3);
    }

    [Theory]
    [InlineData("--level needs a number between 0 and 1*'99.9'*", "--level", "99.9")]
    [InlineData("--level needs*'0,999'*", "--level", "0,999")]
    [InlineData("--tail-threshold needs*'NaN'*", "--tail-threshold", "NaN")]
    [InlineData("*--level*", "--level")]
    [InlineData("--levle is not a flag*", "--levle", "0.99")]
    [InlineData("*'b.csv'*", "a.csv", "b.csv")]
    [InlineData("--method needs one of fft*", "--method", "guess")]
    [InlineData("*--negative-mass*", "--severity", "stable")]
    [InlineData("*spliced only*", "--severity", "gamma", "--tail-threshold", "5")]
    [InlineData("*need --insurance-limit*", "--deductible", "5")]
    [InlineData("--gross-up needs*", "--gross-up")]
    [InlineData("--copula cannot join 3 cells*", "--copula", "gaussian:-0.9")]
    public void A_bad_flag_gives_one_line_and_exit_code_2(string message, params string[] arguments) =>
        Fails(2, message, arguments);

    [Fact]
    public void A_bad_file_gives_one_line_with_its_row_and_column()
    {
        Fails(1, "*ow 3*amount*oops*", Write("bad.csv", "date,cell,amount", "2020-01-05,A,1.5", "2020-01-06,A,oops"));
        Fails(1, "*--decimal*", Write("unsure.csv", "date;cell;amount", "2020-01-05;A;1.234", "2020-01-06;A;2.500"));
        Fails(1, "There is no file*", "absent.csv");
        Fails(1, "*is a folder*", folder.FullName);
        Fails(
            1,
            "row 3 *zero or negative*",
            Write("refund.csv", "date,cell,amount", "2020-01-05,A,1.5", "2020-01-06,A,-2"),
            "--strict");
    }

    private static (int ExitCode, string Output, string Errors) Run(params string[] arguments)
    {
        using StringWriter output = new(), errors = new();
        return (Tool.RunCapitalReport(arguments, new(output, errors)), output.ToString(), errors.ToString());
    }

    private static JsonNode Json(params string[] arguments)
    {
        (int exitCode, string output, string errors) = Run([.. arguments, .. Quick, "--json"]);
        (exitCode, errors).Should().Be((0, ""));
        return JsonNode.Parse(output)!;
    }

    private static void Fails(int expectedCode, string message, params string[] arguments)
    {
        (int exitCode, string output, string errors) = Run(arguments);
        (exitCode, output).Should().Be((expectedCode, ""), errors);
        errors.TrimEnd().Split('\n').Should().ContainSingle().Which.Should().Match($"error: {message}");
    }

    private string Write(string name, params string[] lines)
    {
        string path = Path.Combine(folder.FullName, name);
        File.WriteAllLines(path, lines);
        return path;
    }
}
