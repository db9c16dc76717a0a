using OpRisk.Capital;

namespace OpRisk.IO;

/// <summary>How a file was read: what was found in it, or set by the options.</summary>
public sealed record FileLayout
{
    internal FileLayout() { }

    /// <summary>The encoding of a text file, such as "utf-8" or "windows-1252"; null for a workbook.</summary>
    public string? Encoding { get; init; }

    /// <summary>The character between the fields of a text file; null for a workbook.</summary>
    public char? Separator { get; init; }

    /// <summary>The sheet that was read; null for a text file.</summary>
    public string? Sheet { get; init; }

    /// <summary>The number of the header's row, from 1.</summary>
    public required int HeaderRow { get; init; }

    /// <summary>The header of the date column.</summary>
    public required string DateColumn { get; init; }

    /// <summary>The header of the amount or price column; several in the wide layout.</summary>
    public required IReadOnlyList<string> ValueColumns { get; init; }

    /// <summary>The headers of the columns that name the cell; empty when there are none.</summary>
    public IReadOnlyList<string> CellColumns { get; init; } = [];

    /// <summary>The decimal mark; null when no number depended on one.</summary>
    public char? DecimalSeparator { get; init; }

    /// <summary>The order of dates such as 01/02/2024; null when no date depended on one.</summary>
    public DateOrder? DateOrder { get; init; }

    /// <summary>Whether the dates are days, months, quarters or years. A period is read as its first day.</summary>
    public DatePrecision DatePrecision { get; init; }

    /// <summary>
    /// The currency that the file states or was converted to, as an ISO 4217 code or a shared sign such as "$";
    /// null when that is not known.
    /// </summary>
    public string? Currency { get; init; }
}
