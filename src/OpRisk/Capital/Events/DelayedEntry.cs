using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>
/// Losses that were recorded above different thresholds. Each joins those at risk only from its own, and stands for as many
/// losses as would have been recorded at its amount under the lowest: the product-limit estimate of Lynden-Bell (1971). Where few
/// losses link two thresholds that estimate is wild, so ours leans on the share of time for which each threshold held.
/// </summary>
internal sealed class DelayedEntry
{
    // The share of time counts for as much as this many large losses, and a steady rate as this many losses of a year.
    private const double PriorLosses = 20;

    private const int MostCompleted = 20_000_000;

    // A year that would have shown no loss at all still has a length.
    private const double LeastShare = 1e-4;

    private readonly Recorded[] losses;
    private readonly ThresholdStretch[][] stretches;
    private readonly double[] years;

    // Each group of entities' share of all losses.
    private readonly double[] groupShares;

    // The number of losses that those from each position up stand for. It ends with a 0.
    private readonly double[] fromHere;

    /// <param name="losses">In ascending order; at least one.</param>
    /// <param name="stretches">The thresholds of each group of entities.</param>
    /// <param name="years">The length of each year.</param>
    private DelayedEntry(Recorded[] losses, ThresholdStretch[][] stretches, double[] years)
    {
        (this.losses, this.stretches, this.years) = (losses, stretches, years);
        Amounts = Array.ConvertAll(losses, loss => loss.Amount);
        int[] links = Links();

        // The entities' sizes are not known, so a first estimate without the shares of time supplies them.
        double[] rough = CountFromTop(links, priorLosses: 1, _ => 1);
        groupShares = new double[stretches.Length];
        foreach (Recorded loss in losses) groupShares[loss.Group] += 1 / rough[FirstReaching(loss.Threshold)];
        System.Numerics.Tensors.TensorPrimitives.Divide(groupShares, groupShares.Sum(), groupShares);

        fromHere = CountFromTop(links, PriorLosses, ShareOfTimeRecording());
        Completed = Complete();
        WeakLink = FindWeakLink(links);
    }

    public static MethodNote Method { get; } = new(
        "Collection thresholds",
        "Where thresholds differ by period or entity, each loss counts in the fit only from its own threshold up, and stands for "
        + "those that the threshold hid. Capital covers all losses from the lowest threshold. All periods and entities of a cell "
        + "are taken to have one severity.");

    /// <summary>The recorded losses, in ascending order.</summary>
    public double[] Amounts { get; }

    /// <summary>The same with each repeated as often as it stands for: what the lowest threshold would have recorded.</summary>
    public double[] Completed { get; }

    /// <summary>A warning if much of the completed losses rests on a few that were recorded.</summary>
    public ModelWarning? WeakLink { get; }

    /// <summary>The lowest threshold, and the account of the others; null if there is no other.</summary>
    /// <param name="cell">A cell with losses. No threshold counts as lower than the one in its settings.</param>
    /// <param name="schedule">Its thresholds.</param>
    /// <param name="window">The days of recording.</param>
    public static (double Lowest, DelayedEntry? Entry) Of(CellData cell, ThresholdSchedule schedule, ObservationWindow window)
    {
        string?[] groupOf = Array.ConvertAll(cell.Entities, schedule.GroupOf);
        string?[] groups = [.. groupOf.Distinct().Order(StringComparer.Ordinal)];
        Recorded[] losses =
        [
            .. cell.Losses.Select((amount, i) => new Recorded(
                amount,
                Math.Min(amount, Math.Max(schedule.On(cell.Dates[i], groupOf[i]), cell.Settings.CollectionThreshold)),
                window.YearOf(cell.Dates[i]),
                Array.IndexOf(groups, groupOf[i]))),
        ];
        ThresholdStretch[][] stretches = Array.ConvertAll(groups, group => schedule.Stretches(window, group).ToArray());
        double lowest = losses.Min(loss => loss.Threshold);
        bool isOneThreshold = stretches.All(group => group.All(stretch => stretch.Threshold <= lowest));
        return (lowest, isOneThreshold ? null : new(losses, stretches, window.YearLengths));
    }

