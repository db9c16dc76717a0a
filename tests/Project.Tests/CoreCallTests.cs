using OpRisk;
using OpRisk.Capital;
using OpRisk.CharacteristicFunctions;
using OpRisk.Copulas;
using OpRisk.Distributions;
using OpRisk.Extremes;
using OpRisk.IO;
using OpRisk.Optimization;

namespace Project.Tests;

/// <summary>
/// The calls that users' programs are promised, with their argument names and conversions, which the API record cannot hold.
/// Never edit a call here to make it compile.
/// </summary>
public class CoreCallTests
{
    private static readonly double[] Losses = TestData.Column("danish-fire.csv", "total");
    private static readonly Execution OneThread = new() { MaxDegreeOfParallelism = 1 };

    [Fact]
    public void Characteristic_functions()
    {
        double[] losses = [.. Losses.Select(loss => 1000 * loss)];
        var grid = new EcfGrid(step: 1e-5, count: 300);
        Ecf ecf = Ecf.Compute(losses, grid, OneThread);
        System.Numerics.Complex first = ecf.Values[0];
        FitResult<StableDistribution> stable = new StableEcfFitter().Fit(losses);
        FitResult<GammaDistribution> gamma =
            new GammaEcfFitter { Grid = grid, Weighting = EcfWeighting.None, Solver = new GaussNewton() }.Fit(losses);

        first.Imaginary.Should().BeApproximately(losses.Average(loss => Math.Sin(1e-5 * loss)), 1e-12);
        (stable.Model.Beta, stable.Converged, stable.Warnings.Count > 0).Should().Be((1, true, true));
        new[] { stable.Model.Alpha, stable.Model.Scale, stable.Model.Location, gamma.Model.Shape, gamma.Model.Scale }.Should().OnlyContain(x => x > 0);
    }

    [Fact]
    public void Laws()
    {
        IDistribution[] laws =
        [
            new StableDistribution(alpha: 0.84, beta: 1, scale: 1, location: 0, StableForm.S0),
            new GammaDistribution(shape: 2, scale: 3),
            new GpdDistribution(location: 0, scale: 1, shape: 1),
        ];
        foreach (IDistribution law in laws)
        {
            law.DensityLn(2).Should().BeApproximately(Math.Log(law.Density(2)), 1e-12);
            (law.CumulativeDistribution(2) + law.Survival(2)).Should().BeApproximately(1, 1e-12);
            law.Sample(new Random(1)).Should().BeLessThan(law.InverseCumulativeDistribution(0.999));
        }
    }

    [Fact]
    public void Extremes()
    {
        var gev = new GevMaximumLikelihood().Fit(TestData.Column("port-pirie.csv", "sea_level"));
        var gpd = new GpdMaximumLikelihood(threshold: 10).Fit(Losses);
        TailIndex hill = Hill.Estimate(Losses, k: 100);
        var chosen =
            new DanielssonDeVries { Replicates = 500, SubsampleSize = 1000, Seed = 1, Execution = OneThread }.Estimate(Losses);

        // tests/Reference has these fits in full.
        new[] { gev.Model.Location, gev.Model.Scale, gev.Model.Shape, gpd.Model.Scale, gpd.Model.Shape }
            .Select(x => Math.Round(x, 2)).Should().Equal(3.87, 0.2, -0.05, 6.98, 0.5);
        hill.StandardError.Should().BeApproximately(hill.Gamma / 10, 1e-15);
        chosen.Gamma.Should().BeApproximately(
            Losses.OrderDescending().Take(chosen.K).Average(loss => Math.Log(loss / chosen.Threshold)), 1e-12);
    }

    [Fact]
    public void Copulas()
    {
        (double[] x, double[] y) = (TestData.Column("loss-alae.csv", "loss"), TestData.Column("loss-alae.csv", "alae"));
        var joint = new CanonicalMaximumLikelihood().Fit(CopulaFamily.Galambos, x, y);
        (double u, double v) = new GalambosCopula(theta: 2).Sample(new Random(1));

        joint.Model.UpperTailDependence.Should().BeApproximately(Math.Pow(2, -1 / joint.Model.Theta), 1e-12);
        joint.Model.Pickands(0.5).Should().BeApproximately(1 - (joint.Model.UpperTailDependence / 2), 1e-12);
        new GumbelCopula(theta: 2).Density(u, v).Should().BePositive();
    }

    [Fact]
    public void Capital()
    {
        var year = new FftAggregator().Aggregate(new PoissonFrequency(100), new LogNormalDistribution(mu: 0, sigma: 2));
        var capital = new CapitalModel().Run(LossFile.Read(TestData.PublicPath("danish-fire-events.csv")));

        year.ValueAtRisk(0.999).Should().BeRelativelyClose(5853.0601, 1e-5);
        year.ExpectedShortfall(0.999).Should().BeRelativelyClose(9470.7069, 1e-5);
        (capital.Cells[0].Name, capital.Cells[0].ValueAtRisk > 0).Should().Be(("Building", true));
    }

    [Fact]
    public void The_recommended_model()
    {
        CapitalModel model = CapitalModel.Recommended with { Window = ObservationWindow.CalendarYears(2015, 2024) };
        CellSettings cell = model.Defaults with { CollectionThreshold = 10_000 };
        double[] losses = [.. Losses.Select(loss => 10_000 * loss)];
        SeverityFit averaged = new AveragedSeverity().Fit(losses, collectionThreshold: 10_000);

        cell.Severity.Should().BeOfType<AveragedSeverity>();
        averaged.Model.Survival(9_999).Should().Be(1);
        averaged.Model.InverseSurvival(0.5).Should().BeRelativelyClose(losses.Order().ElementAt(losses.Length / 2), 0.02);
    }

