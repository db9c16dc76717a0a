using System.IO.Compression;
using OpRisk.Reporting;
using static OpRisk.Cli.Tests.Sandbox;

namespace OpRisk.Cli.Tests;

/// <summary>Named scenarios, an expert's matrix, policies and entities, from their files to every output.</summary>
public sealed class ProgrammeTests : IDisposable
{
    private static readonly string[] Quick =
        ["--severity", "lognormal", "--frequency", "poisson", "--replicates", "0", "--years", "20000"];
    private static readonly string[] Danish = ["capital", TestData.PublicPath("danish-fire-events.csv"), .. Quick];

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void Four_risks_of_once_in_50_years_equal_one_of_once_in_12_and_a_half()
    {
        string four = string.Concat("WXYZ".Select(name => $"building,{name},900,50\n"));

        CapitalWith($"cell,scenario,amount,once in years\n{four}").Should()
            .BeRelativelyClose(CapitalWith("cell,scenario,amount,once in years\nBuilding,All,900,12.5"), 1e-6);
    }

    [Theory]
    [InlineData("cell,use,amount,once in years,scenario\nBuilding,floor,900,50,Fire\nBuilding,floor,900,50,Flood")]
    [InlineData("cell,amount,once in years,scenario\nCyber,100,10,Moderate\nCyber,900,100,Severe")]
    [InlineData("cell,amount,once in years,scenario\nCyber,100,10,Outage\nCyber,900,100,")]
    [InlineData("cell,use,amount,once in years,scenario\nCyber,own,10,5,A\nCyber,,90,30,A\nCyber,,200,50,B\nCyber,,900,400,B")]
    public void A_file_whose_names_are_only_remarks_keeps_its_figure(string file) =>
        CapitalWith(file).Should().Be(CapitalWith(file.Replace("scenario", "remark", StringComparison.Ordinal)));

    [Fact]
    public void Scenarios_reach_every_output_and_rerun_from_the_record()
    {
        string file = sandbox.Write(
            "risks.csv",
            "cell,scenario,owner,rate,low,high,maximum loss\nIT,Ransom <b>,CTO,0.2,10,900,2000\nIT,Outage,COO,2,1,50,");

        (string[] outputs, string record) = Outputs("capital", "--scenarios", file);

        outputs.Should().OnlyContain(text => text.Contains("Ransom") && text.Contains("CTO"));
        CapitalRecord stored = CapitalRecord.Load(record);
        stored.Scenarios![0].Scenario.MaximumLoss.Should().Be(2000);
        Json("capital", "--settings", record).Number("capital").Should().Be(stored.Capital);
        Json("compare", record, record).Number("change").Should().Be(0);
    }

    [Theory]
    [InlineData(
        "cell,scenario,amount,once in years,maximum loss\nBuilding,Fire,900,50,500",
        "*2*maximum loss, 500, is below*900 once in 50*")]
    [InlineData("cell,scenario,amount,once in years\nBildung,Fire,900,50", "*'Bildung' has no usable event*'Fire'*")]
    [InlineData("cell,rate,low,high\nIT,1,50,5", "*high end, 5, is not above the low end*")]
    public void A_faulty_scenario_is_named(string file, string message) =>
        Run([.. Danish, "--scenarios", sandbox.Write("risks.csv", file)]).Errors.Should().Match(message);

    [Fact]
    public void A_matrix_reaches_every_output_and_reruns_from_the_record()
    {
        string file = sandbox.Write("matrix.csv", ",Profits,building\nProfits,1,0.87\nBuilding,0.87,1");
        string[] flags = ["--correlations", file, "--degrees-of-freedom", "4", "--independent-cells", "Contents"];

        (string[] outputs, string record) = Outputs([.. Danish, .. flags, "--basis", "copula"]);

        outputs.Should().OnlyContain(text => text.Contains("0.87") && text.Contains("t copula with 4"));
        Json([.. Danish, "--settings", record]).Number("capital").Should().Be(CapitalRecord.Load(record).Capital);
        Json([.. Danish, "--settings", record, "--copula", "fitted"])["settings"]!["correlations"].Should().BeNull();
    }

