using OpRisk.Numerics;
using OpRisk.Statistics;

namespace OpRisk.Extremes;

/// <summary>
/// Forecasts each day's risk from the days before it alone, and scores the forecasts. The estimator sees only the window, so
/// its threshold or k is chosen there too.
/// </summary>
public sealed record Backtester
{
    private const int DaysPerChunk = 16;

    /// <summary>The number of days in the first window; 1,000 by default. Forecasts start on the day after it.</summary>
    public int WindowLength { get; init => field = Guard.InRange(value, 1, Array.MaxLength, nameof(WindowLength)); } = 1000;

    /// <summary>Whether the window rolls, which is the default, or grows.</summary>
    public BacktestWindow Window { get; init => field = Guard.Defined(value, nameof(Window)); }

    /// <summary>The level of the forecasts; 0.99 by default.</summary>
    public double Level { get; init => field = Guard.Level(value, nameof(Level)); } = 0.99;

    /// <summary>
    /// Threads, cancellation and progress. Days run in parallel, and these settings replace those of a bootstrap inside.
    /// </summary>
    public Execution Execution { get; init => field = Guard.NotNull(value, nameof(Execution)); } = Execution.Default;

    /// <summary>
    /// Runs the backtest. Where the estimator refuses a window, historical simulation stands in, with a warning.
    /// </summary>
    /// <param name="estimator">The model to test.</param>
    /// <param name="losses">The losses in time order, with gains negative; more of them than <see cref="WindowLength"/>.</param>
    /// <exception cref="ArgumentException">
    /// The losses are too few or not finite, or the estimator refuses every window.
    /// </exception>
    public BacktestResult Run(IRiskEstimator estimator, ReadOnlySpan<double> losses)
    {
        IRiskEstimator nested = (Guard.NotNull(estimator) as INestable<IRiskEstimator>)?.Within(Execution) ?? estimator;
        Guard.Sample(losses, WindowLength + 1);
        double[] series = losses.ToArray();
        var days = new Forecast[series.Length - WindowLength];
        ChunkedLoop.For(ChunkedLoop.ChunkCount(days.Length, DaysPerChunk), Execution, chunk =>
        {
            for (int i = chunk * DaysPerChunk; i < Math.Min(days.Length, (chunk + 1L) * DaysPerChunk); i++)
            {
                Execution.CancellationToken.ThrowIfCancellationRequested();
                days[i] = ForecastFrom(nested, series.AsSpan((Window == BacktestWindow.Rolling ? i : 0)..(i + WindowLength)));
            }
        });

        if (days.All(day => day.Failed))
            throw new ArgumentException(
                $"The estimator refused every window. In the first: {days[0].Warnings[0].Message}", nameof(losses));
        double[] realised = series[WindowLength..], forecasts = [.. days.Select(day => day.ValueAtRisk)];
        BacktestScore score = Backtests.Score(realised, forecasts, Level);
        return new()
        {
            FirstDay = WindowLength,
            Losses = realised,
            ValueAtRisk = forecasts,
            ExpectedShortfall = [.. days.Select(day => day.ExpectedShortfall)],
            Score = score,
            Warnings = [.. score.Warnings, .. Summarise(days)],
        };
    }

    private Forecast ForecastFrom(IRiskEstimator estimator, ReadOnlySpan<double> window)
    {
        Outcome<RiskEstimate> outcome = estimator.TryEstimate(window, Level);
        if (outcome.Value is { } risk && double.IsFinite(risk.ValueAtRisk))
            return new(risk.ValueAtRisk, risk.ExpectedShortfall, risk.Warnings, Failed: false);

        string cause = outcome.Refusal?.Sentence ?? Invariant($"The value at risk is {outcome.Value?.ValueAtRisk}.");
        RiskEstimate standIn = HistoricalRiskEstimator.Empirical(window, Level, null, null);
        ModelWarning failure = new(WarningCodes.FailedForecasts, cause);
        return new(standIn.ValueAtRisk, standIn.ExpectedShortfall, [failure], Failed: true);
    }

    /// <summary>One warning for each code, with how often it came up and its first message.</summary>
    private IEnumerable<ModelWarning> Summarise(Forecast[] days) =>
        from day in days.Index()
        from warning in day.Item.Warnings.DistinctBy(warning => warning.Code)
        group (Day: WindowLength + day.Index, warning.Message) by warning.Code into same
        let first = same.First()
        select new ModelWarning(
            same.Key, Invariant($"On {same.Count()} of {days.Length} days, first for losses[{first.Day}]: {first.Message}"));

    // Keeping the whole estimate would keep every window's fit alive.
    private readonly record struct Forecast(
        double ValueAtRisk, double ExpectedShortfall, IReadOnlyList<ModelWarning> Warnings, bool Failed);
}

/// <summary>Which past days a backtest's forecast uses.</summary>
public enum BacktestWindow
{
    /// <summary>The latest <see cref="Backtester.WindowLength"/> days.</summary>
    Rolling,

    /// <summary>All of them.</summary>
    Expanding,
}
