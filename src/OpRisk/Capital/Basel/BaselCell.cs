using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>One of the 8 × 7 cells of Basel II's matrix.</summary>
/// <param name="BusinessLine">The row.</param>
/// <param name="EventType">The column.</param>
public readonly record struct BaselCell(BusinessLine BusinessLine, EventType EventType)
{
    private static readonly string[] LineNames =
    [
        "Corporate finance", "Trading and sales", "Retail banking", "Commercial banking",
        "Payment and settlement", "Agency services", "Asset management", "Retail brokerage",
    ];

    private static readonly string[] TypeNames =
    [
        "Internal fraud", "External fraud", "Employment practices and workplace safety",
        "Clients, products and business practices",
        "Damage to physical assets", "Business disruption and system failures", "Execution, delivery and process management",
    ];

    /// <summary>All 56 cells, row by row.</summary>
    public static IReadOnlyList<BaselCell> All { get; } =
    [
        .. from line in Enum.GetValues<BusinessLine>()
           from type in Enum.GetValues<EventType>()
           select new BaselCell(line, type),
    ];

    /// <summary>The name to give <see cref="LossEvent.Cell"/>, such as "Retail banking / External fraud".</summary>
    public string Name => $"{LineNames[(int)Guard.Defined(BusinessLine)]} / {TypeNames[(int)Guard.Defined(EventType)]}";

    /// <summary>The <see cref="Name"/>.</summary>
    public override string ToString() => Name;
}
