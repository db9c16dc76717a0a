namespace OpRisk.Extremes;

/// <summary>The mean excess over one threshold.</summary>
public sealed class MeanExcessPoint
{
    internal MeanExcessPoint() { }

    /// <summary>The threshold u.</summary>
    public required double Threshold { get; init; }

    /// <summary>The number of values strictly above it.</summary>
    public required int Exceedances { get; init; }

    /// <summary>The mean of x − u over those values.</summary>
    public required double MeanExcess { get; init; }

    /// <summary>Their standard deviation over √k. It understates the error when ξ ≥ ½, where the variance is infinite.</summary>
    public required double StandardError { get; init; }

    /// <summary>The normal-theory band.</summary>
    public ConfidenceInterval Interval(double confidence = 0.95) =>
        ConfidenceInterval.Wald(MeanExcess, StandardError, confidence);
}
