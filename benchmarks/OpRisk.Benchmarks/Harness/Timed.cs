using System.Diagnostics;

namespace OpRisk.Benchmarks.Harness;

/// <summary>The median time of one call, and the numbers that it returned.</summary>
internal sealed record Timed(double Seconds, double[] Answer)
{
    /// <summary>
    /// Warms up until the JIT has settled, then times for a second, and three calls at least. The peers' scripts do the same.
    /// </summary>
    public static Timed Measure(Func<double[]> work)
    {
        double[] answer = work();
        // The runtime promotes a method in two steps, each after a pause without compilation.
        for (long start = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(start).TotalSeconds < 0.8;) work();

        var seconds = new List<double>();
        for (double total = 0; total < 1 || seconds.Count < 3; total += seconds[^1])
        {
            long start = Stopwatch.GetTimestamp();
            work();
            seconds.Add((Stopwatch.GetTimestamp() - start) / (double)Stopwatch.Frequency);
        }

        seconds.Sort();
        return new(seconds[seconds.Count / 2], answer);
    }

    /// <summary>The time for one of the items that a call handles.</summary>
    public Timed Per(double items) => this with { Seconds = Seconds / items };
}
