using System.ComponentModel;

namespace OpRisk.Capital;

/// <summary>A cell's VaR when its tail starts at one threshold.</summary>
public sealed record ThresholdCapital
{
    /// <summary>For the serializer.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public ThresholdCapital() { }

    /// <summary>The threshold.</summary>
    public required double Threshold { get; init; }

    /// <summary>The number of losses above it.</summary>
    public required int Exceedances { get; init; }

    /// <summary>The shape ξ of the GPD fitted there.</summary>
    public required double Shape { get; init; }

    /// <summary>The cell's VaR with that tail.</summary>
    public required double ValueAtRisk { get; init; }
}

/// <summary>The sum of the cells' VaRs when their tails hold one share of their losses.</summary>
public sealed record TailShareCapital
{
    /// <summary>For the serializer.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public TailShareCapital() { }

    /// <summary>The share, such as 0.05.</summary>
    public required double Share { get; init; }

    /// <summary>How many cells have 25 exceedances at that share. The others keep their own VaR.</summary>
    public required int RefittedCells { get; init; }

    /// <summary>The sum of the cells' VaRs.</summary>
    public required double ValueAtRisk { get; init; }
}

/// <summary>VaR refitted without one large loss and all larger ones.</summary>
public sealed record CapitalWithoutLoss
{
    /// <summary>For the serializer.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public CapitalWithoutLoss() { }

    /// <summary>How many losses are left out.</summary>
    public required int Removed { get; init; }

    /// <summary>The smallest of them.</summary>
    public required LossEvent Loss { get; init; }

    /// <summary>The VaR without them.</summary>
    public required double ValueAtRisk { get; init; }

    /// <summary>A sentence if the tail threshold had to move, or the cell took another severity; otherwise null.</summary>
    public string? Note { get; init; }
}
