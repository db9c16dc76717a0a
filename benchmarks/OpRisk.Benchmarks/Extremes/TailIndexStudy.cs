using System.Globalization;
using OpRisk.Distributions;
using OpRisk.Extremes;

namespace OpRisk.Benchmarks.Extremes;

/// <summary>
/// The error of each way to choose k, beside the best fixed k in hindsight, on four laws with known tail index.
/// </summary>
internal sealed class TailIndexStudy : IStudy
{
    private static readonly (string Name, double Gamma, Func<int, int, double[]> Draw)[] Laws =
    [
        (
            "Student t(3)",
            1.0 / 3,
            (size, seed) => [.. MathNet.Numerics.Distributions.StudentT.Samples(new Random(seed), 0, 1, 3).Take(size)]),
        ("Fréchet(1)", 1, (size, seed) => Inputs.Draw(new GevDistribution(1, 1, 1), size, seed)),
        ("Burr(γ 0.5, r 0.5)", 0.5, (size, seed) => Inputs.Draw(new BurrDistribution(1, 2, 1), size, seed)),
        ("Burr(γ 0.75, r 2)", 0.75, (size, seed) => Inputs.Draw(new BurrDistribution(2 / 0.75, 0.5, 1), size, seed)),
    ];

    public string Name => "tail-index";

    public string Summary => "RMSE of the Hill bootstraps beside the best fixed k; arguments: [SIZE] [SAMPLES] [SEED]";

    public void Run(string[] arguments)
    {
        int Argument(int index, int otherwise) =>
            index < arguments.Length ? int.Parse(arguments[index], CultureInfo.InvariantCulture) : otherwise;
        (int size, int count, var seeds) = (Argument(0, 5000), Argument(1, 4000), new Random(Argument(2, 1)));
        string[] names = [.. Methods().Select(method => method.Name), "Best fixed k, in hindsight"];
        (double Error, int K)[][] columns = [.. Laws.Select(law =>
        {
            // Neighbouring seeds of System.Random give related streams, so the samples' seeds are themselves drawn.
            double[][] samples = [.. Enumerable.Range(0, count).Select(_ => law.Draw(size, seeds.Next()))];
            return Methods().Select(method => Score(samples, law.Gamma, method.Estimator))
                .Append(BestFixedK(samples, law.Gamma)).ToArray();
        })];

        Console.WriteLine($"RMSE of γ (median k): {count:N0} samples of {size:N0} from each law\n");
        Console.WriteLine(
            $"| Choice of k | {string.Join(" | ", Laws.Select(law => law.Name))} | Worst ratio to the best fixed k |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|");
        foreach ((int row, string name) in names.Index())
        {
            string cells = string.Join(" | ", columns.Select(column => $"{column[row].Error:F4} ({column[row].K})"));
            Console.WriteLine($"| {name} | {cells} | {columns.Max(column => column[row].Error / column[^1].Error):F2} |");
        }
    }

    private static IEnumerable<(string Name, Func<double[], int, ITailIndexEstimator> Estimator)> Methods()
    {
        static DanielssonDeVries Default(int seed) => new() { Seed = seed, Execution = Inputs.OneThread };
        yield return ("Danielsson–de Vries, the default", (_, seed) => Default(seed));
        yield return ("Pilot allowance 1", (_, seed) => Default(seed) with { PilotAllowance = 1 });
        yield return ("r estimated", (_, seed) => Default(seed) with { Form = DanielssonDeVriesForm.EstimatedSecondOrder });
        yield return (
            "r estimated, iterated",
            (_, seed) => Default(seed) with { Form = DanielssonDeVriesForm.EstimatedSecondOrder, MaxIterations = 10 });
        yield return ("As printed", (_, seed) => Default(seed) with { Form = DanielssonDeVriesForm.AsPrinted });
        yield return ("Double bootstrap", (_, seed) => new DoubleBootstrap { Seed = seed, Execution = Inputs.OneThread });
        yield return ("Top 1%", (sample, _) => new FixedK(sample.Length / 100));
    }

    private static (double Error, int K) Score(
        double[][] samples, double gamma, Func<double[], int, ITailIndexEstimator> estimator)
    {
        TailIndex[] found = [.. samples.AsParallel().AsOrdered().Select((sample, i) => estimator(sample, i).Estimate(sample))];
        return (
            Math.Sqrt(found.Average(index => Math.Pow(index.Gamma - gamma, 2))),
            found.Select(index => index.K).Order().ElementAt(found.Length / 2));
    }

    private static (double Error, int K) BestFixedK(double[][] samples, double gamma)
    {
        double[] squares = new double[samples.Min(sample => sample.Count(x => x > 0)) - 1];
        foreach (double[] sample in samples)
        {
            IReadOnlyList<TailIndex> path = Hill.Path(sample);
            for (int i = 0; i < squares.Length; i++) squares[i] += Math.Pow(path[i].Gamma - gamma, 2);
        }

        return (Math.Sqrt(squares.Min() / samples.Length), Array.IndexOf(squares, squares.Min()) + 1);
    }
}
