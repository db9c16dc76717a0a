using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace OpRisk.Benchmarks.Harness;

/// <summary>Prints comparisons as a Markdown table.</summary>
internal static class ComparisonTable
{
    /// <summary>Returns whether every pair of answers agreed.</summary>
    public static bool Print(IEnumerable<IComparison> comparisons)
    {
        int bits = Vector512.IsHardwareAccelerated
            ? 512
            : Vector256.IsHardwareAccelerated ? 256 : Vector128.IsHardwareAccelerated ? 128 : 0;
        string simd = bits == 0 ? "no SIMD" : $"{bits}-bit SIMD";
        Console.WriteLine(
            $"{RuntimeInformation.FrameworkDescription}, {RuntimeInformation.ProcessArchitecture}, "
            + $"{Environment.ProcessorCount} cores, {simd}");
        Console.WriteLine(
            "The peers need Debian's python3-numpy, python3-scipy, r-cran-actuar, r-cran-evd, "
            + "r-cran-fextremes and r-cran-stabledist.");
        Console.WriteLine();
        Console.WriteLine("| Work | OpRisk | Beside | Its time | Ratio | Target | Gap in the answers |");
        Console.WriteLine("|---|--:|---|--:|--:|--:|---|");

        bool allAgree = true;
        var leftOut = new SortedSet<string>();
        foreach (ComparisonRow row in comparisons.SelectMany(comparison => comparison.Run()))
        {
            if (row.Theirs is { } theirs) allAgree &= PrintRow(row, theirs);
            else leftOut.Add(row.Beside);
        }

        if (leftOut.Count > 0)
            Console.WriteLine($"\nLeft out: {string.Join("; ", leftOut)}. Not installed: {string.Join(", ", Peer.Absent)}.");
        return allAgree;
    }

    public static string Duration(double seconds) =>
        seconds >= 1 ? $"{Rounded(seconds)} s"
        : seconds >= 1e-3 ? $"{Rounded(seconds * 1e3)} ms"
        : seconds >= 1e-6 ? $"{Rounded(seconds * 1e6)} µs"
        : $"{Rounded(seconds * 1e9)} ns";

    private static bool PrintRow(ComparisonRow row, Timed theirs)
    {
        double ratio = theirs.Seconds / row.Ours.Seconds;
        string target = row.Target is { } least ? $"{least:#,0.##}x{(ratio < least ? " **missed**" : "")}" : "";
        bool agree = true;
        string gapText = "";
        if (row.Agreement != Agreement.NotComparable)
        {
            double[] gaps = [.. row.Ours.Answer.Zip(theirs.Answer, row.Agreement.Gap)];
            agree = row.Ours.Answer.Length == theirs.Answer.Length && gaps.Length > 0
                && gaps.All(gap => gap <= row.Agreement.Tolerance);
            double largest = gaps.DefaultIfEmpty(double.NaN).Max();
            gapText = (largest == 0 ? "none" : $"{largest:0e0} {row.Agreement.Kind}") + (agree ? "" : " **DISAGREE**");
        }

        Console.WriteLine(
            $"| {row.Work} | {Duration(row.Ours.Seconds)} | {row.Beside} | {Duration(theirs.Seconds)} | {Rounded(ratio)}x | "
            + $"{target} | {gapText} |");
        return agree;
    }

    private static string Rounded(double value) => value >= 100 ? $"{value:N0}" : $"{value:G3}";
}
