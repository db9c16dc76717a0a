using OpRisk;
using OpRisk.Capital;
using OpRisk.IO;
using OpRisk.Reporting;

namespace RiskPipeline;

/// <summary>A bank's quarterly job: run the approved model, store the record, and list what needs a person's sign-off.</summary>
internal static class QuarterlyRun
{
    private const double LargestQuietChange = 0.2;

    private static readonly HashSet<string> Blocking =
    [
        WarningCodes.FarBeyondData, WarningCodes.InfiniteMean, WarningCodes.NotConverged, WarningCodes.ToleranceMissed,
        WarningCodes.SeverityMisfit, WarningCodes.DoubtfulWindow, WarningCodes.BelowObservedYear,
        WarningCodes.ImplausibleCapital, WarningCodes.ColumnPassedOver, WarningCodes.RepeatedIds,
    ];

    /// <summary>The model of a first run. Later ones take the settings of the last approved record, which do not change.</summary>
    public static CapitalModel Proposed { get; } = CapitalModel.Recommended with { Replicates = 50, CopulaYears = 100_000 };

    public static CapitalRecord Run(CapitalModel model, string lossFile, DateOnly asOf)
    {
        LossTable events = LossFile.Read(lossFile);
        var window = new ObservationWindow(asOf.AddDays(1).AddYears(-10), asOf);
        CapitalResult result = (model with { Window = window }).Run(events);
        return CapitalRecord.Of(result, InputSource.Of(Path.GetFileName(lossFile), events));
    }

    public static IEnumerable<string> Findings(CapitalRecord current, CapitalRecord previous) =>
        current.Warnings.Where(warning => Blocking.Contains(warning.Code)).Select(warning => warning.Code)
            .Concat(
                from cell in CapitalChange.Between(previous, current).Cells
                where Math.Abs(cell.Change) > LargestQuietChange * (cell.Before ?? 0)
                select $"{cell.Name} moved");
}
