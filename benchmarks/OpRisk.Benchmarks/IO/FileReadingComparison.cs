using System.Globalization;
using OpRisk.Capital;
using OpRisk.IO;

namespace OpRisk.Benchmarks.IO;

/// <summary>Reading with every check and the hash, beside a loop that trusts the file.</summary>
internal sealed class FileReadingComparison : IComparison
{
    public string Name => "files";

    public IEnumerable<ComparisonRow> Run()
    {
        string path = Path.GetTempFileName();
        try
        {
            LossFileWriter.Plain(path, Inputs.PaperSize);
            Timed ours = Timed.Measure(() => Digest(LossFile.Read(path))), theirs = Timed.Measure(
                () => Digest(SplitAndParse(path)));
            return [new("Read 169,219 losses from CSV", ours, "C#, Split and Parse with no checks",
                theirs, null, Agreement.Absolute(0))];
        }
        finally
        {
            File.Delete(path);
        }
    }

    private static double[] Digest(IReadOnlyList<LossEvent> events) =>
        [events.Count, events[^1].Date.DayNumber, events.Sum(loss => loss.Amount)];

    private static List<LossEvent> SplitAndParse(string path) =>
    [
        .. from line in File.ReadLines(path).Skip(1)
           let fields = line.Split(',')
           select new LossEvent(
               DateOnly.ParseExact(fields[0], "O", CultureInfo.InvariantCulture),
               fields[1],
               double.Parse(fields[2], CultureInfo.InvariantCulture)),
    ];
}
