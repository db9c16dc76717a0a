using System.CommandLine;
using System.Globalization;

namespace OpRisk.Cli;

/// <summary>Builds flags whose values are read the same in every locale, and refused in words that name the flag.</summary>
internal static class Flag
{
    public static Option<bool> Switch(string name, string help) => new(name) { Description = help };

    public static Option<bool> Json() => Switch("--json", "Print the result as JSON, and nothing else.");

    public static Option<string?> Text(string name, string value, string help) =>
        Parsed<string?>(name, value, help, "some text", text => text.Trim().Length > 0 ? text : null);

    public static Option<string[]?> List(string name, string help) =>
        Parsed<string[]?>(
            name,
            "A,B",
            help,
            "names separated by commas",
            text => text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries));

    public static Option<double?> Share(string name, string help) =>
        Parsed(
            name,
            "P",
            help,
            "a number between 0 and 1, written like 0.95",
            text => ToNumber(text) is > 0 and < 1 and var number ? number : (double?)null);

    public static Option<double?> Amount(string name, string help, bool allowZero = false) => Parsed(
        name,
        "AMOUNT",
        help,
        $"{(allowZero ? "0 or " : "")}a positive number, written like 2500.5",
        text => ToNumber(text) is { } number && (number > 0 || (allowZero && number == 0)) ? number : (double?)null);

    public static Option<long?> Whole(string name, string help, long least, long most, bool allowZero = false) => Parsed(
        name,
        "N",
        help,
        $"{(allowZero ? "0 or " : "")}a whole number from {least} to {most}",
        text =>
            long.TryParse(text, CultureInfo.InvariantCulture, out long n) && ((n >= least && n <= most) || (allowZero && n == 0))
                ? n
                : (long?)null);

    public static Option<DateOnly?> Date(string name, string help) =>
        Parsed(
            name,
            "DATE",
            help,
            "a date, written like 2024-12-31",
            text => DateOnly.TryParseExact(text, "yyyy-MM-dd", out DateOnly date) ? date : (DateOnly?)null);

    public static Option<string?> Choice(string name, string help, params string[] words) =>
        Parsed(
            name,
            "NAME",
            $"{help} One of: {string.Join(", ", words)}.",
            $"one of {string.Join(", ", words)}",
            text => Array.Find(words, word => word.Equals(text, StringComparison.OrdinalIgnoreCase)));

    /// <summary>A flag whose parser returns null for a value that is not what was expected.</summary>
    public static Option<T> Parsed<T>(string name, string value, string help, string expected, Func<string, T> parse) => new(name)
    {
        Description = help,
        HelpName = value,
        Arity = ArgumentArity.ExactlyOne,
        CustomParser = result =>
        {
            string text = result.Tokens[0].Value;
            T? parsed = text.StartsWith("--", StringComparison.Ordinal) ? default : parse(text);
            if (parsed is null) result.AddError($"{name} needs {expected}, not '{text}'.");
            return parsed;
        },
    };

    public static double? ToNumber(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number)
            ? number
            : null;
}

/// <summary>Flags that cannot be used together, or one without another.</summary>
internal sealed class UsageException(string message) : Exception(message);
