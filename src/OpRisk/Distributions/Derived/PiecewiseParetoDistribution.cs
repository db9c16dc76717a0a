using System.Runtime.CompilerServices;
using OpRisk.Distributions.Piecewise;
using OpRisk.Numerics;
using OpRisk.Numerics.Simd;

namespace OpRisk.Distributions;

/// <summary>
/// A distribution whose survival function is a chain of straight lines on log-log axes. It passes through
/// P(X &gt; amounts[i]) = exp(−hazards[i]), and its last line goes on for ever. A repeated amount is an atom.
/// </summary>
public sealed class PiecewiseParetoDistribution : IDistribution, IPiecewiseDistribution, ILimitedMeans
{
    // Stands in for an exponent of zero, at which (e^(at) − 1)/a is t.
    private const double NearlyZero = 1e-100;

    private readonly double[] amounts;
    private readonly double[] hazards;

    // Entry i belongs to the piece that starts at knot i: its d ln x/d hazard, and E min(X, amounts[i]).
    private readonly double[] slopes;
    private readonly double[] limitedMeans;

    // Within the piece, E min(X, x) rises by factor·((x/amounts[i])^exponent − 1).
    private readonly double[] exponents;
    private readonly double[] factors;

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
        exponents = new double[this.amounts.Length];
        factors = new double[this.amounts.Length];
        limitedMeans[0] = this.amounts[0];
        for (int i = 0; i <= Last; i++)
        {
            double rise = i < Last ? LogRatio(this.amounts[i + 1], this.amounts[i]) : 0;
            slopes[i] = i < Last ? rise / (this.hazards[i + 1] - this.hazards[i]) : slopes[i - 1];
            if (double.IsInfinity(slopes[i]))
                throw Guard.BadElement(nameof(hazards), i + 1, this.hazards[i + 1], "be further above the last");
            exponents[i] = slopes[i] is 0 or 1 ? NearlyZero : 1 - (1 / slopes[i]);
            factors[i] = slopes[i] == 0 ? 0 : Area(i) / exponents[i];
            if (i == Last) break;
            double gain = factors[i] * Accurate.ExpM1(rise * exponents[i]);
            // Over hundreds of orders of magnitude the power overflows, though the area does not.
            limitedMeans[i + 1] = limitedMeans[i] + (double.IsFinite(gain) ? gain : (Area(i + 1) - Area(i)) / exponents[i]);
        }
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
                double growth = (2 * slopes[i]) - 1;

                // Integrating from the piece's larger end avoids zero times infinity.
                int end = growth > 0 ? i + 1 : i;
                double atEnd = Math.Exp((2 * LogRatio(amounts[end], mean)) - hazards[end]);
                relativeSquare += atEnd * Accurate.ShapeExp(-Math.Abs(growth), run);
            }

            return Math.Max(0, relativeSquare - 1) * mean * mean;
        }
    }

    IEnumerable<SurvivalPiece> IPiecewiseDistribution.Pieces => [new(amounts[0], InverseSurvival(0), new ExactSurvival(this))];

    /// <summary>The Pareto shape ξ beyond the last knot.</summary>
    internal double TailShape => slopes[Last];

    private int Last => amounts.Length - 1;

    /// <inheritdoc/>
    public double Density(double x) =>
        PieceOf(x) is >= 0 and var piece && slopes[piece] > 0 ? Survival(x) / slopes[piece] / x : 0;

    /// <inheritdoc/>
    public double CumulativeDistribution(double x) => Math.Abs(Accurate.ExpM1(-HazardAt(x)));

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
        // Below the support, the limited mean is the limit.
        var kernel = new PowerIntegrals(this, limits[OrderStatistic.CountAtMost(limits, amounts[0])..]);
        Lanes.Run(ref kernel);
    }

    private static void CheckKnots(double[] amounts, double[] hazards)
    {
        Guard.PositiveSample(amounts, 2);
        Guard.Sample(hazards, 2);
        Guard.SameLength(amounts.Length, hazards.Length, nameof(amounts), nameof(hazards));
        if (hazards[0] != 0)
            throw new ArgumentException(Invariant($"hazards must start at 0, not {hazards[0]}."), nameof(hazards));
        for (int i = 1; i < amounts.Length; i++)
        {
            if (amounts[i] < amounts[i - 1]) throw Guard.BadElement(nameof(amounts), i, amounts[i], "be in order");
            if (hazards[i] <= hazards[i - 1]) throw Guard.BadElement(nameof(hazards), i, hazards[i], "exceed the last");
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
        if (slopes[piece] == 0) return double.PositiveInfinity;
        return hazards[piece] + (LogRatio(x, amounts[piece]) / slopes[piece]);
    }

    private double AmountAt(double hazard)
    {
        int piece = OrderStatistic.CountAtMost(hazards, hazard) - 1;
        if (slopes[piece] == 0) return amounts[piece];
        double amount = amounts[piece] * Math.Exp(slopes[piece] * (hazard - hazards[piece]));
        return piece < Last ? Math.Min(amount, amounts[piece + 1]) : amount;
    }

    /// <summary>
    /// The limited mean at ascending points of the support. A small lattice has only a few points in each piece, so
    /// each lane carries the terms of its own piece.
    /// </summary>
    private readonly ref struct PowerIntegrals(PiecewiseParetoDistribution of, Span<double> limits) : IKernel
    {
        private readonly Span<double> limits = limits;

        [MethodImpl(Lanes.KernelOptions)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            if (limits.IsEmpty) return;
            Span<double> remainder = stackalloc double[Lanes.Widest];
            double[] amounts = of.amounts;
            int piece = of.PieceOf(limits[0]);
            for (int i = 0; i < limits.Length; i += T.Count)
            {
                int count = Math.Min(T.Count, limits.Length - i);
                scoped Span<double> points = limits.Slice(i, count);
                if (count < T.Count)
                {
                    remainder.Fill(points[^1]);
                    points.CopyTo(remainder);
                    points = remainder;
                }

                T x = T.Load(in points[0], 0);
                T start = T.Of(amounts[piece]);
                T exponent = T.Of(of.exponents[piece]);
                T factor = T.Of(of.factors[piece]);
                T before = T.Of(of.limitedMeans[piece]);
                while (piece + 1 < amounts.Length && points[count - 1] >= amounts[piece + 1])
                {
                    T isEarlier = T.LessThan(x, T.Of(amounts[++piece]));
                    start = T.Select(isEarlier, start, T.Of(amounts[piece]));
                    exponent = T.Select(isEarlier, exponent, T.Of(of.exponents[piece]));
                    factor = T.Select(isEarlier, factor, T.Of(of.factors[piece]));
                    before = T.Select(isEarlier, before, T.Of(of.limitedMeans[piece]));
                }

                T rise = LaneMath.Log(T.Min(x / start, T.Of(double.MaxValue)));
                T.Store(T.MultiplyAdd(LaneMath.ExpM1(rise * exponent), factor, before), ref points[0], 0);
                if (count < T.Count) remainder[..count].CopyTo(limits[i..]);
            }
        }
    }
}
