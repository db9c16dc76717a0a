using System.Globalization;
using System.Text.RegularExpressions;

namespace OpRisk.IO.Text;

/// <summary>Currency codes and signs. The list is closed so that a multiplier, as in "5 MIO", never passes for one.</summary>
internal static partial class Currencies
{
    private const string Codes =
        "AED AOA ARS AUD BDT BGN BHD BOB BRL BWP CAD CHF CLP CNH CNY COP CRC CVE CZK DEM DKK DOP DZD EGP ETB EUR FRF GBP GEL "
        + "GHS GTQ "
        + "HKD HNL HRK HUF IDR ILS INR IQD ISK JMD JOD JPY KES KRW KWD KZT LBP LKR MAD MOP MUR MXN MYR MZN NAD NGN NOK NZD "
        + "OMR PAB "
        + "PEN PHP PKR PLN PYG QAR RON RSD RUB SAR SEK SGD THB TND TRY TTD TWD TZS UAH UGX USD UYU VES VND XAF XOF ZAR ZMW";

    private const string Aliases =
        "R$=BRL real=BRL reais=BRL US$=USD U$=USD U$S=USD €=EUR euro=EUR euros=EUR £=GBP C$=CAD CA$=CAD A$=AUD AU$=AUD NZ$=NZD "
        + "HK$=HKD S$=SGD MX$=MXN ₹=INR Rs=INR ₩=KRW ₽=RUB ₺=TRY ₪=ILS zł=PLN Kč=CZK Fr=CHF SFr=CHF RMB=CNY "
        + "$=$ ¥=¥ ￥=¥ kr=kr";

    private static readonly Dictionary<string, string> SharedSigns = new()
    {
        ["$"] = "USD CAD AUD NZD HKD SGD TWD MXN ARS CLP COP UYU",
        ["¥"] = "JPY CNY CNH",
        ["kr"] = "DKK SEK NOK ISK",
    };

    private static readonly Dictionary<string, string>.AlternateLookup<ReadOnlySpan<char>> Known = Codes.Split(' ')
        .Select(code => (Name: code, Code: code))
        .Concat(Aliases.Split(' ').Select(alias => alias.Split('=')).Select(pair => (Name: pair[0], Code: pair[1])))
        .ToDictionary(entry => entry.Name, entry => string.Intern(entry.Code), StringComparer.OrdinalIgnoreCase)
        .GetAlternateLookup<ReadOnlySpan<char>>();

    private static readonly Dictionary<string, string> Names =
        Vocabulary.CurrencyNames.Split(' ').Select(name => name.Split('=')).ToDictionary(
            pair => pair[0], pair => pair[1]);

    public static bool IsSign(char c) => char.GetUnicodeCategory(c) == UnicodeCategory.CurrencySymbol;

    /// <summary>The ISO code of a code or sign, the sign itself when several currencies share it, or null.</summary>
    public static string? Find(ReadOnlySpan<char> text) => Known.TryGetValue(text.TrimEnd('.'), out string? code) ? code : null;

    /// <summary>As <see cref="Find"/>, for a field of its own, which may also spell the name out.</summary>
    public static string? InField(string text) => Find(text) ?? Names.GetValueOrDefault(Spelling.Key(text));

    /// <summary>One name for every spelling of a currency in a field, known or not.</summary>
    public static string NameOf(string text) => InField(text.Trim()) ?? text.Trim().ToUpperInvariant();

    /// <summary>The text with a space in each word such as "TEUR" or "MUSD".</summary>
    public static string WithPrefixApart(string text) => Prefix().Replace(text, "$0 ");

    /// <summary>The more exact of two names for one currency; null when they are different currencies.</summary>
    public static string? Common(string first, string second) =>
        first == second || Covers(second, first) ? first : Covers(first, second) ? second : null;

    /// <summary>The currency in a header such as "Valor (R$)" or "AmountEUR", and the header without it.</summary>
    public static (string? Currency, string Remainder) InHeader(string header)
    {
        header = WithPrefixApart(header);
        foreach (Match word in Word().Matches(header))
        {
            if (Find(word.ValueSpan) is not { } currency) continue;
            // "Perda real" is an actual loss, in any currency.
            bool isAdjective = word.Value.Equals("real", StringComparison.OrdinalIgnoreCase);
            return (isAdjective ? null : currency, header.Remove(word.Index, word.Length));
        }

        return (null, header);
    }

    /// <summary>The currency that an Excel number format shows, as in <c>"R$" #,##0.00</c> or <c>0.00 [$€-407]</c>.</summary>
    public static string? InNumberFormat(string format) =>
        InHeader(FormatMarkup().Replace(format, match => match.Groups["sign"].Value)).Currency;

    private static bool Covers(string sign, string code) =>
        code.Length == 3 && SharedSigns.TryGetValue(sign, out string? codes) && codes.Contains(code, StringComparison.Ordinal);

    [GeneratedRegex(@"[A-Za-z]{0,2}\$|\p{Sc}|\p{Lu}?\p{Ll}+|\p{Lu}+")]
    private static partial Regex Word();

    [GeneratedRegex(@"(?<!\p{Lu})[TKM](?=EUR|USD|GBP|CHF|SEK|NOK|DKK)")]
    private static partial Regex Prefix();

    // A bracket holds a colour, a condition, or a sign and locale; "_x" is padding as wide as x.
    [GeneratedRegex(@"\[\$(?<sign>[^\]-]*)[^\]]*\]|\[[^\]]*\]|_.|[\\""]")]
    private static partial Regex FormatMarkup();
}
