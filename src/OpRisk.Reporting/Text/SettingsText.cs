using OpRisk.Capital;
using OpRisk.Distributions;
using OpRisk.Extremes;
using static OpRisk.Reporting.NumberText;

namespace OpRisk.Reporting;

/// <summary>All that is needed to repeat a run, in words.</summary>
internal static class SettingsText
{
    /// <summary>Each setting of the bank. One that played no part in the run has no value.</summary>
    public static (string Name, string? Value)[] OfBank(ReportData report)
    {
        CapitalResult result = report.Result;
        CapitalModel model = result.Settings;
        string chosen = model.Copula?.ToString()
            ?? (result.Dependence.Candidates.Count > 1 ? "the best fit by AIC" : $"{result.Dependence.Copula}");
        if (model.Correlations is not null) chosen = $"{chosen}, from experts' correlations";
        string copula = $"{chosen}; {Count(model.CopulaYears, "simulated year")}";
        if (model.ImportanceSampling) copula += ", or fewer by importance sampling";
        string intervals = $"{Count(model.Replicates, "replicate")}; confidence {Level(model.Confidence)}";
        return
        [
            ("Input", report.Input?.Name ?? "not stated"),
            ("SHA-256 of the input", report.Input?.Sha256 ?? "not stated"),
            .. InputText.Rows(report.Input),
            ("Unit", report.Unit ?? "not stated"),
            ("Library", $"OpRisk {CapitalRecord.CurrentLibraryVersion}"),
            ("Seed", Invariant($"{model.Seed}")),
            ("Level", Level(model.Level)),
            ("Window", OfEvents($"{result.Window} ({WindowSource(model)})")),
            ("Price index", OfEvents(model.PriceIndex is { } index ? Describe(index, result.Window) : null)),
            ("Basis of the capital", Wording.BasisName(model.Basis)),
            ("Each cell's VaR", Describe(model.Aggregator)),
            ("Copula", result.Dependence.Copula is null ? "none" : copula),
            ("Correlations", model.Correlations is null ? null : result.Dependence.Assumption),
            .. model.Policies.Select(policy => ($"Policy: {policy.Name}", Describe(policy))),
            ("Cap on insurance relief", result.InsuranceRelief is null ? null : Level(model.ReliefCap)),
            ("Intervals", OfEvents(model.Replicates == 0 ? "none" : intervals)),
            ("Unusable events", OfEvents(model.RefuseUnusableEvents ? "refused" : "left out, with a warning")),
            ("Other settings", Others(OtherSettings.OfBank(model))),
            (model.Cells.Count == 0 ? "Every cell" : "Cells not listed below",
                result.Cells.All(cell => model.Cells.ContainsKey(cell.Name)) ? null : OfCell(model.Defaults)),
        ];

        string? OfEvents(string? setting) => report.HasEvents ? setting : null;
    }

    /// <summary>The cells that have settings of their own, by name.</summary>
    public static IEnumerable<(string Cell, string Settings)> OfCells(CapitalModel model) =>
        model.Cells.Keys.Order(StringComparer.Ordinal).Select(name => (name, OfCell(model.Cells[name])));

    private static string OfCell(CellSettings cell)
    {
        string?[] sentences =
        [
            cell.Scenario is { } scenario
                ? Describe(scenario)
                : $"Frequency: {Describe(cell.Frequency)}. Severity: {Describe(cell.Severity)}.",
            cell is { CollectionThreshold: > 0, Scenario: null }
                ? Invariant($"Losses are recorded from {cell.CollectionThreshold}.")
                : null,
            cell is { CollectionThresholds.Count: > 0, Scenario: null }
                ? $"Collection thresholds: {string.Join("; ", cell.CollectionThresholds)}."
                : null,
            cell.Peers is { } peers
                ? $"Peers: a tail fitted to {Count(peers.Losses, "loss")} above {Number(peers.Curve.Amounts[0])}"
                    + (peers.Sha256 is null ? "." : $", from the file with SHA-256 {peers.Sha256}.")
                : null,
            cell.GrossUp ? "Unrecorded losses are covered where the fit allows; a warning says where not." : null,
            cell.Floor.Count > 0 ? $"Floor: {Describe(cell.Floor)}." : null,
            cell.Scenarios.Count > 0 ? string.Join(' ', cell.Scenarios.Select(DescribeNamed)) : null,
            cell.FrequencyFactor != 1 ? Invariant($"Shock: the rate is multiplied by {cell.FrequencyFactor}.") : null,
            cell.SeverityFactor != 1 ? Invariant($"Shock: each loss is multiplied by {cell.SeverityFactor}.") : null,
            cell.LossCap is { } cap ? Invariant($"A loss is capped at {cap}.") : null,
            cell.Insurance is { } cover ? Describe(cover) : null,
            Others(OtherSettings.OfCell(cell)),
        ];
        return string.Join(' ', sentences.OfType<string>());
    }

    private static string? Others(Dictionary<string, object?> settings) => settings.Count == 0
        ? null
        : string.Join(' ', settings.Select(setting => $"{setting.Key}: {OtherSettings.Text(setting.Value)}."));

