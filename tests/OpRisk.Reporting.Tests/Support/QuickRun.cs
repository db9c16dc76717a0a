using OpRisk.Capital;
using OpRisk.IO;

namespace OpRisk.Reporting.Tests;

/// <summary>The cheapest run that gives a whole record.</summary>
internal static class QuickRun
{
    public static readonly LossTable Danish = LossFile.Read(TestData.PublicPath("danish-fire-events.csv"));

    public static readonly CapitalModel Quick =
        new() { Replicates = 0, CopulaYears = 10_000, IncludeEvidence = false, IncludeSensitivity = false };

    public static readonly Lazy<CapitalRecord> Plain = new(() => CapitalRecord.Of(Quick.Run(Danish)));
}
