using OpRisk;
using OpRisk.Capital;
using OpRisk.Distributions;
using OpRisk.Extremes;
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
        WarningCodes.SeverityMisfit, WarningCodes.DoubtfulWindow,
    ];

    public static CapitalModel Approved { get; } = new()
    {
        Defaults =
            new() { Frequency = new DispersionRule(), Severity = new SplicedSeverity { ThresholdRule = new FixedThreshold(5) } },
        Replicates = 50,
        CopulaYears = 100_000,
    };

    public static CapitalRecord Run(CapitalModel model, string lossFile, DateOnly asOf)
    {
        LossTable events = LossFile.Read(lossFile);
        var window = new ObservationWindow(asOf.AddDays(1).AddYears(-10), asOf);
        CapitalResult result = (model with { Window = window }).Run(events);
        return CapitalRecord.Of(
            result, new() { Name = Path.GetFileName(lossFile), Sha256 = events.Sha256, Warnings = events.Warnings });
    }

    public static IEnumerable<string> Findings(CapitalRecord current, CapitalRecord previous) =>
        current.Warnings.Where(warning => Blocking.Contains(warning.Code)).Select(warning => warning.Code)
            .Concat(
                from change in current.ChangesSince(previous)
                where Math.Abs(change.ValueAtRiskChange) > LargestQuietChange * (change.Before?.ValueAtRisk ?? 0)
                select $"{change.Name} moved");
}
