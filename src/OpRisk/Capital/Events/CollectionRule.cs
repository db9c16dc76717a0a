using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>A collection threshold that holds from some date, or for one entity.</summary>
/// <param name="Amount">The smallest loss that was recorded, in the money of the loss's own day; not negative.</param>
public sealed record CollectionRule(double Amount)
{
    private const int MostRules = 1000;

    /// <summary>The smallest loss that was recorded, in the money of the loss's own day.</summary>
    public double Amount { get; init => field = Guard.NonNegative(value, nameof(Amount)); } = Guard.NonNegative(Amount);

    /// <summary>The first day on which it holds; null, the default, for all time.</summary>
    public DateOnly? From { get; init; }

    /// <summary>The <see cref="LossEvent.Entity"/> that it is for, in any case of letters; null, the default, for all.</summary>
    /// <exception cref="ArgumentException">The name is blank.</exception>
    public string? Entity
    {
        get;
        init => field = value?.Trim() is "" ? throw new ArgumentException("Entity is blank.", nameof(Entity)) : value?.Trim();
    }

    /// <summary>The amount, with any date and entity.</summary>
    public override string ToString() =>
        Invariant($"{Amount}") + (From is null ? "" : Invariant($" from {From:yyyy-MM-dd}"))
        + (Entity is null ? "" : $" in {Entity}");

    internal static CollectionRule[] Checked(IEnumerable<CollectionRule> rules, string name)
    {
        CollectionRule[] all = [.. Guard.NotNull(rules, name).Select(rule => Guard.NotNull(rule, name))];
        if (all.Length > MostRules)
            throw new ArgumentException(Invariant($"{name} may have at most {MostRules:N0} rules."), name);
        foreach (var rivals in all.Distinct().GroupBy(rule => (rule.From, rule.Entity?.ToUpperInvariant())))
        {
            if (rivals.DistinctBy(rule => rule.Amount).Count() > 1)
                throw new ArgumentException($"Two thresholds contradict each other: {string.Join(" and ", rivals)}.", name);
        }

        return all;
    }

    internal bool Names(string? entity) =>
        Entity is not null && entity.AsSpan().Trim().Equals(Entity, StringComparison.OrdinalIgnoreCase);
}
