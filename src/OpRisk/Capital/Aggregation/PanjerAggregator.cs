using OpRisk.Capital.Lattice;
using OpRisk.Distributions;
using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>
/// The annual loss by Panjer's recursion, for Poisson and negative binomial counts: a cross-check of <see cref="FftAggregator"/>
/// on the same lattices. Its cost grows with the square of the points, so it stops at 2¹⁸.
/// </summary>
public sealed record PanjerAggregator : IAggregator
{
    /// <inheritdoc cref="FftAggregator.Tolerance"/>
    public double Tolerance { get; init => field = LatticeSearch.CheckTolerance(value); } = 1e-5;

    /// <summary>Cancellation. The recursion runs on one thread.</summary>
    public Execution Execution { get; init => field = Guard.NotNull(value, nameof(Execution)); } = Execution.Default;

    /// <inheritdoc/>
    public AnnualLoss Aggregate(IFrequency frequency, IDistribution severity) =>
        new LatticeAnnualLoss([Cell(frequency, severity)], PanjerRecursion.Method, Tolerance, Execution.CancellationToken);

    /// <summary>
    /// P(Z &gt; k·step) for k = 0..count − 1, when each loss is moved to the lattice of that step. At most 2¹⁷ points.
    /// </summary>
    public double[] LatticeSurvival(IFrequency frequency, IDistribution severity, double step, int count) =>
        new LatticeSearch([Cell(frequency, severity)], PanjerRecursion.Method, Execution.CancellationToken).Survival(step, count);

    private static CompoundModel Cell(IFrequency frequency, IDistribution severity) =>
        Guard.NotNull(frequency) is PoissonFrequency or NegativeBinomialFrequency
            ? new(frequency, severity)
            : throw new ArgumentException(
                $"Panjer's recursion needs Poisson or negative binomial counts, not {frequency}; use FftAggregator.",
                nameof(frequency));
}
