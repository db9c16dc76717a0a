namespace OpRisk.IO;

/// <summary>What cannot be told from a price file itself.</summary>
public sealed record PriceFileOptions : TableFileOptions
{
    /// <summary>The header of the price column.</summary>
    /// <exception cref="ArgumentException">The name is blank.</exception>
    public string? PriceColumn { get; init => field = Name(value, nameof(PriceColumn)); }

    /// <summary>
    /// Leaves out, with a warning, days whose price is empty or a mark such as "null", "N/A" or ".". By default they are faults.
    /// </summary>
    public bool SkipMissingPrices { get; init; }
}
