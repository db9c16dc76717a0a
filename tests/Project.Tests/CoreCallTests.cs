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
}
