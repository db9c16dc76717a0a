using System.Text.Json;
using OpRisk.Capital;
using OpRisk.IO;

namespace OpRisk.Reporting.Assessments;

/// <summary>
/// Makes a <see cref="Verification"/>. The rerun starts from the record's settings and reads every file again, so that the
/// settings which came from a file are checked too.
/// </summary>
internal sealed class Verifier
{
    private readonly List<string> differences = [];
    private readonly List<string> matching = [];
    private readonly List<string> notes = [];
    private readonly CapitalRecord record;
    private readonly string json;
    private readonly string place;
    private readonly RecordedInputs inputs;
    private readonly OptionValues given;
    private readonly AssessmentReader reader;

    /// <param name="recordPath">The record.</param>
    /// <param name="folder">Where its inputs are; null for beside it.</param>
    /// <param name="given">A loss file and reading options, in place of those that the record holds or lacks.</param>
    /// <param name="execution">Threads, cancellation and progress.</param>
    public Verifier(string recordPath, string? folder, OptionValues given, Execution? execution)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(recordPath);
        if (folder is not null && !Directory.Exists(folder))
            throw new DirectoryNotFoundException($"There is no folder '{folder}'.");
        (record, json) = InputFiles.Record(recordPath);
        place = folder is null ? "beside the record" : $"in '{folder}'";
        inputs = new(record, folder ?? Path.GetDirectoryName(Path.GetFullPath(recordPath))!);
        (this.given, reader) = (given, new(given, execution));
    }

    /// <summary>Losses that a record may name by their description, and that are not beside it.</summary>
    public ExampleLosses? Example { get; init; }

    private bool IsSameRelease => record.LibraryVersion == CapitalRecord.CurrentLibraryVersion;

    private bool HasEvents => record.Cells.Any(cell => cell.Events + cell.ExcludedEvents > 0);

    /// <param name="events">The losses; null to read them from their file.</param>
    public Verification Verify(IReadOnlyList<LossEvent>? events)
    {
        int figures = 0;
        try
        {
            if (CheckFiles(readsLosses: events is null)) figures = Rerun(events);
        }
        catch (Exception fault) when (fault is IOException or ArgumentException or FormatException or InvalidOperationException
            or UnauthorizedAccessException)
        {
            string cause = fault is ArgumentException refusal ? Advice.WithoutParameter(refusal) : fault.Message;
            differences.Add($"The rerun failed. {cause}");
        }

        if (figures == 0) notes.Add("No figure was compared.");
        notes.AddRange(Limits());
        string[] Safe(IEnumerable<string> lines) => [.. lines.Select(line => PlainText.Visible(line, 2000))];
        return new() { Differences = Safe(differences), MatchingInputs = Safe(matching), Figures = figures, Notes = Safe(notes) };
    }

    private static bool IsOfExternalLosses(ModelWarning warning) => warning.Code == WarningCodes.UnusedPeers
        || warning.Message.StartsWith("In the external losses:", StringComparison.Ordinal);

    /// <summary>
    /// False if the losses cannot be read. The settings hold all that any other file gave, so the rerun needs none.
    /// </summary>
    private bool CheckFiles(bool readsLosses)
    {
        List<(InputFile File, ModelOption[] Route, string Path)> found = [];
        HashSet<ModelOption> unusable = [OptionTable.Settings];
        foreach (InputFile file in inputs.Files.Where(file => readsLosses || !file.IsOfLosses))
        {
            ModelOption[]? route = RecordedInputs.RouteOf(file);
            string? path = (route is null ? null : given.In(route).FilePath()) ?? inputs.Find(file)
                ?? (file.Key == OptionTable.Losses.Key && record.Input?.Name == Example?.Name ? Example?.Path : null);
            bool isReadable = Check(file, path);
            if (route is null) continue;
            if (isReadable) found.Add((file, route, path!));
            else unusable.Add(route[0]);
        }

        // Losses are of no use without their rates.
        foreach ((InputFile file, ModelOption[] route, string path) in found.Where(each => !unusable.Contains(each.Route[0])))
        {
            given.Override(route, path);
            inputs.Restate(file, route, given);
        }

        if (unusable.Contains(OptionTable.Losses)) return false;
        if (!readsLosses || !HasEvents || given.In(OptionTable.Losses).Has(OptionTable.File)) return true;
        differences.Add("The record names no loss file. Name one after it, or give the events to Verification.OfEvents.");
        return false;
    }

    /// <summary>Compares a file's hash. False if it cannot be read.</summary>
    private bool Check(InputFile file, string? path)
    {
        string name = $"{file.Path} ({file.Key})";
        if (file.Path is null)
        {
            // The hash is that of the values, and is compared once they are read.
            if (path is null)
                differences.Add($"The run had {file.Key} from memory. Give their file, or use Verification.OfEvents.");
            return path is not null;
        }

        string? hash = path is null ? null : InputFiles.HashOf(path);
        if (file.Sha256 is null) differences.Add($"{name} was read from a pipe, so the record has no hash of it.");
        else if (path is null || !File.Exists(path)) differences.Add($"{name} is not {place}.");
        else CompareHashes(name, file.Path, file.Sha256, hash ?? "that of an empty file");
        return hash is not null;
    }

    private void CompareHashes(string subject, string name, string recorded, string? found)
    {
        if (string.Equals(recorded, found, StringComparison.OrdinalIgnoreCase)) matching.Add(name);
        else differences.Add($"{subject} has changed: its SHA-256 is {found ?? "none"}, and the record's is {recorded}.");
    }

    private int Rerun(IReadOnlyList<LossEvent>? supplied)
    {
        string? unit = record.Input?.Unit;
        if (unit is not null) given.Set(OptionTable.Unit, unit);
        (IReadOnlyList<LossEvent> events, InputSource? read) = supplied is not null ? (supplied, null)
            : given.In(OptionTable.Losses).Has(OptionTable.File) ? reader.ReadLosses()
            : ([], null);
        InputSource? plain = events is LossTable table ? InputSource.Of("", table) with { Unit = unit } : null;
        CheckLosses(plain, wereSupplied: supplied is not null);

        ScenarioTable? scenarios = reader.Files.Small(given, OptionTable.Scenarios, ScenarioFile.Read);
        CapitalModel model = reader.Model(record.Settings, events, unit, scenarios, record.Settings.Aggregator);
        CapitalResult result = model.Run(events);
        if (record.EventsSha256 is { } hash) CompareHashes("The list of events", "the events", hash, result.EventsSha256);

        using var stored = JsonDocument.Parse(json);
        RecordDifferences closest =
            Forms(result, events, read, plain).Distinct().Select(form => Compare(stored, form)).MinBy(form => form.Found.Count)!;
        differences.AddRange(closest.Found);
        if (closest.Found.Count == 0 && closest.Rounding is { } rounding) notes.Add(rounding);
        return closest.Figures;
    }

    /// <summary>
    /// The warnings name rows and flags if an assessment made the record, and indices and properties if a program did.
    /// </summary>
    private CapitalRecord[] Forms(CapitalResult result, IReadOnlyList<LossEvent> events, InputSource? read, InputSource? plain)
    {
        if (record.Input?.Files is null || plain is null)
        {
            (read, plain) = (record.Input, record.Input);
        }
        else
        {
            // A warning of forgotten reading options came from an earlier record, which the rerun does not read.
            IEnumerable<ModelWarning> inherited = record.Input.Warnings.Where(warning => warning.Code == WarningCodes.UnlikeRuns);
            IEnumerable<ModelWarning> ofLosses = read?.Warnings ?? plain.Warnings.Select(Advice.WithFlags);
            IEnumerable<ModelWarning> ofPeers =
                given.Has(OptionTable.External) ? reader.Files.Warnings : record.Input.Warnings.Where(IsOfExternalLosses);
            read = plain with { Warnings = [.. inherited, .. ofLosses, .. ofPeers] };
        }

        return
        [
            CapitalRecord.Of(Assessment.Presented(result, events, statesLastDay: false), read),
            CapitalRecord.Of(Assessment.Presented(result, events, statesLastDay: true), read),
            CapitalRecord.Of(result, plain),
        ];
    }

    private RecordDifferences Compare(JsonDocument stored, CapitalRecord rerun)
    {
        using var fresh = JsonDocument.Parse(rerun.ToJson());
        return new(stored.RootElement, fresh.RootElement, IsSameRelease);
    }

    /// <summary>What only the losses themselves can show: the hash of supplied ones, and that of rates from memory.</summary>
    private void CheckLosses(InputSource? read, bool wereSupplied)
    {
        InputFile? listed = inputs.Files.FirstOrDefault(file => file.Key == OptionTable.Losses.Key);
        if (listed is not null && listed.Sha256 != record.Input!.Sha256)
            differences.Add("input.sha256 is not the hash that the record lists for the losses.");
        if (listed?.Sha256 is { } hash && wereSupplied)
        {
            if (read is null) notes.Add($"The events were given as a list, so the hash of {listed.Path} was not checked.");
            else CompareHashes($"{listed.Path} ({listed.Key})", listed.Path ?? listed.Key, hash, read.Sha256);
        }

        if (read is null || inputs.Files.FirstOrDefault(file => file.Path is null) is not { Sha256: { } values } rates) return;
        string? found = read.Files!.FirstOrDefault(file => file.Key == rates.Key)?.Sha256;
        CompareHashes($"The table {rates.Key}", rates.Key, values, found);
    }

    private IEnumerable<string> Limits()
    {
        if (!IsSameRelease)
        {
            string corrections =
                differences.Count == 0 ? "" : " A correction may have moved a figure: see Upgrading in the manual.";
            yield return $"The record is from OpRisk {record.LibraryVersion}, and this is {CapitalRecord.CurrentLibraryVersion}. "
                + $"Its warnings and wording were not compared.{corrections}";
        }

        if (record.Input?.Files is not null || record.EventsSha256 is not null) yield break;
        string hashes = record.Input?.Sha256 is null ? "no hash" : "the hash of the losses alone";
        yield return $"It holds {hashes}. Any scenarios or price index were taken from its settings, and not from their files.";
        if (HasEvents && differences.Count > 0)
            yield return "It holds no reading options. If the run had any, such as --drop or --rates, give them to verify.";
    }
}
