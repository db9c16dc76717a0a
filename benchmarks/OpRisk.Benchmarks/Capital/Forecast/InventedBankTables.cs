using OpRisk.Capital;
using OpRisk.TestSupport;
using static OpRisk.Benchmarks.Capital.SeverityMethods;

namespace OpRisk.Benchmarks.Capital;

/// <summary>Banks whose cells are independent and known. Capital is scored against the sum of the true VaRs.</summary>
internal static class InventedBankTables
{
    private const double Level = 0.999;
    private const int ParetoIndex = 1;
    private static readonly int[] CellCounts = [1, 7, 20];

    public static void Ordinary(int seed)
    {
        (int Cells, int Losses, int Index)[] kinds =
        [
            .. from cells in CellCounts
               from losses in (int[])[300, 3000]
               from index in Enumerable.Range(0, 16)
               from copy in Enumerable.Range(0, 4)
               select (cells, losses, index),
        ];
        PrintHeader(
            $"{kinds.Length} banks",
            [
                "Typical factor", "Median / truth", "The same, Pareto banks", "Marked",
                .. CellCounts.Select(cells => $"Breaches in 1,000 years, {cells} cells"),
            ]);
        foreach (Forecaster model in ForecastStudy.Models)
        {
            Score[] scores = Scores(model, seed, kinds.Length, (i, random) =>
                Invented.Bank(random, kinds[i].Index, kinds[i].Cells, kinds[i].Losses));
            PrintRow(
                model.Name,
                [
                    Factor(scores), MedianRatio(scores), MedianRatio(scores.Where((_, i) => kinds[i].Index == ParetoIndex)),
                    $"{Share(scores, score => score.IsMarked):0.0%}",
                    .. CellCounts.Select(cells => Breaches(scores.Where((_, i) => kinds[i].Cells == cells))),
                ]);
        }
    }

    public static void Lopsided(int seed)
    {
        const int Banks = 240;
        PrintHeader(
            $"{Banks} lopsided banks",
            "Typical factor", "Median / truth", "Interval covers", "Marked", "Breaches in 1,000 years");
        foreach (Forecaster model in ForecastStudy.Models)
        {
            Forecaster withIntervals = model with { Model = model.Model with { Replicates = 200, CopulaYears = 50_000 } };
            Score[] scores = Scores(withIntervals, seed, Banks, (_, random) => Invented.LopsidedBank(random));
            PrintRow(
                model.Name, Factor(scores), MedianRatio(scores), $"{Share(scores, score => score.Covers):0%}",
                $"{Share(scores, score => score.IsMarked):0%}", Breaches(scores));
        }
    }

    private static Score[] Scores(Forecaster forecaster, int seed, int banks, Func<int, Random, CompoundModel[]> invent)
    {
        CapitalModel model = forecaster.Model with
        {
            Window = ObservationWindow.CalendarYears(2015, 2024),
            Defaults = forecaster.Model.Defaults with { CollectionThreshold = Invented.Threshold },
        };
        var fft = new FftAggregator { Tolerance = 1e-3, MatchVariance = true };
        return InParallel(banks, seed, (index, random) =>
        {
            CompoundModel[] bank = invent(index, random);
            CapitalResult result = (model with { Seed = index }).Run(Invented.Events(random, bank));
            double truth = bank.Sum(cell => fft.AggregateIndependent([cell]).ValueAtRisk(Level));
            return new Score(
                Math.Log(result.Capital / truth),
                fft.AggregateIndependent(bank).Survival(forecaster.Forecast(result).ValueAtRisk(Level)),
                result.CapitalInterval is { } interval && interval.Lower <= truth && truth <= interval.Upper,
                result.CapitalWarning is not null);
        });
    }

    private static string Factor(IEnumerable<Score> scores) => $"{TypicalFactor(scores.Select(score => score.Error)):F2}";

    private static string MedianRatio(IEnumerable<Score> scores) => $"{Math.Exp(Median(scores.Select(score => score.Error))):F2}";

    private static string Breaches(IEnumerable<Score> scores) => $"{1000 * scores.Average(score => score.Breach):F2}";

    /// <param name="Error">ln(capital/truth).</param>
    /// <param name="Breach">The true chance that a year exceeds the forecast's 99.9% figure.</param>
    /// <param name="Covers">Whether the interval holds the truth.</param>
    /// <param name="IsMarked">Whether a grave warning marks the headline.</param>
    private sealed record Score(double Error, double Breach, bool Covers, bool IsMarked);
}
