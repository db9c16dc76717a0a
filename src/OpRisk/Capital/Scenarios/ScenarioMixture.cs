using OpRisk.Distributions;
using OpRisk.Distributions.Piecewise;
using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>One loss of a cell that is the sum of fitted scenarios: it comes from each in proportion to its rate.</summary>
internal sealed class ScenarioMixture : IDistribution, IPiecewiseDistribution
{
    private readonly (double Share, IDistribution Severity)[] parts;

    private ScenarioMixture(CompoundModel[] scenarios, double rate) =>
        parts = Array.ConvertAll(scenarios, scenario => (scenario.Frequency.Mean / rate, scenario.Severity));

    public double Mean => Average(part => part.Mean);

    public double Variance => Mean is var mean && double.IsFinite(mean)
        ? Average(part => part.Variance + ((part.Mean - mean) * (part.Mean - mean)))
        : mean;

    public IEnumerable<SurvivalPiece> Pieces
    {
        get
        {
            IEnumerable<SurvivalPiece> all = parts.SelectMany(part => SurvivalPiece.Of(part.Severity));
            double[] inner = [.. all.Select(piece => piece.From), .. parts.Select(part => part.Severity.InverseSurvival(0))];
            double[] ends = [.. inner.Distinct().Order()];
            return ends.Zip(ends.Skip(1), (from, to) => new SurvivalPiece(from, to));
        }
    }

    /// <summary>The sum of some scenarios, with no data beside them.</summary>
    public static CompoundModel Sum(IReadOnlyList<Scenario> scenarios)
    {
        CompoundModel[] models = [.. scenarios.Select(ModelOf)];
        double rate = models.Sum(model => model.Frequency.Mean);
        return models is [var only] ? only : new(new PoissonFrequency(rate), new ScenarioMixture(models, rate));
    }

    public double Density(double x) => Average(part => part.Density(x));

    public double CumulativeDistribution(double x) => Math.Min(1, Average(part => part.CumulativeDistribution(x)));

    public double Survival(double x)
    {
        double sum = 0;
        foreach ((double share, IDistribution severity) in parts) sum += share * severity.Survival(x);
        return Math.Min(1, sum);
    }

    public double InverseCumulativeDistribution(double probability) => InverseSurvival(1 - Guard.Probability(probability));

    /// <summary>It lies between the parts' own. Halving the range of their bits finds it exactly, on an atom too.</summary>
    public double InverseSurvival(double probability)
    {
        double[] own = Array.ConvertAll(parts, part => part.Severity.InverseSurvival(probability));
        if (probability is 0 or 1) return probability == 0 ? own.Max() : own.Min();
        (long low, long high) = (BitConverter.DoubleToInt64Bits(Math.Abs(own.Min())), BitConverter.DoubleToInt64Bits(own.Max()));
        while (low < high)
        {
            long middle = low + ((high - low) / 2);
            if (Survival(BitConverter.Int64BitsToDouble(middle)) <= probability) high = middle;
            else low = middle + 1;
        }

        return BitConverter.Int64BitsToDouble(high);
    }

    public double Sample(Random random)
    {
        int i = 0;
        for (double left = Draw.Uniform(Guard.NotNull(random)); i < parts.Length - 1 && (left -= parts[i].Share) > 0;) i++;
        return parts[i].Severity.Sample(random);
    }

    public override string ToString() => Invariant($"a mixture of {parts.Length} scenarios");

    /// <summary>
    /// Statements that determine no curve stand as they are. A run allows that for a loss of one fixed size, and meets it when a
    /// sensitivity takes away a cell's last loss.
    /// </summary>
    private static CompoundModel ModelOf(Scenario scenario)
    {
        if (new ScenarioSolver(scenario).Solve(scenario.Family).Value is { } solution) return solution.Model;
        var steps = new RaisedDistribution(0, SeverityFit.None.Model, [scenario]);
        return new(new PoissonFrequency(steps.Rate), steps);
    }

    private double Average(Func<IDistribution, double> figure) => parts.Sum(part => part.Share * figure(part.Severity));
}
