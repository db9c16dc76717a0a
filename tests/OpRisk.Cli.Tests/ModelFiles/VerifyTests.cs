using System.Text.Json;
using System.Text.Json.Nodes;
using CsCheck;
using OpRisk.Capital;
using OpRisk.IO;
using OpRisk.Reporting;
using OpRisk.Reporting.Assessments;

namespace OpRisk.Cli.Tests;

public sealed class VerifyTests : IDisposable
{
    private const string Reading = """ "drop": { "Status": ["Rejected"] }, "recoveryColumn": ["Recovery"] """;
    private const string Everything = """
        "scenarios": "workshop.csv", "correlations": "matrix.csv", "priceIndex": "index.csv", "policies": "policies.csv",
        "to": "2022-12-31"
        """;

    private static readonly string Released =
        Path.Combine(TestData.RepositoryRoot, "tests", "OpRisk.Reporting.Tests", "Fixtures");
    private static readonly CapitalModel Quick = new() { Replicates = 0, CopulaYears = 1000 };

    private readonly Sandbox sandbox = new Sandbox().WithBank();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void A_moved_folder_verifies_and_a_changed_byte_in_any_input_does_not()
    {
        using var moved = new Sandbox();
        Record(Everything);
        foreach (string file in Directory.GetFiles(sandbox.PathOf(""))) File.Move(file, moved.PathOf(Path.GetFileName(file)));

        var intact = Verification.Of(moved.PathOf("q4.json"));
        (intact.IsVerified, intact.Notes.Count, intact.MatchingInputs.Count).Should().Be((true, 0, 7), intact.ToString());
        foreach (string input in intact.MatchingInputs)
        {
            // A byte that moves no figure: the last line's end, or the model file's first space.
            string text = File.ReadAllText(moved.PathOf(input));
            moved.Write(input, text[0] == '{' ? $"{{\t{text[2..]}" : $"{text[..^1]}\r");

            (int exitCode, string output, _) = Sandbox.Run("verify", moved.PathOf("q4.json"));
            exitCode.Should().Be(1);
            output.Should().Match($"NOT VERIFIED: 1 difference.*- {input} (*) has changed*");
            moved.Write(input, text);
        }
    }

    [Fact]
    public void Every_edited_figure_is_named()
    {
        string json = File.ReadAllText(Record(Everything));
        using var rerun = JsonDocument.Parse(json);
        int count = Figures(JsonNode.Parse(json)).Count();

        Gen.Select(Gen.Int[0, count - 1], Property.LogUniform(1e-12, 0.5)).ForAll(edit =>
        {
            JsonNode edited = JsonNode.Parse(json)!, figure = Figures(edited).ElementAt(edit.Item1);
            string name = figure.GetPath().Split('.')[^1].Split('[')[0];
            figure.ReplaceWith((double)figure + (edit.Item2 * Math.Max(1, Math.Abs((double)figure))));
            using var stored = JsonDocument.Parse(edited.ToJsonString());

            new RecordDifferences(stored.RootElement, rerun.RootElement, isSameRelease: true).Found
                .Should().ContainSingle().Which.Should().Contain(name);
        });
    }

    [Theory]
    [InlineData("capital is", "capital")]
    [InlineData("cells[Fraud].valueAtRisk is", "cells", 1, "valueAtRisk")]
    [InlineData("window.years is", "window", "years")]
    [InlineData("onceInYears is", "settings", "cells", "Fraud", "scenarios", 0, "statements", 0, "onceInYears")]
    public void An_edited_record_does_not_verify(string named, params object[] path)
    {
        string record = Record(Everything);
        JsonNode edited = JsonNode.Parse(File.ReadAllText(record))!;
        JsonNode figure = path.Aggregate(edited, (node, step) => (step is int index ? node[index] : node[(string)step])!);
        figure.ReplaceWith((double)figure + 1);
        File.WriteAllText(record, edited.ToJsonString());

        Verification.Of(record).Differences.Should().ContainSingle().Which.Should().Contain(named);
    }

