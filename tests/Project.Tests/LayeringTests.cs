using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using OpRisk;

namespace Project.Tests;

public class LayeringTests
{
    private static readonly string[] Layers =
        ["", "Numerics", "Optimization", "Distributions", "Statistics", "CharacteristicFunctions", "Extremes", "Copulas", "Capital"];

    private static readonly string Core = Path.Combine(TestData.RepositoryRoot, "src", "OpRisk");

    // A file can reach another folder's types only by naming its namespace, in a using directive or in full.
    [Fact]
    public void Each_folder_uses_only_the_folders_above_it()
    {
        CSharpCompilation compilation = Compiler.Of(Sources());
        var uses =
            (from tree in compilation.SyntaxTrees
             let model = compilation.GetSemanticModel(tree)
             from name in tree.GetRoot().DescendantNodes().OfType<IdentifierNameSyntax>()
             where Layers.Contains(name.Identifier.Text)
                 && model.GetSymbolInfo(name).Symbol is INamespaceSymbol { ContainingNamespace.Name: "OpRisk" }
             select (File: tree.FilePath, From: Array.IndexOf(Layers, Folders(tree).FirstOrDefault("")),
                 To: Array.IndexOf(Layers, name.Identifier.Text)))
                 .ToArray();

        uses.Should().Contain(use => use.To < use.From).And.NotContain(use => use.To > use.From);
    }

    // A subfolder keeps its subject's namespace, or has one of its own for types that only its neighbours need.
    [Fact]
    public void A_top_folder_is_a_namespace()
    {
        foreach (SyntaxTree tree in Sources())
        {
            string subject = string.Join('.', ["OpRisk", .. Folders(tree).Take(1)]);
            tree.GetRoot(TestContext.Current.CancellationToken).DescendantNodes()
                .OfType<BaseNamespaceDeclarationSyntax>().Single().Name.ToString()
                .Should().BeOneOf([subject, $"{subject}.{Folders(tree).LastOrDefault()}"], tree.FilePath);
        }
    }

    [Fact]
    public void The_core_touches_no_file_and_no_console() =>
        Sources().SelectMany(tree => tree.GetRoot().DescendantNodes().OfType<IdentifierNameSyntax>())
            .Select(name => name.Identifier.Text).Distinct()
            .Should().NotContain(["Console", "File", "FileStream", "Directory", "StreamReader", "StreamWriter"]);

    [Fact]
    public void Public_types_live_in_the_subject_namespaces() =>
        typeof(Execution).Assembly.GetExportedTypes().Select(type => type.Namespace).Distinct()
            .Should().BeEquivalentTo(Layers.Except(["Numerics"]).Select(layer => $"OpRisk.{layer}".TrimEnd('.')));

    [Fact]
    public void No_public_name_clashes_with_the_Math_NET_laws_but_the_interface() =>
        typeof(Execution).Assembly.GetExportedTypes().Select(type => type.Name)
            .Intersect(typeof(MathNet.Numerics.SpecialFunctions).Assembly.GetExportedTypes()
                .Where(type =>
                    type.Namespace is "MathNet.Numerics" or "MathNet.Numerics.Distributions" or "MathNet.Numerics.Statistics")
                .Select(type => type.Name))
            .Should().Equal("IDistribution");

    private static string[] Folders(SyntaxTree tree) => tree.FilePath.Split(Path.DirectorySeparatorChar)[..^1];

    private static IEnumerable<SyntaxTree> Sources() =>
        Directory.EnumerateFiles(Core, "*.cs", SearchOption.AllDirectories)
            .Select(path => Compiler.Parse(File.ReadAllText(path), Path.GetRelativePath(Core, path)))
            .Where(tree => Folders(tree) is not ["bin" or "obj", ..]);
}
