namespace OpRisk.Capital;

/// <summary>One operational loss.</summary>
/// <param name="Date">The day that it is booked to.</param>
/// <param name="Cell">
/// The name of its cell: any group of losses that is modelled as one, such as a business line and event type.
/// </param>
/// <param name="Amount">
/// The loss, in the one currency unit of all the events. A loss is positive; a negative amount is a recovery.
/// </param>
public readonly record struct LossEvent(DateOnly Date, string Cell, double Amount)
{
    /// <summary>The legal entity or unit that bore it; null by default. It is a label, and no cell is split by it.</summary>
    public string? Entity { get; init; }
}
