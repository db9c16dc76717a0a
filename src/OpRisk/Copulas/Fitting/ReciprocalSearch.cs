using OpRisk.Optimization;

namespace OpRisk.Copulas.Fitting;

/// <summary>The search for one parameter from 1 up, in whose reciprocal a copula's likelihood is well scaled.</summary>
internal static class ReciprocalSearch
{
    public const double LargestTheta = 1000;

    /// <summary>The maximum over [1, largest], ends included.</summary>
    public static (double Point, double Value) Maximise(
        Func<double, double> function, double largest, double tolerance, CancellationToken cancellation)
    {
        (double reciprocal, double inside) = ScalarSearch.Maximise(r => At(1 / r).Value, 1 / largest, 1, tolerance);
        (double Point, double Value) end = At(reciprocal > 0.5 ? 1 : largest);
        return end.Value >= inside - 1e-9 ? end : (1 / reciprocal, inside);

        (double Point, double Value) At(double point)
        {
            cancellation.ThrowIfCancellationRequested();
            return (point, function(point));
        }
    }
}
