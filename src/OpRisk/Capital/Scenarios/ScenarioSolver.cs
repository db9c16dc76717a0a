using OpRisk.Distributions;
using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>
/// Finds the parameters that meet a scenario's statements (ours). Each family has one parameter that cannot be profiled
/// out; it is the root of the derivative of the sum of squares, since comparing sums would give only eight digits.
/// </summary>
internal sealed class ScenarioSolver(Scenario scenario)
{
    /// <summary>A relative size below which a quantity is taken to be rounding error.</summary>
    public const double Rounding = 1e-9;

    // The range of the first statement's normal score: all but 1e-9 of the losses reach it, or only one in 1e8.
    private const double LowestScore = -6;
    private const double HighestScore = 5.612;
    private const int ScoreSteps = 48;

    private const double LargestShape = 1e6;

    /// <summary>The statements, from the smallest amount.</summary>
    public ScenarioStatement[] Statements { get; } =
        [.. scenario.Statements.OrderBy(statement => statement.Amount).ThenBy(statement => statement.OnceInYears)];

    private string Listed => string.Join(", ", Statements.Select(statement => $"\"{statement}\""));

    public Outcome<ScenarioSolution> Solve(ScenarioFamily family)
    {
        if (Inconsistency(family) is { } inconsistency) return Refused(inconsistency);
        ScenarioSolution? solution;
        if (family == ScenarioFamily.Gpd) solution = Gpd();
        else if ((scenario.Rate ?? LogNormalRate()) is { } rate) solution = LogNormal(rate);
        else return Refused($"No lognormal meets {Listed}: their tail is too heavy or too light. Take the GPD.");

        if (solution is null) return Refused($"The parameters that {Listed} need are too extreme to use.");
        if (scenario.MaximumLoss is not { } most) return solution;
        (IFrequency frequency, IDistribution severity) = (solution.Model.Frequency, solution.Model.Severity);
        return solution with { Model = new(frequency, new ClampedDistribution(severity, upper: most)) };
    }

    private static Refusal Refused(string reason) => new(reason, "statements");

    /// <summary>ln[(e^(ξL) − 1)/ξ]: the logarithm of a unit GPD's excess at cumulative hazard L.</summary>
    private static double ExcessLn(double shape, double hazard) =>
        shape * hazard > 1
            ? (shape * hazard) + Accurate.LogOneMinusExp(-shape * hazard) - Math.Log(shape)
            : Math.Log(Accurate.ShapeExp(shape, hazard));

    /// <summary>
    /// The derivative of <see cref="ExcessLn"/> in ξ, but for a term that is the same at every hazard.
    /// </summary>
    private static double ExcessLnSlope(double shape, double hazard) =>
        Math.Abs(shape) < 1e-5
            ? hazard * (0.5 + (shape * hazard / 12))
            : -hazard / Accurate.ExpM1(-shape * hazard);

    private static double[] Centred(IEnumerable<double> values)
    {
        double[] all = [.. values];
        double mean = all.Average();
        return Array.ConvertAll(all, value => value - mean);
    }

    private static double Dot(double[] first, double[] second) => first.Zip(second, (a, b) => a * b).Sum();

    private static ScenarioSolution? Gpd(double rate, double location, ScenarioStatement[] statements)
    {
        double[] hazards = Array.ConvertAll(statements, statement => Math.Log(rate * statement.OnceInYears));
        // Far below the root the gradient underflows, so each end is widened no further than it needs.
        double lower = Widened(-1);
        double upper = Widened(1);
        if (!(Gradient(lower) <= 0 && Gradient(upper) >= 0)) return null;

        double shape = Roots.Find(Gradient, lower, upper, tolerance: 1e-15);
        double[] residuals = Centred(ScalesLn(shape));
        double scale = Math.Exp(ScalesLn(shape).Average());
        return ScenarioSolution.OfGpd(rate, location, scale, shape, Dot(residuals, residuals));

        IEnumerable<double> ScalesLn(double shape) =>
            statements.Select((statement, i) => Math.Log(statement.Amount - location) - ExcessLn(shape, hazards[i]));

        double Gradient(double shape) =>
            -Dot(Centred(ScalesLn(shape)), Centred(hazards.Select(hazard => ExcessLnSlope(shape, hazard))));

        double Widened(double end)
        {
            while (Gradient(end) * end < 0 && Math.Abs(end) < LargestShape) end *= 2;
            return end;
        }
    }

