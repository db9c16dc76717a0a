namespace OpRisk.Copulas;

/// <summary>The estimate of the Pickands function at one point of the grid.</summary>
public sealed class PickandsPoint
{
    internal PickandsPoint()
    {
    }

    /// <summary>The argument t, in [0, 1].</summary>
    public required double T { get; init; }

    /// <summary>The estimate after it was made a valid Pickands function.</summary>
    public required double Value { get; init; }

    /// <summary>The estimator's own value, which may lie out of bounds.</summary>
    public required double RawValue { get; init; }

    /// <summary>The pointwise bootstrap band of <see cref="Value"/>; null without resamples.</summary>
    public ConfidenceInterval? ConfidenceInterval { get; init; }
}
