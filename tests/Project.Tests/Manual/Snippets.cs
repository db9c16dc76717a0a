using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Emit;

namespace Project.Tests.Manual;

/// <summary>Compiles the C# blocks of a page as one program, and runs it and any unit test that it declares.</summary>
internal static class Snippets
{
    // Printed after each statement, to tell which of them printed what.
    private const char EndOfStatement = '\f';

    private const string Imports = """
        global using System; global using System.Collections.Generic; global using System.IO; global using System.Linq;
        global using System.Threading; global using System.Threading.Tasks;
        """;

    // What docs/choosing-a-method.md says that every snippet may assume. A page's own variable hides one of these.
    private const string Given = """
        global using OpRisk; global using OpRisk.Optimization; global using OpRisk.Distributions; global using OpRisk.Statistics;
        global using OpRisk.CharacteristicFunctions; global using OpRisk.Extremes; global using OpRisk.Copulas;
        global using OpRisk.Capital; global using OpRisk.IO; global using OpRisk.Reporting; global using static Given;
        static class Given
        {
            public static double[] losses = Numbers("danish-fire.csv", 4), returns = Numbers("bmw-returns.csv", 1);
            public static double[] claims = Numbers("loss-alae.csv", 0), expenses = Numbers("loss-alae.csv", 1);
            public static DateOnly[] dates = [.. Column("danish-fire.csv", 0).Select(DateOnly.Parse)];
            public static IReadOnlyList<LossEvent> events = LossFile.Read("losses.csv");
            static IEnumerable<string> Column(string file, int i) =>
                File.ReadLines(file).Skip(1).Select(line => line.Split(',')[i]);
            static double[] Numbers(string file, int i) => [.. Column(file, i).Select(double.Parse)];
        }
        """;

    public static List<Quotation> Run(ManualPage page)
    {
        Example[] examples = [.. page.Examples("csharp")];
        if (examples.Length == 0) return [];
        CompilationUnitSyntax[] blocks = [.. examples.Select(block => Compiler.Parse(block.Code).GetCompilationUnitRoot())];

        // A README's snippet must stand alone.
        Assembly program = Compile(blocks, page.IsReadme ? Imports : Imports + Given);
        var outputs = new Queue<string>(OutputOf(program).Split(EndOfStatement));
        RunUnitTests(program);

        List<Quotation> quotations = [];
        foreach ((Example example, CompilationUnitSyntax block) in examples.Zip(blocks))
        {
            string ofBlock = "";
            foreach (GlobalStatementSyntax statement in block.Members.OfType<GlobalStatementSyntax>())
            {
                string printed = outputs.Dequeue();
                string comment = statement.GetTrailingTrivia().ToString();
                if (printed.Length > 0) quotations.Add(Quotation.OfComment(statement.ToString(), comment, printed));
                ofBlock += printed;
            }

            quotations.Add(Quotation.OfBlock(example.Code, example.ShownOutput, ofBlock));
        }

        return quotations;
    }

    private static Assembly Compile(CompilationUnitSyntax[] blocks, string preamble)
    {
        MemberDeclarationSyntax[] members = [.. blocks.SelectMany(block => block.Members)];
        string source = string.Join('\n',
        [
            .. blocks.SelectMany(block => block.Usings).Select(directive => $"{directive}").Distinct(),
            .. members.OfType<GlobalStatementSyntax>().Select(statement => $"{statement} Console.Write('{EndOfStatement}');"),
            "return;", // A program needs a statement, and a page may have only types.
            .. members.Where(member => member is not GlobalStatementSyntax).Select(type => $"{type}"),
        ]);

        using var image = new MemoryStream();
        EmitResult emitted = Compiler.Of([Compiler.Parse(source), Compiler.Parse(preamble)]).Emit(image);
        emitted.Diagnostics.Concat(blocks.SelectMany(block => block.GetDiagnostics()))
            .Where(fault => fault.Severity == DiagnosticSeverity.Error || IsAboutNull(fault))
            .Should().BeEmpty();
        return Assembly.Load(image.ToArray());

        static bool IsAboutNull(Diagnostic fault) => fault.Id.StartsWith("CS86", StringComparison.Ordinal);
    }

    private static string OutputOf(Assembly program)
    {
        TextWriter console = Console.Out;
        using var output = new StringWriter();
        Console.SetOut(output);
        try
        {
            Invoke(program.EntryPoint!, null, [Array.Empty<string>()]);
            return output.ToString();
        }
        finally
        {
            Console.SetOut(console);
        }
    }

    private static void RunUnitTests(Assembly program)
    {
        IEnumerable<MethodInfo> methods = program.GetTypes().SelectMany(type => type.GetMethods());
        foreach (MethodInfo test in methods.Where(method => method.IsDefined(typeof(FactAttribute))))
            Invoke(test, Activator.CreateInstance(test.DeclaringType!), []);
    }

    private static void Invoke(MethodInfo method, object? target, object[] arguments) =>
        method.Invoke(target, BindingFlags.DoNotWrapExceptions, null, arguments, null);
}
