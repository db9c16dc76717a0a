using System.Numerics.Tensors;

namespace OpRisk.Capital;

/// <summary>
/// A <see cref="TailPrior"/> on a grid. A bank is in one of a few states: a shift of its typical heaviness, and a
/// spread of its cells about that. Given the state, each cell's heaviness has a generalised Gamma distribution, which
/// leaves much room for light tails and little for absurdly heavy ones. Ours; the constants were chosen by simulation.
/// </summary>
internal sealed class BankPrior
{
    private const int Shifts = 41;
    private const int Spreads = 3;

    /// <summary>
    /// The shifts are the hyperbolic sines of equal steps up to this: close near 0, and reaching 12 scales.
    /// </summary>
    private const double ShiftRange = 3.2;

    /// <summary>The shift is Student's t, whose long tails let a bank's own losses overrule the prior.</summary>
    private const double Degrees = 3;

    /// <summary>The ratio of neighbouring spreads.</summary>
    private const double SpreadRatio = 2.2;

    /// <summary>The power of a cell's heaviness that is Gamma distributed.</summary>
    private const double Power = 3;

    /// <summary>
    /// The chance that a cell is of a much lighter kind, such as fees, which then does not lighten the others.
    /// </summary>
    private const double LightCellChance = 0.05;

    /// <summary>The heaviness of such cells, relative to the bank's.</summary>
    private const double LightCellRatio = 0.4;

    /// <summary>Their spread: wide enough to reach a bounded tail.</summary>
    private const double LightCellSpread = 0.8;

    // Keeps every node possible, whatever the prior.
    private const double LeastDensity = 1e-60;

    private static readonly BankPrior Default = new(new());

    private readonly double[] densities = new double[States * HeavinessGrid.Count];

    private BankPrior(TailPrior prior)
    {
        Settings = prior;
        Span<double> light = stackalloc double[HeavinessGrid.Count];
        for (int state = 0; state < States; state++)
        {
            double centre = prior.Heaviness * Math.Exp(prior.Uncertainty * Shift(state));
            double spread = prior.Spread * Math.Pow(SpreadRatio, (state % Spreads) - 1);
            Span<double> row = densities.AsSpan(state * HeavinessGrid.Count, HeavinessGrid.Count);
            FillChances(centre, spread, 1 - LightCellChance, row);
            FillChances(centre * LightCellRatio, LightCellSpread, LightCellChance, light);
            TensorPrimitives.Add(row, light, row);
        }
    }

    public static int States => Shifts * Spreads;

    public TailPrior Settings { get; }

    public static BankPrior Of(TailPrior prior) => prior == Default.Settings ? Default : new(prior);

    /// <summary>A state's shift of ln g, in units of <see cref="TailPrior.Uncertainty"/>.</summary>
    public static double Shift(int state) => Math.Sinh(ShiftRange * ((2.0 * (state / Spreads) / (Shifts - 1)) - 1));

    /// <summary>The logarithm of the prior density of a shift, up to a constant.</summary>
    public static double ShiftDensityLn(double shift) => -(Degrees + 1) / 2 * Math.Log(1 + (shift * shift / Degrees));

    /// <summary>
    /// The logarithm of a state's prior chance, up to a constant: the density times the width of its step.
    /// </summary>
    public static double ChanceLn(int state) => ShiftDensityLn(Shift(state)) + Math.Log(double.Hypot(1, Shift(state)));

    /// <summary>The chance of each node of <see cref="HeavinessGrid"/> in a state.</summary>
    public ReadOnlySpan<double> Given(int state) => densities.AsSpan(state * HeavinessGrid.Count, HeavinessGrid.Count);

    /// <summary>ln g peaks at the centre, and near it looks normal with the spread as its deviation.</summary>
    private static void FillChances(double centre, double spread, double total, Span<double> chances)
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
