namespace OpRisk.Optimization;

/// <summary>Minimises a sum of squared residuals, within bounds. A solver is immutable, so threads can share it.</summary>
public interface ILeastSquaresSolver
{
    /// <summary>
    /// Searches for a local minimum. A search that fails still returns the best point that it found, and says why it stopped.
    /// </summary>
    /// <param name="problem">The residuals and the bounds.</param>
    /// <param name="start">The first guess, within the bounds; never changed.</param>
    /// <param name="execution">
    /// Its cancellation token is checked in every iteration. The search runs on the calling thread.
    /// </param>
    /// <exception cref="ArgumentException">The start does not suit the bounds, or the residuals are not finite there.</exception>
    LeastSquaresResult Solve(LeastSquaresProblem problem, ReadOnlySpan<double> start, Execution? execution = null);
}
