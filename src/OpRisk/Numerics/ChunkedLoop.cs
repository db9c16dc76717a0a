using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace OpRisk.Numerics;

/// <summary>
/// The one parallel loop. Callers cut work into chunks whose size does not depend on the thread count and combine
/// the chunks' results in index order, which is what makes results bit-identical on any number of threads.
/// </summary>
internal static class ChunkedLoop
{
    /// <summary>About what it costs a thread to sleep and be woken: half the time of a short loop.</summary>
    private static TimeSpan SpinTime => TimeSpan.FromMicroseconds(100);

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
        for (int helper = 1; helper < threads; helper++)
            ThreadPool.QueueUserWorkItem(static run => run.Help(), run, preferLocal: false);
        run.Work();
        run.WaitForHelpers();
        run.Failure?.Throw();
    }

    private sealed class Run<TScratch>(int count, Execution execution, Func<TScratch> createScratch, Action<int, TScratch> body)
    {
        private readonly object gate = new();
        private int helping;
        private int begun;
        private int finished;
        private int failedIndex = int.MaxValue;

        public ExceptionDispatchInfo? Failure { get; private set; }

        /// <summary>A helper that the pool starts too late finds no chunk left, and nobody waits for it.</summary>
        public void Help()
        {
            Interlocked.Increment(ref helping);
            Work();
            if (Interlocked.Decrement(ref helping) > 0) return;
            lock (gate) Monitor.Pulse(gate);
        }

        public void WaitForHelpers()
        {
            long start = Stopwatch.GetTimestamp();
            while (Volatile.Read(ref helping) > 0 && Stopwatch.GetElapsedTime(start) < SpinTime) Thread.SpinWait(1);
            if (Volatile.Read(ref helping) == 0) return;
            lock (gate)
            {
                while (Volatile.Read(ref helping) > 0) Monitor.Wait(gate);
            }
        }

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
