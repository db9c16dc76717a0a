namespace OpRisk.IO.Tables;

/// <summary>What is wanted from a table: losses in cells, or prices.</summary>
internal sealed record TableRequest(TableFileOptions Options, ColumnRole ValueRole, string? ValueColumn, int FirstPlausibleYear)
{
    public IReadOnlyList<string> WideColumns { get; private init; } = [];

    /// <summary>Null to find them by their headers.</summary>
    public IReadOnlyList<string>? CellColumns { get; private init; } = [];

    public bool IsWide => WideColumns.Count > 0;

    public bool IsPrices => Options is PriceFileOptions;

    public bool SkipsMissingValues => Options is PriceFileOptions { SkipMissingPrices: true };

    public bool SeeksDatedTotals => Options is LossFileOptions { DatedRowsAreLosses: false };

    /// <summary>The caller's name for each value column; null for one that is found by its header.</summary>
    public IReadOnlyList<string?> ValueNames => IsWide ? [.. WideColumns] : [ValueColumn];

    // Databases write 1900-01-01 and its like for "no date".
    public static TableRequest For(LossFileOptions options) => new(options, ColumnRole.Amount, options.AmountColumn, 1905)
    {
        WideColumns = options.WideColumns,
        CellColumns = options.CellColumns,
    };

    public static TableRequest For(PriceFileOptions options) => new(options, ColumnRole.Price, options.PriceColumn, 1600);
}
