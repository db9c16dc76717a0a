using OpRisk.Copulas;

namespace OpRisk.Capital;

/// <summary>The copula behind a total, and how it was chosen.</summary>
public sealed record CellDependence
{
    internal CellDependence() { }

    /// <summary>
    /// The copula; null when fewer than two cells need one or none could be fitted, and the total is the comonotonic one.
    /// </summary>
    public IMultivariateCopula? Copula { get; init; }

    /// <summary>The cell of each coordinate. Any other cell is taken as independent.</summary>
    public IReadOnlyList<string> Cells { get; init; } = [];

    /// <summary>The booking period that the dates show: 1 as a rule; 3, 6 or 12 if losses gather at its ends.</summary>
    public int MonthsPerPeriod { get; init; } = 1;

    /// <summary>
    /// Those cells' totals for each such period from the first event to the last, which a fitted copula was fitted to.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<double>> MonthlyTotals { get; init; } = [];

    /// <summary>The fit of <see cref="Copula"/>, with its standard errors; null for a copula that was given.</summary>
    public FitResult<IMultivariateCopula>? Fit { get; init; }

    /// <summary>The families that were fitted, best first by AIC; empty for a copula that was given, or has no AIC.</summary>
    public IReadOnlyList<LikelihoodFit<IMultivariateCopula>> Candidates { get; init; } = [];

    /// <summary>What the copula total takes on trust, as a sentence for a report.</summary>
    public required string Assumption { get; init; }
}
