using System.Numerics;
using OpRisk.Capital;
using OpRisk.Copulas;
using OpRisk.Distributions;
using OpRisk.Extremes;

namespace OpRisk.Reporting.Json;

/// <summary>
/// Stands in for a user's own estimator, distribution, aggregator or copula, of which a record holds only a description. It lets
/// the record open whole, and stops any run that would use it.
/// </summary>
internal sealed record CustomPart(string Description)
    : IFrequencyEstimator, ISeverityEstimator, IThresholdRule, IAggregator, IMultivariateCopula, IFrequency, IDistribution
{
    int IMultivariateCopula.Dimension => throw Missing();

    double IFrequency.Mean => throw Missing();

    double IFrequency.Variance => throw Missing();

    double IDistribution.Mean => throw Missing();

    double IDistribution.Variance => throw Missing();

    public static CustomPart For(object value) => value switch
    {
        FixedSeverity given => new($"fixed severity {given.Law}"),
        FixedFrequency given => new($"fixed frequency {given.Law}"),
        _ => new($"{value}"),
    };

    /// <summary>Why a cell that rests on custom code cannot be rebuilt from its record.</summary>
    public static ArgumentException Refusal(CellRecord cell, FitRecord fit) => new(
        $"The record's cell '{cell.Name}' rests on custom code ({fit.Method}), which it cannot hold. "
        + "Compare the two results instead.");

    public override string ToString() => Description;

    FitResult<IFrequency> IFrequencyEstimator.Fit(ReadOnlySpan<int> counts, ReadOnlySpan<double> years) => throw Missing();

    SeverityFit ISeverityEstimator.Fit(ReadOnlySpan<double> losses, double collectionThreshold) => throw Missing();

    ThresholdChoice IThresholdRule.Choose(ReadOnlySpan<double> sample) => throw Missing();

    AnnualLoss IAggregator.Aggregate(IFrequency frequency, IDistribution severity) => throw Missing();

    double IMultivariateCopula.DensityLn(ReadOnlySpan<double> u) => throw Missing();

    void IMultivariateCopula.Samples(Random random, Span<double> destination) => throw Missing();

    double IFrequency.Probability(long count) => throw Missing();

    Complex IFrequency.GeneratingFunctionLn(Complex d) => throw Missing();

    long IFrequency.Sample(Random random) => throw Missing();

    double IDistribution.Density(double x) => throw Missing();

    double IDistribution.CumulativeDistribution(double x) => throw Missing();

    double IDistribution.Survival(double x) => throw Missing();

    double IDistribution.InverseCumulativeDistribution(double probability) => throw Missing();

    private InvalidOperationException Missing() =>
        new($"The stored settings used custom code ({Description}), which a record cannot hold. "
            + "Put it back into the settings before running them.");
}
