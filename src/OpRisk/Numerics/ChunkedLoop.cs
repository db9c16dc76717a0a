using System.Runtime.ExceptionServices;

namespace OpRisk.Numerics;

/// <summary>
/// The one parallel loop. Callers cut work into chunks whose size does not depend on the thread count and combine
/// the chunks' results in index order, which is what makes results bit-identical on any number of threads.
/// </summary>
internal static class ChunkedLoop
{
    public static int ChunkCount(int items, int chunkSize) => (int)(((long)items + chunkSize - 1) / chunkSize);

    public static void For(int count, Execution execution, Action<int> body) =>
        For(count, execution, static () => 0, (index, _) => body(index));

    public static TResult[] Map<TResult>(int count, Execution execution, Func<int, TResult> body)
    {
        var results = new TResult[count];
        For(count, execution, index => results[index] = body(index));
        return results;
    }

    /// <summary>
    /// Runs the chunks 0..count − 1, begun in order, each with its thread's own scratch space. It checks for cancellation and
    /// reports progress between chunks. If chunks throw, the exception of the lowest one comes out, unwrapped.
    /// </summary>
    public static void For<TScratch>(int count, Execution execution, Func<TScratch> createScratch, Action<int, TScratch> body)
    {
        execution.CancellationToken.ThrowIfCancellationRequested();
        var run = new Run<TScratch>(count, execution, createScratch, body);
        int threads = Math.Min(execution.MaxDegreeOfParallelism, count);
        if (threads > 1) Parallel.For(0, threads, new ParallelOptions { MaxDegreeOfParallelism = threads }, _ => run.Work());
        else run.Work();
        run.Failure?.Throw();
    }

    private sealed class Run<TScratch>(int count, Execution execution, Func<TScratch> createScratch, Action<int, TScratch> body)
    {
        private readonly Lock gate = new();
        private int begun;
        private int finished;
        private int failedIndex = int.MaxValue;

        public ExceptionDispatchInfo? Failure { get; private set; }

        public void Work()
        {
            int index = Next();
            if (index >= count) return;
            try
            {
                TScratch scratch = createScratch();
                for (; index < count; index = Next())
                {
                    execution.CancellationToken.ThrowIfCancellationRequested();
                    body(index, scratch);
                    if (execution.Progress is not { } progress) continue;
                    lock (gate) progress.Report(++finished / (double)count);
                }
            }
            catch (Exception exception)
            {
                lock (gate)
                {
                    if (index < failedIndex) (failedIndex, Failure) = (index, ExceptionDispatchInfo.Capture(exception));
                }
            }
        }

        private int Next() => Volatile.Read(ref failedIndex) < int.MaxValue ? count : Interlocked.Increment(ref begun) - 1;
    }
}
