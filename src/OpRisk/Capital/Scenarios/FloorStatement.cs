namespace OpRisk.Capital;

/// <summary>A statement of a floor, beside what the data alone say.</summary>
/// <param name="Amount">The stated amount.</param>
/// <param name="OnceInYears">The stated time between such losses.</param>
/// <param name="DataAmount">The amount that the data's frequency and severity reach that often.</param>
/// <param name="Binds">Whether the statement raises the severity.</param>
/// <param name="IsDominated">Whether it was left out because another is at least as large and as frequent.</param>
public sealed record FloorStatement(double Amount, double OnceInYears, double DataAmount, bool Binds, bool IsDominated);
