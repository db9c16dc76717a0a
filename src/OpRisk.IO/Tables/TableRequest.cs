namespace OpRisk.IO.Tables;

/// <summary>What is wanted from a table: losses in cells, or prices.</summary>
internal sealed record TableRequest(TableFileOptions Options, ColumnRole ValueRole, string? ValueColumn, int FirstPlausibleYear)
{
    private static readonly LossFileOptions OneSeries = new() { CellColumns = [], DatedRowsAreLosses = true };

    /// <summary>The options that concern losses. Prices are read as one cell, with no dated totals.</summary>
    public LossFileOptions Losses => Options as LossFileOptions ?? OneSeries;

    public bool IsWide => Losses.WideColumns.Count > 0;

    public bool IsPrices => Options is PriceFileOptions;

    public bool SkipsMissingValues =>
        Options is PriceFileOptions { SkipMissingPrices: true } || Losses.SkipMissingAmounts;

    /// <summary>The caller's name for each value column; null for one that is found by its header.</summary>
    public IReadOnlyList<string?> ValueNames => IsWide ? [.. Losses.WideColumns] : [ValueColumn];

    public TableShape Shape =>
        new(Options, [(ColumnRole.Date, Options.DateColumn), .. ValueNames.Select(name => (ValueRole, name))]);

    // Databases write 1900-01-01 and its like for "no date".
    public static TableRequest For(LossFileOptions options) =>
        new(options, ColumnRole.Amount, options.AmountColumn, 1905);

    public static TableRequest For(PriceFileOptions options) => new(options, ColumnRole.Price, options.PriceColumn, 1600);
}
