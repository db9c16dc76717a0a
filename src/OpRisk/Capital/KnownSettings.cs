using System.Reflection;

namespace OpRisk.Capital;

/// <summary>The optional settings that get treatment of their own. A new setting needs no entry here.</summary>
internal static class KnownSettings
{
    // Releases 1.0 and 1.1 stored these even at their defaults, and programs read them. This list never changes.
    private static readonly HashSet<string> AlwaysStored =
    [
        .. Of("CapitalModel", "Level", "Window", "Defaults", "Cells", "Aggregator", "Basis", "Copula", "CopulaCells"),
        .. Of("CapitalModel", "CopulaYears", "Replicates", "Confidence", "Seed", "IncludeEvidence", "IncludeSensitivity"),
        .. Of("CapitalModel", "RefuseUnusableEvents"),
        .. Of("CellSettings", "Frequency", "Severity", "CollectionThreshold", "GrossUp", "LossCap", "Insurance"),
        .. Of("Insurance", "Haircut"),
        .. Of("PriceIndex", "Target"),
        .. Of("Scenario", "Family", "Rate", "Threshold"),
        .. Of("DispersionRule", "Significance"),
        .. Of("TrendRule", "Significance", "FallSignificance"),
        .. Of("TrendFrequency", "Volumes", "Covariates"),
        .. Of("AveragedSeverity", "Prior", "LearnFromOtherCells"),
        .. Of("TailPrior", "Heaviness", "Uncertainty", "Spread"),
        .. Of("SplicedSeverity", "Body", "ThresholdRule"),
        .. Of("StabilityRule", "Shares", "MinExceedances", "Tolerance"),
        .. Of("FftAggregator", "Tolerance"),
        .. Of("PanjerAggregator", "Tolerance"),
        .. Of("MonteCarloAggregator", "Years", "Seed", "Confidence"),
        .. Of("SingleLossApproximation", "Corrected"),
    ];

    // The report has its own words for these, and a comparison its own rules. All others are left to OtherSettings.
    private static readonly HashSet<string> Explained =
    [
        .. AlwaysStored.Except(["MonteCarloAggregator.Confidence", "SingleLossApproximation.Corrected"]),
        .. Of("CapitalModel", "DefaultWindow", "PriceIndex", "ImportanceSampling"),
        .. Of("CellSettings", "Floor", "Scenario", "Scenarios", "FrequencyFactor", "SeverityFactor"),
        .. Of("CapitalModel", "Correlations", "Policies", "ReliefCap"),
        .. Of("InsurancePolicy", "Deductible", "Limit", "AnnualDeductible", "AnnualLimit", "Haircut"),
        .. Of("CellCorrelations", "Kind", "DegreesOfFreedom", "Repair", "IndependentCells"),
        .. Of("Scenario", "Name", "Owner", "Entity", "MaximumLoss"),
        .. Of("CellSettings", "CollectionThresholds", "Peers"),
        .. Of("CollectionRule", "From", "Entity"),
        .. Of("PeerTail", "Sha256"),
        .. Of("FftAggregator", "MatchVariance"),
        .. Of("AveragedSeverity", "Revision"),
    ];

    public static bool IsAlwaysStored(PropertyInfo setting) => AlwaysStored.Contains(NameOf(setting));

    public static bool IsExplained(PropertyInfo setting) => Explained.Contains(NameOf(setting));

    private static string NameOf(PropertyInfo setting) => $"{setting.DeclaringType!.Name}.{setting.Name}";

    private static IEnumerable<string> Of(string type, params string[] settings) => settings.Select(name => $"{type}.{name}");
}
