using OpRisk.Capital;
using static OpRisk.Benchmarks.Capital.SeverityMethods;

namespace OpRisk.Benchmarks.Capital;

/// <summary>Each whole year of public losses from the sixth on, forecast from at most ten years before it.</summary>
internal static class RealHistoryTables
{
    private const int FirstYears = 5;
    private const int MostYears = 10;
    private static readonly double[] ScoredLevels = [0.5, 0.9, 0.99];
    private static readonly double[] Levels = [0.01, .. ScoredLevels, 0.999];

    // The files of the folder, each with its whole years.
    private static readonly (string Name, int First, int Last)[] Sets =
    [
        ("fdic", 1980, 2022), ("gas-distribution", 1986, 2021), ("gas-transmission", 1986, 2021), ("hhs", 2010, 2015),
        ("liquid-1986-2009", 1986, 2009), ("noaa", 1980, 2023), ("norwegianfire", 1972, 1992), ("ofac", 2004, 2024),
        ("phmsa", 2010, 2016), ("prc", 2006, 2016), ("secura", 1988, 2000), ("tornadoes", 1996, 2022),
    ];

    public static void Print(string folder)
    {
        (LossEvent[] Events, int Year, int From)[] years =
        [
            .. from set in Sets.Select(set => (Path: Path.Combine(folder, $"{set.Name}.csv"), set.First, set.Last))
                   .Append((Path: Inputs.PublicPath("danish-fire-events.csv"), First: 1980, Last: 1990))
               let events = PublicLossTables.Read(set.Path)
               from year in Enumerable.Range(set.First + FirstYears, set.Last - set.First - FirstYears + 1)
               select (events, year, Math.Max(set.First, year - MostYears)),
        ];
        PrintHeader(
            $"{years.Length} years",
            [.. ScoredLevels.Select(level => $"Score at {level:0%}"), "Below 1%", "Above 99%", "Above 99.9%", "Marked"]);
        foreach (Forecaster model in ForecastStudy.Models)
        {
            Outcome[] outcomes =
                InParallel(years.Length, 0, (i, _) => Forecast(model, years[i].Events, years[i].From, years[i].Year));
            PrintRow(
                model.Name,
                [
                    .. ScoredLevels.Select(level => $"{outcomes.Average(outcome => outcome.Score(level)):F2}"),
                    $"{outcomes.Count(outcome => outcome.Total < outcome.Quantiles[0.01])}",
                    $"{outcomes.Count(outcome => outcome.Total > outcome.Quantiles[0.99])}",
                    $"{outcomes.Count(outcome => outcome.Total > outcome.Quantiles[0.999])}",
                    $"{outcomes.Count(outcome => outcome.IsMarked)}",
                ]);
        }
    }

    private static Outcome Forecast(Forecaster forecaster, LossEvent[] events, int from, int year)
    {
        var window = ObservationWindow.CalendarYears(from, year - 1);
        CapitalResult result = (forecaster.Model with { Window = window }).Run(events.Where(loss => window.Contains(loss.Date)));
        return new(
            events.Where(loss => loss.Date.Year == year).Sum(loss => loss.Amount),
            result.YearlyTotals.Max(),
            Levels.ToDictionary(level => level, forecaster.Forecast(result).ValueAtRisk),
            result.CapitalWarning is not null);
    }

    private sealed record Outcome(double Total, double WorstYear, Dictionary<double, double> Quantiles, bool IsMarked)
    {
        /// <summary>The pinball loss of the logarithm. A hundredth of the worst year keeps an empty year finite.</summary>
        public double Score(double level)
        {
            double miss = Math.Log((Total + (WorstYear / 100)) / (Quantiles[level] + (WorstYear / 100)));
            return Math.Max(level * miss, (level - 1) * miss) / (1 - level);
        }
    }
}
