namespace OpRisk.Numerics;

/// <summary>
/// Derivatives by central differences. The caller chooses the step, knowing the scale and the noise of its function.
/// <see cref="Stencil"/> differentiates whole arrays twice.
/// </summary>
internal static class FiniteDifference
{
    public static double Slope(Func<double, double> function, double x, double step) =>
        (function(x + step) - function(x - step)) / (2 * step);

    /// <summary>The slope, to fourth order, from the values at −2, −1, 1 and 2 steps.</summary>
    public static double Slope(ReadOnlySpan<double> values, double step) =>
        ((8 * (values[2] - values[1])) - values[3] + values[0]) / (12 * step);

    /// <summary>The slopes of a function's values: by coordinate, then by value.</summary>
    public static double[][] Slopes(Func<double[], double[]> function, double[] point, double step) =>
        [.. point.Select((_, i) => Secants(function, Moved(point, i, -step), Moved(point, i, step), 2 * step))];

    /// <summary>The rise of each value between two points, over the distance between them; 0 if that is 0.</summary>
    public static double[] Secants(Func<double[], double[]> function, double[] from, double[] to, double distance) =>
        [.. function(to).Zip(function(from), (above, below) => distance > 0 ? (above - below) / distance : 0)];

    /// <summary>Minus the second derivative: the observed information of a log-likelihood.</summary>
    public static double Information(double below, double centre, double above, double step) =>
        ((2 * centre) - above - below) / (step * step);

    /// <summary>A copy of a point, moved along one axis.</summary>
    public static double[] Moved(double[] point, int axis, double by)
    {
        double[] moved = [.. point];
        moved[axis] += by;
        return moved;
    }
}
