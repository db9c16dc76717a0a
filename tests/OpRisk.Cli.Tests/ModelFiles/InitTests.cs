using System.Text.RegularExpressions;
using OpRisk.Capital;
using OpRisk.IO;
using OpRisk.Reporting;
using OpRisk.Reporting.Assessments;

namespace OpRisk.Cli.Tests;

public sealed partial class InitTests : IDisposable
{
    private static readonly string Exports = Path.Combine(TestData.RepositoryRoot, "tests", "OpRisk.IO.Tests", "Exports");

    private readonly Sandbox sandbox = new();

    private string ModelPath => sandbox.PathOf("oprisk.json");

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void The_starting_file_reads_each_export_as_the_reader_does_and_keeps_its_doubts()
    {
        int read = 0;
        foreach (string export in Directory.GetFiles(Exports).Where(path => Path.GetExtension(path) is ".csv" or ".xlsx"))
        {
            File.Delete(ModelPath);
            int exitCode = Sandbox.Run("init", export, "--folder", sandbox.PathOf("")).ExitCode;
            LossTable? plain = null;
            if (Xunit.Record.Exception(() => plain = LossFile.Read(export)) is not null)
            {
                if (exitCode == 0) FluentActions.Invoking(() => Assessment.Load(ModelPath)).Should().Throw<IOException>(export);
                continue;
            }

            var assessment = Assessment.Load(ModelPath);
            assessment.Events.Should().Equal(plain, export);
            assessment.Input.Warnings.Select(warning => warning.Code)
                .Should().Equal(plain!.Warnings.Select(warning => warning.Code), export);
            read++;
        }

        read.Should().BeGreaterThan(20);
    }

    [Fact]
    public void Taking_the_suggested_answers_settles_an_export()
    {
        Init(TestData.PublicPath("export.csv")).Should().Contain("4 questions");
        File.ReadAllText(ModelPath).Should().Contain("""// "drop": {"Status":["Rejected"]},""");
        File.WriteAllText(ModelPath, Answer().Replace(File.ReadAllText(ModelPath), "$1"));

        var assessment = Assessment.Load(ModelPath);

        assessment.Events.Should().HaveCount(491);
        assessment.Input.Warnings.Should().NotContain(warning => warning.Message.Contains("(set "));
    }

    [Fact]
    public void An_ambiguous_file_gets_every_question_and_no_guess()
    {
        string losses = sandbox.Write("a.csv", "date;cell;amount\n01/02/2020;A;1.234\n03/04/2020;A;2.500\n05/06/2020;A;\n");

        Init(losses).Should().Contain("3 questions");

        File.ReadAllText(ModelPath).Should().ContainAll("// \"decimal\":", "// \"dateOrder\":", "// \"skipMissingAmounts\":");
        Sandbox.Run("capital", "--model", ModelPath).Errors.Should().Contain("\"losses.decimal\"");
        File.Delete(ModelPath);
        Init(losses, "--decimal", "comma", "--date-order", "mdy", "--skip-missing-amounts").Should().NotContain("question");
        Assessment.Load(ModelPath).Events[0].Should().Be(new LossEvent(new(2020, 1, 2), "A", 1234));
    }

    [Fact]
    public void Every_offered_key_is_valid_and_a_header_stays_text()
    {
        const string Header = "Status \\ \"\"*/\n}, \u2028";
        Init(sandbox.Write("a.csv", $"date,cell,amount,\"{Header}\"\n2020-01-02,\"A\"\"\",5,Closed\n2020-01-03,B,6,Rejected\n"));
        Assessment.Load(ModelPath).Events.Should().HaveCount(2);

        File.WriteAllText(ModelPath, Offered().Replace(File.ReadAllText(ModelPath), "$1"));

        OptionValues keys = ModelKeys.Load(ModelPath);
        OptionTable.Root.Options.Where(option => option.Example is not null)
            .Should().NotBeEmpty().And.OnlyContain(option => keys.Has(option));
        keys.ItemsOf(OptionTable.Cells).Single().Name.Should().Be("A\"");
    }

    [Fact]
    public void Nothing_is_written_over_a_file_or_for_a_broken_one()
    {
        Sandbox.Run("init", sandbox.Write("a.csv", "%PDF-1.7"), "--folder", sandbox.PathOf("")).Errors.Should().Contain("PDF");
        File.Move(sandbox.PathOf("a.csv"), ModelPath);

        Sandbox.Run("init", TestData.PublicPath("export.csv"), "--folder", sandbox.PathOf("")).ExitCode.Should().Be(1);
        Sandbox.Run("init", "--folder", sandbox.PathOf("")).Errors.Should().Contain("oprisk.json' is there already");
        Directory.GetFiles(sandbox.PathOf("")).Select(File.ReadAllText).Should().Equal("%PDF-1.7");
    }

    [GeneratedRegex("""^    // ("(?!entityColumn)\w+": .*)""", RegexOptions.Multiline)]
    private static partial Regex Answer();

    [GeneratedRegex("""^ *// ("\w+": .*)""", RegexOptions.Multiline)]
    private static partial Regex Offered();

    private string Init(params string[] arguments) =>
        Sandbox.Output(["init", .. arguments, "--folder", sandbox.PathOf("")]).ReplaceLineEndings(" ");
}
