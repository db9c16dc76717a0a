using System.Numerics.Tensors;

namespace OpRisk.Capital;

/// <summary>
/// A <see cref="TailPrior"/> on a grid. A bank is in one of a few states: a shift of its typical heaviness, and a spread
/// of its cells about that. Given the state, each cell's heaviness is Gamma distributed: against a lognormal, that leaves
/// more room for light tails and less for absurdly heavy ones.
/// </summary>
internal sealed class BankPrior
{
    private const int Shifts = 41;
    private const int Spreads = 3;

    /// <summary>The shifts run to this many standard deviations on each side.</summary>
    private const double WidestShift = 4;

    /// <summary>The ratio of neighbouring spreads.</summary>
    private const double SpreadRatio = 1.8;

    /// <summary>The chance that a cell is unlike the rest of its bank, so that one odd cell cannot move the others far.</summary>
    private const double OddCellChance = 0.02;

    private const double OddSpread = 0.8;

    // Keeps every node possible, whatever the prior.
    private const double LeastDensity = 1e-60;

    private static readonly BankPrior Default = new(new());

    private readonly double[] densities = new double[States * HeavinessGrid.Count];

    private BankPrior(TailPrior prior)
    {
        Settings = prior;
        Span<double> odd = stackalloc double[HeavinessGrid.Count];
        for (int state = 0; state < States; state++)
        {
            double mean = prior.Heaviness * Math.Exp(prior.Doubt * Shift(state));
            double spread = prior.Spread * Math.Pow(SpreadRatio, (state % Spreads) - 1);
            Span<double> row = densities.AsSpan(state * HeavinessGrid.Count, HeavinessGrid.Count);
            Gamma(mean, spread, 1 - OddCellChance, row);
            Gamma(mean, OddSpread, OddCellChance, odd);
            TensorPrimitives.Add(row, odd, row);
        }
    }

    public static int States => Shifts * Spreads;

    public TailPrior Settings { get; }

    public static BankPrior Of(TailPrior prior) => prior == Default.Settings ? Default : new(prior);

    /// <summary>A state's shift, in standard deviations.</summary>
    public static double Shift(int state) => WidestShift * ((2.0 * (state / Spreads) / (Shifts - 1)) - 1);

    /// <summary>The logarithm of a state's prior chance, up to a constant.</summary>
    public static double ChanceLn(int state) => -0.5 * Shift(state) * Shift(state);

    /// <summary>The chance of each node of <see cref="HeavinessGrid"/> in a state.</summary>
    public ReadOnlySpan<double> Given(int state) => densities.AsSpan(state * HeavinessGrid.Count, HeavinessGrid.Count);

    private static void Gamma(double mean, double variation, double total, Span<double> chances)
    {
        double shape = 1 / (variation * variation);
        TensorPrimitives.Divide(HeavinessGrid.Values, -mean, chances);
        TensorPrimitives.Add(chances, HeavinessGrid.Logs, chances);
        TensorPrimitives.Subtract(chances, TensorPrimitives.Max<double>(chances), chances);
        TensorPrimitives.Multiply(chances, shape, chances);
        TensorPrimitives.Max(chances, Math.Log(LeastDensity), chances);
        TensorPrimitives.Exp(chances, chances);
        TensorPrimitives.Multiply(chances, total / TensorPrimitives.Sum<double>(chances), chances);
    }
}
