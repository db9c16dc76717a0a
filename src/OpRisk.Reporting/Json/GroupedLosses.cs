using System.Text.Json;
using OpRisk.Distributions;

namespace OpRisk.Reporting.Json;

/// <summary>An empirical distribution as amounts, and the number of losses at each.</summary>
internal sealed record GroupedLosses(double[] Amounts, int[] Counts) : IStoredForm
{
    // Groups are 6% wide, so replacing each loss by its group's mean takes under 0.1% off the mean square.
    private const double GroupsInADoubling = 12;

    // Losses under this share of the mean add next to nothing to the variance, so their groups may be of any width.
    private const double SmallShareOfMean = 0.125;

    // A cap or a deductible that falls inside a group then moves the mean little.
    private const double LargestShareInAGroup = 0.02;

    // So that no amount in the record is one event's.
    private const int LeastInAGroup = 3;

    private const int MostLosses = 100_000_000;

    /// <summary>Exactly this distribution.</summary>
    public static GroupedLosses Of(EmpiricalDistribution losses)
    {
        KeyValuePair<double, int>[] ties = [.. losses.Values.ToArray().CountBy(amount => amount)];
        return new([.. ties.Select(tie => tie.Key)], [.. ties.Select(tie => tie.Value)]);
    }

    /// <summary>The body of a splice with each loss moved to the mean of its neighbours. The mean is kept.</summary>
    public static EmpiricalDistribution Coarsen(EmpiricalDistribution body)
    {
        double[] losses = body.Values.ToArray();
        double small = SmallShareOfMean * body.Mean;
        for (int start = 0, end; start < losses.Length; start = end)
        {
            double limit = Math.Max(small, losses[start] * Math.Pow(2, 1 / GroupsInADoubling));
            end = Math.Min(start + LeastInAGroup, losses.Length);
            int furthest = Math.Min(start + (int)(LargestShareInAGroup * losses.Length), losses.Length);
            while (end < furthest && losses[end] <= limit) end++;
            if (losses.Length - end < LeastInAGroup) end = losses.Length;
            double mean = new EmpiricalDistribution(losses.AsSpan(start..end)).Mean;
            losses.AsSpan(start..end).Fill(Math.Clamp(mean, losses[start], losses[end - 1]));
        }

        return new(losses);
    }

    /// <summary>A few bytes can ask for any number of losses, so they are counted before any is made.</summary>
    public static void RefuseTooMany(JsonElement record)
    {
        if (CountIn(record) > MostLosses) throw new JsonException(Invariant($"Its groups hold over {MostLosses:N0} losses."));
    }

    public object Restore()
    {
        if (Amounts.Length != Counts.Length || Counts.Any(count => count < 1))
            throw new JsonException("Grouped losses need a positive count for each amount.");
        return new EmpiricalDistribution([.. Amounts.Zip(Counts, Enumerable.Repeat).SelectMany(group => group)]);
    }

    private static double CountIn(JsonElement json) => json.ValueKind switch
    {
        JsonValueKind.Array => json.EnumerateArray().Sum(CountIn),
        JsonValueKind.Object => json.EnumerateObject().Sum(field =>
            field.NameEquals("counts") && field.Value.ValueKind == JsonValueKind.Array
                ? field.Value.EnumerateArray().Sum(count => Math.Abs(count.GetDouble()))
                : CountIn(field.Value)),
        _ => 0,
    };
}
