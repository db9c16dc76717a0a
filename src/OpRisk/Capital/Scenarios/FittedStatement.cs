namespace OpRisk.Capital;

/// <summary>A statement beside what the fitted scenario makes of it.</summary>
/// <param name="Amount">The stated amount.</param>
/// <param name="OnceInYears">The stated time between such losses.</param>
/// <param name="FittedAmount">The amount that the fitted scenario reaches that often.</param>
public sealed record FittedStatement(double Amount, double OnceInYears, double FittedAmount);
