using OpRisk.Copulas;
using OpRisk.Distributions;

namespace OpRisk.Benchmarks.Copulas;

internal sealed class CopulaEstimatorStudy : IStudy
{
    private const int Samples = 500;
    private const int Rows = 200;

    private static readonly GevDistribution Margin = new(10, 2, 0.3);

    public string Name => "copulas";

    public string Summary => "[estimators|tests] error and coverage of the copula estimators; size and power of the tests";

    public void Run(string[] arguments)
    {
        if (arguments is not ["tests"]) Estimators();
        if (arguments is not ["estimators"]) Tests();
    }

    private static void Estimators()
    {
        (CopulaFamily Family, BivariateCopula Copula, double Truth)[] truths =
        [
            (CopulaFamily.Gumbel, new GumbelCopula(1.5), 1.5),
            (CopulaFamily.Galambos, new GalambosCopula(2), 2),
            (CopulaFamily.Gumbel, new GumbelCopula(20), 20),
        ];
        double threshold = Margin.InverseSurvival(0.25);
        (string Name, Func<int, ICopulaEstimator> Create)[] estimators =
        [
            ("τ inversion", _ => new KendallTauInversion()),
            ("Canonical", _ => new CanonicalMaximumLikelihood()),
            ("Two-step", seed => new TwoStepMaximumLikelihood { Replicates = 50, Seed = seed }),
            ("Full", _ => new FullMaximumLikelihood()),
            ("Threshold, top 25%", _ => new ThresholdMaximumLikelihood(threshold, threshold)),
        ];
        Console.WriteLine(
            $"{Samples} samples of {Rows} pairs. Bias of θ, its root mean square error, and the coverage of its 95% interval.\n");
        Console.WriteLine($"| Method | {string.Join(" | ", truths.Select(truth => truth.Copula))} |\n|---|--:|--:|--:|");
        foreach ((string name, var create) in estimators)
        {
            var cells = truths.Select(truth =>
            {
                ParameterEstimate[] fits =
                    [.. Draws(truth.Copula).Select((pair, i) => create(i).Fit(truth.Family, pair[0], pair[1]).Parameter("Theta"))];
                double bias = fits.Average(p => (p.Value / truth.Truth) - 1), error = Math.Sqrt(
                    fits.Average(p => Math.Pow((p.Value / truth.Truth) - 1, 2)));
                double coverage = fits.Average(p => p.Interval()?.Contains(truth.Truth) == true ? 1 : 0);
                return $"{100 * bias:F1}%, {100 * error:F1}%, {100 * coverage:F0}%";
            });
            Console.WriteLine($"| {name} | {string.Join(" | ", cells)} |");
        }
    }

    private static void Tests()
    {
        Console.WriteLine($"\nRejections at the 5% level in {Samples} samples of {Rows} pairs.\n");
        Console.WriteLine("| Truth | Extreme-value dependence | Fit of the Gumbel family |\n|---|--:|--:|");
        foreach (BivariateCopula truth in new BivariateCopula[] { new GumbelCopula(1.5), new GalambosCopula(1), new FrankCopula(3),
            new ClaytonCopula(1) })
        {
            double Rejections(Func<double[][], int, double> pValue) =>
                100 * Draws(truth).Select(pValue).Average(p => p < 0.05 ? 1 : 0);
            double extreme = Rejections((pair, _) => new ExtremeValueDependenceTest().Test(pair[0], pair[1]).PValue);
            double fit = Rejections((pair, i) => new CopulaGoodnessOfFit { Replicates = 99, Seed = i }.Test(CopulaFamily.Gumbel,
                pair[0], pair[1]).PValue);
            Console.WriteLine($"| {truth} | {extreme:F1}% | {fit:F1}% |");
        }
    }

    private static IEnumerable<double[][]> Draws(BivariateCopula copula)
    {
        var random = new Random(1);
        for (int i = 0; i < Samples; i++)
            yield return [.. CopulaInputs.Draw(copula, Rows, random)
                .Select(column => Array.ConvertAll(column, Margin.InverseCumulativeDistribution))];
    }
}
