namespace OpRisk.Numerics;

/// <summary>A running sum that carries its own rounding error (Neumaier's form of Kahan summation).</summary>
internal struct CompensatedSum
{
    private double sum;
    private double lost;

    public readonly double Value => double.IsFinite(sum) ? sum + lost : sum;

    public static double Of(ReadOnlySpan<double> values)
    {
        CompensatedSum total = default;
        foreach (double value in values) total.Add(value);
        return total.Value;
    }

    public void Add(double value)
    {
        double next = sum + value;
        lost += Math.Abs(sum) >= Math.Abs(value) ? sum - next + value : value - next + sum;
        sum = next;
    }
}
