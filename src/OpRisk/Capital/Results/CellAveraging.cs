using System.ComponentModel;

namespace OpRisk.Capital;

/// <summary>How a cell's <see cref="AveragedSeverity"/> came about, in figures that a validator can follow.</summary>
public sealed record CellAveraging
{
    /// <summary>For the serializer.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public CellAveraging() { }

    /// <inheritdoc cref="SeverityAveraging.Heaviness"/>
    public required double Heaviness { get; init; }

    /// <inheritdoc cref="SeverityAveraging.OwnDataShare"/>
    public required double OwnDataShare { get; init; }

    /// <inheritdoc cref="SeverityAveraging.PriorShare"/>
    public required double PriorShare { get; init; }

    /// <inheritdoc cref="SeverityAveraging.OtherCellsShare"/>
    public required double OtherCellsShare { get; init; }

    /// <inheritdoc cref="SeverityAveraging.Candidates"/>
    public required IReadOnlyList<CandidateCapital> Candidates { get; init; }

    /// <summary>The cell's VaR under a lighter and a heavier prior; null without sensitivities.</summary>
    public PriorSensitivity? ByPrior { get; init; }

    /// <summary>The averaged tail with its band, from the median loss to beyond the one that decides VaR.</summary>
    public IReadOnlyList<TailPoint> Tail { get; init; } = [];

    /// <summary>Compares by value, lists included.</summary>
    public bool Equals(CellAveraging? other) => Structure.Equal(this, other);

    /// <inheritdoc/>
    public override int GetHashCode() => Structure.Hash(this);
}

/// <summary>One family above one threshold, and the cell's VaR if it had all the weight.</summary>
/// <param name="Family">The family of the losses above the threshold.</param>
/// <param name="Threshold">Where the family takes over from the sample's own distribution.</param>
/// <param name="Exceedances">The number of losses from the threshold up.</param>
/// <param name="Weight">Its weight in the average.</param>
/// <param name="ValueAtRisk">The cell's VaR; null without sensitivities.</param>
public sealed record CandidateCapital(TailFamily Family, double Threshold, int Exceedances, double Weight, double? ValueAtRisk);

/// <summary>
/// A figure when every averaged cell has its <see cref="TailPrior.Lighter"/> or its <see cref="TailPrior.Heavier"/> prior.
/// </summary>
/// <param name="Lighter">Under the lighter prior.</param>
/// <param name="Heavier">Under the heavier prior.</param>
public sealed record PriorSensitivity(double Lighter, double Heavier);

/// <summary>The amount that a recorded loss exceeds with some probability.</summary>
/// <param name="Probability">The probability.</param>
/// <param name="Amount">The averaged severity's amount.</param>
/// <param name="Interval">Its interval, from the posterior.</param>
public sealed record TailPoint(double Probability, double Amount, ConfidenceInterval Interval);
