using OpRisk.Distributions;

namespace OpRisk.Capital;

/// <summary>One period's scores: the bank's, its forecast's, and each cell's unless it had no earlier loss.</summary>
internal sealed record BankScore(PeriodScore Bank, PeriodScore Forecast, PeriodScore?[] Cells);

/// <summary>
/// One test year of a backtest: the model fitted to all the years before it, against what then happened.
/// </summary>
internal sealed class BacktestYear
{
    private readonly LossData history;
    private readonly int year;
    private readonly FittedBank bank;

    /// <param name="model">The model to test.</param>
    /// <param name="history">All the events, restated once so that every year is in the same money.</param>
    /// <param name="year">The number of whole years before the test year.</param>
    public BacktestYear(CapitalModel model, LossData history, int year)
    {
        (this.history, this.year) = (history, year);
        var window = new ObservationWindow(history.Window.Start, history.Window.Start.AddYears(year).AddDays(-1));
        LossData earlier =
            (history with { Window = window, IsDatedByOccurrence = false })
                .With([.. history.Cells.Select(cell => Within(cell, window))]);
        try
        {
            bank = new(model with { Aggregator = model.Fft }, earlier, dependence: null, model.Execution);
        }
        catch (ArgumentException fault)
        {
            throw new ArgumentException($"The model cannot be fitted to {window}. {Refusal.Of(fault).Sentence}", fault);
        }
    }

    /// <summary>The scores of the year's periods; the last is cut short where the history ends.</summary>
    public IEnumerable<BankScore> Scores(CalendarPeriod period)
    {
        (DateOnly origin, DateOnly end) = (history.Window.Start, history.Window.End);
        double daysInYear = origin.AddYears(year + 1).DayNumber - origin.AddYears(year).DayNumber;
        for (int month = 12 * year; month < 12 * (year + 1) && origin.AddMonths(month) <= end; month += (int)period)
        {
            DateOnly last = origin.AddMonths(month + (int)period).AddDays(-1);
            var days = new ObservationWindow(origin.AddMonths(month), last < end ? last : end);
            yield return Score(days, (days.End.DayNumber + 1 - days.Start.DayNumber) / daysInYear);
        }
    }

    private static PeriodLosses LossesIn(CellData cell, ObservationWindow days, double? threshold)
    {
        double[] losses = [.. cell.Losses.Where((loss, i) => days.Contains(cell.Dates[i]) && !(loss < threshold))];
        return new(days, losses.Length, losses.Sum(), losses.LastOrDefault());
    }

    private CellData Within(CellData cell, ObservationWindow window)
    {
        double[] losses = [.. cell.Losses.Where((_, i) => window.Contains(cell.Dates[i]))];
        DateOnly[] dates = [.. cell.Dates.Where(window.Contains)];
        string?[] entities = [.. cell.Entities.Where((_, i) => window.Contains(cell.Dates[i]))];
        return CellData.Sorting(cell.Name, AsRecorded(cell), losses, dates, window, excluded: 0, entities);
    }

    /// <summary>A cell's model of its recorded losses, as it could have been fitted at the time.</summary>
    private CellSettings AsRecorded(CellData cell) => cell.Settings with
    {
        GrossUp = false,
        LossCap = null,
        Insurance = null,
        Floor = [],
        Scenarios = [],
        FrequencyFactor = 1,
        SeverityFactor = 1,
        Frequency = cell.Losses.Length == 0
            ? new FixedFrequency(new PoissonFrequency(0))
            : cell.Settings.Frequency.ForFirstYears(year),
    };

    private BankScore Score(ObservationWindow days, double years)
    {
        double?[] thresholds = [.. history.Cells.Zip(bank.Data.Cells, (all, earlier) => CommonThreshold(all, earlier, days))];
        (CompoundModel[] models, FullTotals fitted) = Over(bank.Totals, years, thresholds);
        (CompoundModel[] predictive, FullTotals forecast) = Over(bank.Forecast, years, thresholds);
        PeriodLosses[] cells = [.. history.Cells.Zip(thresholds, (cell, threshold) => LossesIn(cell, days, threshold))];
        double largest = cells.Max(cell => cell.Largest);
        var all = new PeriodLosses(days, cells.Sum(cell => cell.Events), cells.Sum(cell => cell.Total), largest);

        (TotalBasis basis, double level) = (bank.Settings.Basis, bank.Settings.Level);
        bool isOneCell = history.Cells.Count(cell => cell.Losses.Length > 0) == 1;
        bool areIndependent = basis == TotalBasis.Independent || isOneCell;
        return new(
            PeriodScore.OfCells(all, cells, models, fitted.Total(basis), level, areIndependent),
            PeriodScore.OfCells(all, cells, predictive, forecast.Total(bank.JointBasis), level, areIndependent),
            [.. cells.Select(OfCell)]);

        PeriodScore? OfCell(PeriodLosses losses, int i) => models[i] is { Frequency.Mean: > 0 } model
            ? PeriodScore.OfCell(losses, model, fitted.Alone[i], level)
            : null;
    }

    private static (CompoundModel[] Models, FullTotals Totals) Over(FullTotals yearly, double years, double?[] thresholds)
    {
        CompoundModel[] models =
            [.. yearly.Cells.Zip(thresholds, (cell, threshold) => Over(Above(cell.Model, threshold), years))];
        bool isUnchanged = years == 1 && Array.TrueForAll(thresholds, threshold => threshold is null);
        return (models, isUnchanged ? yearly : yearly.With(Array.ConvertAll(models, model => new CellModel(new(model)))));
    }

    /// <summary>
    /// The amount from which both the earlier years' model and all of the period have every loss; null if it never varies.
    /// </summary>
    private static double? CommonThreshold(CellData all, CellData earlier, ObservationWindow days) => all.Entry is null
        ? null
        : Math.Max(earlier.Settings.CollectionThreshold, all.Settings.Schedule!.Highest(days, all.Entities));

    private static CompoundModel Above(CompoundModel model, double? threshold)
    {
        const double LeastShare = 1e-9;
        if (threshold is not { } lower || model.Frequency.Mean == 0) return model;
        double share = model.Severity.Survival(Math.BitDecrement(lower));
        if (share < LeastShare) return new(new PoissonFrequency(0), model.Severity);
        return share == 1 ? model : new(
            model.Frequency.Scaled(share) ?? throw new ArgumentException(
                $"The frequency {model.Frequency} cannot be cut to the losses above a higher collection threshold."),
            new TruncatedDistribution(model.Severity, lower));
    }

    /// <summary>Part of a year keeps the negative binomial's size, since one shock lasts the whole year.</summary>
    private static CompoundModel Over(CompoundModel model, double years) => years == 1 ? model : new(
        model.Frequency.Scaled(years) ?? throw new ArgumentException(
            $"The frequency {model.Frequency} cannot be cut to part of a year; test whole years only."),
        model.Severity);
}
