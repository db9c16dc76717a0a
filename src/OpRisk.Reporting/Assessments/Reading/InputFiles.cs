using System.Security.Cryptography;
using OpRisk.IO;

namespace OpRisk.Reporting.Assessments;

/// <summary>Reads the files that options name, and lists each with its hash and the way that it was read.</summary>
internal sealed class InputFiles(OptionValues given, Execution execution)
{
    public const string ModelKey = "model";

    // A small file takes these from the losses, but only where it leaves the matter open.
    private static readonly string[] SharedWithSmallFiles =
    [
        nameof(SmallFileOptions.DecimalSeparator), nameof(SmallFileOptions.DateOrder), nameof(SmallFileOptions.Encoding),
        nameof(SmallFileOptions.IgnoredColumns),
    ];

    private readonly List<InputFile> read = [];

    /// <summary>The doubts about files other than the bank's losses.</summary>
    public List<ModelWarning> Warnings { get; } = [];

    /// <summary>The model file, and then the files that were read, in the order of their keys.</summary>
    public InputFile[] Listed()
    {
        InputFile[] named = [.. read.OrderBy(file => file.Key, StringComparer.Ordinal)];
        if (given.ModelPath is not { } model) return named;
        return [new() { Key = ModelKey, Path = Portable(model), Sha256 = HashOf(model) }, .. named];
    }

