using System.Diagnostics;

namespace OpRisk.Benchmarks.Harness;

internal static class Self
{
    /// <summary>Starts this program again, in a process of its own that shares this console.</summary>
    public static Process Start(params string[] arguments) =>
        Process.Start(
            Environment.ProcessPath!,
            Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
                ? [typeof(Self).Assembly.Location, .. arguments]
                : arguments);
}