    [Theory]
    [InlineData(",Profits,Building\nProfits,1,0.8\nBuilding,,1", "*leaves out 'Contents'*--independent-cells*")]
    [InlineData(",Profits,Building,Contents\nProfits,1,.9,.9\nBuilding,,1,-.9\nContents,,,1", "*'Building'*--repair-corr*")]
    public void A_faulty_matrix_names_cells_and_flags(string file, string message) =>
        Run([.. Danish, "--correlations", sandbox.Write("matrix.csv", file)]).Errors.Should().Match(message);

    [Fact]
    public void Policies_reach_every_output_and_rerun_from_the_record()
    {
        string file = sandbox.Write(
            "policies.csv", "Policy,Cells,Excess,Aggregate limit,Haircut (%),Premium\nFire <i>,building; Contents,1,50,10,3");

        (string[] outputs, string record) = Outputs([.. Danish, "--policies", file, "--relief-cap", "0.5"]);

        outputs.Should().OnlyContain(text => text.Contains("Fire ") && text.Contains("45"));
        CapitalRecord stored = CapitalRecord.Load(record);
        (stored.Totals.Comonotonic - stored.Capital).Should().BeRelativelyClose(45, 1e-9);
        (stored.InsuranceRelief!.Cap, stored.InsuranceRelief.Policies[0].ExhaustionProbability).Should().Be((0.5, 1));
        Json([.. Danish, "--settings", record]).Number("capital").Should().Be(stored.Capital);
        string model = sandbox.Write("model.json", """
            {
              "losses": "replaced.csv",
              "policies": [{ "name": "F", "cells": ["Building", "Contents"], "annualLimit": 50, "haircut": 0.1 }],
            }
            """);
        Json([.. Danish, "--model", model]).Number("capital").Should().Be(stored.Capital);
    }

    [Theory]
    [InlineData("policy,cells,limit\nFire,\"Building, Contents\",5", "*'Fire' names 'Building, Contents', which no event*")]
    [InlineData("policy,cells,limit,yearly cap\nFire,Building,5,9", "*yearly cap*holds figures*")]
    [InlineData("policy,cells,deductible\nFire,Building,5", "*needs a limit*")]
    [InlineData("policy,cells,limit,haircut\nFire,Building,5,10", "*haircut*written as 10%*")]
    [InlineData("policy,cells,limit,status\nFire,Building,5,Expired", "*lapsed*")]
    public void A_faulty_policy_is_named(string file, string message) =>
        Run([.. Danish, "--policies", sandbox.Write("policies.csv", file)]).Errors.Should().Match(message);

    [Fact]
    public void Entities_reach_every_output_and_the_comparison()
    {
        string[] rows = File.ReadAllLines(TestData.PublicPath("danish-fire-events.csv"));
        IEnumerable<string> firms =
            rows.Select((row, i) => $"{row},{(i == 0 ? "Firm" : i % 3 == 0 ? "Jutland <u>" : "Zealand")}");
        string file = sandbox.Write("losses.csv", string.Join('\n', firms));

        (string[] outputs, string record) = Outputs(["capital", file, "--entity-column", "Firm", .. Quick]);

        outputs.Append(Output("compare", record, record)).Should().OnlyContain(text => text.Contains("Jutland "));
        outputs[1].Should().NotContain("<u>");
        CapitalRecord stored = CapitalRecord.Load(record);
        stored.Entities!.Sum(entity => entity.AllocatedCapital).Should().Be(stored.Capital);
        CapitalRecord.Parse(stored.ToJson()).Should().Be(stored);
    }

    private double CapitalWith(string scenarios) =>
        Json([.. Danish, "--scenarios", sandbox.Write("risks.csv", scenarios)]).Number("capital");

    /// <summary>The text of the console, the page, the workbook and the record; and the record's path.</summary>
    private (string[] Texts, string Record) Outputs(params string[] arguments)
    {
        (string page, string workbook) = (sandbox.PathOf("report.html"), sandbox.PathOf("report.xlsx"));
        string console = Output([.. arguments, "--html", page, "--xlsx", workbook]);
        string record = Json(arguments).ToJsonString();
        using ZipArchive parts = ZipFile.OpenRead(workbook);
        string sheets = string.Concat(parts.Entries.Select(part => new StreamReader(part.Open()).ReadToEnd()));
        return ([console, File.ReadAllText(page), sheets, record], sandbox.Write("record.json", record));
    }
}
