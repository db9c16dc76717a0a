using OpRisk.Distributions;

namespace OpRisk.Capital;

/// <summary>A cell's events, its two fits, and the model built from them.</summary>
internal sealed class FittedCell(
    CellData data, FrequencyModel frequency, SeverityModel severities, FittedSeverity severity, ScenarioFloor? knownFloor = null)
{
    public CellData Data => data;

    public FrequencyModel Frequency => frequency;

    public FittedSeverity Severity => severity;

    public IntervalMethod IntervalMethod => severities.IntervalMethod;

    public CellModel Model { get; } =
        CellErrors.Named(data.Name, () => new CellModel(data.Settings, frequency.Fit.Model, severity.Fit, knownFloor));

    /// <summary>How the cell was fitted.</summary>
    public IEnumerable<MethodNote> Methods =>
        new[]
        {
            data.Losses.Length > 0 ? frequency.Method : null,
            data.Entry is null ? null : DelayedEntry.Method,
            severities.Describe(severity),
            severity.Fit.Averaging?.Peers is null ? null : BorrowedTail.Method,
        }.OfType<MethodNote>();

    /// <summary>The cell's model under other fits.</summary>
    public CellModel ModelOf(IFrequency counts, SeverityFit amounts) => new(data.Settings, counts, amounts, Model.Floor);

    /// <summary>The cell's model if its recorded losses had another severity.</summary>
    public CellModel ModelWith(IDistribution recordedSeverity) => ModelOf(frequency.Fit.Model, SeverityFit.Of(recordedSeverity));

    public CellModel ModelWithoutPeers() =>
        severity.Fit.Averaging?.Peers is { Share: > 0 } peers ? ModelWith(peers.Without) : Model;

    public CellModel ModelWithoutFloor() =>
        Model.IsRaisedByFloor ? new(data.Settings with { Floor = [] }, frequency.Fit.Model, severity.Fit) : Model;

    /// <summary>The cell's model with only some of its named scenarios, chosen by their places.</summary>
    public CellModel ModelWithScenarios(Func<int, bool> isKept)
    {
        if (!Model.IsRaisedByScenarios) return Model;
        CellSettings fewer = data.Settings with { Scenarios = [.. data.Settings.Scenarios.Where((_, i) => isKept(i))] };
        return new(fewer, frequency.Fit.Model, severity.Fit, Model.Floor);
    }

    /// <summary>A replicate of the cell, with its frequency drawn in the same way as its severity was.</summary>
    public CellModel Replicate(SeverityFit drawn, Random random) =>
        ModelOf(IntervalMethod == IntervalMethod.Posterior ? frequency.DrawRate(random) : frequency.Resample(random), drawn);
}
