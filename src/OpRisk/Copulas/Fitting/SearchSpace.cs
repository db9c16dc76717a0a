using OpRisk.Numerics;
using OpRisk.Optimization;

namespace OpRisk.Copulas.Fitting;

/// <summary>
/// The coordinates in which a family is searched. The first is atanh s, for a strength s that runs like τ or λu from 0 at
/// independence to 1; in θ itself the likelihood can be flat near independence. The t family adds 1/ν.
/// </summary>
internal sealed class SearchSpace
{
    public const double MostDegrees = 1000;

    /// <summary>
    /// How closely a search over the whole first coordinate must come, for Newton's steps to take over.
    /// </summary>
    public const double StartTolerance = 3e-3;

    /// <summary>A strength of 0.99975, where θ is in the thousands.</summary>
    private const double Reach = 4.5;

    private readonly Func<double, double> fromStrength;
    private readonly Func<double[], BivariateCopula> create;

    private SearchSpace(string[] names, bool signed, Func<double, double> fromStrength, Func<double[], BivariateCopula> create)
    {
        (Names, this.fromStrength, this.create) = (names, fromStrength, create);
        Lower = new[] { signed ? -Reach : 0, 1 / MostDegrees }[..names.Length];
        Upper = new[] { Reach, 1 }[..names.Length];
    }

    public string[] Names { get; }

    public double[] Lower { get; }

    public double[] Upper { get; }

    public int Count => Names.Length;

    /// <summary>Whether the family ends at independence, with no negative dependence beyond it.</summary>
    public bool IsPositive => Lower[0] == 0;

    public static SearchSpace Positive(Func<double, double> fromStrength, Func<double, BivariateCopula> create) =>
        new([nameof(ExtremeValueCopula.Theta)], signed: false, fromStrength, values => create(values[0]));

    public static SearchSpace Signed(string name, Func<double, double> fromStrength, Func<double, BivariateCopula> create) =>
        new([name], signed: true, fromStrength, values => create(values[0]));

    public static SearchSpace Student() => new(
        [nameof(StudentTCopula.Rho), nameof(StudentTCopula.DegreesOfFreedom)],
        signed: true,
        s => double.SinPi(s / 2),
        values => new StudentTCopula(values[0], values[1]));

    /// <summary>The point with this first coordinate, and a middling ν if there is one.</summary>
    public double[] PointAt(double first) => Count == 1 ? [first] : [first, 0.125];

    public double[] Values(double[] point) =>
        Count == 1 ? [First(point[0])] : [First(point[0]), 1 / point[1]];

    /// <summary>The derivative of each value in its coordinate.</summary>
    public double[] Slopes(double[] point)
    {
        double step = IsPositive && point[0] > 0 ? Math.Min(1e-5, point[0] / 100) : 1e-5;
        double slope = FiniteDifference.Slope(First, point[0], step);
        return Count == 1 ? [slope] : [slope, -1 / (point[1] * point[1])];
    }

    public BivariateCopula Create(double[] point) => create(Values(point));

    public LikelihoodSearch Search(Func<double[], double> logLikelihood, CancellationToken cancellation) =>
        new(logLikelihood) { Lower = Lower, Upper = Upper, CancellationToken = cancellation };

    private double First(double coordinate) => fromStrength(IsPositive && coordinate <= 0 ? 0 : Math.Tanh(coordinate));
}
