using System.ComponentModel;
using System.Text.Json.Serialization;
using OpRisk.Capital;
using OpRisk.Distributions;
using OpRisk.Reporting.Json;

namespace OpRisk.Reporting;

/// <summary>The stored form of a <see cref="CellCapital"/>.</summary>
public sealed record CellRecord
{
    /// <summary>For the serializer.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public CellRecord() { }

    /// <inheritdoc cref="CellCapital.Name"/>
    public required string Name { get; init; }

    /// <inheritdoc cref="CellCapital.Events"/>
    public required int Events { get; init; }

    /// <inheritdoc cref="CellCapital.ExcludedEvents"/>
    public required int ExcludedEvents { get; init; }

    /// <summary>The mean number of recorded losses a year.</summary>
    public required double Rate { get; init; }

    /// <summary>Where the GPD tail starts; null without one.</summary>
    public double? Threshold { get; init; }

    /// <summary>The number of losses in the GPD tail; null without one.</summary>
    public int? Exceedances { get; init; }

    /// <summary>The scale of the GPD tail; null without one.</summary>
    public double? Scale { get; init; }

    /// <summary>The shape of the GPD tail; null without one.</summary>
    public double? Shape { get; init; }

    /// <inheritdoc cref="CellCapital.ValueAtRisk"/>
    public required double ValueAtRisk { get; init; }

    /// <inheritdoc cref="CellCapital.ValueAtRiskInterval"/>
    public ConfidenceInterval? ValueAtRiskInterval { get; init; }

    /// <inheritdoc cref="CellCapital.ExpectedShortfall"/>
    public required double ExpectedShortfall { get; init; }

    /// <inheritdoc cref="CellCapital.ExpectedLoss"/>
    public required double ExpectedLoss { get; init; }

    /// <inheritdoc cref="RiskMeasures.RelativeError"/>
    public double? RelativeError { get; init; }

    /// <inheritdoc cref="RiskMeasures.SimulationInterval"/>
    public ConfidenceInterval? SimulationInterval { get; init; }

    /// <inheritdoc cref="CellCapital.NetRisk"/>
    public RiskMeasures? NetRisk { get; init; }

    /// <inheritdoc cref="CellCapital.AllocatedValueAtRisk"/>
    public required double AllocatedValueAtRisk { get; init; }

    /// <inheritdoc cref="CellCapital.AllocationStandardError"/>
    public double? AllocationStandardError { get; init; }

    /// <inheritdoc cref="CellCapital.AllocatedShortfall"/>
    public double? AllocatedShortfall { get; init; }

    /// <inheritdoc cref="CellCapital.YearlyCounts"/>
    public required IReadOnlyList<int> YearlyCounts { get; init; }

    /// <inheritdoc cref="CellCapital.Frequency"/>
    public required FitRecord Frequency { get; init; }

    /// <inheritdoc cref="CellCapital.Severity"/>
    public required FitRecord Severity { get; init; }

    /// <inheritdoc cref="SeverityFit.RecordedShare"/>
    public double? RecordedShare { get; init; }

    /// <inheritdoc cref="CellEvidence.TailIndex"/>
    public FitRecord? TailIndex { get; init; }

    /// <inheritdoc cref="CellEvidence.Stable"/>
    public FitRecord? Stable { get; init; }

    /// <inheritdoc cref="CellEvidence.Gamma"/>
    public FitRecord? Gamma { get; init; }

    /// <inheritdoc cref="CellCapital.ByThreshold"/>
    public IReadOnlyList<ThresholdCapital> ByThreshold { get; init; } = [];

    /// <inheritdoc cref="CellCapital.WithoutLargestLosses"/>
    public IReadOnlyList<CapitalWithoutLoss> WithoutLargestLosses { get; init; } = [];

    /// <inheritdoc cref="CellCapital.AllocatedCapital"/>
    /// <remarks>Null in a record of release 1.0.</remarks>
    public double? AllocatedCapital { get; init; }

    /// <inheritdoc cref="CellCapital.AllocatedBeforeInsurance"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? AllocatedBeforeInsurance { get; init; }

    /// <summary>The collection threshold as a price index or the rules left it; null without either.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? RestatedThreshold { get; init; }

    /// <summary>The constant rate beside the trend's; null unless the frequency came from a trend rule.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public TrendRecord? Trend { get; init; }

    /// <inheritdoc cref="CellCapital.Scenario"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ScenarioRecord? Scenario { get; init; }

    /// <summary>The events with those that higher collection thresholds hid; null if they hid none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? CompletedEvents { get; init; }

    /// <inheritdoc cref="CellCapital.Peers"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public CellPeers? Peers { get; init; }

