using System.Reflection;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Emit;
using OpRisk;

namespace Project.Tests;

/// <summary>
/// The snippets run in a working folder of their own, which the whole process shares, so nothing runs beside them.
/// </summary>
[CollectionDefinition(DisableParallelization = true)]
public sealed class InOwnWorkingFolder;

[Collection(typeof(InOwnWorkingFolder))]
public partial class ManualTests
{
    private const string Imports = """
        global using System; global using System.Collections.Generic; global using System.IO; global using System.Linq;
        global using System.Threading; global using System.Threading.Tasks;
        """;

    // What docs/choosing-a-method.md says that every snippet may assume. A page's own variable of the same name hides one of
    // these.
    private const string Given = """
        global using OpRisk; global using OpRisk.Optimization; global using OpRisk.Distributions; global using OpRisk.Statistics;
        global using OpRisk.CharacteristicFunctions; global using OpRisk.Extremes; global using OpRisk.Copulas; global using OpRisk.Capital;
        global using OpRisk.IO; global using OpRisk.Reporting; global using static Given;
        static class Given
        {
            public static double[] losses = Numbers("danish-fire.csv", 4), returns = Numbers("bmw-returns.csv", 1);
            public static double[] claims = Numbers("loss-alae.csv", 0), expenses = Numbers("loss-alae.csv", 1);
            public static DateOnly[] dates = [.. Column("danish-fire.csv", 0).Select(text => DateOnly.ParseExact(text, "yyyy-MM-dd"))];
            public static IReadOnlyList<LossEvent> events = LossFile.Read("losses.csv");
            static IEnumerable<string> Column(string file, int index) => File.ReadLines(file).Skip(1).Select(line => line.Split(',')[index]);
            static double[] Numbers(string file, int index) =>
                [.. Column(file, index).Select(text => double.Parse(text, System.Globalization.CultureInfo.InvariantCulture))];
        }
        """;

    private static readonly string[] Pages =
    [
        "README.md", "src/README.md",
        .. Directory.GetFiles(Path.Combine(TestData.RepositoryRoot, "docs"), "*.md")
            .Select(path => $"docs/{Path.GetFileName(path)}").Order(StringComparer.Ordinal),
    ];

    public static TheoryData<string> PagesWithCode => [.. Pages.Where(page => Snippet().IsMatch(Text(page)))];

    [Theory]
    [MemberData(nameof(PagesWithCode))]
    public void Every_snippet_compiles_and_runs(string page)
    {
        CancellationToken cancellation = TestContext.Current.CancellationToken;
        CompilationUnitSyntax[] blocks =
        [
            .. Snippet().Matches(Text(page)).Select(
                match => (CompilationUnitSyntax)Compiler.Parse(match.Groups[1].Value).GetRoot(cancellation)),
        ];
        string program = string.Concat(
        [
            .. blocks.SelectMany(block => block.Usings).Select(directive => directive.ToFullString()).Distinct(),
            .. blocks.SelectMany(block => block.Members).OrderBy(member => member is not GlobalStatementSyntax).Select(
                member => member.ToFullString()),
        ]);

        // A README's snippet must stand alone.
        using var image = new MemoryStream();
        EmitResult emitted = Compiler.Of(
        [
            Compiler.Parse(program),
            Compiler.Parse(page.StartsWith("docs/", StringComparison.Ordinal) ? Imports + Given : Imports),
        ])
            .Emit(image, cancellationToken: cancellation);
        emitted.Diagnostics.Concat(blocks.SelectMany(block => block.GetDiagnostics()))
            .Where(fault => fault.Severity == DiagnosticSeverity.Error || fault.Id.StartsWith("CS86", StringComparison.Ordinal))
            .Should().BeEmpty();
        FluentActions.Invoking(() => RunBesideTheData(Assembly.Load(image.ToArray()))).Should().NotThrow();
    }

    [Fact]
    public void The_manual_lists_exactly_the_warning_codes() =>
        CodeRow().Matches(Text("docs/warnings.md")).Select(match => match.Groups[1].Value)
            .Should().BeEquivalentTo(typeof(WarningCodes).GetFields().Select(field => (string)field.GetRawConstantValue()!));

    [Fact]
    public void Every_link_leads_to_a_file_and_the_README_leads_to_every_page()
    {
        foreach (string page in Pages)
        {
            foreach (string target in Link().Matches(Text(page)).Select(match => match.Groups[1].Value))
                Path.Exists(Path.Combine(TestData.RepositoryRoot, Path.GetDirectoryName(page)!, target))
                    .Should().BeTrue("{0} links to {1}", page, target);
        }

        Link().Matches(Text("README.md")).Select(match => match.Groups[1].Value).Should().Contain(Pages[2..]);
    }

    private static string Text(string page) =>
        File.ReadAllText(Path.Combine(TestData.RepositoryRoot, page)).ReplaceLineEndings("\n");

    private static void RunBesideTheData(Assembly program)
    {
        (string before, TextWriter console) = (Environment.CurrentDirectory, Console.Out);
        string folder = Directory.CreateTempSubdirectory().FullName;
        foreach (string file in Directory.GetFiles(TestData.PublicPath(""), "*.csv"))
            File.Copy(file, Path.Combine(folder, Path.GetFileName(file)));
        File.Copy(TestData.PublicPath("danish-fire-events.csv"), Path.Combine(folder, "losses.csv"));
        try
        {
            Environment.CurrentDirectory = folder;
            Console.SetOut(TextWriter.Null);
            program.EntryPoint!.Invoke(null, BindingFlags.DoNotWrapExceptions, null, [Array.Empty<string>()], null);
        }
        finally
        {
            Console.SetOut(console);
            Environment.CurrentDirectory = before;
            Directory.Delete(folder, recursive: true);
        }
    }

    [GeneratedRegex(@"```csharp\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Snippet();

    [GeneratedRegex(@"^\| `([a-z0-9-]+)` \|", RegexOptions.Multiline)]
    private static partial Regex CodeRow();

    [GeneratedRegex(@"\]\((?!https?:|#)([^)#]+)[^)]*\)")]
    private static partial Regex Link();
}
