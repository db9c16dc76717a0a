namespace OpRisk.Capital;

/// <summary>One cell's losses, in ascending order, with its settings.</summary>
internal sealed record CellLosses(string Name, CellSettings Settings, ReadOnlyMemory<double> Losses)
{
    /// <inheritdoc cref="CellData.Entry"/>
    public DelayedEntry? Entry { get; init; }

    /// <inheritdoc cref="CellData.Completed"/>
    public ReadOnlyMemory<double> Completed => Entry?.Completed ?? Losses;
}

/// <summary>A cell's severity, and the estimator that gave it.</summary>
internal sealed record FittedSeverity(SeverityFit Fit, ISeverityEstimator Estimator)
{
    /// <summary>Why the wanted estimator was not used; null if it was.</summary>
    public string? Refusal { get; init; }

    /// <summary>Whether the fit would change with the other cells' losses.</summary>
    public bool Borrows { get; init; }
}

/// <summary>One cell's severity within a replicate or a forecast, given the cell's own random stream.</summary>
internal delegate SeverityFit SeverityDraw(int cell, FittedSeverity fitted, Random own);

/// <summary>Names a severity model, and builds it. Cells whose estimators give equal methods are fitted together.</summary>
internal interface ISeverityMethod
{
    /// <param name="bank">Every cell of the bank.</param>
    /// <param name="isMember">Whether the model is to fit a cell.</param>
    /// <param name="execution">This stage's share of the run.</param>
    SeverityModel Fit(CellLosses[] bank, Func<CellLosses, bool> isMember, Execution execution);
}

/// <summary>
/// The severities of the cells that use one method, with all that they share. The engine knows severities only through this
/// class. A model is immutable, and numbers cells as the bank does.
/// </summary>
internal abstract class SeverityModel
{
    public abstract IntervalMethod IntervalMethod { get; }

    /// <param name="cell">A member.</param>
    /// <param name="estimator">Its own estimator, or that one held at a tail threshold.</param>
    public abstract FittedSeverity Fit(int cell, ISeverityEstimator estimator);

    /// <summary>The model after one cell of the bank, a member or not, has lost some losses.</summary>
    public abstract SeverityModel With(int cell, CellLosses remaining);

    /// <summary>The model of a bank in which one member is the only cell.</summary>
    public abstract SeverityModel Alone(int cell);

    /// <summary>The model under a changed prior; the same object if it has none.</summary>
    public virtual SeverityModel WithPrior(Func<TailPrior, TailPrior> change) => this;

    /// <summary>Starts a replicate, by drawing whatever the members share.</summary>
    public abstract SeverityDraw StartReplicate(Random shared);

    /// <summary>Starts a forecast, in which a member's survival function is the mean of its plausible ones.</summary>
    /// <param name="fitted">The severity of every cell of the bank.</param>
    /// <param name="execution">Threads and cancellation.</param>
    public abstract SeverityDraw StartForecast(FittedSeverity[] fitted, Execution execution);

    /// <summary>How a member was fitted.</summary>
    public abstract MethodNote? Describe(FittedSeverity fitted);
}
