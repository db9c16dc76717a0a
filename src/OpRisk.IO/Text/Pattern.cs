using System.Text.RegularExpressions;

namespace OpRisk.IO.Text;

/// <summary>
/// Words of the <see cref="Vocabulary"/> that must match all of a key. It is built when first needed.
/// </summary>
internal sealed class Pattern(string expression)
{
    private const int LongestText = 120;

    private readonly Lazy<Regex> regex = new(() => new($"^(?:{expression})$", RegexOptions.CultureInvariant));

    /// <summary>A pattern for keys that hold one of the words anywhere.</summary>
    public static Pattern Holding(string words) => new($".*(?:{words}).*");

    public bool IsKey(string key) => key.Length > 0 && regex.Value.IsMatch(key);

    public bool Matches(string text) => text.Length <= LongestText && IsKey(Spelling.Key(text));
}
