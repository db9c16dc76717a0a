using System.Globalization;
using Papers;

namespace Project.Tests;

/// <summary>The figures are those of tests/Reference, rounded as the walk-throughs print them.</summary>
public sealed class PapersTests : IDisposable
{
    private readonly DirectoryInfo charts = Directory.CreateTempSubdirectory();

    public void Dispose() => charts.Delete(recursive: true);

    [Fact]
    public void The_first_paper_fits_both_laws_and_finds_both_tails_wrong() =>
        Walk(FurtadoAlvarenga.Walk, charted: 3).Should().ContainAll("Alpha 0.784", "Shape 6.398", "too high", "One-year VaR");

    [Fact]
    public void The_thesis_tables_are_printed_beside_the_true_VaR() =>
        Walk(Oliveira.Walk, charted: 2)
            .Should().ContainAll("190,922,347", "127,440,736", "208,174,313", "207,679,802", "38.8%", "0.715",
                "all three Danish cells");

    [Fact]
    public void The_worst_days_are_shown_beside_the_backtests() =>
        Walk(MoritaBuenoPires.Walk, charted: 3).Should().MatchRegex(@"3 x normal +3\.19").And.MatchRegex(@"Normal +85 .* Red");

    private string Walk(Action<Page> paper, int charted)
    {
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        using var output = new StringWriter();
        paper(new(output, charts.FullName));
        charts.GetFiles("*.svg").Should().HaveCount(charted);
        return output.ToString();
    }
}
