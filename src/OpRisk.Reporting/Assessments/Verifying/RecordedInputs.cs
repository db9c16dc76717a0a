using System.Text.Json;
using OpRisk.Capital;
using OpRisk.IO;

namespace OpRisk.Reporting.Assessments;

/// <summary>Finds the files that a record names, and turns its list of them back into options.</summary>
/// <param name="record">The record.</param>
/// <param name="folder">Where to look.</param>
internal sealed class RecordedInputs(CapitalRecord record, string folder)
{
    private const int MostFilesSearched = 200;

    private string? modelFolder;

    public IReadOnlyList<InputFile> Files => record.Input?.KnownFiles ?? [];

    /// <summary>The sections that lead to a file's options; null for the model file, or a key of a later release.</summary>
    public static ModelOption[]? RouteOf(InputFile file) => OptionTable.Root.Routes().FirstOrDefault(
        route => route[^1] is Section { IsFile: true } && ModelOption.KeyOf(route) == file.Key);

    /// <summary>
    /// A file is beside the model file or the record, under its recorded path or the end of that. The first one found counts,
    /// so that a good copy elsewhere cannot hide a change.
    /// </summary>
    public string? Find(InputFile file)
    {
        string[] parts = file.Path?.Split('/', StringSplitOptions.RemoveEmptyEntries) ?? [];
        IEnumerable<string> places =
            from skipped in Enumerable.Range(0, parts.Length)
            from start in new[] { modelFolder, folder }.OfType<string>()
            select Path.Join([start, .. parts[skipped..]]);
        string? found = places.FirstOrDefault(File.Exists);
        if (file.Key == InputFiles.ModelKey) modelFolder = Path.GetDirectoryName(found);

        // An old record may describe its losses without naming their file.
        return found ?? (record.Input?.Files is null ? WithHash(file.Sha256) : null);
    }

    /// <summary>States a file's recorded options, but for those that are stated already.</summary>
    public void Restate(InputFile file, ModelOption[] route, OptionValues given)
    {
        foreach ((string key, string json) in record.Input?.Files is null ? ShownByColumns() : file.Options)
        {
            using var text = JsonDocument.Parse(json);
            var option = Array.Find(((Section)route[^1]).Options, option => option.Key == key) as ValueOption;
            object value = option?.Kind.Read(text.RootElement)
                ?? throw new FormatException($"The record has {file.Key}.{key} as {json}, which this release cannot use.");
            if (!given.In(route).Has(option)) given.Override([.. route, option], value);
        }
    }

    private string? WithHash(string? sha256) => new DirectoryInfo(folder).EnumerateFiles("*", new EnumerationOptions())
        .Take(MostFilesSearched).Select(file => file.FullName).FirstOrDefault(path => InputFiles.HashOf(path) == sha256);

    /// <summary>The reading options that show in the jobs of the columns, which release 1.1 stored.</summary>
    private Dictionary<string, string> ShownByColumns()
    {
        if (record.Input?.Columns is not { } columns) return [];
        string[] With(ColumnJob job) => [.. columns.Where(column => column.Job == job).Select(column => column.Header)];
        string[] amounts = With(ColumnJob.Amount);
        return ReadingOptions.KeysOf(new LossFileOptions
        {
            DateColumn = With(ColumnJob.Date) is [var date] ? date : null,
            AmountColumn = amounts is [var amount] ? amount : null,
            WideColumns = amounts.Length > 1 ? amounts : [],
            // The order of two or more is not known.
            CellColumns = amounts.Length == 1 && With(ColumnJob.Cell) is { Length: < 2 } cells ? cells : null,
            EventIdColumn = With(ColumnJob.EventId).FirstOrDefault(),
            RecoveryColumns = With(ColumnJob.Recovery),
            InsuranceRecoveryColumns = With(ColumnJob.InsuranceRecovery),
            IgnoredColumns = With(ColumnJob.Ignored),
        });
    }
}
