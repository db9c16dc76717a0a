using OpRisk;
using OpRisk.Capital;
using OpRisk.Distributions;
using OpRisk.Reporting;
using Xunit;

namespace RiskPipeline;

public class QuarterlyRunTests
{
    private static readonly string Losses = Path.Combine(AppContext.BaseDirectory, "danish-fire-events.csv");
    private static readonly DateOnly YearEnd = new(1990, 12, 31);
    private static readonly CapitalRecord Current = QuarterlyRun.Run(QuarterlyRun.Proposed, Losses, YearEnd);

    [Fact]
    public void The_stored_record_reproduces_the_run()
    {
        var stored = CapitalRecord.Parse(Current.ToJson());
        Assert.Equal(Current.ToJson(), QuarterlyRun.Run(stored.Settings, Losses, YearEnd).ToJson());
    }

    [Fact]
    public void Every_event_is_accounted_for() =>
        Assert.Equal(4285, Current.Cells.Sum(cell => cell.Events + cell.ExcludedEvents));

    [Fact]
    public void A_quarter_whose_losses_are_missing_needs_sign_off() =>
        Assert.Contains(
            WarningCodes.DoubtfulWindow,
            QuarterlyRun.Findings(QuarterlyRun.Run(Current.Settings, Losses, YearEnd.AddMonths(3)), Current));

    [Fact]
    public void A_new_scenario_adds_its_own_VaR_and_needs_sign_off()
    {
        var cyber = new CellSettings
        {
            Frequency = new FixedFrequency(new PoissonFrequency(0.1)),
            Severity = new FixedSeverity(new LogNormalDistribution(mu: 0, sigma: 2)),
        };
        CapitalRecord stressed = QuarterlyRun.Run(
            Current.Settings with { Cells = new Dictionary<string, CellSettings> { ["Cyber"] = cyber } }, Losses, YearEnd);

        // The scenario's VaR is known from a Laplace inversion.
        Assert.Equal(105.36281, stressed.Capital - Current.Capital, tolerance: 1e-3);
        Assert.Equal(["Cyber moved"], QuarterlyRun.Findings(stressed, Current));
    }
}
