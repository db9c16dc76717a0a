using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;

namespace OpRisk.Benchmarks.Harness;

/// <summary>
/// Runs a script in benchmarks/peers on one thread. The script gets the name of a case and one file of raw doubles for each
/// input, and prints its median seconds and then its answer; timing.py and timing.R do that part.
/// </summary>
internal static class Peer
{
    // Debian's own interpreter comes first, since only it sees Debian's python3-* packages.
    private static readonly string[] Pythons = ["/usr/bin/python3", "python3"];

    /// <summary>The Debian packages that were wanted and not found.</summary>
    public static SortedSet<string> Absent { get; } = [];

    /// <summary>Null when the module, Debian's python3-<paramref name="module"/>, is absent.</summary>
    public static Timed? Python(string module, string script, string name, params double[][] inputs)
    {
        if (Pythons.FirstOrDefault(python => Succeeds(python, "-c", $"import {module}")) is { } found)
            return Run(found, script, name, inputs);
        Absent.Add($"python3-{module}");
        return null;
    }

    /// <summary>Null when the package, Debian's r-cran-<paramref name="package"/>, is absent.</summary>
    public static Timed? R(string package, string script, string name, params double[][] inputs)
    {
        if (Succeeds("Rscript", "-e", $"library({package})")) return Run("Rscript", script, name, inputs);
        Absent.Add($"r-cran-{package.ToLowerInvariant()}");
        return null;
    }

    private static Timed Run(string interpreter, string script, string name, double[][] inputs)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("oprisk-peer");
        try
        {
            string[] files = [.. inputs.Select((_, i) => Path.Combine(folder.FullName, $"{i}.f64"))];
            for (int i = 0; i < inputs.Length; i++) File.WriteAllBytes(files[i], MemoryMarshal.AsBytes(inputs[i].AsSpan()));
            (int exitCode, string output, string errors) = Start(interpreter, [script, name, .. files]);
            if (exitCode != 0) throw new InvalidOperationException($"{script} {name} failed: {errors}");
            double[] numbers = [.. output.Trim().Split('\n')[^1].Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Select(text => double.Parse(text, CultureInfo.InvariantCulture))];
            return new(numbers[0], numbers[1..]);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static bool Succeeds(string program, params string[] arguments)
    {
        try
        {
            return Start(program, arguments).ExitCode == 0;
        }
        catch (Win32Exception)
        {
            return false;
        }
    }

    private static (int ExitCode, string Output, string Errors) Start(string program, string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = Path.Combine(AppContext.BaseDirectory, "peers"),
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["OMP_NUM_THREADS"] = "1", ["OPENBLAS_NUM_THREADS"] = "1" },
        };
        using Process process = Process.Start(start)!;
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return (process.ExitCode, output, errors.Result);
    }
}
