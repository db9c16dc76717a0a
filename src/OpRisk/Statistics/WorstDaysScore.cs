using OpRisk.Numerics;

namespace OpRisk.Statistics;

/// <summary>
/// How near forecasts came to the largest losses. It favours high forecasts, whatever they cost on the other days.
/// </summary>
public sealed class WorstDaysScore
{
    internal WorstDaysScore() { }

    /// <summary>The days, counted from 0, from the largest loss down.</summary>
    public required IReadOnlyList<int> Days { get; init; }

    /// <summary>The root mean square of forecast minus loss on those days.</summary>
    public required double RootMeanSquaredError { get; init; }

    /// <summary>
    /// 1 − RMSE/RMSE(benchmark), as Morita, Bueno and Pires tabulate it; their benchmark is the normal value at risk.
    /// </summary>
    /// <exception cref="ArgumentException">The benchmark is on other days, or its error is 0 or infinite.</exception>
    public double EfficiencyIndex(WorstDaysScore benchmark) => 1 - RatioTo(benchmark);

    /// <summary>1 − MSE/MSE(benchmark), as their text defines the index.</summary>
    /// <exception cref="ArgumentException">The benchmark is on other days, or its error is 0 or infinite.</exception>
    public double SquaredErrorEfficiencyIndex(WorstDaysScore benchmark) => 1 - Math.Pow(RatioTo(benchmark), 2);

    private double RatioTo(WorstDaysScore benchmark) =>
        Guard.NotNull(benchmark).Days.SequenceEqual(Days)
            ? RootMeanSquaredError / Guard.Positive(benchmark.RootMeanSquaredError)
            : throw new ArgumentException("benchmark must be scored on the same days.", nameof(benchmark));
}
