using OpRisk.Capital.Lattice;
using OpRisk.Distributions;
using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>
/// The annual loss by the exponentially tilted fast Fourier transform, on a lattice that keeps the severity's mean.
/// The lattice is refined until VaR settles, up to 2²² points. This is the default, and suits any frequency and severity.
/// </summary>
public sealed record FftAggregator : IAggregator
{
    /// <summary>The relative error allowed in VaR, from 1e-10 to 0.01; 1e-5 by default. A miss is flagged.</summary>
    public double Tolerance { get; init => field = LatticeSearch.CheckTolerance(value); } = 1e-5;

    /// <summary>
    /// Whether the lattice also keeps the variance of the losses below one step. A cell with thousands of losses a year then
    /// needs far fewer points. VaR is the same within <see cref="Tolerance"/>; false by default, which keeps its last digits.
    /// </summary>
    public bool MatchVariance { get; init; }

    internal LatticeMethod Method => TiltedTransform.Method with { MatchesVariance = MatchVariance };

    /// <summary>Cancellation. One transform runs on one thread.</summary>
    public Execution Execution { get; init => field = Guard.NotNull(value, nameof(Execution)); } = Execution.Default;

    /// <inheritdoc/>
    public AnnualLoss Aggregate(IFrequency frequency, IDistribution severity) => AggregateIndependent([new(frequency, severity)]);

    /// <summary>The distribution of the total annual loss of independent cells.</summary>
    /// <exception cref="ArgumentException">There is no cell.</exception>
    public AnnualLoss AggregateIndependent(IEnumerable<CompoundModel> cells)
    {
        CompoundModel[] all = [.. Guard.NotNull(cells)];
        if (all.Length == 0 || all.Contains(null))
            throw new ArgumentException("cells must hold at least one cell, and no null.", nameof(cells));
        return new LatticeAnnualLoss(all, Method, Tolerance, Execution.CancellationToken);
    }

    /// <summary>
    /// P(Z &gt; k·step) for k = 0..count − 1, when each loss is moved to the lattice of that step. At most 2²¹ points.
    /// </summary>
    public double[] LatticeSurvival(IFrequency frequency, IDistribution severity, double step, int count) =>
        new LatticeSearch([new(frequency, severity)], TiltedTransform.Method, Execution.CancellationToken).Survival(step, count);
}
