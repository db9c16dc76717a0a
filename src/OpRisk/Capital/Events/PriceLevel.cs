namespace OpRisk.Capital;

/// <summary>One value of a <see cref="PriceIndex"/>.</summary>
/// <param name="Date">Any day of the month, quarter, half-year or year that the value is for.</param>
/// <param name="Value">The index, on any base; finite and positive.</param>
public readonly record struct PriceLevel(DateOnly Date, double Value);
