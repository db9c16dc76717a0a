using OpRisk.Capital;

namespace OpRisk.Reporting.Assessments;

internal static partial class Kinds
{
    /// <summary>For the flag alone. In a model file, the rules are a list of sections.</summary>
    public static ValueKind<IReadOnlyList<CollectionRule>?> CollectionRules { get; } = new(
        "AMOUNT[:FROM[:ENTITY]]",
        "an amount, and perhaps a first day and an entity, written like 10000:2019-01-01:UK or 60000::UK",
        "{}",
        text => ToRule(text) is { } rule ? [rule] : null,
        read: _ => null,
        write: _ => throw new NotSupportedException("Collection rules are stored with the settings."))
    {
        Join = Concatenated<CollectionRule>,
    };

    private static CollectionRule? ToRule(string text)
    {
        string[] parts = [.. text.Split(':', 3, StringSplitOptions.TrimEntries), "", ""];
        var from = (DateOnly?)Date.Parse(parts[1]);
        return AmountOrZero.Parse(parts[0]) is double amount && (from is not null || parts[1] == "")
            ? new(amount) { From = from, Entity = parts[2] == "" ? null : parts[2] }
            : null;
    }
}