    /// <inheritdoc cref="CellCapital.Floor"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public CellFloor? Floor { get; init; }

    /// <inheritdoc cref="CellCapital.Averaging"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public CellAveraging? Averaging { get; init; }

    /// <summary>The distribution of the number of recorded losses a year; null in a record of release 1.0 or 1.1.</summary>
    /// <remarks>A distribution of your own is a stand-in that throws an <see cref="InvalidOperationException"/>.</remarks>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IFrequency? FittedFrequency { get; init; }

    /// <summary>
    /// The distribution of a recorded loss. In an empirical body, each loss is replaced by the mean of its neighbours.
    /// Null in a record of release 1.0, and in one of 1.1 unless the severity was averaged.
    /// </summary>
    /// <remarks>
    /// A distribution of your own, or a sample with no fitted tail, is a stand-in that throws an
    /// <see cref="InvalidOperationException"/>.
    /// </remarks>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IDistribution? FittedSeverity { get; init; }

    /// <inheritdoc cref="SeverityFit.GroundUp"/>
    /// <remarks>Null in a record of release 1.0 or 1.1.</remarks>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IDistribution? GroundUpSeverity { get; init; }

    /// <summary>Compares by value, lists included.</summary>
    public bool Equals(CellRecord? other) => Structure.Equal(this, other);

    /// <inheritdoc/>
    public override int GetHashCode() => Structure.Hash(this);

    internal static CellRecord Of(CellCapital cell, CapitalModel settings) => new()
    {
        AllocatedCapital = cell.AllocatedCapital,
        AllocatedBeforeInsurance = cell.AllocatedBeforeInsurance,
        RestatedThreshold = settings.PriceIndex is null
            && settings.Cells.GetValueOrDefault(cell.Name, settings.Defaults).CollectionThresholds.Count == 0
                ? null
                : cell.CollectionThreshold,
        CompletedEvents = cell.CompletedLosses.Length > cell.Events ? cell.CompletedLosses.Length : null,
        Peers = cell.Peers,
        Trend = cell.Frequency is TrendFit trend ? TrendRecord.Of(trend) : null,
        Scenario = cell.Scenario is { } scenario ? ScenarioRecord.Of(scenario) : null,
        Floor = cell.Floor,
        Averaging = cell.Averaging,
        FittedFrequency = StoredFit.Of(cell.Frequency.Model),
        FittedSeverity = StoredFit.Of(cell.Severity.Model, cell.Severity),
        GroundUpSeverity = cell.Severity.GroundUp is { } groundUp ? StoredFit.Of(groundUp, cell.Severity) : null,
        Name = cell.Name,
        Events = cell.Events,
        ExcludedEvents = cell.ExcludedEvents,
        Rate = cell.Frequency.Model.Mean,
        Threshold = cell.Severity.Tail?.Threshold,
        Exceedances = cell.Severity.Tail?.Fit.Exceedances,
        Scale = cell.Severity.Tail?.Fit.Model.Scale,
        Shape = cell.Severity.Tail?.Fit.Model.Shape,
        ValueAtRisk = cell.ValueAtRisk,
        ValueAtRiskInterval = cell.ValueAtRiskInterval,
        ExpectedShortfall = cell.ExpectedShortfall,
        ExpectedLoss = cell.ExpectedLoss,
        RelativeError = cell.Risk.RelativeError,
        SimulationInterval = cell.Risk.SimulationInterval,
        NetRisk = cell.NetRisk,
        AllocatedValueAtRisk = cell.AllocatedValueAtRisk,
        AllocationStandardError = cell.AllocationStandardError,
        AllocatedShortfall = cell.AllocatedShortfall,
        YearlyCounts = cell.YearlyCounts,
        Frequency = FitRecord.Of($"{cell.Frequency.Model}", cell.Frequency),
        Severity = FitRecord.Of(cell.Severity.Method, cell.Severity),
        RecordedShare = cell.Severity.RecordedShare,
        TailIndex = cell.Evidence.TailIndex is { } index
            ? new()
            {
                Method = "Hill at the Danielsson-de Vries k",
                Parameters =
                [
                    new(nameof(index.Gamma), index.Gamma, index.StandardError), new(nameof(index.K), index.K),
                    new(nameof(index.Threshold), index.Threshold),
                ],
                Warnings = index.Warnings,
            }
            : null,
        Stable = cell.Evidence.Stable is { } stable ? FitRecord.Of("stable (S0), by the characteristic function", stable) : null,
        Gamma = cell.Evidence.Gamma is { } gamma ? FitRecord.Of("Gamma, by the characteristic function", gamma) : null,
        ByThreshold = cell.ByThreshold,
        WithoutLargestLosses = cell.WithoutLargestLosses,
    };
}
