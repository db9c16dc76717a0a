using System.Globalization;

namespace OpRisk.Reporting;

/// <summary>Numbers as a reader wants them, the same under every culture.</summary>
internal static class NumberText
{
    public const string Absent = "–";

    /// <summary>At least that many significant digits, and every digit before the point.</summary>
    public static string Number(double? value, int digits = 4)
    {
        if (value is not { } x || double.IsNaN(x)) return Absent;
        if (double.IsInfinity(x)) return x > 0 ? "infinite" : "−infinite";
        if (x == 0) return "0";
        string exponential = x.ToString(Invariant($"0.{new string('0', digits - 1)}e0"), CultureInfo.InvariantCulture);
        int exponent = int.Parse(exponential.Split('e')[1], CultureInfo.InvariantCulture);
        string text = exponent is < -5 or >= 15
            ? exponential
            : x.ToString(Invariant($"N{Math.Max(0, digits - 1 - exponent)}"), CultureInfo.InvariantCulture);
        return text.Replace('-', '−');
    }

    public static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture).Replace('-', '−');

    /// <summary>A return period, with no more digits than it has.</summary>
    public static string Years(double years) =>
        years is >= 0.1 and < 1e15 ? Invariant($"{years:#,0.##}") : Number(years, 2);

    public static string Statements(Capital.Scenario scenario) =>
        string.Join("; ", scenario.Statements.Select(said => $"{Number(said.Amount)} once in {Years(said.OnceInYears)} years"));

    /// <summary>A family's name within a sentence.</summary>
    public static string Family(Enum family) =>
        family.ToString() switch { "Gpd" => "GPD", "LogNormal" => "lognormal", var name => name };

    public static string Count(long count, string noun) =>
        $"{Count(count)} {noun}{(count == 1 ? "" : noun.EndsWith('s') ? "es" : "s")}";

    /// <summary>A row of a table in which losses are left out one after another.</summary>
    public static string Ordinal(int removed) =>
        removed switch { 1 => "Largest", 2 => "+\u00A02nd", 3 => "+\u00A03rd", _ => $"+\u00A0{Count(removed)}th" };

    /// <summary>A level or a confidence, with all of its digits.</summary>
    public static string Level(double level) => Invariant($"{100 * level:0.############}%");

    public static string Share(double? share) => Percent(share, "#,0.0;−#,0.0;0.0");

    /// <summary>How far a value lies from a reference, with its sign.</summary>
    public static string Change(double? value, double reference) =>
        Percent((value / reference) - 1, "+#,0.0;−#,0.0;0.0");

    public static string Range(ConfidenceInterval? interval) =>
        Wording.IfWide(interval) is { } range ? $"{Number(range.Lower)} to {Number(range.Upper)}" : Absent;

    public static string Day(DateOnly date) => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

    /// <summary>
    /// A parameter's name as words: "DegreesOfFreedom" is "Degrees of freedom", and "Tail.Shape" is "Tail shape".
    /// </summary>
    public static string Words(string name) =>
        string.Concat(
            name.Replace(".", "").Select(
                (letter, i) => i > 0 && char.IsUpper(letter) ? $" {char.ToLowerInvariant(letter)}" : $"{letter}"));

    private static string Percent(double? share, string format) =>
        100 * share is not { } percent || !double.IsFinite(percent) ? Absent
        : (Math.Abs(percent) < 1e9 ? percent.ToString(format, CultureInfo.InvariantCulture) : Number(percent, 2)) + "%";
}