    [Fact]
    public void A_warning_cannot_be_taken_out_or_a_reading_option_changed()
    {
        string record = Record(), json = File.ReadAllText(record);
        JsonNode edited = JsonNode.Parse(json)!;
        edited["warnings"]!.AsArray().RemoveAt(0);

        Verification.Of(sandbox.Write("a.json", edited.ToJsonString())).Differences.Should().ContainMatch("warnings is*");
        Verification.Of(sandbox.Write("a.json", json.Replace("\"Rejected\"", "\"Open\""))).Differences
            .Should().ContainMatch("capital is*");
    }

    [Fact]
    public void Another_processor_moves_many_figures_a_little_and_that_is_noted()
    {
        string record = Record();
        JsonNode edited = JsonNode.Parse(File.ReadAllText(record))!;
        foreach (JsonNode figure in Figures(edited["totalDetails"]).ToArray())
        {
            if (!double.IsInteger((double)figure)) figure.ReplaceWith((double)figure * (1 + 1e-8));
        }

        Sandbox.Output("verify", sandbox.Write("a.json", edited.ToJsonString()))
            .Should().ContainAll("Verified", "only to rounding");
    }

    [Fact]
    public void A_missing_input_is_named_and_the_rest_is_still_checked()
    {
        string record = Record(Everything);
        Directory.CreateDirectory(sandbox.PathOf("out"));
        File.Move(record, record = sandbox.PathOf("out/q4.json"));

        Verification.Of(record).Should().Match<Verification>(check => check.Figures == 0 && check.Differences.Count == 7);
        Sandbox.Json("verify", record, "--inputs", sandbox.PathOf(""))["isVerified"]!.GetValue<bool>().Should().BeTrue();
        File.Delete(sandbox.PathOf("workshop.csv"));
        var check = Verification.Of(record, sandbox.PathOf(""));
        check.Differences.Should().ContainSingle().Which.Should().StartWith("workshop.csv (scenarios) is not in");
        check.Figures.Should().BeGreaterThan(100);
    }

    [Fact]
    public void A_run_from_memory_holds_the_hash_of_its_events()
    {
        List<LossEvent> events = [.. Assessment.Load(sandbox.Model()).Events];
        CapitalResult result = Quick.Run(events);
        LossEvent[] kept = [.. events];
        events.Clear();
        string record = sandbox.PathOf("q4.json");
        CapitalRecord.Of(result).Save(record);

        Verification.OfEvents(record, kept.Reverse()).Differences.Should().BeEmpty();
        Verification.Of(record).Differences.Should().ContainMatch("The record names no loss file*");
        kept[0] = kept[0] with { Date = kept[0].Date.AddDays(1) };
        Verification.OfEvents(record, kept).Differences.Should().ContainMatch("The list of events has changed*");
    }

    // From Python: sha256(struct.pack("<iHiiid", 1, ord("A"), -1, 1, date(2020, 3, 4).toordinal() - 1, 1500.0)).
    [Fact]
    public void The_hash_of_events_never_changes() =>
        Quick.Run([new(new(2020, 3, 4), "A", 1500)]).EventsSha256
            .Should().Be("e5265ff4cfb5b964b47b5c91862c80619f9fba025fb4a36167d5fd9113fe8bf8");

    [Fact]
    public void A_record_that_a_program_made_from_a_file_verifies()
    {
        LossFileOptions options = new() { Drop = [new("Firm", "UK")], Encoding = System.Text.Encoding.Latin1, Separator = ',' };
        LossTable Save(LossFileOptions reading)
        {
            LossTable events = LossFile.Read(sandbox.PathOf("export.csv"), reading);
            CapitalRecord.Of(Quick.Run(events), InputSource.Of(sandbox.PathOf("export.csv"), events))
                .Save(sandbox.PathOf("q4.json"));
            return events;
        }

        Save(options);
        Verification.Of(sandbox.PathOf("q4.json")).Differences.Should().BeEmpty();
        CapitalRecord.Load(sandbox.PathOf("q4.json")).Input!.Name.Should().Be("export.csv");

        LossTable converted = Save(new() { Rates = [new("EUR", 1), new("GBP", 1.15)] });
        Verification.Of(sandbox.PathOf("q4.json")).Differences.Should().ContainMatch("*losses.rates from memory*");
        Verification.OfEvents(sandbox.PathOf("q4.json"), converted).Differences.Should().BeEmpty();
        Sandbox.Output("verify", sandbox.PathOf("q4.json"), "--rates", sandbox.PathOf("rates.csv"))
            .Should().StartWith("Verified");
    }

