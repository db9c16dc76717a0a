using OpRisk.Numerics;

namespace OpRisk.CharacteristicFunctions;

/// <summary>The few order statistics that the grid, the starts and the tail check need.</summary>
internal sealed class SampleProfile
{
    public const int LeastSize = 10;

    public required double Median { get; init; }

    public required double InterquartileRange { get; init; }

    /// <summary>The share of the most frequent value if that is above 5%, below which ties do not matter; otherwise 0.</summary>
    public required double TiedShare { get; init; }

    /// <summary>The largest value, then the 11th and the 101st largest where those are in the top tenth.</summary>
    public required double[] TailThresholds { get; init; }

    public static SampleProfile Of(ReadOnlySpan<double> sample)
    {
        Guard.Sample(sample, LeastSize);
        Guard.NotConstant(sample);
        int n = sample.Length;
        double[] sorted = sample.ToArray();
        Ranked.SortDescending(sorted);
        Array.Reverse(sorted);
        int ties = 0;
        for (int i = 0, run = 0; i < n; i++) ties = Math.Max(ties, run = i > 0 && sorted[i] == sorted[i - 1] ? run + 1 : 1);
        return new()
        {
            Median = Quartile(2),
            InterquartileRange = Quartile(3) - Quartile(1),
            TiedShare = ties > n / 20 ? ties / (double)n : 0,
            TailThresholds = [.. new List<int> { 0, 10, 100 }.Where(above => above <= n / 10).Select(above => sorted[n - 1 - above])],
        };

        double Quartile(int which)
        {
            double place = (n - 1) * (which / 4.0);
            double low = sorted[(int)place], high = sorted[(int)place + 1];
            return low == high ? low : double.Lerp(low, high, place % 1);
        }
    }
}
