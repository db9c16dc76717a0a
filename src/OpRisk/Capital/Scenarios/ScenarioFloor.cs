using OpRisk.Distributions;
using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>
/// A severity raised just enough to meet experts' statements, so that nothing in the data is counted twice. Statements
/// as lower bounds on quantiles are the idea of Ergashev (2012); the interpolation between them is ours.
/// </summary>
public sealed class ScenarioFloor
{
    // A sample of ten years reaches its largest loss once in ten years. Rounding must not select the next one down.
    private const double JustBelow = 1 - 1e-12;

    // As a statement's share of the losses nears 1, the data's amount can near 0, and the raising factor has no limit.
    private const double LargestRedrawnShare = 0.5;

    private readonly ScenarioStatement[] statements;
    private readonly double[] shares;

    private ScenarioFloor(IDistribution severity, ScenarioStatement[] statements, double[] shares)
    {
        (this.statements, this.shares) = (statements, shares);
        double positive = severity.Survival(0);
        var compared = new FloorStatement[statements.Length];
        double largestSoFar = 0;
        for (int i = 0; i < compared.Length; i++)
        {
            (double amount, double years) = statements[i];
            double dataAmount = severity.InverseSurvival(JustBelow * shares[i] * positive);
            bool isDominated = amount <= largestSoFar;
            bool binds = !isDominated && dataAmount > 0 && amount > dataAmount * (1 + ScenarioSolver.Rounding);
            compared[i] = new(amount, years, dataAmount, binds, isDominated);
            largestSoFar = Math.Max(largestSoFar, amount);
        }

        Statements = compared.AsReadOnly();
        bool anyBinds = compared.Any(statement => statement.Binds);
        Severity = anyBinds ? new FlooredDistribution(severity, Knots(compared)) : severity;
    }

    /// <summary>The raised severity; the very object that was given when no statement binds.</summary>
    public IDistribution Severity { get; }

    /// <summary>Each statement beside the data's amount, from the most frequent.</summary>
    public IReadOnlyList<FloorStatement> Statements { get; }

    /// <summary>
    /// Raises the data's amount for each statement's period to the stated one, and the amounts between and beyond in
    /// proportion. No loss is lowered, and the frequency stays. Equal losses, as in an empirical severity, rise
    /// together.
    /// </summary>
    /// <param name="rate">The mean number of losses a year.</param>
    /// <param name="severity">The severity of those losses, before any cap or insurance.</param>
    /// <param name="statements">Statements about all of these losses, in any order.</param>
    /// <exception cref="ArgumentException">
    /// A statement's losses come at least as often as all of the data's.
    /// </exception>
    public static ScenarioFloor Apply(double rate, IDistribution severity, IEnumerable<ScenarioStatement> statements)
    {
        CompoundModel.NeverNegative(Guard.NotNull(severity), nameof(severity));
        ScenarioStatement[] ordered =
        [
            .. ScenarioStatement.Checked(statements, nameof(statements))
                .OrderBy(statement => statement.OnceInYears).ThenByDescending(statement => statement.Amount),
        ];
        double positiveRate = Guard.NonNegative(rate) * severity.Survival(0);
        if (ordered is [var first, ..] && positiveRate * first.OnceInYears <= 1)
        {
            throw new ArgumentException(
                Invariant($"The floor \"{first}\" needs over {1 / first.OnceInYears:G6} losses a year, but the ")
                + Invariant($"data have {positiveRate:G6} of any size. Make the scenario a cell of its own."),
                nameof(statements));
        }

        double[] shares = Array.ConvertAll(ordered, statement => 1 / (positiveRate * statement.OnceInYears));
        return new(severity, ordered, shares);
    }

    /// <summary>
    /// The same statements under a redrawn or shocked rate and severity; it never refuses. However low the rate, a
    /// statement raises at most half of the losses, or as many as it does here, so the result is continuous and
    /// bounded.
    /// </summary>
    internal ScenarioFloor Reapply(double rate, IDistribution severity)
    {
        double positiveRate = rate * severity.Survival(0);
        double[] redrawn =
        [
            .. statements.Zip(shares, (statement, share) =>
                Math.Min(1 / (positiveRate * statement.OnceInYears), Math.Max(share, LargestRedrawnShare))),
        ];
        return new(severity, statements, redrawn);
    }

    /// <summary>Statements that do not bind are kept, so that capital is continuous in every amount.</summary>
    private static List<(double Data, double Raised)> Knots(FloorStatement[] compared)
    {
        List<(double Data, double Raised)> knots = [];
        foreach (FloorStatement statement in compared)
        {
            if (statement.IsDominated || statement.DataAmount is not (> 0 and < double.PositiveInfinity)) continue;
            bool sharesAKnot = knots.Count > 0 && statement.DataAmount <= knots[^1].Data;
            if (sharesAKnot) knots[^1] = (knots[^1].Data, statement.Amount);
            else knots.Add((statement.DataAmount, statement.Amount));
        }

        return knots;
    }
}
