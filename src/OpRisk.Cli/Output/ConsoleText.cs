using System.Globalization;

namespace OpRisk.Cli;

internal static class ConsoleText
{
    public static string Safe(string text) => string.Concat(text.EnumerateRunes().Select(HiddenCharacters.Reveal));

    /// <summary>A level or a confidence, with all of its digits.</summary>
    public static string Level(double level) => $"{100 * level:0.##########}%";

    public static string Share(double? share) =>
        share is { } value && double.IsFinite(value) ? $"{100 * value:0.0}%" : ConsolePage.Absent;

    public static string Count(int count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>Four significant digits or all the whole ones, and never more than 13 characters.</summary>
    public static string Amount(double value) => Math.Abs(value) switch
    {
        double.PositiveInfinity => "infinite",
        0 => "0",
        >= 1e10 or < 1e-3 => $"{value:0.000e0}",
        var size => value.ToString($"N{Math.Max(0, 3 - (int)Math.Floor(Math.Log10(size)))}", CultureInfo.InvariantCulture),
    };
}
