namespace OpRisk.Numerics;

/// <summary>Polynomial interpolation on [−1, 1], at the points where it is nearly the best approximation.</summary>
internal static class Chebyshev
{
    /// <summary>
    /// The interpolant's coefficients, constant term first. Plain powers are safe when the function is very smooth.
    /// </summary>
    public static double[] Interpolate(int terms, Func<double, double> function)
    {
        double[] cosines = new double[4 * terms], values = new double[terms];
        for (int i = 0; i < cosines.Length; i++) cosines[i] = double.CosPi(i / (2.0 * terms));
        for (int i = 0; i < terms; i++) values[i] = function(cosines[(2 * i) + 1]);

        double[] powers = new double[terms], current = new double[terms + 1], previous = new double[terms + 1];
        current[0] = 1;
        for (int k = 0; k < terms; k++)
        {
            CompensatedSum sum = default;
            for (int i = 0; i < terms; i++) sum.Add(values[i] * cosines[k * ((2 * i) + 1) % cosines.Length]);
            double twice = k == 0 ? 1 : 2;
            for (int j = 0; j <= k; j++) powers[j] += twice * sum.Value / terms * current[j];
            for (int j = 0; j <= k + 1; j++) previous[j] = (j == 0 ? 0 : twice * current[j - 1]) - previous[j];
            (current, previous) = (previous, current);
        }

        return powers;
    }
}
