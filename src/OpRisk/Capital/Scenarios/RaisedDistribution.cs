using OpRisk.Distributions;
using OpRisk.Distributions.Piecewise;
using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>
/// One loss of a cell whose data are raised to its named scenarios. A statement (x, d) keeps the rate 1/d up to x, and the
/// data's shape beyond. A scenario is the largest of its statements' curves, and the cell is the larger of the data's curve and
/// the sum of the scenarios'. On each stretch, that is a constant plus a multiple of the data's survival function.
/// </summary>
internal sealed class RaisedDistribution : IDistribution, IPiecewiseDistribution
{
    // The data say nothing of the shape beyond an amount that they reach more rarely than this.
    private const double LeastShare = 1e-250;

    // A larger multiple of an exact integral would show its rounding.
    private const double LargestExactWeight = 1e6;

    private readonly IDistribution data;
    private readonly Stretch[] stretches;
    private readonly Lazy<double> mean;

    /// <param name="dataRate">The data's losses a year.</param>
    /// <param name="data">Their severity.</param>
    /// <param name="scenarios">At least one scenario.</param>
    public RaisedDistribution(double dataRate, IDistribution data, IReadOnlyList<Scenario> scenarios)
    {
        this.data = data;
        Rate = Math.Max(dataRate, scenarios.Sum(scenario => scenario.Statements.Max(said => 1 / said.OnceInYears)));
        List<Stretch> joined = [];
        foreach (Stretch stretch in SumOf(scenarios).SelectMany(sum => Larger(sum, sum with { Flat = 0, Weight = dataRate })))
        {
            bool continues = joined is [.., var last] && (last.Flat, last.Weight) == (stretch.Flat, stretch.Weight);
            if (continues) joined[^1] = joined[^1] with { To = stretch.To };
            else joined.Add(stretch);
        }

        stretches = [.. joined];
        IsRaised = joined.Exists(stretch => (stretch.Flat, stretch.Weight) != (0, dataRate) && RateAt(stretch, stretch.From) > 0);
        mean = new(() => HasDataTail && double.IsInfinity(data.Mean) ? data.Mean : NumericalMoments.Mean(this));
    }

    /// <summary>The losses a year, of any size.</summary>
    public double Rate { get; }

    /// <summary>Whether the scenarios ask for more than the data give, at any amount.</summary>
    public bool IsRaised { get; }

    public double Mean => mean.Value;

    public double Variance => HasDataTail && double.IsInfinity(data.Variance) ? data.Variance : NumericalMoments.Variance(this);

    public IEnumerable<SurvivalPiece> Pieces
    {
        get
        {
            (double lowest, double highest) = (InverseSurvival(1), InverseSurvival(0));
            return
                from stretch in stretches
                let start = Math.Max(stretch.From, lowest)
                let end = Math.Min(stretch.To, highest)
                where end > start
                from piece in stretch.Weight > 0 ? SurvivalPiece.Covering(data, start, end) : [new(start, end)]
                select stretch.Weight > LargestExactWeight * Rate
                    ? piece with { Exact = null }
                    : piece.Reweighted(stretch.Flat / Rate, stretch.Weight / Rate);
        }
    }

    private bool HasDataTail => stretches[^1].Weight > 0;

    public double Density(double x) => x < 0 ? 0 : StretchAt(x).Weight * data.Density(x) / Rate;

    public double CumulativeDistribution(double x) => 1 - Survival(x);

    public double Survival(double x) => x < 0 ? 1 : Math.Min(1, RateAt(StretchAt(x), x) / Rate);

    public double InverseCumulativeDistribution(double probability) => InverseSurvival(1 - Guard.Probability(probability));

    public double InverseSurvival(double probability)
    {
        // At 1, this finds the start of the support and not 0.
        const double NearlyOne = 1 - 1e-15;
        double wanted = Rate * Math.Min(Guard.Probability(probability), NearlyOne);
        foreach (Stretch stretch in stretches)
        {
            if (RateAt(stretch, stretch.From) <= wanted) return stretch.From;
            if (stretch.Weight == 0 || wanted < stretch.Flat) continue;
            double amount = data.InverseSurvival(Math.Min(1, (wanted - stretch.Flat) / stretch.Weight));
            if (amount < stretch.To) return Math.Max(amount, stretch.From);
        }

        return double.PositiveInfinity;
    }

    public override string ToString() => $"{data}, raised to named scenarios";

    private double RateAt(Stretch stretch, double x) => stretch.Flat + (stretch.Weight * data.Survival(x));

    private Stretch StretchAt(double x)
    {
        Guard.NotNaN(x);
        int i = stretches.Length - 1;
        while (i > 0 && x < stretches[i].From) i--;
        return stretches[i];
    }

    private IEnumerable<Stretch> SumOf(IReadOnlyList<Scenario> scenarios)
    {
        Stretch[][] curves = [.. scenarios.Select(scenario => CurveOf(scenario).ToArray())];
        return Between(curves.SelectMany(curve => curve).Select(stretch => stretch.From)).Select(span =>
        {
            Stretch[] parts = Array.ConvertAll(curves, curve => Array.FindLast(curve, part => part.From <= span.From));
            return span with { Flat = parts.Sum(part => part.Flat), Weight = parts.Sum(part => part.Weight) };
        });
    }

    private IEnumerable<Stretch> CurveOf(Scenario scenario)
    {
        double maximum = scenario.MaximumLoss ?? double.PositiveInfinity;
        (double Amount, double Rate, double Share)[] statements =
        [
            .. scenario.Statements.Select(
                said => (said.Amount, 1 / said.OnceInYears, data.Survival(Math.BitDecrement(said.Amount)))),
        ];
        return Between(statements.Select(said => said.Amount).Append(maximum)).SelectMany(span =>
        {
            if (span.From >= maximum) return [span];
            double ahead = statements.Max(said => said.Amount > span.From ? said.Rate : 0);
            double passed =
                statements.Max(said => said.Amount <= span.From && said.Share > LeastShare ? said.Rate / said.Share : 0);
            return Larger(span with { Flat = ahead }, span with { Weight = passed });
        });
    }

    /// <summary>The larger of two curves on one stretch. The second has no constant, so it can lead only at first.</summary>
    private Stretch[] Larger(Stretch level, Stretch falling)
    {
        if (falling.Weight <= level.Weight) return [level];
        if (level.Flat == 0) return [falling];
        double share = level.Flat / (falling.Weight - level.Weight);
        double crossing = share < 1 ? data.InverseSurvival(share) : 0;
        return crossing <= level.From ? [level]
            : crossing >= level.To ? [falling]
            : [falling with { To = crossing }, level with { From = crossing }];
    }

    private static IEnumerable<Stretch> Between(IEnumerable<double> amounts)
    {
        double[] ends = [.. amounts.Append(0).Append(double.PositiveInfinity).Distinct().Order()];
        return ends.Zip(ends.Skip(1), (from, to) => new Stretch(from, to, 0, 0));
    }

    /// <summary>For x in [From, To), losses above x come Flat + Weight·P(data's loss &gt; x) times a year.</summary>
    private readonly record struct Stretch(double From, double To, double Flat, double Weight);
}
