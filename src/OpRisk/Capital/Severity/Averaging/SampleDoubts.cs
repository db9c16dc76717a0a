using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>What makes a cell's losses unfit for an averaged severity, or a doubtful guide to its tail.</summary>
internal static class SampleDoubts
{
    /// <summary>From a cent to a hundred billion. A wider range suggests mixed units or placeholder amounts.</summary>
    private const double MostOrdersOfMagnitude = 13;

    // Within these, the ratio of any two amounts is far from overflow.
    private const double LeastAmount = 1e-100;
    private const double LargestAmount = 1e100;

    /// <summary>So many equal losses at the very top are a fee or a limit, not chance rounding.</summary>
    private const int EqualAtTheTop = 6;

    public static void CheckRange(ReadOnlySpan<double> losses, double collectionThreshold)
    {
        if (losses[0] < collectionThreshold)
        {
            throw new ArgumentException(
                Invariant($"A loss of {losses[0]} is below the collection threshold of {collectionThreshold}."),
                nameof(losses));
        }

        if (losses[0] < LeastAmount || losses[^1] > LargestAmount)
        {
            throw new ArgumentException(
                Invariant($"Losses must lie between 1e-100 and 1e100, but run from {losses[0]} to {losses[^1]}."),
                nameof(losses));
        }
    }

    public static List<ModelWarning> Of(ReadOnlySpan<double> ascending)
    {
        List<ModelWarning> doubts = [];
        double largest = ascending[^1];
        int equal = ascending.Length - OrderStatistic.CountAtMost(ascending, largest * (1 - TailBins.Resolution));
        if (ascending.Length == 1)
        {
            doubts.Add(new(WarningCodes.SmallSample, "One loss sets the scale, but says nothing of the tail."));
        }
        else if (equal >= Math.Min(EqualAtTheTop, ascending.Length))
        {
            doubts.Add(new(
                WarningCodes.EqualLosses,
                Invariant($"The {equal:N0} largest losses are within {100 * TailBins.Resolution}% of {AmountText.Of(largest)}, ")
                + "as with a fixed fee. If they were cut off at a limit, capital is too low."));
        }

        double orders = Math.Log10(largest / ascending[0]);
        if (orders > MostOrdersOfMagnitude)
        {
            doubts.Add(new(
                WarningCodes.ImplausibleRange,
                Invariant($"The losses span {orders:F0} orders of magnitude, from {ascending[0]:G3} to {largest:G3}. ")
                + "Check their units."));
        }

        return doubts;
    }
}
