using OpRisk.Capital;
using OpRisk.Distributions;
using OpRisk.Extremes;

namespace OpRisk.Tests.Capital;

/// <summary>Models and invented events for the tests of <see cref="CapitalModel"/>.</summary>
internal static class Banks
{
    /// <summary>Point estimates only.</summary>
    public static CapitalModel Bare
    {
        get;
    } = new() { Replicates = 0, IncludeEvidence = false, IncludeSensitivity = false, CopulaYears = 100_000 };

    public static CapitalModel BareRecommended { get; } = CapitalModel.Recommended with
    {
        Replicates = 0,
        IncludeEvidence = false,
        IncludeSensitivity = false,
        CopulaYears = 100_000,
    };

    public static CellSettings TailFrom(double threshold) =>
        new() { Severity = new SplicedSeverity { ThresholdRule = new FixedThreshold(threshold) } };

    public static CellSettings Given(IFrequency frequency, IDistribution severity) =>
        new() { Frequency = new FixedFrequency(frequency), Severity = new FixedSeverity(severity) };

    /// <summary>A reference entry's lognormal or GPD.</summary>
    public static IDistribution SeverityOf(System.Text.Json.Nodes.JsonNode entry) => entry["mu"] is null
        ? new GpdDistribution(entry.Number("threshold"), entry.Number("scale"), entry.Number("shape"))
        : new LogNormalDistribution(entry.Number("mu"), entry.Number("sigma"));

    /// <summary>A bank of known cells, named A, B and so on, which needs no events.</summary>
    public static CapitalModel Known(params CellSettings[] cells) => Bare with
    {
        Window = ObservationWindow.CalendarYears(2015, 2024),
        Cells = cells.Select((cell, i) => (Name: $"{(char)('A' + i)}", cell)).ToDictionary(
            entry => entry.Name, entry => entry.cell),
    };

    /// <summary>The amounts, at random dates from 2015 to 2024.</summary>
    public static LossEvent[] Events(string cell, params double[] amounts)
    {
        var random = new Random(amounts.Length);
        return [.. amounts.Select(amount => new LossEvent(new DateOnly(2015, 1, 1).AddDays(random.Next(3653)), cell, amount))];
    }

    /// <summary>Evenly spaced quantiles of a law: a sample with no noise.</summary>
    public static double[] Quantiles(IDistribution law, int count) =>
        [.. Enumerable.Range(0, count).Select(i => law.InverseSurvival((i + 0.5) / count))];
}
