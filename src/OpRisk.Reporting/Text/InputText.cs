using OpRisk.Capital;
using OpRisk.Reporting.Assessments;

namespace OpRisk.Reporting;

/// <summary>A run's files and reading options, for a comparison or a report.</summary>
internal static class InputText
{
    private const int DigitsShown = 12;

    public static IEnumerable<InputSnapshot> Of(InputSource? input, string? eventsSha256)
    {
        if (eventsSha256 is not null) yield return new("events", eventsSha256, Hashed("from memory", eventsSha256), false);
        foreach (InputFile file in input?.KnownFiles ?? [])
        {
            bool isRates = file.IsOfLosses && file.Key != OptionTable.Losses.Key;
            yield return new(file.Key, file.Sha256 ?? "", Hashed(file.Path ?? "from memory", file.Sha256), isRates);
            foreach ((string key, string json) in file.Options)
                yield return new($"{file.Key}.{key}", json, json, file.IsOfLosses);
        }
    }

    /// <summary>The rows of a report's settings: the reading options of the losses, and every other file.</summary>
    public static IEnumerable<(string Name, string? Value)> Rows(InputSource? input)
    {
        foreach (InputFile file in input?.Files ?? [])
        {
            string options = string.Join("; ", file.Options.Select(option => $"{option.Key}: {option.Value}"));
            if (file.Key != OptionTable.Losses.Key)
                yield return ($"File of {file.Key}", $"{file.Path ?? "from memory"}; SHA-256 {file.Sha256 ?? "not known"}");
            if (options.Length > 0) yield return ($"Reading of {file.Key}", options);
        }
    }

    private static string Hashed(string name, string? sha256) =>
        sha256 is null ? name : $"{name} (SHA-256 {sha256[..Math.Min(DigitsShown, sha256.Length)]})";
}
