using OpRisk.Capital;
using OpRisk.Distributions;
using OpRisk.Reporting;

namespace Project.Tests.Sweep;

/// <summary>
/// A setting does its work deep inside a run, where calls chosen at random seldom bring it. So each hostile number is
/// also put into each setting of an otherwise sound bank, and followed to the result and its reports.
/// </summary>
public class HostileSettingsTests
{
    private const int Years = 6;

    private static readonly LossEvent[] Events =
    [
        .. TestData.Column("danish-fire.csv", "total").Take(70).Select(
            (amount, i) => new LossEvent(new DateOnly(2020, 1, 1).AddDays(31 * i), i % 3 == 0 ? "B" : "A", amount)),
    ];

    private static readonly CapitalModel Model = CapitalModel.Recommended with
    {
        Window = ObservationWindow.CalendarYears(2020, 2020 + Years - 1),
        Replicates = 20,
        CopulaYears = 1000,
        IncludeEvidence = false,
    };

    private static readonly CapitalResult Sound = Model.Run(Events);

    private static readonly Dictionary<string, Func<double, object>> Calls = new()
    {
        ["prior's heaviness"] = x => Run(Averaged(new() { Heaviness = x })),
        ["prior's doubt"] = x => Run(Averaged(new() { Uncertainty = x })),
        ["prior's spread"] = x => Run(Averaged(new() { Spread = x })),
        ["collection threshold"] = x => Run(Model.Defaults with { CollectionThreshold = x }),
        ["floor's amount"] = x => Run(Model.Defaults with { Floor = [new(x, 10), new(500, 100)] }),
        ["floor's years"] = x => Run(Model.Defaults with { Floor = [new(100, 10), new(500, x + 1)] }),
        ["volume"] = x => Run(Model.Defaults with { Frequency = new TrendFrequency { Volumes = [1, 1, 1, x, 1, 1, 1] } }),
        ["next volume"] = x => Run(Model.Defaults with { Frequency = new TrendFrequency { Volumes = [1, 1, 1, 1, 1, 1, x] } }),
        ["covariate"] = x =>
            Run(Model.Defaults with { Frequency = new TrendFrequency { Covariates = [new("C", [1, 3, 2, x, 1, 2, x])] } }),
        ["price level"] = x => Run(Model with { PriceIndex = Prices(x) }),
        ["scenario's amount"] = x => Run(new Scenario([new(x, 10), new(200, 100)])),
        ["scenario's years"] = x => Run(new Scenario([new(50, x), new(200, 100), new(300, 200)])),
        ["scenario's rate"] = x => Run(new Scenario([new(50, 25), new(200, 100)]) { Rate = x }),
        ["scenario's threshold"] = x => Run(new Scenario([new(50, 25), new(200, 100)]) { Rate = 1, Threshold = x }),
        ["worst case"] = x => Run(Scenario.FromTypicalAndWorstCase(2, typical: 0.1, worstCase: x, 20, OneIn.Years)),
        ["scenario's level"] = x => new Scenario([new(50, 25), new(200, 100)]) { Family = ScenarioFamily.LogNormal, Rate = 1 }.Fit(x),
        ["knot's amount"] = x => Run(new PiecewiseParetoDistribution([Math.Min(x, 0.1), 0.2, Math.Max(x, 1)], [0, 1, 9])),
        ["knot's hazard"] = x => Run(new PiecewiseParetoDistribution([1, 2, 3], [0, x, x + x + 1])),
        ["distant knots"] = x => new PiecewiseParetoDistribution([1e-300, x, x], [0, 1, 2]),
        ["close hazards"] = x => new PiecewiseParetoDistribution([1, 2, 3], [0, x, 9]).InverseSurvival(1),
        ["compared loss"] = x =>
            new SeverityComparison { Replicates = 0 }.Run([x, .. Sound.Cell("B").Losses.Span], new PoissonFrequency(4)),
        ["frequency shock"] = x => Compared(Sound.WhatIf(Shock.Frequency(x, "A"))),
        ["severity shock"] = x => Compared(Sound.WhatIf(Shock.Severity(x, "A"))),
        ["extra loss"] = x => Compared(Sound.WhatIf(Shock.ExtraLoss(x, "A"))),
        ["first loss, backtested"] = x => new CapitalBacktest().Run(Model, [Events[0] with { Amount = x }, .. Events[1..]]),
        ["last loss, backtested"] = x => new CapitalBacktest().Run(Model, [.. Events[..^1], Events[^1] with { Amount = x }]),
        ["amount of a total"] = x => new[] { Sound.Totals.Comonotonic, Sound.Totals.Independent, Sound.Totals.Copula }
            .Select(total => total.AnnualLoss.Survival(x)).ToArray(),
        ["stressed covariate"] = Stressed,
    };

    public static TheoryData<string> Settings => [.. Calls.Keys];

    [Theory]
    [MemberData(nameof(Settings))]
    public void A_run_answers_or_refuses_clearly(string setting) => Verdict.OnEachNumber(Calls[setting]);

    private static CellSettings Averaged(TailPrior prior) => Model.Defaults with { Severity = new AveragedSeverity { Prior = prior } };

    private static PriceIndex Prices(double first) =>
        new([.. Enumerable.Range(0, Years).Select(i => new PriceLevel(new(2020 + i, 1, 1), i == 0 ? first : 1))]);

    private static object Run(Scenario scenario) => Run(new() { Scenario = scenario }, cell: "Cyber");

    private static object Run(IDistribution severity) => Run(Model.Defaults with { Severity = new FixedSeverity(severity) });

    private static object Run(CellSettings settings, string cell = "A") =>
        Run(Model with { Cells = new Dictionary<string, CellSettings> { [cell] = settings } });

    private static object Run(CapitalModel model) => Compared(model.Run(Events));

    // The change may be refused where the result was not, so the result is judged first.
    private static object Compared(CapitalResult result)
    {
        if (Verdict.On(() => result).Fault is not null) return result;
        ShouldBeReported(result);
        CapitalChange change = CapitalChange.Between(Sound, result);
        Charts.Waterfall(change).ToSvg().Should().NotContain("NaN");
        return change;
    }

    private static void ShouldBeReported(CapitalResult result) => result.Invoking(_ =>
    {
        CapitalRecord.Parse(CapitalRecord.Of(result).ToJson()).ToSnapshot().Capital.Should().Be(result.Capital);
        XlsxReport.Render(result).Should().NotBeEmpty();
        Charts.LossExceedance(result).ToSvg().Should().NotContain("NaN");
    }).Should().NotThrow("a result that was given can be reported");

    private static StressResult Stressed(double x)
    {
        CountPeriods past = CountPeriods.Of(Years, CalendarPeriod.Year) with { Covariates = [new("C", [1, 3, 2, 5, 1, 2])] };
        CountPeriods path = CountPeriods.Of(1, CalendarPeriod.Quarter) with { Covariates = [new("C", [x])] };
        CountRegressionFit counts = new CountRegression().Fit([4, 9, 5, 12, 6, 7], past);
        return new StressProjection().Run(new StressCell("A", counts, path, Sound.Cell("A").Severity.Model));
    }
}
