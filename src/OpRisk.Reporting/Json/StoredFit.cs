using OpRisk.Capital;
using OpRisk.Distributions;

namespace OpRisk.Reporting.Json;

/// <summary>What a record keeps of a cell's fitted distributions, and the way back from there.</summary>
internal static class StoredFit
{
    // Amounts that differ by less are one fixed amount, such as a fee.
    private const double NoSpread = 1e-6;

    public static IFrequency Of(IFrequency frequency) => StoredTypes.Holds(frequency) ? frequency : CustomPart.For(frequency);

    /// <summary>
    /// A record holds no events. Below a fitted tail, groups can stand in for them. Any other sample may decide VaR by its
    /// single losses, and counts as custom.
    /// </summary>
    public static IDistribution Of(IDistribution severity, SeverityFit fit) => severity switch
    {
        SplicedDistribution { Body: EmpiricalDistribution body } spliced when fit.Tail is not null =>
            new SplicedDistribution(GroupedLosses.Coarsen(body), spliced.Tail, spliced.TailProbability),
        EmpiricalDistribution sample when sample.Values.Span[^1] <= (1 + NoSpread) * sample.Values.Span[0] =>
            new EmpiricalDistribution([sample.Mean]),
        _ => StoredTypes.Holds(severity) && !HasSample(severity) ? severity : CustomPart.For(severity),
    };

    /// <summary>The object to store for a value within a fit.</summary>
    public static object FormOf(object value) =>
        value is EmpiricalDistribution losses ? GroupedLosses.Of(losses) : StoredTypes.FormOf(value);

    public static CellSnapshot ToSnapshot(CellRecord cell, CapitalModel model)
    {
        CellSettings settings = model.Cells.GetValueOrDefault(cell.Name, model.Defaults);
        if (cell is not { FittedFrequency: { } frequency, FittedSeverity: { } severity })
            return new OldCellParser(cell, settings).ToSnapshot();

        if (frequency is CustomPart)
            frequency = (settings.Frequency as FixedFrequency)?.Law ?? throw CustomPart.Refusal(cell, cell.Frequency);
        if (severity is not CustomPart && cell.GroundUpSeverity is not CustomPart)
            return new(cell.Name, frequency, SeverityOf(cell, severity, cell.GroundUpSeverity));

        // A fixed severity is whole in the settings.
        FixedSeverity given = settings.Severity as FixedSeverity ?? throw CustomPart.Refusal(cell, cell.Severity);
        return new(cell.Name, frequency, given.Fit([], cell.RestatedThreshold ?? settings.CollectionThreshold));
    }

    public static SeverityFit SeverityOf(CellRecord cell, IDistribution recorded, IDistribution? groundUp) => new()
    {
        Method = cell.Severity.Method,
        Model = recorded,
        GroundUp = cell.RecordedShare is null ? null : groundUp,
        RecordedShare = cell.RecordedShare,
        SampleSize = cell.Events,
    };

    private static bool HasSample(IDistribution severity) =>
        severity is EmpiricalDistribution
        || Structure.InputsOf(severity.GetType()).Any(input => input.GetValue(severity) is IDistribution part && HasSample(part));
}