    [Fact]
    public void Scenarios_and_trends()
    {
        CellSettings cell = new();
        int[] yearlyCounts = [10, 20, 40, 80];
        ScenarioStatement[] said = [new(Amount: 50, OnceInYears: 25), new(200, 100)];
        var scenario = new Scenario(said) { Family = ScenarioFamily.Gpd, Rate = 0.5, Threshold = 2 };
        CompoundModel laws = scenario.Fit().Model;
        cell = cell with { Floor = said, Frequency = new TrendFrequency() };
        double nextYear = new TrendFrequency().Fit(yearlyCounts).Model.Mean;

        (laws.Frequency.Mean * laws.Severity.Survival(200)).Should().BeRelativelyClose(1 / 100.0, 1e-9);
        (scenario with { Family = ScenarioFamily.LogNormal }).Fit().Model.Severity.Should().BeOfType<LogNormalDistribution>();
        cell.Floor.Should().Equal(said);
        nextYear.Should().BeRelativelyClose(160, 1e-9);
    }

    [Fact]
    public void Clusters_covariates_and_extreme_value_copulas()
    {
        double[] series = TestData.Column("danish-fire.csv", "total"), maxima = series, losses = series;
        double[] time = [.. series.Select((_, i) => i / 197.0)];
        double threshold = 10;

        double theta = ExtremalIndex.ByIntervals(series, threshold).Value;
        double[] peaks = Clusters.ByRuns(series, threshold, runLength: 7).Maxima.ToArray();
        _ = new GevRegression { Location = [new Covariate("time", time)] }.Fit(maxima).LogLikelihood;
        _ = new GpdRegression(threshold: 0.8) { Scale = [new Covariate("time", time)] }.Fit(losses).LogLikelihood;
        IMultivariateCopula galambos = new MultivariateGalambosCopula(dimension: 4, theta: 0.8);
        IMultivariateCopula nested = new NestedGumbelCopula(theta: 1.3, [new([0, 2], Theta: 2.5), new([1, 3], Theta: 1.7)]);

        theta.Should().Be(1);
        peaks.Max().Should().Be(series.Max());
        new[] { galambos, nested }.Should().OnlyContain(copula => copula.Dimension == 4);
    }

    [Fact]
    public void Entities_and_named_scenarios()
    {
        (DateOnly date, CellSettings cell) = (new(2024, 1, 1), new());
        ScenarioStatement[] said = [new(2e7, 50)];

        LossEvent loss = new LossEvent(date, "Fraud", 25_000) { Entity = "UK" };
        Scenario[] risks = [new Scenario(said) { Name = "Mis-selling", MaximumLoss = 5e8 }];
        cell = cell with { Scenarios = risks };

        CapitalResult result = new CapitalModel { Defaults = cell, Replicates = 0 }.Run([loss]);
        result.Scenarios.Single().Name.Should().Be("Mis-selling");
        result.Capital.Should().BeGreaterThan(2e7);
    }

    [Fact]
    public void Policies()
    {
        CapitalModel model = new() { Replicates = 0, IncludeEvidence = false, CopulaYears = 1000 };
        string[] cells = ["Fraud", "Systems"];
        LossEvent[] events = [.. Losses.Select((loss, i) => new LossEvent(new(2020 + (i % 5), 6, 1), cells[i % 2], 1e6 * loss))];

        var policy = new InsurancePolicy("Crime bond", ["Fraud", "Systems"])
        { Deductible = 1e6, Limit = double.PositiveInfinity, AnnualDeductible = 0, AnnualLimit = 4e7, Haircut = 0.1 };
        model = model with { Policies = [policy], ReliefCap = 1 };

        CapitalResult result = model.Run(events);
        (result.Totals.Comonotonic.ValueAtRisk - result.Capital).Should().BeRelativelyClose(0.9 * 4e7, 1e-9);
    }

    [Fact]
    public void Collection_thresholds_and_peers()
    {
        CapitalModel model = CapitalModel.Recommended;
        double[] externalLosses = [.. Losses.Select(loss => 20_000 * loss)];

        CollectionRule[] rules = [new(60_000), new(10_000) { From = new DateOnly(2020, 1, 1), Entity = "UK" }];
        CellSettings cell = model.Defaults with { CollectionThresholds = rules };
        cell = cell with { Peers = PeerTail.Fit(externalLosses, collectionThreshold: 20_000) };

        LossEvent[] events = [new(new(2021, 1, 1), "Fraud", 25_000) { Entity = "UK" }, new(new(2021, 1, 1), "Fraud", 25_000)];
        CapitalResult result = (model with { Defaults = cell, Replicates = 0 }).Run(events);
        result.Events.Should().Be(1);
        result.Cells[0].Peers!.Share.Should().BePositive();
    }

    [Fact]
    public void Return_periods_and_changes()
    {
        CapitalModel model = CapitalModel.Recommended with { Replicates = 0, CopulaYears = 1000, IncludeEvidence = false };
        LossTable events = LossFile.Read(TestData.PublicPath("danish-fire-events.csv"));
        CapitalResult before = model.Run(events);
        CapitalResult after = model.Run(events.Select(loss => loss with { Amount = 2 * loss.Amount }));
        CapitalResult result = before;

        double oneIn100 = result.AnnualLoss.ValueAtRisk(0.99);
        CapitalChange change = CapitalChange.Between(before, after);
        _ = (change.Frequency, change.Severity, change.Dependence, change.Settings);

        oneIn100.Should().BeRelativelyClose((model with { Level = 0.99 }).Run(events).Capital, 1e-9);
        change.Severity.Should().BeRelativelyClose(before.Capital, 1e-6);
    }
}
