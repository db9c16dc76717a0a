using System.ComponentModel;
using OpRisk.Distributions;

namespace OpRisk.Reporting;

/// <summary>The stored form of a <see cref="TrendFit"/>.</summary>
public sealed record TrendRecord
{
    /// <summary>For the serializer.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public TrendRecord() { }

    /// <inheritdoc cref="TrendFit.FollowsTrend"/>
    public required bool FollowsTrend { get; init; }

    /// <inheritdoc cref="TrendFit.ConstantRate"/>
    public required double ConstantRate { get; init; }

    /// <inheritdoc cref="TrendFit.TrendRate"/>
    public double? TrendRate { get; init; }

    /// <inheritdoc cref="TrendFit.TrendRateStandardError"/>
    public double? TrendRateStandardError { get; init; }

    /// <inheritdoc cref="TrendFit.Growth"/>
    public double? Growth { get; init; }

    /// <inheritdoc cref="TrendFit.PValue"/>
    public double? PValue { get; init; }

    internal static TrendRecord Of(TrendFit fit) => new()
    {
        FollowsTrend = fit.FollowsTrend,
        ConstantRate = fit.ConstantRate,
        TrendRate = fit.TrendRate,
        TrendRateStandardError = fit.TrendRateStandardError,
        Growth = fit.Growth,
        PValue = fit.PValue,
    };
}
