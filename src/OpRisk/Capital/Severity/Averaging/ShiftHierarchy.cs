using System.Numerics.Tensors;

namespace OpRisk.Capital;

/// <summary>
/// The first revision's hierarchy. The bank's shift is Student's t. Given the state, a cell's heaviness has a generalised Gamma
/// distribution, which leaves much room for light tails and little for heavy ones. The method is ours.
/// </summary>
internal sealed record ShiftHierarchy : Hierarchy
{
    private const int Shifts = 41;

    // The shifts are the hyperbolic sines of equal steps up to this: close near 0, and reaching 12 scales.
    private const double ShiftRange = 3.2;

    // Keeps every node possible, whatever the prior.
    private const double LeastDensity = 1e-60;

    /// <summary>The degrees of freedom of the shift, whose long tails let a bank's own losses overrule the prior.</summary>
    public required double Degrees { get; init; }

    /// <summary>The power of a cell's heaviness that is Gamma distributed.</summary>
    public required double Power { get; init; }

    /// <summary>The chance that a cell is of a much lighter kind, such as fees, which then does not lighten the others.</summary>
    public required double LightCellChance { get; init; }

    /// <summary>The heaviness of such cells, relative to the bank's.</summary>
    public required double LightCellRatio { get; init; }

    /// <summary>Their spread: wide enough to reach a bounded tail.</summary>
    public required double LightCellSpread { get; init; }

    public override int States => Shifts * Spreads;

    public override double Shift(TailPrior prior, int state) =>
        Math.Sinh(ShiftRange * ((2.0 * (state / Spreads) / (Shifts - 1)) - 1));

    public override double ShiftDensityLn(double shift) => -(Degrees + 1) / 2 * Math.Log(1 + (shift * shift / Degrees));

    /// <summary>The density of the state's shift, times the width of its step.</summary>
    public override double ChanceLn(TailPrior prior, int state) =>
        ShiftDensityLn(Shift(prior, state)) + Math.Log(double.Hypot(1, Shift(prior, state)));

    public override void FillChances(TailPrior prior, int state, Span<double> chances)
    {
        double centre = prior.Heaviness * Math.Exp(prior.Uncertainty * Shift(prior, state));
        Span<double> light = stackalloc double[chances.Length];
        FillGamma(centre, Spread(prior, state), 1 - LightCellChance, chances);
        FillGamma(centre * LightCellRatio, LightCellSpread, LightCellChance, light);
        TensorPrimitives.Add(chances, light, chances);
    }

    /// <summary>ln g peaks at the centre, and near it looks normal with the spread as its deviation.</summary>
    private void FillGamma(double centre, double spread, double total, Span<double> chances)
    {
        Span<double> powerLn = stackalloc double[chances.Length];
        TensorPrimitives.Subtract(HeavinessGrid.Logs, Math.Log(centre), powerLn);
        TensorPrimitives.Multiply(powerLn, Power, powerLn);
        TensorPrimitives.Exp(powerLn, chances);
        TensorPrimitives.Subtract(powerLn, chances, chances);
        TensorPrimitives.Subtract(chances, TensorPrimitives.Max<double>(chances), chances);
        TensorPrimitives.Divide(chances, Power * Power * spread * spread, chances);
        TensorPrimitives.Max(chances, Math.Log(LeastDensity), chances);
        TensorPrimitives.Exp(chances, chances);
        TensorPrimitives.Multiply(chances, total / TensorPrimitives.Sum<double>(chances), chances);
    }
}
