using MathNet.Numerics.Statistics;
using OpRisk.Capital;
using OpRisk.Copulas;
using OpRisk.Distributions;

namespace OpRisk.Benchmarks.Capital;

/// <summary>
/// How much the copula total of 20 cells varies with the seed: a standard deviation over its mean. The cells are fitted once, so
/// only the simulation varies. Plain and weighted years take turns, and each keeps its least processor time.
/// </summary>
internal sealed class JointTotalStudy : IStudy
{
    private const int Cells = 20;
    private const int Seeds = 10;

    public string Name => "joint-total";

    public string Summary => "the spread over ten seeds of the copula VaR and its shares, with and without importance sampling";

    public void Run(string[] arguments)
    {
        string[] names = [.. BaselCell.All.Take(Cells).Select(cell => cell.Name)];
        CapitalModel model = CapitalModel.Recommended with
        {
            Replicates = 0,
            IncludeEvidence = false,
            IncludeSensitivity = false,
            Execution = Inputs.OneThread,
        };
        CapitalResult fitted = model.Run(InventedBank.Events(20_000).Where(loss => names.Contains(loss.Cell)));
        model = model with
        {
            Window = ObservationWindow.CalendarYears(2015, 2024),
            Cells = fitted.Cells.ToDictionary(cell => cell.Name, cell => new CellSettings
            {
                Frequency = new FixedFrequency(cell.Frequency.Model),
                Severity = new FixedSeverity(cell.Severity.Model),
            }),
        };
        double[][] matrix = [.. names.Select(row => names.Select(column => row == column ? 1 : 0.3).ToArray())];
        Console.WriteLine("| Copula | Years | Mean VaR | Its spread | At 99% | Worst share above 2% | Its stated error | Run |");
        Console.WriteLine("|---|---|--:|--:|--:|--:|--:|--:|");
        IMultivariateCopula?[] copulas =
        [
            fitted.Dependence.Copula,
            new MultivariateGumbelCopula(Cells, 1.5),
            new MultivariateStudentTCopula(matrix, 4),
            new MultivariateGaussianCopula(matrix),
        ];
        foreach (IMultivariateCopula? copula in copulas) Compare(model with { Copula = copula });

        Console.WriteLine("| Cells of like size, with shapes from 0.6 to 0.9 | | | | | | | |");
        model = model with { Cells = names.Index().ToDictionary(cell => cell.Item, cell => HeavyCell(cell.Index)) };
        foreach (IMultivariateCopula? copula in copulas) Compare(model with { Copula = copula });
    }

    private static CellSettings HeavyCell(int index) => new()
    {
        Frequency = new FixedFrequency(new PoissonFrequency(10 + index)),
        Severity = new FixedSeverity(new GpdDistribution(0, 1000, 0.6 + (0.1 * (index % 4)))),
    };

    private static void Compare(CapitalModel model)
    {
        bool[] kinds = [false, true];
        Figures[] all =
        [
            .. from seed in Enumerable.Range(1, Seeds)
               from isWeighted in kinds
               select Measure(model with { Seed = seed, ImportanceSampling = isWeighted }),
        ];
        foreach (IGrouping<bool, Figures> runs in all.GroupBy(run => run.IsWeighted))
        {
            double mean = runs.Average(run => run.Total);
            double Share(int cell) => runs.Average(run => run.Shares[cell]);
            double ShareSpread(int cell) => Spread(runs.Select(run => run.Shares[cell]));
            int worst = Enumerable.Range(0, Cells).Where(cell => Share(cell) > 0.02 * mean).MaxBy(ShareSpread);
            Console.WriteLine(
                $"| {model.Copula} | {(runs.Key ? "Weighted" : "Plain")} | {mean:G5} "
                + $"| {Spread(runs.Select(run => run.Total)):P2} | {Spread(runs.Select(run => run.Lower)):P2} "
                + $"| {ShareSpread(worst):P1} | {runs.Average(run => run.Errors[worst]) / Share(worst):P1} "
                + $"| {ComparisonTable.Duration(runs.Min(run => run.Seconds))} |");
        }
    }

    private static double Spread(IEnumerable<double> values) => values.StandardDeviation() / values.Average();

    private static Figures Measure(CapitalModel model)
    {
        TimeSpan start = Environment.CpuUsage.TotalTime;
        CapitalResult result = model.Run([]);
        double seconds = (Environment.CpuUsage.TotalTime - start).TotalSeconds;
        return new(
            model.ImportanceSampling,
            result.Totals.Copula.ValueAtRisk,
            result.Totals.Copula.AnnualLoss.ValueAtRisk(0.99),
            [.. result.Cells.Select(cell => cell.AllocatedValueAtRisk)],
            [.. result.Cells.Select(cell => cell.AllocationStandardError)],
            seconds);
    }

    private sealed record Figures(bool IsWeighted, double Total, double Lower, double[] Shares, double?[] Errors, double Seconds);
}
