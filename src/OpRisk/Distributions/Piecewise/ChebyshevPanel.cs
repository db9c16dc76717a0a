using System.Runtime.CompilerServices;
using OpRisk.Numerics.Simd;

namespace OpRisk.Distributions.Piecewise;

/// <summary>
/// The integral of a function from the left end of an interval, by a Chebyshev series through 17 of its values.
/// </summary>
internal sealed class ChebyshevPanel
{
    private const int Degree = 16;
    private static readonly double[] Cosines = [.. Enumerable.Range(0, 2 * Degree).Select(k => double.CosPi(k / (double)Degree))];

    private readonly double[] integral = new double[Degree + 2];

    public ChebyshevPanel(Func<double, double> function, double from, double to)
    {
        (From, To) = (from, to);
        double radius = 0.5 * (to - from);
        // The ends are sampled just inside, since the function may jump exactly there.
        double inset = Math.Min(radius, 1e-15 * to);
        Span<double> values = stackalloc double[Degree + 1];
        for (int j = 0; j <= Degree; j++)
            values[j] = function(from + radius + ((radius - (j % Degree == 0 ? inset : 0)) * Cosines[j]));
        values[0] /= 2;
        values[Degree] /= 2;

        Span<double> series = stackalloc double[Degree + 3];
        for (int k = 0; k <= Degree; k++)
        {
            for (int j = 0; j <= Degree; j++) series[k] += values[j] * Cosines[(j * k) & ((2 * Degree) - 1)];
            series[k] *= (k == Degree ? 1.0 : 2.0) / Degree;
        }

        Error = radius * (Math.Abs(series[Degree]) + Math.Abs(series[Degree - 1]) + Math.Abs(series[Degree - 2]));
        for (int k = Degree + 1; k >= 1; k--)
        {
            integral[k] = radius * (series[k - 1] - series[k + 1]) / (2 * k);
            integral[0] += k % 2 == 1 ? integral[k] : -integral[k];
            if (k % 2 == 1) Total += 2 * integral[k];
        }
    }

    public double From { get; }

    public double To { get; }

    /// <summary>The integral over the whole panel.</summary>
    public double Total { get; }

    /// <summary>An estimate of the largest error in the integral.</summary>
    public double Error { get; }

    /// <summary>Replaces each point of the panel by the integral up to it, plus a constant.</summary>
    public void Integrate(Span<double> points, double constant) =>
        Lanes.Map(points, points, new Clenshaw(integral, From, To - From, constant));

    private readonly struct Clenshaw(double[] series, double from, double width, double constant) : ILaneFunction
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Apply<T>(T x)
            where T : struct, ILanes<T>
        {
            T twice = T.MultiplyAdd((x - T.Of(from)) / T.Of(width), T.Of(4), T.Of(-2)), next = default, afterNext = default;
            for (int k = Degree + 1; k >= 1; k--)
                (next, afterNext) = (T.MultiplyAdd(twice, next, T.Of(series[k]) - afterNext), next);
            return T.MultiplyAdd(twice * T.Of(0.5), next, T.Of(series[0]) - afterNext) + T.Of(constant);
        }
    }
}
