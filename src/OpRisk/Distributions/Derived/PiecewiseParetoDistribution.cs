using System.Runtime.CompilerServices;
using OpRisk.Distributions.Piecewise;
using OpRisk.Numerics;
using OpRisk.Numerics.Simd;

namespace OpRisk.Distributions;

/// <summary>
/// A distribution whose survival function is a chain of straight lines on log-log axes. It passes through
/// P(X &gt; amounts[i]) = exp(−hazards[i]), and its last line goes on for ever. A repeated amount is an atom.
/// </summary>
public sealed class PiecewiseParetoDistribution : IDistribution, IPiecewiseLaw, ILimitedMeans
{
    // Stands in for an exponent of zero, at which (e^(at) − 1)/a is t.
    private const double NearlyZero = 1e-100;

    private readonly double[] amounts;
    private readonly double[] hazards;

    // Entry i belongs to the piece that starts at knot i: its d ln x/d hazard, and E min(X, amounts[i]).
    private readonly double[] slopes;
    private readonly double[] limitedMeans;

    /// <summary>Joins the knots.</summary>
    /// <param name="amounts">At least two amounts, positive and never falling.</param>
    /// <param name="hazards">The cumulative hazard −ln P(X &gt; x) at each amount, rising strictly from 0.</param>
    /// <exception cref="ArgumentException">The knots are too few, not finite or out of order.</exception>
    public PiecewiseParetoDistribution(IReadOnlyList<double> amounts, IReadOnlyList<double> hazards)
    {
        this.amounts = [.. Guard.NotNull(amounts)];
        this.hazards = [.. Guard.NotNull(hazards)];
        CheckKnots(this.amounts, this.hazards);

        slopes = new double[this.amounts.Length];
        limitedMeans = new double[this.amounts.Length];
        limitedMeans[0] = this.amounts[0];
        for (int i = 0; i < Last; i++)
        {
            double rise = LogRatio(this.amounts[i + 1], this.amounts[i]);
            double run = this.hazards[i + 1] - this.hazards[i];
            slopes[i] = rise / run;
            limitedMeans[i + 1] = limitedMeans[i] + (Area(i) * rise * Accurate.ShapeExp(rise - run, 1));
        }

        slopes[Last] = slopes[Last - 1];
    }

    /// <summary>The amounts at the knots.</summary>
    public IReadOnlyList<double> Amounts => Array.AsReadOnly(amounts);

    /// <summary>The cumulative hazard, −ln P(X &gt; x), at each knot.</summary>
    public IReadOnlyList<double> Hazards => Array.AsReadOnly(hazards);

    /// <inheritdoc/>
    public double Mean =>
        TailShape < 1 ? limitedMeans[Last] + (Area(Last) * TailShape / (1 - TailShape)) : double.PositiveInfinity;

    /// <inheritdoc/>
    public double Variance
    {
        get
        {
            if (TailShape >= 0.5) return double.PositiveInfinity;
            double mean = Mean;
            double relativeSquare = 0;
            for (int i = 0; i <= Last; i++)
            {
                double run = i < Last ? hazards[i + 1] - hazards[i] : double.PositiveInfinity;
                double atKnot = Math.Exp((2 * LogRatio(amounts[i], mean)) - hazards[i]);
                relativeSquare += atKnot * Accurate.ShapeExp((2 * slopes[i]) - 1, run);
            }

            return Math.Max(0, relativeSquare - 1) * mean * mean;
        }
    }

    IEnumerable<SurvivalPiece> IPiecewiseLaw.Pieces => [new(amounts[0], InverseSurvival(0), new ExactSurvival(this))];

    /// <summary>The Pareto shape ξ beyond the last knot.</summary>
    internal double TailShape => slopes[Last];

    private int Last => amounts.Length - 1;

    /// <inheritdoc/>
    public double Density(double x) =>
        PieceOf(x) is >= 0 and var piece && slopes[piece] > 0 ? Survival(x) / slopes[piece] / x : 0;

    /// <inheritdoc/>
    public double CumulativeDistribution(double x) => -Accurate.ExpM1(-HazardAt(x)) + 0.0;

    /// <inheritdoc/>
    public double Survival(double x) => Math.Exp(-HazardAt(x));

