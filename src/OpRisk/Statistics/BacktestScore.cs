namespace OpRisk.Statistics;

/// <summary>How a series of value-at-risk forecasts fared over all of its days.</summary>
public sealed class BacktestScore
{
    internal BacktestScore() { }

    /// <summary>The level of the forecasts.</summary>
    public required double Level { get; init; }

    /// <summary>The number of days that were forecast.</summary>
    public required int Days { get; init; }

    /// <summary>The days, counted from 0, whose loss was above the forecast.</summary>
    public required IReadOnlyList<int> HitDays { get; init; }

    /// <summary>The number of hits.</summary>
    public int Hits => HitDays.Count;

    /// <summary>The number of hits that right forecasts give on average.</summary>
    public double ExpectedHits => Days * (1 - Level);

    /// <summary>How often each kind of day followed each.</summary>
    public required HitTransitions Transitions { get; init; }

    /// <summary>Kupiec's test that hits come at the rate 1 − level. Too few fail it, as do too many.</summary>
    public required CoverageTest Kupiec { get; init; }

    /// <summary>Christoffersen's test that a hit does not change the chance of one the next day.</summary>
    public required CoverageTest Independence { get; init; }

    /// <summary>Christoffersen's joint test of the rate and of independence.</summary>
    public required CoverageTest ConditionalCoverage { get; init; }

    /// <summary>
    /// The mean of (hit − (1 − level))·(loss − forecast). The true quantile makes it least, so rank models by it.
    /// </summary>
    public required double QuantileScore { get; init; }

    /// <summary>The Basel traffic light for these days and this level.</summary>
    public required TrafficLight TrafficLight { get; init; }

    /// <summary>Every reason to doubt the tests; empty when there is none.</summary>
    public IReadOnlyList<ModelWarning> Warnings { get; init; } = [];
}

/// <summary>A likelihood-ratio test on the hits of a backtest.</summary>
public sealed class CoverageTest
{
    internal CoverageTest() { }

    /// <summary>Twice the logarithm of the likelihood ratio.</summary>
    public required double Statistic { get; init; }

    /// <summary>The degrees of freedom of its chi-squared distribution.</summary>
    public required int DegreesOfFreedom { get; init; }

    /// <summary>The chance of a statistic at least this large from right forecasts.</summary>
    public required double PValue { get; init; }
}

/// <summary>The counts of consecutive pairs of days.</summary>
/// <param name="QuietToQuiet">No hit, then no hit.</param>
/// <param name="QuietToHit">No hit, then a hit.</param>
/// <param name="HitToQuiet">A hit, then no hit.</param>
/// <param name="HitToHit">A hit, then another.</param>
public readonly record struct HitTransitions(int QuietToQuiet, int QuietToHit, int HitToQuiet, int HitToHit);
