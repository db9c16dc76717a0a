namespace OpRisk.Capital;

/// <summary>One entry in the accounts for a loss event.</summary>
/// <param name="Date">The accounting date.</param>
/// <param name="Amount">The loss, net of recoveries other than insurance; negative for a reversal.</param>
/// <param name="InsuranceRecovery">
/// What insurers paid. <see cref="Basel3Standardised"/> nets it, and <see cref="CapitalModel"/> does not.
/// </param>
public readonly record struct Booking(DateOnly Date, double Amount, double InsuranceRecovery = 0);
