using OpRisk.Numerics;

namespace OpRisk.CharacteristicFunctions;

/// <summary>The few order statistics that the grid, the starts and the tail check need.</summary>
internal sealed class SampleProfile
{
    public const int LeastSize = 10;

    private static readonly int[] TailRanks = [0, 10, 100];

    public required double Median { get; init; }

    public required double InterquartileRange { get; init; }

    /// <summary>The share of the most frequent value if that is above 5%, below which ties do not matter; otherwise 0.</summary>
    public required double TiedShare { get; init; }

    /// <summary>The largest value, then the 11th and the 101st largest where those are in the top tenth.</summary>
    public required double[] TailThresholds { get; init; }

    public static Outcome<SampleProfile> Of(ReadOnlySpan<double> sample)
    {
        if ((Refuse.UnlessFinite(sample, LeastSize) ?? Refuse.IfConstant(sample)) is { } refusal) return refusal;
        int n = sample.Length;
        int smallTie = Math.Max(1, n / 20);
        int[] tail = Array.FindAll(TailRanks, rank => rank <= n / 10);
        double[] places = [0.25 * (n - 1), 0.5 * (n - 1), 0.75 * (n - 1)];
        IEnumerable<int> neighbours = places.SelectMany(place => new[] { (int)place, (int)place + 1 });
        var order = new PartialOrder(sample, [.. tail, .. neighbours], smallTie);
        int ties = order.LongestTie();
        return new SampleProfile
        {
            Median = Between(places[1]),
            InterquartileRange = Between(places[0]) - Between(places[2]),
            TiedShare = ties > smallTie ? ties / (double)n : 0,
            TailThresholds = Array.ConvertAll(tail, order.At),
        };

        double Between(double place)
        {
            double high = order.At((int)place), low = order.At((int)place + 1);
            return low == high ? low : double.Lerp(high, low, place % 1);
        }
    }
}
