using System.Numerics.Tensors;
using OpRisk.Distributions;
using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>
/// The knots that all of a cell's distributions share, with the sample's own ln(x/lowest) at each. Ours: between two of
/// the sample's quantiles a third knot is placed so that the stretch keeps the mean of its losses.
/// </summary>
internal sealed class SampleCurve
{
    private const int Steps = 55;

    /// <summary>The knots reach a loss e¹² times rarer than the largest seen, far past any level of capital.</summary>
    private const double HazardBeyondData = 12;

    private const double LargestAmount = 1e300;

    /// <summary>The highest threshold is the second largest loss, which counts as half above it.</summary>
    private const double LeastAboveBody = 1.5;

    public SampleCurve(ReadOnlySpan<double> ascending, double lowest)
    {
        (Count, Lowest) = (ascending.Length, lowest);
        List<double> hazards = [0];
        List<double> logs = [LogOf(ascending[0])];
        for (int step = 1; step <= Steps; step++)
        {
            // Quadratic spacing is finest at the bottom, where quantiles bend most.
            double from = hazards[^1];
            double to = (Math.Log(Count) + HazardBeyondData) * step * step / (Steps * Steps);
            double end = LogOf(ascending[Math.Min((int)Below(to), Count - 1)]);
            if (from < Math.Log(Count / LeastAboveBody))
            {
                double start = logs[^1];
                double mean = MeanBetween(ascending, Below(from), Below(to));
                double corner = Corner(to - from, end - start, LogOf(mean) - start);
                hazards.Add(double.Lerp(from, to, corner));
                logs.Add(double.Lerp(end, start, corner));
            }

            hazards.Add(to);
            logs.Add(end);
        }

        (Hazards, Logs) = ([.. hazards], [.. logs]);
        Noise = new double[Hazards.Length];
        for (int i = 1; i < Noise.Length; i++)
            Noise[i] = 1 / Math.Sqrt(Math.Max(1, Below(Hazards[i]) - Below(Hazards[i - 1])));
    }

    public int Count { get; }

    public double Lowest { get; }

    public double[] Hazards { get; }

    public double[] Logs { get; }

    /// <summary>
    /// The relative standard error of the hazard between each knot and the one before: 1/√(losses there).
    /// </summary>
    public double[] Noise { get; }

    public double LogOf(double amount) => Math.Log(amount) - Math.Log(Lowest);

    /// <summary>The distribution through these values of ln(x/lowest) and of the cumulative hazard.</summary>
    public PiecewiseParetoDistribution ToDistribution(ReadOnlySpan<double> logs, double[] hazards)
    {
        double[] amounts = new double[logs.Length];
        double previous = Lowest;
        for (int i = 0; i < amounts.Length; i++)
            amounts[i] = previous = Math.Max(previous, Math.Min(Lowest * Math.Exp(logs[i]), LargestAmount));
        return new(amounts, hazards);
    }

    /// <summary>The mean of the losses between two fractional ranks.</summary>
    private static double MeanBetween(ReadOnlySpan<double> ascending, double from, double to)
    {
        (int first, int last) = ((int)from, (int)to);
        if (first == last) return ascending[first];
        double ends = (ascending[first] * (first + 1 - from)) + (ascending[last] * (to - last));
        return (ends + TensorPrimitives.Sum(ascending[(first + 1)..last])) / (to - from);
    }

    /// <summary>
    /// The t for which a path from (0, 0) through (t·run, (1 − t)·rise) to (run, rise) has the given mean.
    /// </summary>
    private static double Corner(double run, double rise, double meanLn)
    {
        // Keeps the knots apart.
        const double Margin = 1e-6;
        if (!(rise > Margin)) return 0.5;
        double target = Math.Exp(meanLn - rise) * -Accurate.ExpM1(-run);
        if (Surplus(Margin) <= 0) return Margin;
        return Surplus(1 - Margin) >= 0 ? 1 - Margin : Roots.Find(Surplus, Margin, 1 - Margin, 1e-12);

        // Amounts are relative to the top of the stretch, so that nothing overflows.
        double Surplus(double t)
        {
            double atCorner = Math.Exp(-t * (rise + run));
            double before = t * run * Accurate.ShapeExp((t * run) - ((1 - t) * rise), 1);
            double after = (1 - t) * run * Accurate.ShapeExp((t * rise) - ((1 - t) * run), 1);
            return (atCorner * (before + after)) - target;
        }
    }

    private double Below(double hazard) => -Count * Accurate.ExpM1(-hazard);
}
