using OpRisk.Distributions;
using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>The losses that happened in one period.</summary>
internal sealed record PeriodLosses(ObservationWindow Days, int Events, double Total, double Largest);

/// <summary>The probabilities of an outcome above the one observed, and of one at least as large.</summary>
internal readonly record struct UpperTail(double Above, double AtLeast)
{
    public double At(double shareOfTie) => Math.Clamp(double.Lerp(Above, AtLeast, shareOfTie), 0, 1);
}

/// <summary>Where one period's losses fall in the distributions that a model gave them.</summary>
internal sealed record PeriodScore(
    PeriodLosses Losses, double ExpectedEvents, double ValueAtRisk, double EmptyProbability)
{
    // A total that is an atom lies between two amounts this far apart, whatever the rounding of its sum.
    private const double JustBelow = 1 - 1e-7;

    // Below this, a tail is summed term by term, since 1 less the rest would be mostly rounding.
    private const double FarTail = 1e-6;
    private const int MostTailTerms = 100_000;

    private const double MostEmptyForMidpoints = 0.2;

    public required UpperTail Total { get; init; }

    public UpperTail? Largest { get; init; }

    public UpperTail? Events { get; init; }

    public static PeriodScore OfCell(PeriodLosses losses, CompoundModel model, AnnualLoss total, double level) =>
        OfCells(losses, [losses], [model], total, level, areIndependent: true) with
        {
            Events = CountTail(model.Frequency, losses.Events),
        };

    public static PeriodScore OfCells(
        PeriodLosses all, PeriodLosses[] cells, CompoundModel[] models, AnnualLoss total, double level,
        bool areIndependent)
    {
        // The total can be an atom only if every loss in it is one; that usually spares a second search.
        bool mayTie = cells.Zip(models).All(cell => cell.First.Events == 0 || IsAtom(cell.Second, cell.First.Largest));
        double above = total.Survival(all.Total);
        double atLeast = all.Events == 0 ? 1 : mayTie ? total.Survival(JustBelow * all.Total) : above;
        double anyAsLarge = all.Events == 0 ? 1 : AnyAbove(models, Math.BitDecrement(all.Largest));
        double empty = Math.Exp(models.Sum(model => model.ZeroProbabilityLn));
        return new(all, models.Sum(model => model.Frequency.Mean), total.ValueAtRisk(level), empty)
        {
            Total = new(above, atLeast),
            Largest = areIndependent ? new(AnyAbove(models, all.Largest), anyAsLarge) : null,
        };
    }

    /// <summary>Turns the scores of a cell, or of the bank, into percentiles and tests them.</summary>
    public static BacktestSeries Series(string? cell, PeriodScore[] scores, Random random)
    {
        bool isRandomised = scores.Average(score => score.EmptyProbability) > MostEmptyForMidpoints;
        double[] shares = Array.ConvertAll(scores, _ => isRandomised ? Draw.Uniform(random) : 0.5);
        return new()
        {
            Cell = cell,
            Periods = [.. scores.Zip(shares, (score, share) => score.ToPeriod(share))],
            TotalTests = Tests(score => score.Total)!,
            LargestLossTests = Tests(score => score.Largest),
            EventsTests = Tests(score => score.Events),
            IsRandomised = isRandomised,
        };

        PercentileTests? Tests(Func<PeriodScore, UpperTail?> tailOf) => tailOf(scores[0]) is null
            ? null
            : PercentileTests.Of([.. scores.Zip(shares, (score, share) => tailOf(score)!.Value.At(share))]);
    }

    private static bool IsAtom(CompoundModel model, double loss) =>
        model.Severity.Survival(Math.BitDecrement(loss)) - model.Severity.Survival(loss) > 1e-12;

    /// <summary>The probability that independent cells have a loss above the amount.</summary>
    private static double AnyAbove(CompoundModel[] models, double amount) =>
        -Accurate.ExpM1(
            models.Sum(model => model.Frequency.GeneratingFunctionLn(model.Severity.Survival(amount)).Real));

    private static UpperTail CountTail(IFrequency frequency, int events)
    {
        double above = 1 - Enumerable.Range(0, events + 1).Sum(count => frequency.Probability(count));
        if (above < FarTail)
        {
            above = Enumerable.Range(events + 1, MostTailTerms).Select(count => frequency.Probability(count))
                .TakeWhile(probability => probability > 0).Sum();
        }

        return new(above, above + frequency.Probability(events));
    }

    private BacktestPeriod ToPeriod(double shareOfTie) => new()
    {
        Start = Losses.Days.Start,
        End = Losses.Days.End,
        Events = Losses.Events,
        ExpectedEvents = ExpectedEvents,
        Total = Losses.Total,
        ValueAtRisk = ValueAtRisk,
        LargestLoss = Losses.Largest,
        TotalPercentile = 1 - Total.At(shareOfTie),
        LargestLossPercentile = 1 - Largest?.At(shareOfTie),
        EventsPercentile = 1 - Events?.At(shareOfTie),
    };
}
