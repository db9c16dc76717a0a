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
    public IReadOnlyList<string> WideColumns { get; init => field = NameList(value, nameof(WideColumns)); } = [];

    /// <summary>Takes every row that has a date, a cell and an amount for a loss, even one that looks like a total.</summary>
    public bool DatedRowsAreLosses { get; init; }

    /// <summary>
    /// The header of the ids that group rows into events. An event has the sum of its rows, so reversals are netted,
    /// and the date of the earliest. A row without an id is an event of its own.
    /// </summary>
    /// <exception cref="ArgumentException">The name is blank.</exception>
    public string? EventIdColumn { get; init => field = Name(value, nameof(EventIdColumn)); }

    /// <summary>
    /// Counts an amount once where rows repeat it: within an event or, without <see cref="EventIdColumn"/>, on one day
    /// and in one cell.
    /// </summary>
    public bool DropRepeats { get; init; }

    /// <summary>
    /// Headers of recoveries to take off each row's amount. One that speaks of insurance is treated as one of
    /// <see cref="InsuranceRecoveryColumns"/>.
    /// </summary>
    /// <exception cref="ArgumentException">The list is null, or a name is blank or repeated.</exception>
    public IReadOnlyList<string> RecoveryColumns { get; init => field = NameList(value, nameof(RecoveryColumns)); } =
        [];

    /// <summary>
    /// Headers of insurance recoveries. They stay out of the events' amounts, as an internal model needs, and reach the
    /// standardised approach through <see cref="LossTable.BookingsOf"/>.
    /// </summary>
    /// <exception cref="ArgumentException">The list is null, or a name is blank or repeated.</exception>
    public IReadOnlyList<string> InsuranceRecoveryColumns
    {
        get;
        init => field = NameList(value, nameof(InsuranceRecoveryColumns));
    } = [];

    /// <summary>Keeps only the rows that have one of the values in each of these columns.</summary>
    /// <exception cref="ArgumentNullException">The list or an item is null.</exception>
    public IReadOnlyList<RowFilter> Keep { get; init => field = Items(value, nameof(Keep)); } = [];

    /// <summary>Leaves out the rows that have one of the values in any of these columns.</summary>
    /// <exception cref="ArgumentNullException">The list or an item is null.</exception>
    public IReadOnlyList<RowFilter> Drop { get; init => field = Items(value, nameof(Drop)); } = [];

    /// <summary>The rows that a flag marks as credits or reversals. Their amounts count as negative.</summary>
    /// <exception cref="ArgumentNullException">The list or an item is null.</exception>
    public IReadOnlyList<RowFilter> Credits { get; init => field = Items(value, nameof(Credits)); } = [];

    /// <summary>
    /// Whether losses are booked as negative amounts, so that every sign is turned. If it is not set they are positive,
    /// and a file that is mostly negative is refused.
    /// </summary>
    public bool? LossesNegative { get; init; }

    /// <summary>
    /// Leaves out, with a warning, rows whose amount is empty or a word such as "TBD". By default they are faults.
    /// </summary>
    public bool SkipMissingAmounts { get; init; }

    /// <summary>
    /// Rates that convert each row to one currency, as of its date; see <see cref="RateFile"/>. A row without a rate is
    /// a fault.
    /// </summary>
    /// <exception cref="ArgumentException">A rate is null, not positive, repeated or without a currency.</exception>
    public IReadOnlyList<ExchangeRate> Rates
    {
        get;
        init
        {
            field = Items(value, nameof(Rates));
            if (ExchangeRate.Faults(field).FirstOrDefault() is (int index, string cause))
                throw new ArgumentException(Invariant($"{nameof(Rates)}[{index}] {cause}."), nameof(Rates));
        }
    } = [];

    /// <summary>The header of the currency of each amount; by default, the column that holds currencies.</summary>
    /// <exception cref="ArgumentException">The name is blank.</exception>
    public string? CurrencyColumn { get; init => field = Name(value, nameof(CurrencyColumn)); }

    /// <summary>
    /// The header of the entity that bore each loss. Spellings that differ in case or spaces are one entity, and an empty
    /// field is none. It may also be a column that chooses rows or names cells.
    /// </summary>
    /// <exception cref="ArgumentException">The name is blank.</exception>
    public string? EntityColumn { get; init => field = Name(value, nameof(EntityColumn)); }

    /// <summary>Whether an event can be other than one row's date, cell and amount as they stand.</summary>
    internal bool NeedsDetails => EventIdColumn is not null || EntityColumn is not null || DropRepeats || LossesNegative is true
        || RecoveryColumns.Count + InsuranceRecoveryColumns.Count + Credits.Count + Rates.Count > 0;
}
