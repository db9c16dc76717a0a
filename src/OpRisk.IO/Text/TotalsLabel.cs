using System.Buffers;
using System.Text.RegularExpressions;

namespace OpRisk.IO.Text;

/// <summary>Recognises the words that mark a row as a total.</summary>
internal static partial class TotalsLabel
{
    private const string Word = $"(?:sub-? ?)?(?:{Vocabulary.Total})";
    private const string Filler = Vocabulary.TotalQualifiers;
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;
    private const int MaxLength = 100;

    /// <summary>Every label holds one of these, so a row without them needs no closer look.</summary>
    public static SearchValues<string> Stems { get; } =
        SearchValues.Create(Vocabulary.TotalStems, StringComparison.OrdinalIgnoreCase);

    /// <summary>The text says nothing but "total": "Grand total", "Total geral:", "Total 2024".</summary>
    public static bool IsPlain(ReadOnlySpan<char> text) => text.Length <= MaxLength && Plain().IsMatch(text);

    /// <summary>The text starts or ends with the word, as "Building total" does, and "Total return swaps" too.</summary>
    public static bool IsPossible(ReadOnlySpan<char> text) =>
        text.Length <= MaxLength && (AtAnEnd().IsMatch(text) || IsPlain(text));

    /// <summary>The label of another summary that exports put under a table.</summary>
    public static bool IsStatistic(ReadOnlySpan<char> text) => Statistic().IsMatch(text);

    /// <summary>What a label such as "Building total" is the total of.</summary>
    public static string Subject(string label) => AtAnEnd().Replace(label, "");

    [GeneratedRegex($@"^(?>{Filler}|\P{{L}})*{Word}(?>{Filler}|{Word}|\P{{L}})*$", AnyCase)]
    private static partial Regex Plain();

    [GeneratedRegex($@"^\W*{Word}\b\W*|\W*\b{Word}\W*$", AnyCase)]
    private static partial Regex AtAnEnd();

    [GeneratedRegex($"^(?:{Vocabulary.Statistic}):?$", AnyCase)]
    private static partial Regex Statistic();
}