    private string? Inconsistency(ScenarioFamily family)
    {
        if (Statements.Length < 2)
            return $"A scenario needs at least 2 statements, but has {(Statements is [] ? "none" : $"only {Listed}")}.";

        foreach ((ScenarioStatement smaller, ScenarioStatement larger) in Statements.Zip(Statements.Skip(1)))
        {
            if (larger.Amount > smaller.Amount && larger.OnceInYears > smaller.OnceInYears) continue;
            return $"The statements \"{smaller}\" and \"{larger}\" are inconsistent: "
                + "of any two, one must be both larger and rarer.";
        }

        ScenarioStatement first = Statements[0];
        return scenario.Rate switch
        {
            null when family == ScenarioFamily.LogNormal && Statements.Length == 2 =>
                $"{Listed} do not determine a lognormal. Give the rate or a third statement, or take the GPD.",
            { } rate when rate * first.OnceInYears <= 1 =>
                Invariant($"The statement \"{first}\" needs a rate above {1 / first.OnceInYears:G6} losses a year, ")
                + Invariant($"but the rate is {rate:G6}."),
            not null when family == ScenarioFamily.Gpd && first.Amount <= scenario.Threshold =>
                Invariant($"The statement \"{first}\" is not above the threshold, {scenario.Threshold:G10}."),
            _ => null,
        };
    }

    private ScenarioSolution? Gpd()
    {
        if (scenario.Rate is { } rate) return Gpd(rate, scenario.Threshold ?? 0, Statements);

        (double start, double years) = Statements[0];
        if (Statements.Length > 2) return Gpd(1 / years, start, Statements[1..]);

        // Two statements determine a Pareto tail.
        double shape = Math.Log(Statements[1].Amount / start) / Math.Log(Statements[1].OnceInYears / years);
        return ScenarioSolution.OfGpd(1 / years, start, shape * start, shape, sumOfSquares: 0);
    }

    private ScenarioSolution? LogNormal(double rate)
    {
        ScoreLine line = Regress(rate);
        return ScenarioSolution.OfLogNormal(rate, line.Mu, line.Sigma, line.SumOfSquares);
    }

    /// <summary>The rate at the lowest local minimum of the sum of squares; null when there is none in range.</summary>
    private double? LogNormalRate()
    {
        const double Step = (HighestScore - LowestScore) / ScoreSteps;
        double[] grid = [.. Enumerable.Range(0, ScoreSteps + 1).Select(i => LowestScore + (i * Step))];
        double[] gradients = Array.ConvertAll(grid, Gradient);
        return Enumerable.Range(0, ScoreSteps)
            .Where(i => gradients[i] < 0 && gradients[i + 1] >= 0)
            .Select(i => (double?)RateAt(Roots.Find(Gradient, grid[i], grid[i + 1], tolerance: 1e-15)))
            .MinBy(rate => Regress(rate!.Value).SumOfSquares);

        double RateAt(double firstScore) => 1 / (StandardNormal.Cdf(-firstScore) * Statements[0].OnceInYears);

        double Gradient(double firstScore) => Regress(RateAt(firstScore)).Gradient;
    }

    /// <summary>The regression of the amounts' logarithms on their normal scores at this rate.</summary>
    private ScoreLine Regress(double rate)
    {
        double[] shares = Array.ConvertAll(Statements, statement => 1 / (rate * statement.OnceInYears));
        double[] scores = Array.ConvertAll(shares, share => -StandardNormal.Quantile(share));
        double[] amountsLn = Array.ConvertAll(Statements, statement => Math.Log(statement.Amount));
        double[] centredScores = Centred(scores);
        double sigma = Dot(centredScores, Centred(amountsLn)) / Dot(centredScores, centredScores);
        double mu = amountsLn.Average() - (sigma * scores.Average());
        double[] residuals = [.. amountsLn.Select((amountLn, i) => amountLn - mu - (sigma * scores[i]))];

        // A score rises with ln(rate) by Mills' ratio.
        double[] scoreSlopes = [.. scores.Select((score, i) => shares[i] / StandardNormal.Density(score))];
        return new(mu, sigma, Dot(residuals, residuals), -2 * sigma * Dot(residuals, scoreSlopes));
    }

    /// <summary>A lognormal at one rate, with the derivative of its sum of squares in ln(rate).</summary>
    private readonly record struct ScoreLine(double Mu, double Sigma, double SumOfSquares, double Gradient);
}
