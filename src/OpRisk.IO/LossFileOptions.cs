namespace OpRisk.IO;

/// <summary>What <see cref="LossFile"/> cannot tell from the file itself.</summary>
public sealed record LossFileOptions : TableFileOptions
{
    /// <summary>The header of the amount column.</summary>
    /// <exception cref="ArgumentException">The name is blank.</exception>
    public string? AmountColumn { get; init => field = Name(value, nameof(AmountColumn)); }

    /// <summary>
    /// Headers of the columns whose values, joined by " / ", name a loss's cell. An empty list puts all losses in one cell. By
    /// default: the cell column, or else business line and event type, or else one cell.
    /// </summary>
    /// <exception cref="ArgumentException">A name is blank or repeated.</exception>
    public IReadOnlyList<string>? CellColumns { get; init => field = Names(value, nameof(CellColumns)); }

    /// <summary>
    /// For the wide layout, in place of <see cref="AmountColumn"/>: headers of amount columns that are each one cell, named as
    /// spelled here. A zero there means no event.
    /// </summary>
    /// <exception cref="ArgumentException">The list is null, or a name is blank or repeated.</exception>
    public IReadOnlyList<string> WideColumns
    {
        get;
        init => field = Names(value, nameof(WideColumns)) ?? throw new ArgumentNullException(nameof(WideColumns));
    } = [];

    /// <summary>Takes every row that has a date, a cell and an amount for a loss, even one that looks like a total.</summary>
    public bool DatedRowsAreLosses { get; init; }
}
