namespace OpRisk.Statistics;

/// <summary>The spread of a set of influence values, from which standard errors follow.</summary>
internal static class Deviations
{
    /// <summary>The root of the sum of squared deviations from the mean.</summary>
    public static double Norm(double[] values)
    {
        double mean = values.Average(), squares = 0;
        foreach (double value in values) squares += (value - mean) * (value - mean);
        return Math.Sqrt(squares);
    }
}
