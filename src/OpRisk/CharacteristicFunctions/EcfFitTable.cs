using System.Numerics;
using OpRisk.Distributions;
using OpRisk.Numerics;

namespace OpRisk.CharacteristicFunctions;

/// <summary>The two functions at one point of a grid.</summary>
/// <param name="T">The point t.</param>
/// <param name="Empirical">The sample's function.</param>
/// <param name="Model">The distribution's function.</param>
public readonly record struct EcfPoint(double T, Complex Empirical, Complex Model);

/// <summary>
/// How closely a distribution follows an empirical characteristic function. It speaks for the body of the distribution, not for
/// its tail.
/// </summary>
public sealed class EcfFitTable
{
    internal EcfFitTable() { }

    /// <summary>The number of parameters that were fitted and did not end on a bound.</summary>
    public required int FreeParameters { get; init; }

    /// <summary>The row for the real parts.</summary>
    public required EcfFitRow Real { get; init; }

    /// <summary>The row for the imaginary parts.</summary>
    public required EcfFitRow Imaginary { get; init; }

    /// <summary>The mean squared error over both parts. It compares distributions only on a common grid.</summary>
    public double MeanSquaredError => (Real.MeanSquaredError + Imaginary.MeanSquaredError) / 2;

    /// <summary>The sample's function and the distribution's, point by point.</summary>
    public required IReadOnlyList<EcfPoint> Curve { get; init; }

    /// <summary>Sets any distribution beside an empirical function, however the distribution was fitted.</summary>
    /// <param name="ecf">The sample's function.</param>
    /// <param name="law">The distribution.</param>
    /// <param name="freeParameters">
    /// How many of its parameters were fitted to this sample; fewer than twice the number of points.
    /// </param>
    /// <exception cref="ArgumentException">
    /// There are too many parameters, or the distribution's function is not finite on the grid.
    /// </exception>
    public static EcfFitTable Of(Ecf ecf, ICharacteristicFunction law, int freeParameters)
    {
        Guard.NotNull(law);
        Guard.InRange(freeParameters, 0, (2 * Guard.NotNull(ecf).Grid.Count) - 1);
        EcfPoint[] curve =
            [.. ecf.Grid.Points.Zip(ecf.Values, (t, value) => new EcfPoint(t, value, law.CharacteristicFunction(t)))];
        foreach (EcfPoint point in curve)
        {
            if (!Complex.IsFinite(point.Model))
                throw new ArgumentException(
                    Invariant($"law has a characteristic function of {point.Model} at t = {point.T}."), nameof(law));
        }

        return new()
        {
            FreeParameters = freeParameters,
            Real = Row(z => z.Real),
            Imaginary = Row(z => z.Imaginary),
            Curve = curve,
        };

        EcfFitRow Row(Func<Complex, double> part)
        {
            double mean = curve.Average(point => part(point.Empirical));
            return new()
            {
                ModelDegreesOfFreedom = freeParameters / 2.0,
                ErrorDegreesOfFreedom = curve.Length - (freeParameters / 2.0),
                SumOfSquares = curve.Sum(point => Square(part(point.Empirical - point.Model))),
                TotalSumOfSquares = curve.Sum(point => Square(part(point.Empirical) - mean)),
            };
        }

        static double Square(double x) => x * x;
    }
}

/// <summary>The regression statistics of the real or the imaginary part. The two parts share the parameters equally.</summary>
public sealed class EcfFitRow
{
    internal EcfFitRow() { }

    /// <summary>Half the number of free parameters.</summary>
    public required double ModelDegreesOfFreedom { get; init; }

    /// <summary>The number of points, less <see cref="ModelDegreesOfFreedom"/>.</summary>
    public required double ErrorDegreesOfFreedom { get; init; }

    /// <summary>SSE, the sum of the squared residuals.</summary>
    public required double SumOfSquares { get; init; }

    /// <summary>SST, the sum of squares of this part of the sample's function about its mean.</summary>
    public required double TotalSumOfSquares { get; init; }

    /// <summary>MSE: SSE over the error's degrees of freedom.</summary>
    public double MeanSquaredError => SumOfSquares / ErrorDegreesOfFreedom;

    /// <summary>The square root of the MSE.</summary>
    public double RootMeanSquaredError => Math.Sqrt(MeanSquaredError);

    /// <summary>
    /// 1 − SSE/SST, which may be negative; null when this part does not vary beyond rounding, as for a symmetric sample.
    /// </summary>
    public double? RSquared => TotalSumOfSquares > 1e-24 ? 1 - (SumOfSquares / TotalSumOfSquares) : null;

    /// <summary>R² adjusted for the degrees of freedom.</summary>
    public double? AdjustedRSquared =>
        1 - ((1 - RSquared) * (ModelDegreesOfFreedom + ErrorDegreesOfFreedom - 1) / ErrorDegreesOfFreedom);
}
