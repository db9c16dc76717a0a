using System.Diagnostics;
using System.Globalization;
using OpRisk.CharacteristicFunctions;
using OpRisk.Distributions;

namespace OpRisk.Benchmarks.CharacteristicFunctions;

/// <summary>The error of α and the coverage of the 95% intervals, for each estimator on the same samples.</summary>
internal sealed class StableFitStudy : IStudy
{
    public string Name => "stable-fit";

    public string Summary => "[SIZE [SAMPLES [ecf]]] RMSE and coverage of the stable fits; 'ecf' leaves out maximum likelihood";

    public void Run(string[] arguments)
    {
        int size = arguments.Length > 0 ? int.Parse(arguments[0], CultureInfo.InvariantCulture) : 2000;
        int samples = arguments.Length > 1 ? int.Parse(arguments[1], CultureInfo.InvariantCulture) : 1000;
        var gls = new StableEcfFitter { Execution = Inputs.OneThread };
        List<(string Name, IEstimator<StableDistribution> Estimator)> estimators =
            [("ECF, unweighted", gls with { Weighting = EcfWeighting.None }), ("ECF, GLS", gls)];
        if (!arguments.Contains("ecf"))
            estimators.Add(("Maximum likelihood", new StableMaximumLikelihood { Execution = Inputs.OneThread }));

        Console.WriteLine($"{samples:N0} samples of {size:N0}");
        Console.WriteLine(
            "| (α, β) | Estimator | RMSE of α | Coverage of α | of γ | of δ | Not converged | Tail warnings | Time of a fit |");
        Console.WriteLine("|---|---|--:|--:|--:|--:|--:|--:|--:|");
        foreach (StableDistribution law in new StableDistribution[] { new(0.84, 1), new(1.5, 0) })
        {
            double[][] data = [.. Enumerable.Range(1, samples).Select(seed => Inputs.Draw(law, size, seed))];
            foreach ((string name, IEstimator<StableDistribution> estimator) in estimators) PrintRow(law, name, estimator, data);
        }
    }

    private static void PrintRow(StableDistribution law, string name, IEstimator<StableDistribution> estimator, double[][] data)
    {
        var fits = new FitResult<StableDistribution>[data.Length];
        double[] seconds = new double[data.Length];
        Parallel.For(0, data.Length, new() { MaxDegreeOfParallelism = Environment.ProcessorCount }, i =>
        {
            long start = Stopwatch.GetTimestamp();
            fits[i] = estimator.Fit(data[i]);
            seconds[i] = Stopwatch.GetElapsedTime(start).TotalSeconds;
        });

        double rmse = Math.Sqrt(fits.Average(fit => Math.Pow(fit.Model.Alpha - law.Alpha, 2)));
        int alarms = fits.Count(
            fit => fit.Warnings.Any(
                w => w.Code is WarningCodes.TailTooHeavy or WarningCodes.TailTooLight or WarningCodes.MassBelowZero));
        Console.WriteLine(
            $"| ({law.Alpha}, {law.Beta}) | {name} | {rmse:F4} | {Coverage("Alpha", law.Alpha)} | "
            + $"{Coverage("Scale", law.Scale)} " +
            $"| {Coverage("Location", law.Location)} | {fits.Count(fit => !fit.Converged)} | {alarms} " +
            $"| {ComparisonTable.Duration(seconds.Order().ElementAt(data.Length / 2))} |");

        // A fit with no interval counts as a miss.
        string Coverage(string parameter, double truth) =>
            $"{100.0 * fits.Count(fit => fit.Parameter(parameter).Interval()?.Contains(truth) ?? false) / fits.Length:F1}%";
    }
}
