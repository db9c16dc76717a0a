using OpRisk.Numerics;

namespace OpRisk.Statistics;

/// <summary>A checked, ascending copy of a sample.</summary>
internal readonly struct SortedSample
{
    public SortedSample(ReadOnlySpan<double> sample, int minimumCount)
    {
        Guard.Sample(sample, minimumCount);
        Values = sample.ToArray();
        Sort(Values);
    }

    public double[] Values { get; }

    public static void Sort(Span<double> values)
    {
        Ranked.SortDescending(values);
        values.Reverse();
    }

    /// <summary>The interpolated quantile that R calls type 7.</summary>
    public double Quantile(double probability)
    {
        double position = probability * (Values.Length - 1), low = Values[(int)position],
            high = Values[(int)Math.Ceiling(position)];
        return Math.Clamp(double.Lerp(low, high, position - (int)position), low, high);
    }

    /// <summary>The least of the most frequent values, and how often it occurs.</summary>
    public (double Value, int Count) MostFrequent()
    {
        (double Value, int Count) best = (Values[0], 1);
        for (int i = 1; i < Values.Length; i++)
        {
            if (Values[i] == Values[i - best.Count]) best = (Values[i], best.Count + 1);
        }

        return best;
    }
}