    [Theory]
    [InlineData("release-1.0/danish-default.json", "1.0.0")]
    [InlineData("release-1.1/bank-floor-scenario-trend.json", "1.1.0")]
    public void A_record_of_an_earlier_release_is_verified_as_far_as_it_can_be(string file, string release)
    {
        File.Copy(TestData.PublicPath("danish-fire-events.csv"), sandbox.PathOf("danish.csv"));
        File.Copy(Path.Combine(Released, "release-1.0", "invented-bank.csv"), sandbox.PathOf("invented-bank.csv"));

        var check = Verification.Of(Path.Combine(Released, file), sandbox.PathOf(""));

        check.Differences.Should().BeEmpty();
        check.Figures.Should().BeGreaterThan(300);
        check.Notes.Should().ContainMatch($"*OpRisk {release}*not compared*").And.ContainMatch("*the hash of the losses alone*");
    }

    [Fact]
    public void An_old_record_takes_the_reading_options_that_its_columns_do_not_show()
    {
        JsonNode old = JsonNode.Parse(File.ReadAllText(Record()))!;
        old["libraryVersion"] = "1.1.0";
        old["input"]!.AsObject().Remove("files");
        string[] verify = ["verify", sandbox.Write("old.json", old.ToJsonString()), "--rates", sandbox.PathOf("rates.csv")];

        Sandbox.Run(verify).Output.Should().ContainAll("NOT VERIFIED", "capital is", "It holds no reading options");
        Sandbox.Output([.. verify, "--drop", "Status=Rejected"]).Should().StartWith("Verified");
    }

    [Fact]
    public void Stored_settings_without_their_reading_options_mark_the_headline()
    {
        string[] rerun =
        [
            "capital", sandbox.PathOf("export.csv"), "--rates", sandbox.PathOf("rates.csv"), "--settings",
            Record(reading: $$"""{{Reading}}, "dateColumn": "Date" """),
        ];

        string json = Sandbox.Output([.. rerun, "--json"]);

        CapitalRecord.Parse(json).CapitalWarning!.Message
            .Should().Contain("with --recovery-column, --drop, and this run does not");
        Verification.Of(sandbox.Write("again.json", json)).MatchingInputs.Should().Contain("q4.json");
        Verification.Of(sandbox.PathOf("again.json")).Differences.Should().BeEmpty();
        Sandbox.Output([.. rerun, "--drop", "Status=Rejected", "--recovery-column", "Recovery"])
            .Should().NotContain("[unlike-runs]");
    }

    [Fact]
    public void A_comparison_names_each_input_and_reading_option_that_changed()
    {
        File.Move(Record(""" "scenarios": "workshop.csv" """), sandbox.PathOf("q3.json"));
        sandbox.Write("rates.csv", "currency,rate\nEUR,1\nGBP,1.35\n");
        string later = Record(""" "scenarios": "workshop.csv" """, """ "keep": { "Status": "Closed" } """);
        string[] compare = ["compare", sandbox.PathOf("q3.json"), later];

        var change = CapitalChange.Between(CapitalRecord.Load(compare[1]), CapitalRecord.Load(compare[2]));

        change.Inputs.Select(input => input.Key)
            .Should().BeEquivalentTo("model", "losses.rates", "losses.keep", "losses.drop", "losses.recoveryColumn");
        change.Inputs.Should().Contain(new InputChange("losses.keep", null, """{"Status":["Closed"]}"""));
        change.Warnings.Select(warning => warning.Message).Should().ContainMatch("*read differently*losses.rates*");
        Sandbox.Output(compare).Should().ContainAll("Inputs that changed", "losses.rates: rates.csv (SHA-256");
    }

    private static IEnumerable<JsonNode> Figures(JsonNode? node) => node switch
    {
        JsonObject fields => fields.SelectMany(field => Figures(field.Value)),
        JsonArray items => items.SelectMany(Figures),
        _ => node?.GetValueKind() == JsonValueKind.Number ? [node] : [],
    };

    private string Record(string keys = "", string reading = Reading) =>
        sandbox.Write("q4.json", Sandbox.Output("capital", "--model", sandbox.Model(keys, reading), "--json"));
}
