using OpRisk.Capital;
using OpRisk.Distributions;
using OpRisk.Extremes;
using static OpRisk.Reporting.NumberText;

namespace OpRisk.Reporting.Html;

/// <summary>The end of the page: the method, and all that is needed to repeat the run.</summary>
internal sealed class MethodSection(Page page, ReportData report)
{
    private readonly CapitalModel model = report.Result.Settings;

    public void Write()
    {
        page.Section("method", "Method", Method);
        page.Section("settings", "Settings and source", Settings);
    }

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
        FixedFrequency given => $"fixed: {given.Law}",
        SplicedSeverity spliced =>
            $"{spliced.Body?.ToString() ?? "empirical"} body, GPD tail above {Describe(spliced.ThresholdRule)}",
        ParametricSeverity parametric => $"{parametric.Family}, by maximum likelihood",
        StableSeverity stable => $"stable, by the characteristic function; rule for negative mass: {stable.NegativeMass}",
        FixedSeverity given => $"fixed: {given.Law}",
        FixedThreshold given => Invariant($"{given.Threshold}"),
        TopShareRule rule => $"the threshold that leaves the largest {Level(rule.Share)}",
        StabilityRule rule => Invariant(
            $"the lowest threshold with a stable shape (shares {string.Join(", ", rule.Shares.Select(Level))}; ")
            + Invariant($"at least {rule.MinExceedances} losses; tolerance {rule.Tolerance})"),
        _ => $"{part}",
    };

    private static string Describe(CellSettings cell) => string.Join(' ', new[]
    {
        $"Frequency: {Describe(cell.Frequency)}. Severity: {Describe(cell.Severity)}.",
        cell.CollectionThreshold > 0 ? Invariant($"Losses are recorded from {cell.CollectionThreshold}.") : null,
        cell.GrossUp ? "Unrecorded losses are covered where the fit allows; a warning names any cell where it does not." : null,
        cell.LossCap is { } cap ? Invariant($"A loss is capped at {cap}.") : null,
        cell.Insurance is { } cover
            ? Invariant($"Insurance pays up to {cover.Limit} above a deductible of {cover.Deductible}, ")
                + Invariant($"with a haircut of {Level(cover.Haircut)}.")
            : null,
    }.OfType<string>());

    private void Method() => page.Facts(
        ("Approach", "Loss distribution approach. In each cell, a year's loss is the sum of a random number of losses "
            + "(the frequency), each drawn from one law (the severity). "
            + "The losses are taken as independent of each other and of their number, "
            + "and the laws as constant over time."),
        ("Tail", "A spliced severity has a generalised Pareto law (GPD) above a threshold, fitted by maximum likelihood. "
            + "Its shape is the weight of the tail: from 0.5 the variance is infinite, and from 1 the mean. "
            + "VaR usually depends on losses larger than any yet seen."),
        ("Totals", "The sum of the cells adds their VaRs. The independent total convolves their laws by fast Fourier transform. "
            + "The copula total simulates years in which a copula joins the cells' annual losses; "
            + "without a copula it is the sum."),
        ("Intervals", model.Replicates == 0 ? null : "Parametric bootstrap: counts and losses are drawn from each cell's fit, "
            + "the threshold is chosen and the laws are fitted again, and VaR is recomputed. "
            + "The copula, and any law that was given, are held fixed."),
        ("Checks", !model.IncludeEvidence ? null : "Hill's estimate, at the number of losses that the "
            + "Danielsson–de Vries bootstrap chooses, is a second "
            + "opinion on the shape. The stable and Gamma laws are fitted to the empirical characteristic function, "
            + "and describe the body. Capital does not depend on them."));

    private void Settings()
    {
        page.Facts(
            ("Input", report.Input?.Name ?? "not stated"),
            ("SHA-256 of the input", report.Input?.Sha256 ?? "not stated"),
            ("Library", $"OpRisk {CapitalRecord.CurrentLibraryVersion}"),
            ("Seed", Invariant($"{model.Seed}")),
            ("Level", Level(model.Level)),
            ("Window",
                $"{report.Result.Window} ({(model.Window is null ? "the calendar years that the events span" : "as given")})"),
            ("Basis of the capital", ReportData.BasisName(model.Basis)),
            ("Each cell's VaR", Describe(model.Aggregator)),
            ("Copula", report.Result.Dependence.Copula is null
                ? "none"
                : $"{model.Copula?.ToString() ?? "the best fit by AIC"}; {Count(model.CopulaYears, "simulated year")}"),
            ("Bootstrap",
                model.Replicates == 0 ? "none" : $"{Count(model.Replicates, "replicate")}; confidence {Level(model.Confidence)}"),
            ("Unusable events", model.RefuseUnusableEvents ? "refused" : "left out, with a warning"),
            (model.Cells.Count == 0 ? "Every cell" : "Cells not listed below", Describe(model.Defaults)));
        page.Table(
            "Cells with their own settings",
            ["Cell", "Settings"],
            model.Cells.OrderBy(entry => entry.Key, StringComparer.Ordinal).Take(ReportData.MostDetailedCells)
                .Select(entry => new Entry[] { ReportData.Name(entry.Key), Describe(entry.Value) }),
            wordColumns: 2);
        if (model.Cells.Count > ReportData.MostDetailedCells)
            page.Note(
                $"The settings of {Count(model.Cells.Count - ReportData.MostDetailedCells, "more cell")} are left out here. "
                + "The JSON record has them.");
    }
}