    /// <summary>Opens a file that Excel or an editor may have open too.</summary>
    public static FileStream Open(string path) => new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);

    /// <summary>Null for a pipe, which cannot be read twice.</summary>
    public static string? HashOf(string path)
    {
        if (new FileInfo(RealPath.Of(path)) is not { Exists: true, Length: > 0 }) return null;
        using FileStream file = Open(path);
        return Convert.ToHexStringLower(SHA256.HashData(file));
    }

    public static void Require(string path)
    {
        if (Absence(path) is { } cause) throw new FileNotFoundException(cause, path);
    }

    /// <summary>The path of a section's file, which exists.</summary>
    public static string PathOf(OptionValues section)
    {
        string path = section.FilePath() ?? throw section.Lacks(OptionTable.File);
        if (Absence(path) is not { } cause) return path;
        if (section.IsTyped(OptionTable.File)) throw new FileNotFoundException(cause, path);
        if (section.Get(OptionTable.File) is [_, ':', ..] or ['\\', '\\', ..] && !OperatingSystem.IsWindows())
            cause = $"'{section.Get(OptionTable.File)}' is on a Windows drive. Give the path from the model file's folder.";
        throw new FileNotFoundException(section.At(OptionTable.File, cause), path);
    }

    /// <summary>Reads a file of losses, with its rates.</summary>
    public LossTable Losses(OptionValues section, Section option)
    {
        string path = PathOf(section);
        LossFileOptions options = ReadingOptions.From<LossFileOptions>(ReadingOptions.OfLosses.Select(row => (section, row))) with
        {
            Rates = Small(section, OptionTable.Rates, RateFile.Read) ?? [],
            Execution = execution,
        };
        try
        {
            LossTable events = LossFile.Read(path, options);
            Dictionary<string, string> keys = ReadingOptions.KeysOf(options);

            // The settings hold the peers' fitted tails, but not the options that chose their losses.
            ValueOption[] ofPeers = [OptionTable.ExternalThreshold, OptionTable.ExternalCells];
            foreach (ValueOption own in ofPeers.Where(section.Has)) keys[own.Key] = section.JsonOf(own);

            Add(section, events.Sha256, keys);
            return events;
        }
        catch (InputFileException refusal)
        {
            string? Remedy(string property) =>
                option == OptionTable.Losses ? Advice.FlagOf(property) : Advice.KeyOf(section, option, property);
            throw new IOException(given.Spell(refusal.Describe(Remedy)), refusal);
        }
    }

    /// <summary>Reads a file of rates, scenarios or the like; null if none is named.</summary>
    public T? Small<T>(OptionValues parent, Section option, Func<string, SmallFileOptions, T> reader)
        where T : class
    {
        if (!parent.Has(option)) return null;
        (OptionValues section, OptionValues losses) = (parent.In(option), given.In(OptionTable.Losses));
        string path = PathOf(section);
        HashSet<string> asked = [];
        while (true)
        {
            SmallFileOptions options = ReadingOptions.From<SmallFileOptions>(
            [
                .. ReadingOptions.OfTables.Select(row => (section, row)),
                .. ReadingOptions.OfTables.Where(row => asked.Contains(row.Property!)).Select(row => (losses, row)),
            ]);
            try
            {
                T content = reader(path, options);
                Add(section, HashOf(path), ReadingOptions.KeysOf(options));
                return content;
            }
            catch (InputFileException refusal)
            {
                string[] untried =
                    [.. refusal.Faults.SelectMany(fault => fault.Options).Intersect(SharedWithSmallFiles).Except(asked)];
                if (untried.Length == 0) throw new IOException(refusal.Describe(Remedy), refusal);
                asked.UnionWith(untried);
            }
        }

        string? Remedy(string property) => given.ModelPath is not null ? Advice.KeyOf(section, option, property)
            : SharedWithSmallFiles.Contains(property) ? Array.Find(ReadingOptions.OfTables, row => row.Property == property)!.Flag
            : null;
    }

    /// <summary>The record whose settings the model starts from; null if none is named.</summary>
    public CapitalRecord? Stored()
    {
        if (!given.Has(OptionTable.Settings)) return null;
        OptionValues section = given.In(OptionTable.Settings);
        string path = PathOf(section);
        Add(section, HashOf(path), []);
        return Record(path).Record;
    }

    /// <summary>Loads a record, and names its file in any refusal.</summary>
    public static (CapitalRecord Record, string Json) Record(string path)
    {
        Require(path);
        try
        {
            string json = CapitalRecord.TextOf(path).TrimStart('\ufeff');
            return (CapitalRecord.Parse(json), json);
        }
        catch (FormatException fault)
        {
            throw new FormatException($"'{path}': {fault.Message}", fault);
        }
    }

    private static string? Absence(string path)
    {
        if (Directory.Exists(path)) return $"'{path}' is a folder, not a file.";
        if (File.Exists(path)) return null;
        const int MostNeighbours = 1000;
        const double FurthestLikeName = 0.5;
        var folder = new DirectoryInfo(Path.GetDirectoryName(path) is { Length: > 0 } named ? named : ".");
        IEnumerable<string> neighbours =
            from file in folder.Exists ? folder.EnumerateFiles("*", new EnumerationOptions()).Take(MostNeighbours) : []
            where NearestName.Distance(Path.GetFileName(path), file.Name) <= FurthestLikeName
            select file.Name;
        string? nearest = NearestName.Among(Path.GetFileName(path), neighbours);
        return $"There is no file '{path}'.{(nearest is null ? "" : $" The nearest is '{nearest}'.")}";
    }

    private void Add(OptionValues section, string? sha256, Dictionary<string, string> options)
    {
        string written = section.Get(OptionTable.File)!;
        read.RemoveAll(file => file.Key == section.Key);
        read.Add(new()
        {
            Key = section.Key,
            Path = Portable(section.IsTyped(OptionTable.File) ? written : written.Replace('\\', '/')),
            Sha256 = sha256,
            Options = options,
        });
    }

    /// <summary>
    /// A path that tells nothing of this machine: as written, or from the model file's folder, or the name alone.
    /// </summary>
    private string Portable(string path)
    {
        if (Path.IsPathRooted(path))
        {
            string? folder = given.ModelPath is { } model ? Path.GetDirectoryName(Path.GetFullPath(model)) : null;
            string relative = folder is null ? path : Path.GetRelativePath(folder, path);
            bool isOutside = Path.IsPathRooted(relative) || relative.StartsWith("..", StringComparison.Ordinal);
            path = isOutside ? Path.GetFileName(path) : relative;
        }

        return string.Join('/', path.Split(['/', Path.DirectorySeparatorChar]).Where(part => part is not ("." or "")));
    }
}
