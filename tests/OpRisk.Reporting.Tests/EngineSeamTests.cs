using OpRisk.Capital;
using OpRisk.Distributions;
using OpRisk.IO;
using OpRisk.Reporting.Tests.Support;

namespace OpRisk.Reporting.Tests;

/// <summary>What a result must do however its run was set up.</summary>
public class EngineSeamTests
{
    private static readonly LossEvent[] Events = [.. Runs.Cell("A", 80), .. Runs.Cell("B", 60, seed: 2)];

    [Fact]
    public void A_result_outlives_the_token_of_its_run()
    {
        using var source = new CancellationTokenSource();
        CapitalModel model = Runs.Quick with { Basis = TotalBasis.Copula };
        CapitalResult plain = model.Run(Events);
        CapitalResult result = (model with { Execution = new() { CancellationToken = source.Token } }).Run(Events);
        source.Cancel();

        result.AnnualLoss.ValueAtRisk(0.9999).Should().Be(plain.AnnualLoss.ValueAtRisk(0.9999));
        result.Cells[0].AnnualLoss.Survival(1e6).Should().Be(plain.Cells[0].AnnualLoss.Survival(1e6));
        result.WhatIf(Shock.Severity(2)).Capital.Should().BeRelativelyClose(2 * plain.Capital, 1e-3);
        result.Settings.Run(Events).Capital.Should().Be(plain.Capital);
        HtmlReport.Render(result).Should().Be(HtmlReport.Render(plain));
    }

    [Theory]
    [InlineData(false, IntervalMethod.Posterior, "drawn from their posterior", "parametric bootstrap")]
    [InlineData(true, IntervalMethod.Bootstrap, "parametric bootstrap", "drawn from their posterior")]
    public void The_report_says_how_the_interval_was_made(bool isWrapped, IntervalMethod method, string said, string unsaid)
    {
        ISeverityEstimator estimator = isWrapped ? new Wrapper(new AveragedSeverity()) : new AveragedSeverity();
        CapitalResult result = (Runs.Quick with { Replicates = 20, Defaults = new() { Severity = estimator } }).Run(Events);

        result.Cells.Should().OnlyContain(cell => cell.IntervalMethod == method);
        HtmlReport.Render(result).Should().Contain(said).And.NotContain(unsaid);
    }

    [Fact]
    public void A_grave_warning_of_the_file_marks_the_result()
    {
        string path = Path.Combine(TestData.RepositoryRoot, "tests", "OpRisk.IO.Tests", "Cases", "scaled-format.xlsx");
        LossTable events = LossFile.Read(path);
        ModelWarning grave = events.Warnings.Single(warning => warning.Weight == WarningWeight.Grave);

        CapitalResult result = Runs.Quick.Run(events);
        result.CapitalWarning!.Message.Should().Contain(grave.Message);
        CapitalRecord.Of(result).CapitalWarning!.Message.Should().Contain(grave.Message);
    }

    [Fact]
    public void The_limit_on_cells_counts_scenarios() =>
        (Runs.Quick with { Cells = Enumerable.Range(0, 1999).ToDictionary(i => $"S{i}", _ => Runs.Cyber) })
            .Invoking(model => model.Run(Events)).Should().Throw<ArgumentException>().WithMessage("*more than 2,000 cells*");

    [Fact]
    public void The_limit_on_simulated_losses_counts_all_cells()
    {
        var busy = new CellSettings
        {
            Frequency = new FixedFrequency(new PoissonFrequency(20_000)),
            Severity = new FixedSeverity(new GammaDistribution(1, 1)),
        };
        var cells = Enumerable.Range(0, 10).ToDictionary(i => $"S{i}", _ => busy);

        (Runs.Quick with { Cells = cells, Aggregator = new MonteCarloAggregator() }).Invoking(model => model.Run([]))
            .Should().Throw<ArgumentException>().WithMessage("*2e11*limit is 1e11*");
    }

    private sealed class Wrapper(ISeverityEstimator inner) : ISeverityEstimator
    {
        public SeverityFit Fit(ReadOnlySpan<double> losses, double collectionThreshold = 0) =>
            inner.Fit(losses, collectionThreshold);
    }
}