    public double ThresholdOf(int loss) => losses[loss].Threshold;

    /// <summary>Null if no loss is left.</summary>
    public DelayedEntry? WithoutLargest(int removed) =>
        removed == 0 ? this : removed < losses.Length ? new(losses[..^removed], stretches, years) : null;

    /// <summary>Whether each loss would have been recorded on any day of the window, by its own entity.</summary>
    public bool[] AlwaysRecorded()
    {
        double[] highest = Array.ConvertAll(stretches, group => group.Max(stretch => stretch.Threshold));
        return Array.ConvertAll(losses, loss => loss.Amount >= highest[loss.Group]);
    }

    /// <summary>The share that was recorded of the completed losses between two ranks from the top.</summary>
    public double RecordedBetween(double higherRank, double lowerRank)
    {
        double width = Math.Max(higherRank - lowerRank, 1e-6);
        return (RecordedAbove(lowerRank + width) - RecordedAbove(lowerRank)) / width;
    }

    /// <summary>The share of all losses that reach a threshold, when each counts by some weight of its amount.</summary>
    public Func<double, double> ShareReaching(Func<double, double> weightOf)
    {
        double[] above = new double[fromHere.Length];
        for (int i = losses.Length - 1; i >= 0; i--)
            above[i] = above[i + 1] + (weightOf(Amounts[i]) * (fromHere[i] - fromHere[i + 1]));
        return threshold => Math.Max(above[FirstReaching(threshold)] / above[0], LeastShare);
    }

    /// <summary>The share of each year's losses that was recorded, when each counts by some weight of its amount.</summary>
    public double[] RecordedShares(Func<double, double> weightOf)
    {
        double[] weights = Array.ConvertAll(Amounts, amount => weightOf(amount));
        Func<double, double> reaching = ShareReaching(weightOf);

        // A year's own losses show which entities were active in it. One more, of the usual mix, serves a year without any.
        double[] usual = new double[years.Length];
        double[] days = new double[years.Length];
        foreach ((double share, ThresholdStretch stretch) in WeightedStretches())
        {
            usual[stretch.Year] += share * stretch.Days * reaching(stretch.Threshold);
            days[stretch.Year] += share * stretch.Days;
        }

        double meanWeight = weights.Average();
        double[] recorded = Array.ConvertAll(years, _ => meanWeight);
        double[] all = [.. usual.Select((share, year) => meanWeight * days[year] / share)];
        foreach ((Recorded loss, double weight) in losses.Zip(weights))
        {
            recorded[loss.Year] += weight;
            all[loss.Year] += weight / reaching(loss.Threshold);
        }

        return [.. recorded.Zip(all, (part, whole) => part / whole)];
    }

    /// <summary>
    /// Each year's count, with its share of the losses that were not recorded. They add up to the completed ones.
    /// </summary>
    public int[] CompletedCounts(int[] counts)
    {
        double rate = Completed.Length / years.Sum();
        double[] missing =
        [
            .. RecordedShares(_ => 1).Select((share, year) =>
                Math.Max(0, 1 - share) * years[year] * (counts[year] + PriorLosses)
                    / ((share * years[year]) + (PriorLosses / rate))),
        ];
        double total = missing.Sum();
        if (!(total > 0)) return counts;

        int[] completed = [.. counts];
        (double due, int given) = (0, 0);
        for (int year = 0; year < completed.Length; year++)
        {
            due += missing[year] / total * (Completed.Length - losses.Length);
            completed[year] += (int)Math.Round(due) - given;
            given = (int)Math.Round(due);
        }

        return completed;
    }

    private int FirstReaching(double threshold) => OrderStatistic.CountAtMost(Amounts, Math.BitDecrement(threshold));

    private IEnumerable<(double Share, ThresholdStretch Stretch)> WeightedStretches() =>
        stretches.SelectMany((group, i) => group.Select(stretch => (groupShares[i], stretch)));

    /// <summary>For each loss, the number of larger ones whose threshold it reaches.</summary>
    private int[] Links()
    {
        double[] thresholds = [.. losses.Select(loss => loss.Threshold).Order()];
        return [.. Amounts.Select((amount, i) => OrderStatistic.CountAtMost(thresholds, amount) - i - 1)];
    }

