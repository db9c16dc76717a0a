using OpRisk.Statistics;

namespace OpRisk.Extremes;

/// <summary>
/// One-step-ahead forecasts and how they fared. Its lists, and the days in its scores, count from the first forecast.
/// </summary>
public sealed class BacktestResult
{
    internal BacktestResult() { }

    /// <summary>The index, in the whole series, of the first day that was forecast.</summary>
    public required int FirstDay { get; init; }

    /// <summary>The loss of each day that was forecast.</summary>
    public required IReadOnlyList<double> Losses { get; init; }

    /// <summary>The value at risk that was forecast for each.</summary>
    public required IReadOnlyList<double> ValueAtRisk { get; init; }

    /// <summary>The expected shortfall that was forecast for each.</summary>
    public required IReadOnlyList<double> ExpectedShortfall { get; init; }

    /// <summary>The coverage tests, quantile score and traffic light of the value at risk.</summary>
    public required BacktestScore Score { get; init; }

    /// <summary>The score's warnings, then each code that the forecasts raised, once, with its count of days.</summary>
    public IReadOnlyList<ModelWarning> Warnings { get; init; } = [];

    /// <summary>The error on the days of largest loss; see <see cref="Backtests.WorstDays"/>.</summary>
    public WorstDaysScore WorstDays(int count = 9) => Backtests.WorstDays([.. Losses], [.. ValueAtRisk], count);
}
