using System.Text;
using System.Text.Json.Nodes;
using OpRisk.Capital;
using OpRisk.Reporting;
using OpRisk.Reporting.Assessments;

namespace OpRisk.Cli.Tests;

public sealed class ModelFileTests : IDisposable
{
    private readonly Sandbox sandbox = new Sandbox().WithBank();

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData("\"bassis\": \"copula\"", "line 3, bassis: There is no such key. The nearest is \"basis\".")]
    [InlineData("\"loss-cap\": 5", "line 3, loss-cap: * The nearest is \"lossCap\".")]
    [InlineData("\"cells\": {\n\"Fraud\": { \"cap\": 5 } }", "line 4, cells.Fraud.cap: * The nearest is \"lossCap\".")]
    [InlineData("\"dateColumn\": \"Date\"", "line 3, dateColumn: * \"dateColumn\" belongs in \"losses\"*")]
    [InlineData("\"level\": \"0.99\"", "line 3, level: It needs a number between 0 and 1*, not the text \"0.99\".")]
    [InlineData("\"level\": 99.9", "line 3, level: It needs a number between 0 and 1*, not 99.9.")]
    [InlineData("\"level\": null", "line 3, level: It needs a number*, not null.")]
    [InlineData("\"years\": 1000.5", "line 3, years: It needs a whole number*")]
    [InlineData("\"strict\": \"yes\"", "line 3, strict: It needs true or false*")]
    [InlineData("\"basis\": \"cupola\"", "line 3, basis: It needs one of * The nearest is \"copula\".")]
    [InlineData("\"from\": \"01/02/2020\"", "line 3, from: It needs a date, written like 2024-12-31*")]
    [InlineData("\"cells\": [\n]", "line 3, cells: It needs names*")]
    [InlineData("\"policies\": [\n{ \"cells\": [\"Fraud\"] }]", "line 4, policies[0]: It needs the key \"name\".")]
    [InlineData("\"policies\": [{ \"name\": \"A\", \"cells\": \"Frod\" }]", "line 3, policies[0].cells: * nearest is \"Fraud\".")]
    [InlineData("\"scenarios\": \"wrokshop.csv\"", "line 3, scenarios.file: There is no file * The nearest is 'workshop.csv'.")]
    [InlineData("\"scenarios\": { \"sheet\": \"A\" }", "line 3, scenarios: It needs the key \"file\".")]
    [InlineData("\"cells\": { \"Sytems\": {} }", "line 3, cells.Sytems: No loss or scenario * The nearest is \"Systems\".")]
    [InlineData("\"cells\": { \"Fraud\": {}, \"FRAUD\": {} }", "line 3, cells.FRAUD: * stated twice.")]
    [InlineData("\"cells\": { \"Fraud\": { \"grossUp\": true } }", "line 3, cells.Fraud.grossUp: * \"collectionThreshold\".")]
    [InlineData("\"collectionThresholds\": [{ \"form\": 1 }]", "line 3, collectionThresholds[0].form: * nearest is \"from\".")]
    [InlineData("\"collectionThresholds\": 5", "line 3, collectionThresholds: It needs a list*")]
    [InlineData("\"from\": \"2030-01-01\"", "line 3, from: The window ends before it starts*")]
    [InlineData("\"lossCap\": Infinity", "line 3: * must be finite*")]
    [InlineData("\"seed\": 1,\n\"seed\": 2", "line 4, seed: It is stated twice, first on line 3.")]
    [InlineData("\"level\": 0,99", "line 3: This is not JSON* Write a number like 20000.5*")]
    [InlineData("\"seed\": 1\n\"level\": 0.99", "line 4: * A comma or colon is missing*")]
    [InlineData("level: 0.99", "line 3: * need double quotes.")]
    [InlineData("“level”: 0.99", "line 3: * straight double quotes.")]
    [InlineData("# a note", "line 3: * A comment starts with //.")]
    [InlineData("\"cells\": {", "line 4: The file ends too soon*")]
    [InlineData("\"scenarios\": \"data\\workshop.csv\"", "line 3: * a backslash must be doubled*")]
    [InlineData("\"scenarios\": \"data\\new.csv\"", "line 3, scenarios.file: * a backslash must be doubled*")]
    [InlineData("\"scenarios\": \"C:\\users\\a.csv\"", "line 3: * a backslash must be doubled*")]
    [InlineData("\"\\u001b[2J\": 1", "line 3, \\u001b[2J: There is no such key*")]
    [InlineData("\"unit\": \"\\ud800\"", "*escape is no character*")]
    [InlineData("\"formatVersion\": 2, \"novel\": 1", "*formatVersion 2; this release reads up to 1.")]
    [InlineData("\"libraryVersion\": \"1.1.0\"", "*record of a run*under \"settings\".")]
    public void A_fault_gets_one_line_with_its_key_and_place(string keys, string message)
    {
        string text = $"{{\n\"losses\": {{ \"file\": \"export.csv\", \"rates\": \"rates.csv\" }},\n{keys}\n}}";
        Refusal(sandbox.Write("oprisk.json", text))
            .Should().Match($"error: oprisk.json{(message[0] == '*' ? "" : ", ")}{message}");
    }

    [Fact]
    public void A_file_that_is_no_model_is_refused_for_its_cause()
    {
        string Deep(int levels) => $"{{ \"cells\": {new string('[', levels - 1)}{new string(']', levels - 1)} }}";
        Refusal(sandbox.Write("a.json", Deep(17))).Should().Contain("limit of 16 levels");
        Refusal(sandbox.Write("a.json", Deep(16))).Should().Contain("It needs names");
        Refusal(sandbox.Write("a.json", "{}".PadRight((1 << 20) + 1))).Should().Contain("limit of 1 MiB");
        Refusal(sandbox.Write("a.json", "{}".PadRight(1 << 20))).Should().Contain("It needs \"losses\" or \"scenarios\"");
        Refusal(sandbox.Write("a.json", " ")).Should().Contain("empty");
        Refusal(sandbox.Write("a.json", "[]")).Should().Contain("one object");
        Refusal(sandbox.PathOf("export.csv")).Should().Contain("line 1: This is not JSON");
        File.WriteAllText(sandbox.PathOf("a.json"), "{\n\"unit\": \"£\" }", Encoding.Latin1);
        Refusal(sandbox.PathOf("a.json")).Should().Contain("line 2: The text is not UTF-8");
    }

    [Theory]
    [InlineData("utf-8", true, "\r\n")]
    [InlineData("utf-8", false, "\r")]
    [InlineData("utf-16", true, "\r\n")]
    [InlineData("utf-16", false, "\n")]
    [InlineData("utf-16BE", true, "\n")]
    [InlineData("utf-16BE", false, "\r\n")]
    public void A_file_from_Windows_means_the_same(string name, bool hasMark, string newLine)
    {
        const string Text = """
            // Gebäude
            { "losses": { "file": ".\\Données\\export.csv", /* as of today */ "rates": "rates.csv", },
              "unit": "€", "years": 2e3, }
            """;
        Directory.CreateDirectory(sandbox.PathOf("Données"));
        File.Move(sandbox.PathOf("export.csv"), sandbox.PathOf("Données/export.csv"));
        var encoding = Encoding.GetEncoding(name);
        File.WriteAllBytes(
            sandbox.PathOf("a.json"),
            [.. hasMark ? encoding.Preamble : [], .. encoding.GetBytes(Text.ReplaceLineEndings(newLine))]);

        var assessment = Assessment.Load(sandbox.PathOf("a.json"));

        (assessment.Events.Count, assessment.Model.CopulaYears, assessment.Input.Unit).Should().Be((120, 2000, "€"));
        assessment.Input.Files!.Select(file => file.Path).Should().Equal("a.json", "Données/export.csv", "rates.csv");
    }

    [Fact]
    public void A_pipeline_gets_the_record_of_the_tool()
    {
        string model = sandbox.Model(""" "scenarios": "workshop.csv", "to": "2022-12-31" """);

        Assessment assessment = Assessment.Load(model);
        CapitalResult result = assessment.Run();
        CapitalRecord record = CapitalRecord.Of(result, assessment.Input);

        JsonNode.DeepEquals(JsonNode.Parse(record.ToJson()), Sandbox.Json("capital", "--model", model)).Should().BeTrue();
        record.ToJson().Should().NotContain(Path.GetFileName(Path.GetDirectoryName(model)));
    }

    [Fact]
    public void A_cell_has_the_keys_of_the_rest_but_for_its_own()
    {
        CapitalModel model = Assessment.Load(sandbox.Model("""
            "lossCap": 9e7, "insuranceLimit": 1e6, "frequency": "poisson", "scenarios": "workshop.csv",
            "cells": { "systems": { "lossCap": 5e7, "deductible": 100 }, "Conduct": { "lossCap": null, "insuranceLimit": null } }
            """)).Model;

        (model.Cells["Systems"] with { Scenarios = [] })
            .Should().Be(model.Defaults with { LossCap = 5e7, Insurance = new(100, 1e6) });
        model.Cells["Systems"].Scenarios.Should().ContainSingle();
        model.Cells["Conduct"].Should().Be(model.Defaults with { LossCap = null, Insurance = null });
        model.Cells["Fraud"].LossCap.Should().Be(9e7);
    }

    [Fact]
    public void An_averaged_cell_among_others_has_the_recommended_severity() =>
        Assessment.Load(sandbox.Model(""" "severity": "lognormal", "cells": { "Fraud": { "severity": "averaged" } } """))
            .Model.Cells["Fraud"].Should().Be(CapitalModel.Recommended.Defaults);

    [Fact]
    public void A_flag_overrides_its_key_and_no_other()
    {
        string model = sandbox.Model(
            """
            "level": 0.99, "strict": true, "lossCap": 9e7, "cells": { "Fraud": { "lossCap": 5e7 } }, "priceIndex": "absent.csv",
            "correlations": { "file": "matrix.csv", "degreesOfFreedom": 4 }, "policies": [{ "name": "Old", "cells": "Systems" }],
            "collectionThresholds": [{ "amount": 30000 }]
            """,
            """ "drop": { "Firm": "UK" }, "recoveryColumn": "Recovery" """);
        string[] flags =
        [
            "capital", "--model", model, "--level", "0.995", "--strict", "false", "--loss-cap", "8e7",
            "--drop", "Status=Rejected",
            "--price-index", sandbox.PathOf("index.csv"), "--policies", sandbox.PathOf("policies.csv"), "--json",
            "--collection-threshold", "100",
        ];

        var record = CapitalRecord.Parse(Sandbox.Output([.. flags, "--degrees-of-freedom", "7"]));
        CapitalModel used = record.Settings;

        (used.Level, used.RefuseUnusableEvents, used.Defaults.LossCap, used.Cells["Fraud"].LossCap)
            .Should().Be((0.995, false, 8e7, 5e7));
        used.Defaults.CollectionThresholds.Should().BeEmpty();
        (used.Correlations!.DegreesOfFreedom, used.Policies.Single().Name).Should().Be((7, "Bond"));
        record.Input!.Files!.Single(file => file.Key == "losses").Options.Values
            .Should().Equal("""["Recovery"]""", """{"Status":["Rejected"]}""");
        CapitalRecord.Parse(Sandbox.Output([.. flags, "--copula", "gumbel:2"])).Settings.Correlations.Should().BeNull();
    }

    [Fact]
    public void Stored_settings_freeze_a_model_and_keys_change_them()
    {
        var frozen = new CapitalModel { Seed = 5, Replicates = 0, CopulaYears = 1000 };
        CapitalRecord.Of(frozen.Run(Assessment.Load(sandbox.Model()).Events)).Save(sandbox.PathOf("approved.json"));

        Assessment.Load(sandbox.Model()).Model.Should().Be(CapitalModel.Recommended with { Replicates = 0, CopulaYears = 1000 });
        Assessment.Load(sandbox.Model(""" "settings": "approved.json", "level": 0.99 """)).Model
            .Should().Be(frozen with { Level = 0.99 });
    }

    [Fact]
    public void The_sister_commands_take_the_same_file()
    {
        string model = sandbox.Model(""" "accounts": "accounts.csv", "multiplierIsOne": true, "trainingYears": 3 """);

        Sandbox.Json("basel", "--model", model)["standardised"]!.Number("capital").Should().BeRelativelyClose(270e6, 1e-14);
        Sandbox.Json("backtest", "--model", model)["settings"]!.Number("trainingYears").Should().Be(3);
        Sandbox.Run("backtest", "--model", sandbox.Write("a.json", """{ "scenarios": "workshop.csv" }""")).Errors
            .Should().Contain("needs \"losses\"");
    }

    [Fact]
    public void The_console_advises_keys_and_no_output_overwrites_an_input()
    {
        string model = sandbox.Model();

        Sandbox.Output("capital", "--model", model).Should().Contain("\"losses.drop\"").And.NotContain("--drop");
        Sandbox.Run("capital", "--model", model, "--html", model).Errors.Should().Contain("would overwrite");
        Sandbox.Run("capital", "--model", model, "--xlsx", sandbox.PathOf("rates.csv")).Errors
            .Should().Contain("\"losses.rates\"");
        Refusal(sandbox.Write("a.json", """{ "losses": "export.csv" }""")).Should().Contain("(set \"losses.rates\"");
    }

    [Fact]
    public void The_shipped_schema_is_that_of_the_table()
    {
        string shipped = Path.Combine(TestData.RepositoryRoot, "docs", ModelSchema.FileName);
        Assert.True(File.ReadAllText(shipped) == ModelSchema.Text(), $"Replace {shipped} with that of `oprisk init`.");
    }

    private static string Refusal(string model)
    {
        (int exitCode, string output, string errors) = Sandbox.Run("capital", "--model", model);
        (exitCode, output).Should().Be((1, ""), errors);
        return errors.TrimEnd().Split('\n').Should().ContainSingle().Subject;
    }
}
