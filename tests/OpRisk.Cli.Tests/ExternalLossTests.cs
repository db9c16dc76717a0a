using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace OpRisk.Cli.Tests;

public sealed class ExternalLossTests : IDisposable
{
    private static readonly string Peers = TestData.PublicPath("peers.csv");
    private static readonly string[] Quick = ["--replicates", "20", "--years", "1000"];
    private static readonly string[] Bank =
    [
        "capital", TestData.PublicPath("export.csv"), "--event-id-column", "Event ID", "--drop", "Status=Rejected",
        "--recovery-column", "Recovery", .. Quick,
    ];

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void The_outputs_hold_the_curve_and_the_hash_but_no_loss_and_the_record_repeats_without_the_file()
    {
        string[] rows = [.. File.ReadLines(Peers).Select((row, i) => i == 0 ? row : $"{row}.37")];
        double total = rows.Skip(1).Sum(row => double.Parse(row.Split(',')[^1], CultureInfo.InvariantCulture));
        string file = sandbox.Write("peers.csv", string.Join('\n', [.. rows, FormattableString.Invariant($",Total,{total:F2}")]));
        string json = Sandbox.Output([.. Bank, "--external", file, "--html", sandbox.PathOf("report.html"), "--json"]);

        HashSet<string> amounts = [.. rows.Skip(1).Select(row => row.Split(',')[^1])];
        foreach (string output in (string[])[json, File.ReadAllText(sandbox.PathOf("report.html"))])
        {
            output.Should()
                .Contain(Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData(File.ReadAllBytes(file))));
            output.Should().Contain("In the external losses").And.Contain("Technology").And.Contain("System failures");
            Regex.Matches(output.Replace(",", ""), @"\d+\.\d\d").Select(figure => figure.Value).Should()
                .NotIntersectWith(amounts);
        }

        JsonNode first = JsonNode.Parse(json)!;
        JsonNode again = Sandbox.Json([.. Bank, "--settings", sandbox.Write("run.json", json)]);
        first["cells"]!.AsArray().Count(cell => cell!["peers"] is not null).Should().Be(3);
        foreach (string key in (string[])["capital", "capitalInterval", "capitalWithoutPeers", "cells"])
            again[key]!.ToJsonString().Should().Be(first[key]!.ToJsonString());
    }

    [Fact]
    public void A_model_file_states_rules_and_peers_as_the_flags_do()
    {
        string losses = sandbox.Write("losses.csv", File.ReadAllText(TestData.CasePath("threshold-lowered.csv")));
        string peers = sandbox.Write("peers.csv", File.ReadAllText(Peers));
        string cell = (string)Sandbox.Json(["capital", losses, .. Quick])["cells"]![0]!["name"]!;
        string model = sandbox.Write("model.json", $$"""
            {
              "losses": "losses.csv",
              "collectionThresholds": [{ "amount": 50000 }, { "amount": 10000, "from": "2021-01-01" }],
              "external": { "file": "peers.csv", "collectionThreshold": 20000,
                "cells": { "{{cell}}": ["technology", "External fraud"] } },
            }
            """);
        string[] flags =
        [
            "capital", losses, "--collection-thresholds", "50000", "--collection-thresholds", "10000:2021-01-01", "--external",
            peers,
            "--external-threshold", "20000", "--external-cells", $"{cell}=Technology,External fraud", .. Quick,
        ];

        JsonNode byFile = Sandbox.Json(["capital", "--model", model, .. Quick]);
        byFile["cells"]!.ToJsonString().Should().Be(Sandbox.Json(flags)["cells"]!.ToJsonString());
        byFile["cells"]![0]!.Number("rate").Should().BeRelativelyClose(98, 0.07);
        Sandbox.Output(flags).Should().Contain("without the external losses").And.Contain("The fits allow for about");
    }

    [Theory]
    [InlineData("--external-cells", "Fraud=Technology", "names 'Fraud'")]
    [InlineData("--external-cells", "System failures=IT", "names 'IT'")]
    [InlineData("--external-threshold", "1e9", "No cell has peers")]
    [InlineData("--unit", "thousand EUR", "external losses are in EUR")]
    [InlineData("--collection-thresholds", "10000:2021", "10000:2019-01-01:UK")]
    public void Bad_input_is_refused_with_its_cause(string flag, string value, string cause)
    {
        (int exitCode, _, string errors) = Sandbox.Run([.. Bank, "--external", Peers, flag, value]);
        exitCode.Should().NotBe(0);
        errors.Replace('"', '\'').Should().Contain(cause);
    }

    [Fact]
    public void A_header_of_occurrence_keeps_a_thin_last_year_from_lowering_the_rate()
    {
        IEnumerable<string> rows = File.ReadLines(TestData.CasePath("threshold-lowered.csv")).Skip(1)
            .Where((row, i) => string.CompareOrdinal(row, "2021") > 0 && (string.CompareOrdinal(row, "2025") < 0 || i % 2 == 0));
        string file = sandbox.Write("losses.csv", string.Join('\n', rows.Prepend("Date of occurrence,Amount")));
        JsonNode record = Sandbox.Json(["capital", file, .. Quick]);
        record["warnings"]!.ToJsonString().Should().Contain("thin-last-year");
        record["cells"]![0]!.Number("rate").Should().BeInRange(98, 120).And
            .BeGreaterThan(Sandbox.Json(["capital", file, "--dated-by", "booking", .. Quick])["cells"]![0]!.Number("rate"));
    }
}
