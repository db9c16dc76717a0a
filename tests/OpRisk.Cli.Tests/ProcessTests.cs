using System.Diagnostics;
using System.Text.Json.Nodes;

namespace OpRisk.Cli.Tests;

/// <summary>The tool as a process of its own, started by a shell in which <c>oprisk</c> is a quick capital run.</summary>
public sealed class ProcessTests : IDisposable
{
    private static readonly string Program = typeof(Tool).Assembly.Location;

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData("")]
    [InlineData("trap '' XFSZ")]
    public async Task A_limit_on_the_size_of_files_stops_only_an_output_that_exceeds_it(string signals)
    {
        string page = sandbox.Write("report.html", "earlier");

        // The runtime itself cannot start under the limit while it maps its code through a file.
        string output = await Shell($"""
            mkdir -p home/OpRisk; head -c 100000 /dev/zero >home/OpRisk/capital.startup
            export DOTNET_EnableWriteXorExecute=0; ulimit -f 8; {signals}
            oprisk; echo "first $?"
            oprisk --html report.html; echo "second $?"
            """);

        output.Should().ContainAll("One-year capital", "first 0", "Cannot write 'report.html': it is over", "second 1");
        File.ReadAllText(page).Should().Be("earlier");
        Directory.GetFiles(sandbox.PathOf("")).Should().Equal(page);
    }

    [Fact]
    public async Task Pipes_are_written_through_and_a_name_may_start_with_a_dash()
    {
        File.Copy(TestData.PublicPath("danish-fire-events.csv"), sandbox.PathOf("-one.csv"));

        string output = await Shell("""
            mkfifo pipe; exec 3<>pipe 4<pipe; cat <&4 3>&- >book.xlsx &
            oprisk --xlsx pipe --html /dev/fd/1 -- -one.csv; echo "exit $?"
            exec 3>&-; wait; test -p pipe && echo "still a pipe"
            """);

        output.Should().ContainAll("</html>", "exit 0", "still a pipe");
        using var book = System.IO.Compression.ZipFile.OpenRead(sandbox.PathOf("book.xlsx"));
        book.Entries.Should().Contain(entry => entry.Name == "workbook.xml");
        Sandbox.Run("capital", "-one.csv").Errors.Should().Contain("-one.csv is not a flag");
    }

    [Fact]
    public void Every_library_in_the_tool_has_its_notice()
    {
        JsonNode dependencies = JsonNode.Parse(File.ReadAllText(Path.ChangeExtension(Program, "deps.json")))!;
        IEnumerable<string> packages =
            from library in dependencies["libraries"]!.AsObject()
            where (string?)library.Value!["type"] == "package"
            select library.Key.Split('/')[0];

        File.ReadAllLines(Path.Combine(TestData.RepositoryRoot, "src", "OpRisk.Cli", "THIRD-PARTY-NOTICES.txt"))
            .Should().Contain(packages);
    }

    private async Task<string> Shell(string script)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "It needs a POSIX shell.");
        const string Prelude = """exec 2>&1; oprisk() { dotnet "$TOOL" capital --replicates 0 --years 1000 "$@"; }""";
        using Process shell = Process.Start(new ProcessStartInfo("sh", ["-c", $"{Prelude}\n{script}"])
        {
            WorkingDirectory = sandbox.PathOf(""),
            RedirectStandardOutput = true,
            Environment = { ["TOOL"] = Program, ["XDG_DATA_HOME"] = sandbox.PathOf("home") },
        })!;
        return await shell.StandardOutput.ReadToEndAsync(TestContext.Current.CancellationToken);
    }
}
