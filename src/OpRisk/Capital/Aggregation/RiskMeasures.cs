namespace OpRisk.Capital;

/// <summary>The risk figures of an annual loss Z at one level, with the error of the method that computed them.</summary>
public sealed record RiskMeasures
{
    /// <summary>The level, such as 0.999.</summary>
    public required double Level { get; init; }

    /// <summary>The smallest z with P(Z ≤ z) ≥ <see cref="Level"/>.</summary>
    public required double ValueAtRisk { get; init; }

    /// <summary>The mean of the quantiles above <see cref="Level"/>; +∞ when the mean is.</summary>
    public required double ExpectedShortfall { get; init; }

    /// <summary>The mean of Z; +∞ for a tail of shape 1 or more.</summary>
    public required double ExpectedLoss { get; init; }

    /// <summary>VaR less the expected loss; null when that is infinite.</summary>
    public double? UnexpectedLoss => double.IsFinite(ExpectedLoss) ? ValueAtRisk - ExpectedLoss : null;

    /// <summary>For FFT and Panjer, the estimated relative error of VaR that comes from the lattice; otherwise null.</summary>
    public double? RelativeError { get; init; }

    /// <summary>For a simulation, the interval that holds the model's exact VaR. It says nothing of error in the model.</summary>
    public ConfidenceInterval? SimulationInterval { get; init; }

    /// <summary>For a simulation, the standard error of the expected shortfall; null when that has no finite variance.</summary>
    public double? ShortfallStandardError { get; init; }

    /// <summary>Every reason to doubt these figures.</summary>
    public IReadOnlyList<ModelWarning> Warnings { get; init; } = [];

    /// <summary>Compares by value, lists included.</summary>
    public bool Equals(RiskMeasures? other) => Structure.Equal(this, other);

    /// <inheritdoc/>
    public override int GetHashCode() => Structure.Hash(this);
}
