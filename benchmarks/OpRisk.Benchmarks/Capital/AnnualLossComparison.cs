using OpRisk.Capital;
using OpRisk.Distributions;

namespace OpRisk.Benchmarks.Capital;

internal sealed class AnnualLossComparison : IComparison
{
    private const int Years = 200_000;
    private static readonly PoissonFrequency Frequency = new(100);
    private static readonly LogNormalDistribution Severity = new(0, 2);

    public string Name => "annual-loss";

    public IEnumerable<ComparisonRow> Run()
    {
        const string Transform = "FFT annual loss to 1e-5, Poisson(100) x lognormal(0, 2)";
        var fft = Timed.Measure(() => [new FftAggregator().Aggregate(Frequency, Severity).ValueAtRisk(0.999)]);
        // The recursion's answer is a whole number of steps, 5853 against 5853.06.
        yield return new(
            Transform, fft, "actuar's recursion", Peer.R("actuar", "annual_loss.R", "recursion"), 50, Agreement.Relative(2e-5));
        yield return new(
            Transform, fft, "the same method in numpy", Peer.Python("scipy", "annual_loss.py", "fft"), 2,
            Agreement.Relative(1e-5));

        // Two simulations of the 99% quantile differ with a standard deviation of 1.1%.
        Timed alone = Simulate(Inputs.OneThread);
        yield return new(
            "Monte Carlo, 20 million losses, one thread", alone, "numpy",
            Peer.Python("scipy", "annual_loss.py", "simulation", [Years]), 4, Agreement.Relative(0.04));
        yield return new(
            "Monte Carlo, 20 million losses, two cores", Simulate(new() { MaxDegreeOfParallelism = 2 }), "one core", alone, 1.7,
            Agreement.Relative(0));
    }

    private static Timed Simulate(Execution execution) =>
        Timed.Measure(() =>
            [new MonteCarloAggregator { Years = Years, Execution = execution }.Aggregate(Frequency, Severity).ValueAtRisk(0.99)]);
}
