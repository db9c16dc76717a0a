using OpRisk.Capital;
using OpRisk.Copulas;
using OpRisk.Distributions;
using OpRisk.Extremes;

namespace OpRisk.Reporting.Json;

/// <summary>
/// Stands in for a user's own estimator, fixed law, aggregator or copula, of which a record holds only a description. It lets the
/// record open whole, and stops any run that would use it.
/// </summary>
internal sealed class CustomPart(string description)
    : IFrequencyEstimator, ISeverityEstimator, IThresholdRule, IAggregator, IMultivariateCopula
{
    public const string Tag = "custom";

    public string Description => description;

    int IMultivariateCopula.Dimension => throw Missing();

    public override string ToString() => description;

    FitResult<IFrequency> IFrequencyEstimator.Fit(ReadOnlySpan<int> counts, ReadOnlySpan<double> years) => throw Missing();

    SeverityFit ISeverityEstimator.Fit(ReadOnlySpan<double> losses, double collectionThreshold) => throw Missing();

    ThresholdChoice IThresholdRule.Choose(ReadOnlySpan<double> sample) => throw Missing();

    AnnualLoss IAggregator.Aggregate(IFrequency frequency, IDistribution severity) => throw Missing();

    double IMultivariateCopula.DensityLn(ReadOnlySpan<double> u) => throw Missing();

    void IMultivariateCopula.Samples(Random random, Span<double> destination) => throw Missing();

    private InvalidOperationException Missing() =>
        new($"The stored settings used custom code ({description}), which a record cannot hold. "
            + "Put it back into the settings before running them.");
}
