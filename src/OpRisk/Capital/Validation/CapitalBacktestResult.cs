namespace OpRisk.Capital;

/// <summary>What a <see cref="CapitalBacktest"/> found.</summary>
public sealed record CapitalBacktestResult
{
    internal CapitalBacktestResult() { }

    /// <summary>The whole history, of which the first years were only fitted.</summary>
    public required ObservationWindow Window { get; init; }

    /// <summary>The level of VaR.</summary>
    public required double Level { get; init; }

    /// <summary>The total that the bank was tested on.</summary>
    public required TotalBasis Basis { get; init; }

    /// <summary>The seed of any draws.</summary>
    public required long Seed { get; init; }

    /// <summary>In plain words, how little so few periods can show. Show it beside the figures.</summary>
    public required string Caveat { get; init; }

    /// <summary>The bank, by the total that capital rests on.</summary>
    public required BacktestSeries Bank { get; init; }

    /// <summary>The bank by <see cref="CapitalResult.Forecast"/>, which allows for the doubt about the fits.</summary>
    public BacktestSeries Forecast { get; init; } = null!;

    /// <summary>
    /// The cells, in the ordinal order of their names. Each is tested from the year after its first loss.
    /// </summary>
    public required IReadOnlyList<BacktestSeries> Cells { get; init; }

    /// <summary>What was left out of the data or of the model, and each series whose totals reject it on either side.</summary>
    public IReadOnlyList<ModelWarning> Warnings { get; init; } = [];
}
