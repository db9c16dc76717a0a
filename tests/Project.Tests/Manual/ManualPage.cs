using System.Text.RegularExpressions;

namespace Project.Tests.Manual;

/// <summary>A Markdown file, named by its path from the root of the repository.</summary>
internal sealed partial class ManualPage(string name)
{
    public static ManualPage[] All { get; } =
    [
        new("README.md"),
        new("src/README.md"),
        .. Directory.GetFiles(Path.Combine(TestData.RepositoryRoot, "docs"), "*.md")
            .Order(StringComparer.Ordinal)
            .Select(path => new ManualPage($"docs/{Path.GetFileName(path)}")),
    ];

    public string Name => name;

    public bool IsReadme => name.EndsWith("README.md", StringComparison.Ordinal);

    public string Text { get; } = File.ReadAllText(Path.Combine(TestData.RepositoryRoot, name)).ReplaceLineEndings("\n");

    public IEnumerable<string> Anchors =>
        from heading in Heading().Matches(Text)
        select Punctuation().Replace(heading.Groups[1].Value, "").Replace(' ', '-').ToLowerInvariant();

    public IEnumerable<(string File, string Anchor)> Links =>
        from link in Link().Matches(Text)
        select (FromRoot(link.Groups["file"].Value), link.Groups["anchor"].Value);

    /// <summary>The fenced blocks in one language, each with the <c>text</c> block that directly follows it.</summary>
    public IEnumerable<Example> Examples(string language) =>
        from block in Block().Matches(Text)
        where block.Groups["language"].Value == language
        select new Example(block.Groups["code"].Value, block.Groups["output"].Value);

    private string FromRoot(string target)
    {
        if (target.Length == 0) return name;
        string full = Path.Combine(TestData.RepositoryRoot, Path.GetDirectoryName(name)!, target);
        return Path.GetRelativePath(TestData.RepositoryRoot, full).Replace('\\', '/');
    }

    [GeneratedRegex(@"```(?<language>\w*)\n(?<code>.*?)```(?:\s*```text\n(?<output>.*?)```)?", RegexOptions.Singleline)]
    private static partial Regex Block();

    [GeneratedRegex(@"\]\((?!https?:)(?<file>[^)#]*)#?(?<anchor>[^)]*)\)")]
    private static partial Regex Link();

    [GeneratedRegex("^#+ (.*)", RegexOptions.Multiline)]
    private static partial Regex Heading();

    [GeneratedRegex(@"[^\w -]")]
    private static partial Regex Punctuation();
}

/// <summary>A block of code, and what the page shows of its output; that may be nothing.</summary>
internal sealed record Example(string Code, string ShownOutput);