    private static string WindowSource(CapitalModel model) => model switch
    {
        { Window: not null } => "as given",
        { DefaultWindow: DefaultWindow.FollowEvents } => "found from the first and last events",
        _ => "the calendar years that the events span",
    };

    private static string Describe(PriceIndex index, ObservationWindow window) =>
        $"{Count(index.Values.Count, "value")}; losses and collection thresholds are restated in the money of "
        + Day(index.Target ?? window.End);

    private static string Describe(Insurance cover) =>
        Invariant($"Insurance pays up to {cover.Limit} above a deductible of {cover.Deductible}, ")
        + $"with a haircut of {Level(cover.Haircut)}.";

    private static string Describe(InsurancePolicy policy)
    {
        static string Layer(double deductible, double limit) =>
            (double.IsFinite(limit) ? Invariant($"up to {limit}") : "all") + Invariant($" above {deductible}");
        return $"Of each loss, {Layer(policy.Deductible, policy.Limit)}; of a year's claims, "
            + $"{Layer(policy.AnnualDeductible, policy.AnnualLimit)}; haircut {Level(policy.Haircut)}. "
            + $"It covers {string.Join("; ", policy.Cells)}.";
    }

    private static string Describe(Scenario scenario) =>
        $"Scenario, with a {Family(scenario.Family)} severity: {Describe(scenario.Statements)}."
        + (scenario.Rate is { } rate ? Invariant($" Losses a year: {rate}.") : "")
        + (scenario.Threshold is { } threshold ? Invariant($" They start at {threshold}.") : "")
        + Particulars(scenario);

    private static string DescribeNamed(Scenario scenario) =>
        $"Scenario: {Describe(scenario.Statements)}.{Particulars(scenario)}";

    private static string Particulars(Scenario scenario) =>
        (scenario.MaximumLoss is { } most ? Invariant($" At most {most}.") : "")
        + (scenario.Name is { } name ? $" Name: {name}." : "")
        + (scenario.Owner is { } owner ? $" Owner: {owner}." : "")
        + (scenario.Entity is { } entity ? $" Entity: {entity}." : "");

    private static string Describe(IReadOnlyList<ScenarioStatement> statements) => string.Join(
        "; ", statements.Select(said => Invariant($"at least {said.Amount} once in {Years(said.OnceInYears)} years")));

    private static string Describe(AveragedSeverity averaged) =>
        Invariant($"averaged over families and thresholds (revision {averaged.Revision}), ")
        + $"{(averaged.LearnFromOtherCells ? "" : "not ")}learning from other "
        + Invariant($"cells (prior heaviness {averaged.Prior.Heaviness}, uncertainty {averaged.Prior.Uncertainty}, ")
        + Invariant($"spread {averaged.Prior.Spread})");

    private static string Describe(object part) => part switch
    {
        FftAggregator fft => Invariant($"fast Fourier transform, to a relative error of {fft.Tolerance:0.###e0}"),
        PanjerAggregator panjer => Invariant($"Panjer's recursion, to a relative error of {panjer.Tolerance:0.###e0}"),
        MonteCarloAggregator simulation =>
            Invariant($"simulation of {Count(simulation.Years, "year")}, with seed {simulation.Seed}"),
        SingleLossApproximation => "single-loss approximation",
        PoissonMaximumLikelihood => "Poisson",
        NegativeBinomialMaximumLikelihood => "negative binomial",
        DispersionRule rule => $"Poisson, or negative binomial if overdispersed at {Level(rule.Significance)}",
        DriftingFrequency => "negative binomial, at a level that drifts",
        TrendRule rule => "Poisson or negative binomial, following a rise that is significant at "
            + $"{Level(rule.Significance)} or a fall at {Level(rule.FallSignificance)}",
        TrendFrequency trend => "next year's forecast by regression on time"
            + string.Concat(trend.Covariates.Select(covariate => $", {covariate.Name}"))
            + (trend.Volumes is null ? "" : ", in proportion to the business volume"),
        FixedFrequency given => $"fixed: {given.Law}",
        AveragedSeverity averaged => Describe(averaged),
        SplicedSeverity spliced =>
            $"{spliced.Body?.ToString() ?? "empirical"} body, GPD tail above {Describe(spliced.ThresholdRule)}",
        ParametricSeverity parametric => $"{parametric.Family}, by maximum likelihood",
        StableSeverity stable => $"stable, by the characteristic function; negative mass: {stable.NegativeMass}",
        FixedSeverity given => $"fixed: {given.Law}",
        FixedThreshold given => Invariant($"{given.Threshold}"),
        TopShareRule rule => $"the threshold that leaves the largest {Level(rule.Share)}",
        StabilityRule rule =>
            $"the lowest threshold with a stable shape (shares {string.Join(", ", rule.Shares.Select(Level))}; "
            + Invariant($"at least {rule.MinExceedances} losses; tolerance {rule.Tolerance})"),
        _ => OtherSettings.Text(part),
    };
}
