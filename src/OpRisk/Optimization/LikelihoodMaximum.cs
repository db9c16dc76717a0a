namespace OpRisk.Optimization;

/// <summary>The outcome of a <see cref="LikelihoodSearch"/>.</summary>
/// <param name="Point">The best point found.</param>
/// <param name="LogLikelihood">The value there.</param>
/// <param name="Converged">Whether no further step could gain more than the tolerance.</param>
/// <param name="Iterations">The number of steps taken.</param>
/// <param name="OnBound">For each parameter, whether it is held on a bound.</param>
/// <param name="Covariance">
/// The inverse observed information, with zeros for a held parameter; null when it is not positive definite.
/// </param>
internal sealed record LikelihoodMaximum(
    double[] Point, double LogLikelihood, bool Converged, int Iterations, bool[] OnBound, double[][]? Covariance);
