using OpRisk.Copulas.Kernels;
using OpRisk.Distributions;
using OpRisk.Numerics;

namespace OpRisk.Copulas;

/// <summary>Two losses X and Y, given by their margins and a copula, with the exact distribution of their sum.</summary>
/// <param name="first">The distribution of X.</param>
/// <param name="second">The distribution of Y.</param>
/// <param name="copula">Their dependence.</param>
public sealed class BivariateModel(IDistribution first, IDistribution second, BivariateCopula copula)
{
    /// <summary>The distribution of X.</summary>
    public IDistribution First { get; } = Guard.NotNull(first);

    /// <summary>The distribution of Y.</summary>
    public IDistribution Second { get; } = Guard.NotNull(second);

    /// <summary>Their dependence.</summary>
    public BivariateCopula Copula { get; } = Guard.NotNull(copula);

    /// <summary>P(X ≤ x, Y ≤ y).</summary>
    public double CumulativeDistribution(double x, double y) =>
        Copula.Cdf(Coordinate.At(First, Guard.NotNaN(x)), Coordinate.At(Second, Guard.NotNaN(y)));

    /// <summary>P(X &gt; x, Y &gt; y), with its digits intact far into the tails.</summary>
    public double JointSurvival(double x, double y) =>
        Copula.Survival(Coordinate.At(First, Guard.NotNaN(x)), Coordinate.At(Second, Guard.NotNaN(y)));

    /// <summary>The logarithm of the joint density; −∞ outside the support.</summary>
    public double DensityLn(double x, double y)
    {
        double firstLn = First.DensityLn(Guard.NotNaN(x)), secondLn = Second.DensityLn(Guard.NotNaN(y));
        double copulaLn = Copula.Kernel.DensityLn(Coordinate.At(First, x).Inside(), Coordinate.At(Second, y).Inside());
        return double.IsNegativeInfinity(Math.Min(Math.Min(firstLn, secondLn), copulaLn))
            ? double.NegativeInfinity
            : firstLn + secondLn + copulaLn;
    }

    /// <summary>One random pair of losses.</summary>
    public (double X, double Y) Sample(Random random)
    {
        (double u, double v) = Copula.Sample(random);
        return (First.InverseCumulativeDistribution(u), Second.InverseCumulativeDistribution(v));
    }

    /// <summary>P(X + Y &gt; total), by quadrature.</summary>
    public double SurvivalOfSum(double total) =>
        double.IsInfinity(Guard.NotNaN(total)) ? (total < 0 ? 1 : 0) : SumTail.Probability(this, total);

    /// <summary>
    /// The quantile of X + Y, by quadrature. With heavy tails it can exceed <see cref="ComonotonicValueAtRisk"/>.
    /// </summary>
    /// <param name="level">Below 1 and at least 1e-6, such as 0.999. The method is built for the upper tail.</param>
    /// <returns>The quantile; infinite when it is beyond the range of a double.</returns>
    public double ValueAtRiskOfSum(double level)
    {
        double tail = 1 - Guard.InRange(Guard.Level(level), 1e-6, 1, nameof(level));
        if (Copula is ComonotonicCopula) return ComonotonicValueAtRisk(level);

        // These hold for every copula, by Boole's inequality.
        double lower = Finite(QuantileSum(Coordinate.Of(level / 2))),
            upper = Finite(QuantileSum(Coordinate.FromComplement(tail / 2)));
        double atUpper = Excess(upper), width = Finite(Math.Abs(upper - lower));
        if (upper == double.MaxValue && atUpper > 0) return double.PositiveInfinity;
        double size = Math.Clamp(Math.Abs(ComonotonicValueAtRisk(level)), 1e-4 * width, width);
        return Roots.Find(Excess, (lower, Excess(lower)), (upper, atUpper), 1e-13 * size);

        double Excess(double total) => Math.Log(SumTail.Probability(this, total) / tail);

        static double Finite(double value) => Math.Clamp(value, double.MinValue, double.MaxValue);
    }

    /// <summary>The sum of the two separate VaRs, which is the VaR of the sum when the losses move in step.</summary>
    /// <param name="level">Strictly between 0 and 1.</param>
    public double ComonotonicValueAtRisk(double level) => QuantileSum(Coordinate.Of(Guard.Level(level)));

    /// <summary>
    /// Reproduces the "copula VaR" of Oliveira (2012), beside the true VaR. That figure adds the two quantiles at the lower level
    /// C(level, level), so it shows a saving whatever the risk. It is not a quantile of the sum, and must not be used as capital.
    /// </summary>
    /// <param name="level">Below 1 and at least 1e-6.</param>
    public ThesisComparison ReproduceThesisFigure(double level)
    {
        double reduced = Copula.CumulativeDistribution(Guard.Level(level), level), truth = ValueAtRiskOfSum(level);
        double figure = QuantileSum(Coordinate.Of(reduced)), exceedance = SurvivalOfSum(figure);
        string message =
            Invariant($"The thesis' figure of {figure:G6} is not a VaR: the sum exceeds it with probability {exceedance:G3}, ")
            + Invariant($"against the intended {1 - level:G3}. The true VaR is {truth:G6}.");
        return new()
        {
            Level = level,
            ReducedLevel = reduced,
            FigureNotForCapital = figure,
            ExceedanceProbability = exceedance,
            ValueAtRisk = truth,
            ComonotonicValueAtRisk = ComonotonicValueAtRisk(level),
            Warnings = [new(WarningCodes.NotCapital, message)],
        };
    }

    /// <summary>The margins and the copula.</summary>
    public override string ToString() => $"{First} and {Second}, joined by {Copula}";

    private double QuantileSum(Coordinate u) => u.QuantileOf(First) + u.QuantileOf(Second);
}
