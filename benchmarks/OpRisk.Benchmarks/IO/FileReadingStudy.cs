using System.Diagnostics;
using OpRisk.IO;

namespace OpRisk.Benchmarks.IO;

/// <summary>Shows that the time to read a file follows its rows, and that memory goes to the events.</summary>
internal sealed class FileReadingStudy : IStudy
{
    // A sheet ends at 1,048,576 rows.
    private static readonly (string Name, string Title, Action<string, int> Write, int Rows)[] Forms =
    [
        ("plain", "date,cell,amount", LossFileWriter.Plain, 170_000),
        ("export", "Brazilian export, 7 columns", LossFileWriter.Export, 170_000),
        ("bookings", "Two bookings an event, grouped", LossFileWriter.Bookings, 170_000),
        ("xlsx", "xlsx", LossFileWriter.Workbook, 17_000),
    ];

    public string Name => "file-reading";

    public string Summary =>
        "time and memory of LossFile.Read at two sizes; arguments choose among plain, export, bookings and xlsx";

    public void Run(string[] arguments)
    {
        Console.WriteLine(
            "| File | Events | Size, MB | Time, ms | Million events/s | Allocated, bytes an event | Kept, MB |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|");
        DirectoryInfo folder = Directory.CreateTempSubdirectory("oprisk-files");
        try
        {
            foreach ((string name, string title, Action<string, int> write, int smaller) in Forms)
            {
                if (arguments.Length > 0 && !arguments.Contains(name)) continue;
                foreach (int rows in new[] { smaller, 10 * smaller })
                {
                    string path = Path.Combine(folder.FullName, $"{name}-{rows}");
                    write(path, rows);
                    Report(title, path, rows, new() { EventIdColumn = name == "bookings" ? "id" : null });
                }
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static void Report(string title, string path, int rows, LossFileOptions options)
    {
        double seconds = Timed.Measure(() => [LossFile.Read(path, options).Count]).Seconds;
        long held = GC.GetTotalMemory(forceFullCollection: true), allocated = GC.GetAllocatedBytesForCurrentThread();
        LossTable table = LossFile.Read(path, options);
        allocated = GC.GetAllocatedBytesForCurrentThread() - allocated;
        held = GC.GetTotalMemory(forceFullCollection: true) - held;
        if (!table.SequenceEqual(LossFileWriter.Events(rows))) throw new UnreachableException($"{title} was misread.");
        Console.WriteLine(
            $"| {title} | {rows:N0} | {new FileInfo(path).Length / 1e6:F1} | {1e3 * seconds:F0} | {rows / seconds / 1e6:F2} "
            + $"| {(double)allocated / rows:F0} | {held / 1e6:F1} |");
    }
}
