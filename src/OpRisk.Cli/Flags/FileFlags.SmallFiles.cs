using System.CommandLine;
using System.Text;
using OpRisk.IO;

namespace OpRisk.Cli;

internal sealed partial class FileFlags
{
    private static readonly Dictionary<string, string> SharedWithSmallFiles = new()
    {
        [nameof(SmallFileOptions.DecimalSeparator)] = "--decimal",
        [nameof(SmallFileOptions.DateOrder)] = "--date-order",
        [nameof(SmallFileOptions.Encoding)] = "--encoding",
        [nameof(SmallFileOptions.IgnoredColumns)] = "--ignored-columns",
    };

    /// <summary>
    /// Reads a file of rates, scenarios or the like. The flags describe the loss file, so only a few apply here, and
    /// only where this file leaves the matter open. A refusal names no other flag.
    /// </summary>
    public static T ReadSmall<T>(ParseResult parsed, string path, Func<string, SmallFileOptions, T> read)
    {
        LossInput.RequireFile(path);
        HashSet<string> asked = [];
        TValue? Flagged<TValue>(string option) =>
            asked.Contains(option) ? parsed.GetValue<TValue>(SharedWithSmallFiles[option]) : default;
        while (true)
        {
            try
            {
                return read(path, new()
                {
                    DecimalSeparator = ToMark(Flagged<string>(nameof(SmallFileOptions.DecimalSeparator))),
                    DateOrder = ToOrder(Flagged<string>(nameof(SmallFileOptions.DateOrder))),
                    Encoding = Flagged<Encoding>(nameof(SmallFileOptions.Encoding)),
                    IgnoredColumns = Flagged<string[]>(nameof(SmallFileOptions.IgnoredColumns)) ?? [],
                });
            }
            catch (InputFileException refusal)
            {
                IEnumerable<string> options = refusal.Faults.SelectMany(fault => fault.Options);
                string[] untried = [.. options.Where(SharedWithSmallFiles.ContainsKey).Except(asked)];
                if (untried.Length == 0)
                    throw new IOException(refusal.Describe(SharedWithSmallFiles.GetValueOrDefault), refusal);
                asked.UnionWith(untried);
            }
        }
    }
}
