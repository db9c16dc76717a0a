using System.CommandLine;
using OpRisk.Reporting.Assessments;

namespace OpRisk.Cli;

/// <summary>Builds flags whose values are refused in words that name the flag.</summary>
internal static class Flag
{
    public static Option<bool> Json() => new("--json") { Description = "Print the result as JSON, and nothing else." };

    public static Option<string?> Path(string name, string help) => Of<string>(name, Kinds.Path, help);

    public static Option<T?> Of<T>(string name, ValueKind kind, string help) => new(name)
    {
        Description = kind.Join is not null ? $"{help} May be repeated."
            : kind.Words.Length > 0 ? $"{help} One of: {string.Join(", ", kind.Words)}."
            : help,
        HelpName = kind.Placeholder,
        Arity = kind.Join is null ? ArgumentArity.ExactlyOne : ArgumentArity.OneOrMore,
        CustomParser = result =>
        {
            List<object> values = [];
            foreach (string text in result.Tokens.Select(token => token.Value))
            {
                if (text.StartsWith("--", StringComparison.Ordinal) || kind.Parse(text) is not { } value)
                {
                    result.AddError($"{name} needs {kind.Expected}, not '{text}'.");
                    return default;
                }

                values.Add(value);
            }

            return (T)(kind.Join?.Invoke(values) ?? values[0]);
        },
    };
}
