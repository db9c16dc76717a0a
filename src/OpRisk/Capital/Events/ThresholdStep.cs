namespace OpRisk.Capital;

/// <summary>
/// Looks for a collection threshold that changed, or that differs for an entity, and that the settings do not state. On one side
/// of such a step there is hardly a loss below some amount, and just above it there are as many as on the other side. Amounts
/// that grow, or fees that come and go, thin out gradually instead. The test is ours.
/// </summary>
internal static class ThresholdStep
{
    private const int MostLosses = 4000;
    private const int MostWarnings = 3;
    private const int MostEntities = 50;

    // The side with the higher threshold needs this many losses, and this share of them may be strays below it.
    private const int LeastLosses = 15;
    private const double StrayShare = 0.01;

    // Chance must be this unlikely, as a logarithm, to put all the smallest losses on one side. Hundreds of splits are tried.
    private const double LeastSurpriseLn = 16;

    private const double LeastRatio = 1.4;

    // Just above its threshold, the high side must have this much of its share of the losses. It is judged where this many are
    // due.
    private const double LeastFullness = 0.55;
    private const double DueJustAbove = 10;

    // A step is grave when the higher threshold would have missed this share of the other side's money.
    private const double GraveShare = 0.5;

    public static IEnumerable<ModelWarning> Find(CellData[] cells, bool isRestated)
    {
        Loss[] bank = Thinned(cells);
        if (Best(bank) is { } ofBank) return [ofBank.ToWarning(isRestated)];

        IEnumerable<ModelWarning> ofEntities =
            from entity in Entities(bank)
            let step = Best(Array.FindAll(bank, loss => loss.Entity == entity))
            where step is not null
            select (step with { Place = $"{step.Place} in {entity}" }).ToWarning(isRestated);
        IEnumerable<ModelWarning> ofCells =
            from cell in cells.Length > 1 ? cells : []
            let step = Best(Thinned([cell]))
            where step is not null
            select step.ToWarning(isRestated) with { Cell = cell.Name };
        return [.. ofEntities.Concat(ofCells).OrderByDescending(warning => warning.Weight).Take(MostWarnings)];
    }

    /// <summary>An even share of the cells' losses, in ascending order.</summary>
    private static Loss[] Thinned(CellData[] cells)
    {
        int stride = 1 + (cells.Sum(cell => cell.Losses.Length) / MostLosses);
        List<Loss> losses = [];
        foreach (CellData cell in cells)
        {
            for (int i = 0; i < cell.Losses.Length; i += stride)
            {
                (DateOnly date, string? entity) = (cell.Dates[i], cell.Entities[i]);
                double stated = cell.Settings.Schedule?.AsStated(date, entity) ?? cell.Settings.CollectionThreshold;
                double acting = cell.Entry?.ThresholdOf(i) ?? cell.Settings.CollectionThreshold;
                losses.Add(new(cell.Losses[i], BookingPeriod.Month.IndexOf(date), entity, stated, acting));
            }
        }

        if (cells.Length > 1) losses.Sort((one, other) => (one.Amount, one.Month).CompareTo((other.Amount, other.Month)));
        return [.. losses];
    }

    private static string[] Entities(Loss[] losses)
    {
        var counts = losses.CountBy(loss => loss.Entity ?? "").ToArray();
        if (counts.Length < 2) return [];
        return
        [
            .. counts.Where(entity => entity.Key != "" && entity.Value >= LeastLosses).OrderByDescending(entity => entity.Value)
                .Take(MostEntities).Select(entity => entity.Key),
        ];
    }

    /// <summary>Stated steps must not be found again, so only losses that no stated threshold sets apart are compared.</summary>
    private static Step? Best(Loss[] losses)
    {
        if (losses.Length < 2 * LeastLosses) return null;
        if (Array.TrueForAll(losses, loss => loss.Stated == losses[0].Stated)) return BestSplit(losses);

        double highest = losses.Max(loss => loss.Acting);
        IEnumerable<Loss[]> comparable = losses.GroupBy(loss => loss.Stated).Select(alike => alike.ToArray())
            .Append(Array.FindAll(losses, loss => loss.Amount >= highest));
        return comparable.Select(BestSplit).MaxBy(step => step?.SurpriseLn ?? 0);
    }

    private static Step? BestSplit(Loss[] losses)
    {
        if (losses.Length < 2 * LeastLosses) return null;
        List<Step?> steps = [];
        int earlier = 0;
        int? previous = null;
        foreach ((int month, int count) in losses.CountBy(loss => loss.Month).OrderBy(each => each.Key))
        {
            if (previous is { } last)
            {
                // Any month of a gap would do, and thresholds mostly change with the year.
                int first = month - (month % 12) > last ? month - (month % 12) : month;
                var from = new DateOnly(first / 12, (first % 12) + 1, 1);
                Add(Test(losses, loss => loss.Month < month, earlier), month, from, isLowered: true);
                Add(Test(losses, loss => loss.Month >= month, losses.Length - earlier), month, from, isLowered: false);
            }

            (earlier, previous) = (earlier + count, month);
        }

        foreach (string entity in Entities(losses))
        {
            int own = losses.Count(loss => loss.Entity == entity);
            if (Test(losses, loss => loss.Entity == entity, own) is { } higher)
                steps.Add(higher with { Place = $"{higher.HighText} in {entity}, but at {higher.LowText} elsewhere" });
            if (Test(losses, loss => loss.Entity != entity, losses.Length - own) is { } lower)
                steps.Add(lower with { Place = $"{lower.LowText} in {entity}, but at {lower.HighText} elsewhere" });
        }

        return steps.MaxBy(step => step!.SurpriseLn);

        void Add(Step? step, int month, DateOnly from, bool isLowered)
        {
            if (step is null || step.SurpriseLn <= steps.Max(known => known?.SurpriseLn)) return;
            if (!IsSudden(losses, step, loss => isLowered ? loss.Month - month : month - 1 - loss.Month)) return;
            (string before, string after) = isLowered ? (step.HighText, step.LowText) : (step.LowText, step.HighText);
            steps.Add(step with { Place = Invariant($"{before} before {from:yyyy-MM-dd}, and at {after} from then on") });
        }
    }

