using OpRisk.Distributions;
using OpRisk.Statistics;

namespace OpRisk.Benchmarks.Statistics;

/// <summary>How often each test rejects at 5%, when the law is right and when it is not.</summary>
internal sealed class GoodnessOfFitStudy : IStudy
{
    private const int Samples = 2000;

    public string Name => "goodness-of-fit";

    public string Summary => "size and power of the four tests, with tabulated and bootstrap p-values";

    public void Run(string[] arguments)
    {
        var gamma = new GammaDistribution(2, 3);
        var fitter = new GammaMaximumLikelihood();
        GoodnessOfFitBootstrap Bootstrap(int seed) => new() { Replicates = 99, Seed = seed, Execution = Inputs.OneThread };

        Console.WriteLine("| Data | n | Law tested | p-values | KS | CvM | AD | Upper-tail AD |");
        Console.WriteLine("|---|--:|---|---|--:|--:|--:|--:|");
        foreach (int n in new[] { 30, 200 })
            Row("Gamma", gamma, n, "the true one | large-sample", (x, _) => GoodnessOfFitKnownLaw.Test(x, gamma));
        Row("Gamma", gamma, 200, "fitted Gamma | large-sample", (x, _) => GoodnessOfFitKnownLaw.Test(x, fitter.Fit(x).Model));
        Row("Gamma", gamma, 200, "fitted Gamma | bootstrap", (x, seed) => Bootstrap(seed).Test(x, fitter));
        Row("Burr(2, 2)", new BurrDistribution(2, 2, 1), 200, "fitted Gamma | large-sample", (x, _) =>
            GoodnessOfFitKnownLaw.Test(x, fitter.Fit(x).Model));
        Row(
            "Burr(2, 2)",
            new BurrDistribution(2, 2, 1),
            200,
            "fitted Gamma | bootstrap",
            (x, seed) => Bootstrap(seed).Test(x, fitter));
    }

    private static void Row(
        string data, IDistribution truth, int n, string procedure, Func<double[], int, GoodnessOfFitResult> test)
    {
        // One generator makes all the samples: System.Random's streams for consecutive seeds are correlated.
        double[][] samples = [.. Inputs.Draw(truth, Samples * n, seed: 1).Chunk(n)];
        GoodnessOfFitResult[] results = [.. samples.AsParallel().Select(test)];
        string Rate(Func<GoodnessOfFitResult, GoodnessOfFitTest> pick) =>
            $"{100.0 * results.Count(r => pick(r).PValue <= 0.05) / Samples:F1}%";
        Console.WriteLine($"| {data} | {n} | {procedure} | {Rate(r => r.KolmogorovSmirnov)} | {Rate(r => r.CramerVonMises)} | "
            + $"{Rate(r => r.AndersonDarling)} | {Rate(r => r.UpperTailAndersonDarling)} |");
    }
}