    /// <inheritdoc/>
    public double InverseCumulativeDistribution(double probability) =>
        AmountAt(-Accurate.Log1P(-Guard.Probability(probability)));

    /// <inheritdoc/>
    public double InverseSurvival(double probability) => AmountAt(-Math.Log(Guard.Probability(probability)));

    /// <inheritdoc/>
    public double Sample(Random random) => AmountAt(Draw.Exponential(Guard.NotNull(random)));

    /// <inheritdoc/>
    public void Samples(Random random, Span<double> destination)
    {
        Draw.Exponential(Guard.NotNull(random), destination);
        foreach (ref double value in destination) value = AmountAt(value);
    }

    /// <summary>The number of knots, where they start, and the shape of the far tail.</summary>
    public override string ToString() =>
        Invariant($"PiecewisePareto({amounts.Length} knots from {amounts[0]:G6}, last shape {TailShape:G3})");

    void ILimitedMeans.LimitedMeans(Span<double> limits)
    {
        while (!limits.IsEmpty)
        {
            int piece = PieceOf(limits[0]);
            int count = piece < Last ? OrderStatistic.CountAtMost(limits, amounts[piece + 1]) : limits.Length;
            Span<double> inside = limits[..Math.Max(count, 1)];
            limits = limits[inside.Length..];
            if (piece < 0) continue;
            if (slopes[piece] == 0)
            {
                inside.Fill(limitedMeans[piece]);
                continue;
            }

            double exponent = slopes[piece] == 1 ? NearlyZero : 1 - (1 / slopes[piece]);
            Lanes.Map(inside, inside, new PowerIntegral(amounts[piece], exponent, Area(piece), limitedMeans[piece]));
        }
    }

    private static void CheckKnots(double[] amounts, double[] hazards)
    {
        Guard.PositiveSample(amounts, 2);
        Guard.Sample(hazards, 2);
        Guard.SameLength(amounts.Length, hazards.Length, nameof(amounts), nameof(hazards));
        if (hazards[0] != 0) throw new ArgumentException(Invariant($"hazards must start at 0, not {hazards[0]}."), nameof(hazards));
        for (int i = 1; i < amounts.Length; i++)
        {
            if (amounts[i] < amounts[i - 1]) throw Guard.BadElement(nameof(amounts), i, amounts[i], "reach the one before");
            if (hazards[i] <= hazards[i - 1]) throw Guard.BadElement(nameof(hazards), i, hazards[i], "exceed the one before");
        }
    }

    private static double LogRatio(double upper, double lower) =>
        upper / lower is var ratio && double.IsNormal(ratio) ? Math.Log(ratio) : Math.Log(upper) - Math.Log(lower);

    private double Area(int knot) => amounts[knot] * Math.Exp(-hazards[knot]);

    /// <summary>The last knot at or below x; −1 below the support.</summary>
    private int PieceOf(double x) => OrderStatistic.CountAtMost(amounts, Guard.NotNaN(x)) - 1;

    private double HazardAt(double x)
    {
        int piece = PieceOf(x);
        if (piece < 0) return 0;
        return slopes[piece] > 0 ? hazards[piece] + (LogRatio(x, amounts[piece]) / slopes[piece]) : double.PositiveInfinity;
    }

    private double AmountAt(double hazard)
    {
        int piece = OrderStatistic.CountAtMost(hazards, hazard) - 1;
        if (slopes[piece] == 0) return amounts[piece];
        double amount = amounts[piece] * Math.Exp(slopes[piece] * (hazard - hazards[piece]));
        return piece < Last ? Math.Min(amount, amounts[piece + 1]) : amount;
    }

    /// <summary>before + area·((x/start)^exponent − 1)/exponent: the limited mean within one piece.</summary>
    private readonly struct PowerIntegral(double start, double exponent, double area, double before) : ILaneFunction
    {
        private readonly double factor = area / exponent;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Apply<T>(T x)
            where T : struct, ILanes<T>
        {
            T rise = LaneMath.Log(T.Min(x / T.Of(start), T.Of(double.MaxValue)));
            return T.MultiplyAdd(LaneMath.ExpM1(rise * T.Of(exponent)), T.Of(factor), T.Of(before));
        }
    }
}
