using System.Numerics.Tensors;

namespace OpRisk.Capital;

/// <summary>
/// The second revision's hierarchy. The bank's typical heaviness lies on a fixed grid, and both it and a cell's own have
/// hyperbolic distributions in ln g (Barndorff-Nielsen, 1977): normal in the middle, and exponential in the tails. So a cell may
/// be far lighter or heavier than its bank. They are log-concave, so a heavier prior is never discarded as a far-off one.
/// </summary>
internal sealed record CentreHierarchy : Hierarchy
{
    private const int Centres = 44;
    private const double LeastCentre = 0.06;
    private const double MostCentre = 2.5;

    // Keeps every node possible, whatever the prior.
    private const double LeastDensityLn = -130;

    /// <summary>The slope of the log-density of the bank's shift, far from 0.</summary>
    public required double ShiftSlope { get; init; }

    /// <summary>The slope of the log-density of a cell that is far lighter than its bank, for each spread of distance.</summary>
    public required double LighterSlope { get; init; }

    /// <summary>The same for a cell that is far heavier.</summary>
    public required double HeavierSlope { get; init; }

    /// <summary>Whatever the bank, a heaviness g has its chance multiplied by exp(−(g/Ceiling)⁴).</summary>
    public required double Ceiling { get; init; }

    public override int States => Centres * Spreads;

    public override double Shift(TailPrior prior, int state) => (CentreLn(state) - Math.Log(prior.Heaviness)) / prior.Uncertainty;

    public override double ShiftDensityLn(double shift) => HyperbolicLn(shift, ShiftSlope);

    public override double ChanceLn(TailPrior prior, int state) => ShiftDensityLn(Shift(prior, state));

    public override void FillChances(TailPrior prior, int state, Span<double> chances)
    {
        (double centreLn, double spread) = (CentreLn(state), Spread(prior, state));
        for (int node = 0; node < chances.Length; node++)
        {
            double distance = (HeavinessGrid.Logs[node] - centreLn) / spread;
            double square = HeavinessGrid.Values[node] * HeavinessGrid.Values[node] / (Ceiling * Ceiling);
            chances[node] = HyperbolicLn(distance, distance < 0 ? LighterSlope : HeavierSlope) - (square * square);
        }

        TensorPrimitives.Subtract(chances, TensorPrimitives.Max<double>(chances), chances);
        TensorPrimitives.Max(chances, LeastDensityLn, chances);
        TensorPrimitives.Exp(chances, chances);
        TensorPrimitives.Divide(chances, TensorPrimitives.Sum<double>(chances), chances);
    }

    /// <summary>−z²/2 near 0, and falling with the given slope far from it.</summary>
    private static double HyperbolicLn(double z, double slope) => slope * (slope - Math.Sqrt((slope * slope) + (z * z)));

    private static double CentreLn(int state) =>
        double.Lerp(Math.Log(LeastCentre), Math.Log(MostCentre), (state / Spreads) / (Centres - 1.0));
}