    /// <summary>The share of the entities' days on which an amount would have been recorded.</summary>
    private Func<double, double> ShareOfTimeRecording()
    {
        var ascending = WeightedStretches().OrderBy(each => each.Stretch.Threshold).ToArray();
        double[] thresholds = Array.ConvertAll(ascending, each => each.Stretch.Threshold);
        double[] upTo = new double[ascending.Length];
        double days = 0;
        for (int i = 0; i < upTo.Length; i++) upTo[i] = days += ascending[i].Share * ascending[i].Stretch.Days;
        return amount => upTo[Math.Max(0, OrderStatistic.CountAtMost(thresholds, amount) - 1)] / days;
    }

    private double[] CountFromTop(int[] links, double priorLosses, Func<double, double> shareOfTime)
    {
        double[] counts = new double[losses.Length + 1];
        for (int i = losses.Length - 1; i >= 0; i--)
        {
            // Of the prior's losses, those in the share of time would have been links.
            double priorLinks = priorLosses * shareOfTime(Amounts[i]);
            counts[i] = counts[i + 1] + ((counts[i + 1] + priorLosses) / (links[i] + priorLinks));
        }

        return counts;
    }

    private double[] Complete()
    {
        if (fromHere[0] > Math.Max(MostCompleted, 2.0 * losses.Length))
        {
            throw new ArgumentException(
                Invariant($"The thresholds are so far apart that {losses.Length:N0} losses stand for {fromHere[0]:N0}; ")
                + Invariant($"the limit is {MostCompleted:N0}. Raise the lowest threshold."));
        }

        double[] completed = new double[(int)Math.Round(fromHere[0])];
        for (int i = 0; i < losses.Length; i++)
            completed.AsSpan(^(int)Math.Round(fromHere[i])..^(int)Math.Round(fromHere[i + 1])).Fill(Amounts[i]);
        return completed;
    }

    /// <summary>The number of recorded losses among those completed ones that are above a rank from the top.</summary>
    private double RecordedAbove(double rank)
    {
        var descending = Comparer<double>.Create((one, other) => other.CompareTo(one));
        int found = Array.BinarySearch(fromHere, rank, descending);
        int next = Math.Clamp(found < 0 ? ~found : found, 1, losses.Length);
        return losses.Length - next + ((rank - fromHere[next]) / (fromHere[next - 1] - fromHere[next]));
    }

    private ModelWarning? FindWeakLink(int[] links)
    {
        const int FewLinks = 10;

        // The shares of the completed count, and of its money, that may be estimated through few links.
        const double MostOfCount = 0.25;
        const double MostOfMoney = 0.5;

        // The doubt about one step passes to every smaller loss, so the highest weak step counts.
        int weak = losses.Length - 1;
        while (weak >= 0 && (links[weak] >= FewLinks || fromHere[weak] - fromHere[weak + 1] < 1.5)) weak--;
        if (weak < 0 || fromHere[0] - fromHere[weak + 1] - (weak + 1) < MostOfCount * fromHere[0]) return null;

        double addedMoney = 1 - (Amounts.Sum() / Completed.Sum());
        double threshold = WeightedStretches().Select(each => each.Stretch.Threshold).Where(each => each > Amounts[weak])
            .DefaultIfEmpty(Amounts[weak]).Min();
        return new(
            WarningCodes.WeakThresholdLink,
            Invariant($"Of the losses recorded under lower thresholds, only {links[weak]} reach the threshold of ")
            + Invariant($"{AmountText.Of(threshold)}. So the {Completed.Length - losses.Length:N0} that are estimated to have ")
            + Invariant($"gone unrecorded, {100 * addedMoney:F0}% of the money, are a rough guess."))
        {
            Weight = addedMoney > MostOfMoney ? WarningWeight.Grave : WarningWeight.Caution,
        };
    }

    /// <summary>A loss, with its own threshold, its year and its group of entities.</summary>
    private readonly record struct Recorded(double Amount, double Threshold, int Year, int Group);
}
