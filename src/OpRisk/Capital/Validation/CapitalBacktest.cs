using OpRisk.Distributions;
using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>
/// Answers "would it have held?". For each test year the whole model is fitted to the earlier years alone, and the
/// recorded losses that followed are placed in its distributions. The model is taken before gross-up, shocks, caps and
/// insurance, and without today's scenarios, which may know of those losses.
/// </summary>
public sealed record CapitalBacktest
{
    // A model that is too light is the worse fault, so it is rejected on less evidence.
    private const double Significance = 0.05;
    private const double LowerSignificance = 0.01;

    // The caveat sets the model's VaR beside one that is exceeded this many times as often.
    private const double Understatement = 10;

    /// <summary>The length of a period; a year by default. The model is refitted once a year in any case.</summary>
    public CalendarPeriod Period { get; init => field = Guard.Defined(value, nameof(Period)); } = CalendarPeriod.Year;

    /// <summary>The first years of the window, which are only fitted; 5 by default.</summary>
    public int TrainingYears { get; init => field = Guard.InRange(value, 1, 500, nameof(TrainingYears)); } = 5;

    private string PeriodName => new BookingPeriod((int)Period).Name;

    /// <summary>Tests each cell, and the bank on the model's basis. Years count from the start of the window.</summary>
    /// <param name="model">The model. It also gives the window, the level, the seed and the threads.</param>
    /// <param name="events">The whole history, dated by when each loss became known.</param>
    /// <exception cref="ArgumentException">
    /// No period is left to test, the dates are coarser than the period, or the model refuses the events.
    /// </exception>
    public CapitalBacktestResult Run(CapitalModel model, IEnumerable<LossEvent> events)
    {
        var history = LossData.Screen(Guard.NotNull(model), events);
        int first = Math.Max(TrainingYears, history.Window.YearOf(history.Recording.Start) + 1);
        int testYears = history.Window.YearLengths.Length - first;
        if (testYears < 1 || history.Cells.All(cell => cell.Losses.Length == 0))
        {
            throw new ArgumentException(
                Invariant($"The window {history.Window} leaves nothing to test: {first} years are kept for the first ")
                + "fit, and must hold a loss.",
                nameof(events));
        }

        if (history.DatePrecision is { } dated && dated.Months > (int)Period)
        {
            throw new ArgumentException(
                $"The events are dated only by {dated.Name}, so they cannot be tested by {PeriodName}.", nameof(events));
        }

        CapitalModel nested = model with { Execution = model.Execution.Nested() };
        BankScore[] ScoreYear(int i) => [.. new BacktestYear(nested, history, first + i).Scores(Period)];
        BankScore[] scores = [.. ChunkedLoop.Map(testYears, model.Execution, ScoreYear).SelectMany(year => year)];
        BacktestSeries bank = Series(null, [.. scores.Select(score => score.Bank)]);
        BacktestSeries forecast = Series(null, [.. scores.Select(score => score.Forecast)]);
        BacktestSeries[] cells =
        [
            .. from cell in history.Cells.Index()
               let tested = scores.Select(score => score.Cells[cell.Index]).OfType<PeriodScore>().ToArray()
               where tested.Length > 0
               select Series(cell.Item.Name, tested),
        ];
        return new()
        {
            Window = history.Window,
            Level = model.Level,
            Basis = model.Basis,
            Seed = model.Seed,
            Caveat = Caveat(scores.Length, model.Level),
            Bank = bank,
            Forecast = forecast,
            Cells = cells,
            Warnings =
            [
                .. Rejections(bank, "The bank's totals", "model"),
                .. Rejections(forecast, "The bank's totals", "forecast"),
                .. cells.SelectMany(cell => Rejections(cell, "The cell's totals", "model")),
                .. history.Warnings,
                .. Untested(history, cells),
            ],
        };

        BacktestSeries Series(string? cell, PeriodScore[] tested) =>
            PeriodScore.Series(cell, tested, new RandomStream(model.Seed, Seeds.OfCell(cell ?? "")));
    }

    private static IEnumerable<ModelWarning> Rejections(BacktestSeries series, string subject, string tested)
    {
        (string Side, double PValue, double Limit)[] sides =
        [
            ("higher", series.TotalTests.TailPValue, Significance),
            ("lower", series.TotalTests.LowerTailPValue, LowerSignificance),
        ];
        return
            from side in sides
            where side.PValue < side.Limit
            let chance = Invariant($" By chance, one cell in {1 / side.Limit} falls below {side.Limit}.")
            let finding = Invariant($"{subject} were {side.Side} than the {tested} allows (p = {side.PValue:G2}).")
            select new ModelWarning(WarningCodes.BacktestRejected, series.Cell is null ? finding : finding + chance)
            {
                Cell = series.Cell,
            };
    }

    private static IEnumerable<ModelWarning> Untested(LossData history, BacktestSeries[] tested) =>
        from cell in history.Cells
        let reason =
            cell.Losses.Length == 0 ? "The cell has no loss to test, and is left out of the bank."
            : tested.All(series => series.Cell != cell.Name) ? "The cell began in the last year; only the bank has it."
            : cell.Settings.Floor.Count > 0 ? "The cell is tested without its floor, which may know of later losses."
            : cell.Settings.Scenarios.Count > 0 ? "The cell is tested without its scenarios, which may know of later losses."
            : cell.Entry is not null ? "Each period is tested only on the losses that all of its collection thresholds record."
            : cell.Settings.Peers is not null ? "The cell is tested with today's peers, which may know of later losses."
            : null
        where reason is not null
        select new ModelWarning(WarningCodes.NotBacktested, reason) { Cell = cell.Name };

    private string Caveat(int periods, double level)
    {
        string span = Invariant($"{periods} {PeriodName}{(periods == 1 ? "" : "s")}");
        double wrongLevel = Math.Max(1 - (Understatement * (1 - level)), level / 2);
        double ifRight = 100 * Math.Pow(level, periods);
        double ifWrong = 100 * Math.Pow(wrongLevel, periods);
        return $"A test of {span} can expose a model that is far too light, but cannot confirm a "
            + Invariant($"{100 * level:G8}% VaR. The chance of no period above it is {ifRight:0.#}% if the VaR is right, and ")
            + Invariant($"still {ifWrong:0.#}% if it is really the {100 * wrongLevel:G8}% quantile.");
    }
}
