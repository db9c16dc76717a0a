using System.Text.RegularExpressions;

namespace OpRisk.IO.Text;

/// <summary>Finds the unit that a header or a title states: "in thousands", "€m", "R$ mil", "TEUR".</summary>
internal static partial class Units
{
    // A shorter word, such as "m", is a unit in a title only beside a currency.
    private const int ShortestWord = 4;

    /// <summary>The unit, such as "thousand EUR"; null when none is stated.</summary>
    /// <param name="currency">The currency of the amounts, if the table itself gave one.</param>
    /// <param name="headers">The headers of the amounts.</param>
    /// <param name="titles">Text around the table, in which the same words may mean something else.</param>
    public static string? Find(string? currency, IEnumerable<string> headers, IEnumerable<string> titles)
    {
        (string? Multiple, string? Currency)[] stated =
        [
            .. headers.SelectMany(text => Stated(text, isHeader: true)),
            .. titles.SelectMany(text => Stated(text, isHeader: false)),
        ];
        currency ??=
            stated.Select(unit => unit.Currency).OfType<string>().Distinct().ToArray() is [var only] ? only : null;
        return Name(stated.Select(unit => unit.Multiple).OfType<string>().FirstOrDefault(), currency);
    }

    /// <summary>A unit that <see cref="Find"/> gave, after conversion to another currency, which may be unknown.</summary>
    public static string? Converted(string? unit, string? currency) => Name(MultipleIn(unit), currency);

    /// <summary>A unit that <see cref="Find"/> gave, without any "thousand" or "million".</summary>
    public static string? WithoutMultiple(string? unit) =>
        MultipleIn(unit) is null ? unit : unit!.Split(' ', 2).ElementAtOrDefault(1);

    /// <summary>
    /// The unit that a text states, taken as a header's is; null when it states none, or an unclear one.
    /// </summary>
    public static MoneyUnit? Parse(string text)
    {
        string? currency = Currencies.InHeader(text).Currency;
        if (Find(currency, [text], []) is not { } unit) return null;
        return MultipleIn(unit) switch
        {
            "mil" => null,
            "thousand" => new(1e3, currency),
            "million" => new(1e6, currency),
            "billion" => new(1e9, currency),
            _ => new(1, currency),
        };
    }

    private static string? Name(string? multiple, string? currency) => (multiple, currency) switch
    {
        (null, _) => currency,
        ("mil", "BRL") => "thousand BRL",
        ("mil", null) => multiple,
        (_, null) => $"{multiple}s",
        _ => $"{multiple} {currency}",
    };

    private static string? MultipleIn(string? unit) =>
        unit?.Split(' ')[0].TrimEnd('s') is ("thousand" or "million" or "billion" or "mil") and var word ? word : null;

    private static IEnumerable<(string? Multiple, string? Currency)> Stated(string text, bool isHeader)
    {
        if (text.Length > Limits.CellNameLength) yield break;
        string[] words = ["", .. Word().Matches(Currencies.WithPrefixApart(text)).Select(match => match.Value), ""];
        for (int i = 1; i < words.Length - 1; i++)
        {
            // In "above 10 thousand EUR" the words belong to a figure.
            if (words[i - 1] is [>= '0' and <= '9', ..] and not "000") continue;
            bool announced = words[i - 1] == "(" || In().IsMatch(Spelling.Key(words[i - 1]));
            string? currency = CurrencyOf(words[i - 1]) ?? CurrencyOf(words[i + 1]) ?? CurrencyAfterLink(words, i);
            string? multiple = MultipleOf(words[i]);
            bool standsAlone =
                isHeader ? words[i] is not ("t" or "T") : announced && words[i] is "000" or { Length: >= ShortestWord };
            if (multiple is not null && (standsAlone || currency is not null))
                yield return (multiple, currency);
            else if (announced && CurrencyOf(words[i]) is { } named)
                yield return (null, named);
        }
    }

    // In a sentence, "real" and "try" are not currencies.
    private static string? CurrencyOf(string word) =>
        !word.Any(char.IsLower) || word.StartsWith("euro", StringComparison.OrdinalIgnoreCase)
            ? Currencies.Find(word)
            : null;

    // "thousands of CHF", "millions d'euros".
    private static string? CurrencyAfterLink(string[] words, int at) =>
        at + 2 < words.Length && words[at + 1].Length <= 2 && words[at].Length >= ShortestWord
            ? CurrencyOf(words[at + 2])
            : null;

    private static string? MultipleOf(string word) =>
        Multiple().Match(Spelling.Key(word)).Groups.Values.Skip(1).FirstOrDefault(group => group.Success)?.Name;

    [GeneratedRegex(@"[A-Za-z]{0,2}\$|[\p{Sc}(]|\p{Lu}?\p{Ll}+|\p{Lu}+|[0-9][0-9.,]*")]
    private static partial Regex Word();

    [GeneratedRegex($"^(?:{Vocabulary.In})$")]
    private static partial Regex In();

    [GeneratedRegex(
        $"^(?:(?<thousand>{Vocabulary.Thousand})|(?<million>{Vocabulary.Million})"
        + $"|(?<billion>{Vocabulary.Billion})|(?<mil>mil))$")]
    private static partial Regex Multiple();
}
