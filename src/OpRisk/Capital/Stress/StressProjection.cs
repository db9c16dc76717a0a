using OpRisk.Distributions;
using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>
/// Projects losses along a path of volumes and covariates, such as the nine quarters of a stress test. The path moves
/// the counts, not the severities. Given the path, cells and periods are independent, and the fits are taken as known.
/// </summary>
public sealed record StressProjection
{
    // Each quantile is an FFT of some milliseconds.
    private const int MostQuantiles = 100_000;

    /// <summary>The levels of the quantiles, each strictly between 0 and 1; 0.5, 0.9 and 0.99 by default.</summary>
    public IReadOnlyList<double> Levels
    {
        get;
        init => field = [.. Guard.NotNull(value, nameof(Levels)).Select(level => Guard.Level(level, nameof(Levels)))];
    } = [0.5, 0.9, 0.99];

    /// <summary>Threads, cancellation and progress.</summary>
    public Execution Execution { get; init => field = Guard.NotNull(value, nameof(Execution)); } = Execution.Default;

    /// <summary>Projects each cell and their sum, for each period and in total: at most 100,000 quantiles.</summary>
    /// <exception cref="ArgumentException">
    /// There is no cell, two share a name, their periods differ, or a path does not match its regression.
    /// </exception>
    public StressResult Run(params IEnumerable<StressCell> cells)
    {
        StressCell[] all = Checked(cells);
        CountForecast[] forecasts = Array.ConvertAll(all, Forecast);

        // A row for each cell, and one for the bank; a column for each period, and one for the total.
        int columns = all[0].Path.Years.Count + 1;
        CompoundModel[][][] models = [.. all.Zip(forecasts, Models)];
        int rows = all.Length == 1 ? 1 : all.Length + 1;
        (ProjectedLoss Loss, ModelWarning[] Warnings)[] table = ChunkedLoop.Map(rows * columns, Execution, index =>
        {
            (int row, int column) = Math.DivRem(index, columns);
            return row < all.Length
                ? Project(models[row][column], all[row].Name)
                : Project([.. models.SelectMany(cell => cell[column])], cell: null);
        });

        ProjectedPath[] paths =
            [.. table.Select(entry => entry.Loss).Chunk(columns).Select(row => new ProjectedPath(row[..^1], row[^1]))];
        IEnumerable<ModelWarning> ofCounts = all.SelectMany((cell, i) =>
            cell.Counts.Warnings.Concat(forecasts[i].Warnings).Select(warning => warning with { Cell = cell.Name }));
        IEnumerable<ModelWarning> ofQuantiles = table.SelectMany(entry => entry.Warnings);
        return new()
        {
            Levels = Levels,
            Bank = paths[^1],
            Cells = all.Zip(paths).ToDictionary(pair => pair.First.Name, pair => pair.Second).AsReadOnly(),
            Warnings = [.. ofCounts, .. ofQuantiles.DistinctBy(warning => (warning.Code, warning.Cell))],
        };
    }

    private static CountForecast Forecast(StressCell cell) =>
        cell.Counts.TryForecast(cell.Path) is var forecast && forecast.IsRefused
            ? throw new ArgumentException($"In the cell '{cell.Name}': {forecast.Refusal.Message}")
            : forecast.Value;

    /// <summary>The independent parts of each column: of each period, and then of the total.</summary>
    private static CompoundModel[][] Models(StressCell cell, CountForecast forecast)
    {
        CompoundModel[] periods =
            [.. forecast.PeriodMeans.Select(mean => new CompoundModel(cell.Counts.PeriodCounts(mean, cell.Path), cell.Severity))];

        // Poisson counts add up to a Poisson count. Negative binomial ones add up to one of their kind only if their means agree.
        bool sumIsInFamily = double.IsInfinity(cell.Counts.Size) || forecast.PeriodMeans.Distinct().Count() == 1;
        CompoundModel[] total = sumIsInFamily ? [new(forecast.Frequency, cell.Severity)] : periods;
        return [.. periods.Chunk(1), total];
    }

    private StressCell[] Checked(IEnumerable<StressCell> cells)
    {
        StressCell[] all = [.. Guard.NotNull(cells)];
        if (all.Length == 0 || all.Contains(null))
            throw new ArgumentException("cells must hold at least one cell, and no null.", nameof(cells));
        if (all.CountBy(cell => cell.Name).FirstOrDefault(name => name.Value > 1).Key is { } repeated)
            throw new ArgumentException($"Two cells are named '{repeated}'.", nameof(cells));
        if (Array.Find(all, cell => !cell.Path.Years.SequenceEqual(all[0].Path.Years)) is { } odd)
            throw new ArgumentException($"'{all[0].Name}' and '{odd.Name}' have different periods.", nameof(cells));

        double quantiles = (all.Length + 1.0) * (all[0].Path.Years.Count + 1) * Levels.Count;
        return quantiles <= MostQuantiles
            ? all
            : throw new ArgumentException(
                Invariant($"The projection has {quantiles:N0} quantiles; the limit is {MostQuantiles:N0}."),
                nameof(cells));
    }

    private (ProjectedLoss, ModelWarning[]) Project(CompoundModel[] models, string? cell)
    {
        AnnualLoss loss = new FftAggregator { Execution = Execution.Nested() }.AggregateIndependent(models);
        RiskMeasures[] risks = [.. Levels.Select(loss.Measure)];
        double[] quantiles = [.. risks.Select(risk => risk.ValueAtRisk)];
        return (
            new(models.Sum(model => model.Frequency.Mean), loss.ExpectedLoss, quantiles),
            [.. risks.SelectMany(risk => risk.Warnings).Select(warning => warning with { Cell = cell })]);
    }
}
