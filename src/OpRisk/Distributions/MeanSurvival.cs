namespace OpRisk.Distributions;

/// <summary>
/// Tabulates a survival function that is a mean over many plausible ones, and so is heavier than a typical one.
/// </summary>
internal static class MeanSurvival
{
    // Beyond the typical distribution's last knot, amounts grow by e^(Widening·k²): slowly at first, and a millionfold in all.
    private const int FurtherKnots = 16;
    private const double Widening = 0.055;

    // Knots this close are one atom.
    private const double Tie = 1e-9;

    private const double LargestAmount = 1e300;
    private const double LeastSurvival = 1e-100;

    /// <summary>
    /// Where to evaluate the mean: at a typical distribution's quantiles, on both sides of an atom, and beyond.
    /// </summary>
    /// <param name="quantiles">Positive, and in ascending order from the smallest value.</param>
    public static double[] Amounts(IReadOnlyList<double> quantiles)
    {
        List<double> amounts = [quantiles[0] * (1 - Tie)];
        for (int i = 1; i < quantiles.Count; i++)
        {
            if (quantiles[i] <= quantiles[i - 1] * (1 + Tie)) Add(quantiles[i] * (1 + Tie));
            else Add(quantiles[i] * (1 - Tie));
        }

        for (int k = 1; k <= FurtherKnots; k++) Add(quantiles[^1] * Math.Exp(Widening * k * k));
        return [.. amounts];

        void Add(double amount)
        {
            if (amount > amounts[^1] * (1 + (Tie / 2)) && amount < LargestAmount) amounts.Add(amount);
        }
    }

    /// <summary>The distribution through these probabilities of exceeding the amounts. The first is taken as 1.</summary>
    public static PiecewiseParetoDistribution Through(double[] amounts, double[] survivals)
    {
        const double LeastStep = 1e-12;
        List<double> hazards = [0];
        for (int i = 1; i < amounts.Length && survivals[i - 1] > LeastSurvival; i++)
            hazards.Add(Math.Max(-Math.Log(Math.Max(survivals[i], LeastSurvival)), hazards[^1] + LeastStep));

        // The last line goes on for ever, so it must not be one along which the probability hardly falls.
        const double SteepestShape = 5;
        int last = hazards.Count - 1;
        if (last == 0) return new([amounts[0], amounts[0]], [0, 1]);
        double leastRise = Math.Log(amounts[last] / amounts[last - 1]) / SteepestShape;
        hazards[last] = Math.Max(hazards[last], hazards[last - 1] + leastRise);
        return new(amounts[..hazards.Count], hazards);
    }

    /// <summary>Tabulates a survival function near a typical distribution.</summary>
    public static PiecewiseParetoDistribution Near(IDistribution typical, Func<double[], double[]> survivalsAt)
    {
        const int Knots = 160;
        const double LargestHazard = 25;

        // A loss of zero counts as one too small to matter.
        double least = Math.Max(1e-12 * typical.InverseSurvival(typical.Survival(0) / 2), 1e-290);
        double[] amounts = Amounts(
        [
            .. from knot in Enumerable.Range(0, Knots + 1)
               let quantile = typical.InverseSurvival(Math.Exp(-LargestHazard * knot * knot / (Knots * Knots)))
               select Math.Clamp(quantile, least, LargestAmount / 2),
        ]);
        return Through(amounts, survivalsAt(amounts));
    }
}
