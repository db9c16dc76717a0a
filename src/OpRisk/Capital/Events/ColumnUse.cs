namespace OpRisk.Capital;

/// <summary>What became of one column of a loss file.</summary>
/// <param name="Header">Its header, as in the file; "column 5" for one that has none.</param>
/// <param name="Job">What it was used for.</param>
/// <param name="Note">
/// For people: what a passed-over column seems to hold, such as "a status". Wording may change.
/// </param>
public sealed record ColumnUse(string Header, ColumnJob Job, string? Note = null);

/// <summary>What a column of a loss file was used for.</summary>
public enum ColumnJob
{
    /// <summary>Nothing. A warning names it if it could change the answer.</summary>
    PassedOver,

    /// <summary>Nothing, as the options asked.</summary>
    Ignored,

    /// <summary>The date.</summary>
    Date,

    /// <summary>The amount.</summary>
    Amount,

    /// <summary>The name of the cell, or a part of it.</summary>
    Cell,

    /// <summary>The id that groups bookings into events.</summary>
    EventId,

    /// <summary>A recovery, netted against its loss.</summary>
    Recovery,

    /// <summary>An insurance recovery, kept apart from its loss.</summary>
    InsuranceRecovery,

    /// <summary>The currency of the amount.</summary>
    Currency,

    /// <summary>Values by which rows were kept, dropped or read as credits.</summary>
    Filter,

    /// <summary>The entity that bore the loss.</summary>
    Entity,
}
