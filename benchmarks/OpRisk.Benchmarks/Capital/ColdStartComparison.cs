using System.Diagnostics;
using System.Runtime.InteropServices;
using OpRisk.Benchmarks.CharacteristicFunctions;

namespace OpRisk.Benchmarks.Capital;

/// <summary>
/// The tool on the Danish file, in a new process each time. It is packed for this platform and installed as a user would.
/// </summary>
internal sealed class ColdStartComparison : IComparison
{
    public string Name => "cold-start";

    public IEnumerable<ComparisonRow> Run()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("oprisk-tool");
        try
        {
            string tool = Install(folder.FullName);
            double[] losses = Inputs.Losses();
            var loop = Timed.Measure(() => EcfWork.ScalarLoop(losses));
            var ours = Timed.Measure(() => [Execute(tool, "capital", Inputs.PublicPath("danish-fire-events.csv")).Length]);
            const string Work = "The installed tool on the Danish file, from a cold start";
            return [new(Work, ours, "scalar `Math.SinCos` loop", loop, 2, Agreement.NotComparable)];
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static string Install(string folder)
    {
        string feed = Path.Combine(folder, "feed");
        string tools = Path.Combine(folder, "tools");

        // A version of its own keeps a cached package out of the trial, and no build server stays to disturb the timing.
        string version = $"0.0.0-trial.{DateTime.UtcNow.Ticks}";
        Execute(
            "dotnet", "pack", ToolProject(), "--use-current-runtime", "--output", feed, "--disable-build-servers",
            $"-p:PackageVersion={version}", "-p:RunAnalyzers=false");
        Execute("dotnet", "tool", "install", "OpRisk.Cli", "--version", version, "--source", feed, "--tool-path", tools);
        return Directory.GetFiles(tools, "oprisk*").Single();
    }

    private static string ToolProject()
    {
        for (DirectoryInfo? folder = new(AppContext.BaseDirectory); folder is not null; folder = folder.Parent)
        {
            string project = Path.Combine(folder.FullName, "src", "OpRisk.Cli");
            if (Directory.Exists(project)) return project;
        }

        throw new InvalidOperationException("The cold start is timed from a checkout, since it packs src/OpRisk.Cli.");
    }

    private static string Execute(string program, params string[] arguments)
    {
        // The tool's launcher finds a runtime outside the usual folders only by this variable.
        string dotnetRoot = Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", ".."));
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            Environment = { ["DOTNET_ROOT"] = dotnetRoot },
        };
        using Process process = Process.Start(start)!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output : throw new InvalidOperationException($"{program} {arguments[0]} failed: {output}");
    }
}
