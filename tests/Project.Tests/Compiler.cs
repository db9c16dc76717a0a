using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Project.Tests;

internal static class Compiler
{
    private static readonly MetadataReference[] References =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Where(path => Path.GetFileName(path) != "Project.Tests.dll")
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    /// <summary>A program that can use the framework and the three libraries.</summary>
    public static CSharpCompilation Of(IEnumerable<SyntaxTree> sources) =>
        CSharpCompilation.Create(
            "Compiled",
            sources,
            References,
            new(OutputKind.ConsoleApplication, nullableContextOptions: NullableContextOptions.Enable));

    public static SyntaxTree Parse(string code, string path = "") => CSharpSyntaxTree.ParseText(code, path: path);
}
