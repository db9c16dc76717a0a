using System.Text.RegularExpressions;
using OpRisk;

namespace Project.Tests.Manual;

public partial class ManualTests
{
    [Fact]
    public void The_manual_lists_exactly_the_warning_codes()
    {
        IEnumerable<string> firstColumn = FirstCell().Matches(new ManualPage("docs/warnings.md").Text).Select(cell => cell.Value);
        firstColumn.SelectMany(cell => Code().Matches(cell)).Select(code => code.Groups[1].Value)
            .Should().BeEquivalentTo(typeof(WarningCodes).GetFields().Select(field => (string)field.GetRawConstantValue()!));
    }

    [Fact]
    public void Every_link_leads_to_a_file_or_a_heading()
    {
        string[] broken =
        [
            .. from page in ManualPage.All
               from link in page.Links
               where !Exists(link.File, link.Anchor)
               select $"{page.Name} links to {link.File}#{link.Anchor}",
        ];
        string.Join('\n', broken).Should().BeEmpty();

        static bool Exists(string file, string anchor) =>
            Path.Exists(Path.Combine(TestData.RepositoryRoot, file))
            && (anchor.Length == 0 || new ManualPage(file).Anchors.Contains(anchor));
    }

    [Fact]
    public void The_README_leads_to_every_page() =>
        new ManualPage("README.md").Links.Select(link => link.File)
            .Should().Contain(ManualPage.All.Where(page => !page.IsReadme).Select(page => page.Name));

    [Fact]
    public void The_gallery_shows_every_chart()
    {
        IEnumerable<string> drawn = Directory.GetFiles(Path.Combine(TestData.RepositoryRoot, "docs", "gallery"))
            .Select(path => $"docs/gallery/{Path.GetFileName(path)}");
        var gallery = new ManualPage("docs/gallery.md");
        gallery.Links.Select(link => link.File).Should().Contain(drawn);
        gallery.Text.Should().ContainAll(
            from method in typeof(OpRisk.Reporting.Charts).GetMethods()
            where method.IsStatic
            select $"`{method.Name}(");
    }

    [GeneratedRegex(@"^\|[^|]*", RegexOptions.Multiline)]
    private static partial Regex FirstCell();

    [GeneratedRegex("`([a-z0-9-]+)`")]
    private static partial Regex Code();
}
