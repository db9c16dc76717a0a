using System.ComponentModel;

namespace OpRisk.Capital;

/// <summary>
/// Loss events with the record of where they came from. A calculation that is given one as its events uses that record;
/// a copy or a filter of it is a plain list again.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface ILossLedger : IReadOnlyList<LossEvent>
{
    /// <summary>
    /// What the dates tell. An event of a month, quarter or year is dated on that period's first day.
    /// </summary>
    DatePrecision DatePrecision { get; }

    /// <summary>From the rows and money of the source to these events.</summary>
    Reconciliation Reconciliation { get; }

    /// <summary>Every column of the source, with what it was used for.</summary>
    IReadOnlyList<ColumnUse> Columns { get; }

    /// <summary>The unit that the source states, such as "thousand EUR"; null when it states none.</summary>
    string? Unit { get; }

    /// <summary>The SHA-256 hash of the source, in lower-case hexadecimal.</summary>
    string Sha256 { get; }

    /// <summary>Rows that were left out, and readings that deserve a check.</summary>
    IReadOnlyList<ModelWarning> Warnings { get; }

    /// <summary>
    /// The bookings of the event at a position: at least one, and their amounts add up to the event's.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such position.</exception>
    IReadOnlyList<Booking> BookingsOf(int index);
}
