using System.Globalization;

namespace Project.Tests.Manual;

/// <summary>The examples change the working folder, which the whole process shares, so nothing runs beside them.</summary>
[CollectionDefinition(DisableParallelization = true)]
public sealed class InOwnWorkingFolder;

[Collection(typeof(InOwnWorkingFolder))]
public sealed class ManualExampleTests : IDisposable
{
    private readonly string formerFolder = Environment.CurrentDirectory;
    private readonly string folder = Directory.CreateTempSubdirectory().FullName;

    public ManualExampleTests()
    {
        foreach (string file in Directory.GetFiles(TestData.PublicPath(""), "*.csv"))
            File.Copy(file, Path.Combine(folder, Path.GetFileName(file)));
        File.Copy(TestData.PublicPath("danish-fire-events.csv"), Path.Combine(folder, "losses.csv"));
        Environment.CurrentDirectory = folder;
    }

    public static TheoryData<string> PagesWithExamples =>
    [
        .. from page in ManualPage.All
           where page.Examples("csharp").Any() || page.Examples("sh").Any(Commands.AreIn)
           select page.Name,
    ];

    [Theory]
    [MemberData(nameof(PagesWithExamples))]
    public void The_examples_run_and_print_what_the_page_quotes(string name)
    {
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        var page = new ManualPage(name);

        // The commands go first, since a snippet may open a file that one of them wrote.
        Quotation[] quotations = [.. page.Examples("sh").Where(Commands.AreIn).Select(Commands.Run), .. Snippets.Run(page)];

        Quotation[] wrong = [.. quotations.Where(quotation => !quotation.IsFaithful)];
        Assert.True(wrong.Length == 0, string.Join('\n', wrong.AsEnumerable()));
    }

    [Theory]
    [InlineData("Capital 1,250\n...\nEnd", true)]
    [InlineData("...\nA 2.5\n...", true)]
    [InlineData("Capital 1,251\n...", false)]
    [InlineData("Capital 1,250\nEnd", false)]
    [InlineData("...\nA 2.5", false)]
    public void An_output_block_must_match_line_by_line(string shown, bool isFaithful) =>
        Quotation.OfBlock("", shown, "Capital 1,250\n\n  A    2.5\nEnd\n").IsFaithful.Should().Be(isFaithful);

    [Theory]
    [InlineData("// 1,250, then -0.27", true)]
    [InlineData("// 1249.6 and 0.00003, in S0", true)]
    [InlineData("// 1,249", false)]
    [InlineData("// 0.27", false)]
    [InlineData("// -0.27, then 1,250", false)]
    public void A_comment_may_round_the_figures_but_not_change_them(string comment, bool isFaithful) =>
        Quotation.OfComment("", comment, "(1249.61, -0.2683, 3E-05)").IsFaithful.Should().Be(isFaithful);

    public void Dispose()
    {
        Environment.CurrentDirectory = formerFolder;
        Directory.Delete(folder, recursive: true);
    }
}
