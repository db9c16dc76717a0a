using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>
/// An expert's opinion: a single loss of at least this amount comes, on average, once in this many years.
/// </summary>
/// <param name="Amount">The loss; finite and positive.</param>
/// <param name="OnceInYears">The mean time between such losses; finite and positive.</param>
public sealed record ScenarioStatement(double Amount, double OnceInYears)
{
    /// <summary>The loss that is reached or exceeded.</summary>
    public double Amount { get; init => field = Guard.Positive(value, nameof(Amount)); } = Guard.Positive(Amount);

    /// <summary>The mean time between such losses, in years.</summary>
    public double OnceInYears
    {
        get;
        init => field = Guard.Positive(value, nameof(OnceInYears));
    } = Guard.Positive(OnceInYears);

    /// <summary>The statement that a year has a loss of at least this amount with this probability.</summary>
    /// <param name="amount">The loss; finite and positive.</param>
    /// <param name="probability">Strictly between 0 and 1. It means once in −1/ln(1 − probability) years.</param>
    public static ScenarioStatement FromYearlyProbability(double amount, double probability) =>
        new(Guard.Positive(amount), -1 / Accurate.Log1P(-Guard.Level(probability)));

    /// <summary>The statement in words.</summary>
    public override string ToString() => Invariant($"{AmountText.Of(Amount)} once in {OnceInYears:G6} years");

    /// <summary>A copy of a list that holds no null.</summary>
    internal static ScenarioStatement[] Checked(IEnumerable<ScenarioStatement> statements, string name)
    {
        ScenarioStatement[] copy = [.. Guard.NotNull(statements, name)];
        int missing = Array.FindIndex(copy, statement => statement is null);
        return missing < 0 ? copy : throw new ArgumentException(Invariant($"{name}[{missing}] is null."), name);
    }
}
