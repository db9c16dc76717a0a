using OpRisk.Capital;
using OpRisk.Copulas;

namespace OpRisk.Benchmarks.Capital;

/// <summary>
/// The processor time of a million joint years of 56 cells, on one thread: that of a run, less that of a run of a thousand years.
/// The copulas take turns, and each keeps its least time, so that a busy machine treats them alike.
/// </summary>
internal sealed class CopulaYearsStudy : IStudy
{
    private const int Cells = 56;
    private const int Rounds = 3;

    public string Name => "copula-years";

    public string Summary => "a million years of 56 cells under the Gumbel, nested Gumbel and Galambos copulas";

    public void Run(string[] arguments)
    {
        (string Name, IMultivariateCopula Copula)[] copulas =
        [
            ("Gumbel", new MultivariateGumbelCopula(Cells, 1.5)),
            ("Nested, 8 groups of 7", Nested(7)),
            ("Nested, 28 groups of 2", Nested(2)),
            ("Galambos, theta 0.8", new MultivariateGalambosCopula(Cells, 0.8)),
        ];
        LossEvent[] events = [.. InventedBank.Events(100_000)];
        var model = new CapitalModel
        {
            Replicates = 0,
            IncludeEvidence = false,
            IncludeSensitivity = false,
            Execution = Inputs.OneThread,
        };
        double Seconds(IMultivariateCopula copula, int years)
        {
            TimeSpan start = Environment.CpuUsage.TotalTime;
            (model with { Copula = copula, CopulaYears = years }).Run(events);
            return (Environment.CpuUsage.TotalTime - start).TotalSeconds;
        }

        double[] Round(int years) => [.. copulas.Select(each => Seconds(each.Copula, years)), Seconds(copulas[0].Copula, 1000)];
        Round(50_000);
        double[][] rounds = [.. Enumerable.Range(0, Rounds).Select(_ => Round(1_000_000))];
        double Years(int i) => rounds.Min(round => round[i]) - rounds.Min(round => round[^1]);
        Console.WriteLine("| Copula | A million years | Over the Gumbel's |\n|---|--:|--:|");
        for (int i = 0; i < copulas.Length; i++)
            Console.WriteLine($"| {copulas[i].Name} | {ComparisonTable.Duration(Years(i))} | {Years(i) / Years(0):F2} |");
    }

    private static NestedGumbelCopula Nested(int size) =>
        new(1.3, [.. Enumerable.Range(0, Cells).Chunk(size).Select(members => new GumbelGroup(members, 2))]);
}
