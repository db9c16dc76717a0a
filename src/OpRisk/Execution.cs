namespace OpRisk;

/// <summary>How long work runs. None of these settings changes a result: any thread count gives the same bits.</summary>
public sealed record Execution
{
    /// <summary>All cores, no cancellation and no progress reports.</summary>
    public static Execution Default { get; } = new();

    /// <summary>The most threads to use; by default, one for each core.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is below 1.</exception>
    public int MaxDegreeOfParallelism
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfLessThan(value, 1, nameof(MaxDegreeOfParallelism));
            field = value;
        }
    } = Environment.ProcessorCount;

    /// <summary>Stops the work with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken CancellationToken { get; init; }

    /// <summary>Receives the share of the work that is done, rising to 1. It may be called from any thread.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>The settings for work inside a loop that is already parallel and reports its own progress.</summary>
    internal Execution Nested() => new() { MaxDegreeOfParallelism = 1, CancellationToken = CancellationToken };

    /// <summary>The settings for one stage of a longer job, whose progress maps onto [from, to].</summary>
    internal Execution Stage(double from, double to) =>
        Progress is null ? this : this with { Progress = new StageProgress(Progress, from, to) };

    private sealed class StageProgress(IProgress<double> whole, double from, double to) : IProgress<double>
    {
        public void Report(double value) => whole.Report(value >= 1 ? to : Math.Min(to, from + ((to - from) * value)));
    }
}