    /// <summary>Whether the low side has small losses right beside the step: within a year, or among its nearest few.</summary>
    /// <param name="losses">The losses of both sides.</param>
    /// <param name="step">The step.</param>
    /// <param name="monthsAway">How far a loss is from the step; negative on the high side.</param>
    private static bool IsSudden(Loss[] losses, Step step, Func<Loss, int> monthsAway)
    {
        // Strays that crowd into the two years beside the step show a threshold that creeps.
        double ShareNear(IEnumerable<Loss> some) =>
            some.Select(monthsAway).Where(away => away < 0).Select(away => away >= -24 ? 1.0 : 0).DefaultIfEmpty().Average();
        if (ShareNear(losses.TakeWhile(loss => loss.Amount < step.High)) > 2 * ShareNear(losses)) return false;

        int[] lowSide = [.. losses.Select(monthsAway).Where(months => months >= 0).Order()];
        int reach = Math.Max(11, lowSide[LeastLosses - 1]);
        Loss[] beside = Array.FindAll(losses, loss => monthsAway(loss) >= 0 && monthsAway(loss) <= reach);
        double shareBeside = beside.Length / (double)(beside.Length + losses.Length - lowSide.Length);
        double surpriseLn = -beside.Count(loss => loss.Amount < step.High) * Math.Log(shareBeside);
        return LeastRatio * beside[0].Amount <= step.High && surpriseLn >= LeastSurpriseLn / 2;
    }

    /// <summary>The step, if the losses on one side, of which there are so many, have a higher threshold than the rest.</summary>
    private static Step? Test(Loss[] losses, Predicate<Loss> isHigh, int highCount)
    {
        if (highCount < LeastLosses || losses.Length - highCount < LeastLosses) return null;

        // The high side's threshold is the one of its smallest few losses that is least likely to be so far up by chance.
        double share = (double)highCount / losses.Length;
        (int start, int strays, double surpriseLn) = (0, 0, 0);
        for (int i = 0, seen = 0; seen <= StrayShare * highCount; i++)
        {
            if (!isHigh(losses[i])) continue;
            double ln = (-(i - seen) * Math.Log(1 - share)) - (seen * Math.Log(1 + (Math.E * share * i / Math.Max(seen, 1))));
            if (ln > surpriseLn) (start, strays, surpriseLn) = (i, seen, ln);
            seen++;
        }

        if (surpriseLn < LeastSurpriseLn || start - strays < LeastLosses / 2) return null;
        double low = Array.Find(losses, loss => !isHigh(loss)).Amount;
        double high = losses[start].Amount;
        if (high < LeastRatio * low) return null;

        // The high side must have its share of the losses from there up at once, and of the largest ones too.
        Loss[] above = losses[start..];
        double shareAbove = (highCount - strays) / (double)above.Length;
        int lowAbove = above.Length - (highCount - strays);
        if (lowAbove < LeastLosses / 3 || (start - strays) * shareAbove / (1 - shareAbove) < LeastLosses) return null;
        int near = Math.Min(above.Length / 2, (int)Math.Max(above.Length / 8.0, DueJustAbove / shareAbove));
        if (above.Take(near).Count(loss => isHigh(loss)) < LeastFullness * shareAbove * near) return null;

        double MoneyOf(IEnumerable<Loss> some) => some.Where(loss => !isHigh(loss)).Sum(loss => loss.Amount);
        return new(low, high, surpriseLn, MoneyOf(losses.Take(start)) / MoneyOf(losses));
    }

    /// <summary>A loss, with the number of its month and its threshold: as it was stated, and as it acts.</summary>
    private readonly record struct Loss(double Amount, int Month, string? Entity, double Stated, double Acting);

    /// <param name="Low">The smallest loss on the one side.</param>
    /// <param name="High">The smallest on the other, strays aside.</param>
    /// <param name="SurpriseLn">Minus the logarithm of the chance of that.</param>
    /// <param name="MoneyBetween">The share of the low side's money that the high threshold would have missed.</param>
    private sealed record Step(double Low, double High, double SurpriseLn, double MoneyBetween)
    {
        public string Place { get; init; } = "";

        public string LowText => Invariant($"{UndeclaredThreshold.RoundedDown(Low):#,0.######}");

        public string HighText => Invariant($"{UndeclaredThreshold.RoundedDown(High):#,0.######}");

        public ModelWarning ToWarning(bool isRestated) => new(
            WarningCodes.ThresholdStep,
            $"The {(isRestated ? "restated " : "")}losses start at about {Place}. If the collection threshold differed, state "
            + "each one: otherwise the frequency, its trend and the severity are all distorted.")
        {
            Weight = MoneyBetween > GraveShare ? WarningWeight.Grave : WarningWeight.Caution,
        };
    }
}
