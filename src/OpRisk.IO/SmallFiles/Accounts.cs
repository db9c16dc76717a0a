using OpRisk.Capital;

namespace OpRisk.IO;

/// <summary>What a file of accounts gives for <see cref="Basel3Standardised"/>.</summary>
public sealed record Accounts
{
    internal Accounts() { }

    /// <summary>The business indicator, as the file states it or as its items give it.</summary>
    public required double BusinessIndicator { get; init; }

    /// <summary>
    /// The last three financial years, oldest first; empty when the file states the indicator itself.
    /// </summary>
    public IReadOnlyList<FinancialYear> Years { get; init; } = [];

    /// <summary>
    /// The unit that a header or title states, such as "million EUR"; or null. Amounts are not scaled by it.
    /// </summary>
    public string? Unit { get; init; }

    /// <summary>The items that the file lacks, which count as zero.</summary>
    public IReadOnlyList<ModelWarning> Warnings { get; init; } = [];
}
