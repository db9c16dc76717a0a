using OpRisk.Capital;
using OpRisk.Distributions;
using OpRisk.Numerics;
using OpRisk.Numerics.Simd;

namespace OpRisk.Tests.Capital;

[Trait("Category", "Kernel")]
public class TailLikelihoodTests
{
    // From tests/Reference/scripts/averaging.py, on a grid of 360,000 points.
    [Theory]
    [InlineData(10, TailFamily.LogNormal, -1.8066, -0.4419)]
    [InlineData(10, TailFamily.Weibull, -1.6629, -0.5862)]
    [InlineData(10, TailFamily.Gpd, -1.4672, -0.3378)]
    [InlineData(40, TailFamily.LogNormal, -2.9708, -0.5752)]
    [InlineData(40, TailFamily.Weibull, -2.8329, -0.7262)]
    [InlineData(40, TailFamily.Gpd, -2.7163, -0.4209)]
    [InlineData(200, TailFamily.LogNormal, -4.7657, -0.8600)]
    [InlineData(200, TailFamily.Weibull, -4.9016, -1.0462)]
    [InlineData(200, TailFamily.Gpd, -4.3640, -0.5032)]
    public void The_integral_matches_a_dense_one_by_scipy(
        int count, TailFamily family, double logEvidence, double meanLn)
    {
        TailCandidate candidate =
            new CellLikelihood(new(), Losses(count), 100).Candidates.First(c => c.Family == family);

        candidate.Grid.LogEvidence.Should().BeApproximately(logEvidence, 0.01);
        double mean = candidate.Likelihood.Zip(HeavinessGrid.Logs, (mass, node) => mass * node).Sum();
        (mean - AveragingRevision.First.SizeAdjustment(family, count)).Should().BeApproximately(meanLn, 0.02);
    }

    // From the same script, with the prior from scipy's generalised Gamma and Student's t.
    [Theory]
    [InlineData(TailFamily.LogNormal, 0.3031, 0.7682)]
    [InlineData(TailFamily.Weibull, 0.3037, 0.7531)]
    [InlineData(TailFamily.Gpd, 0.3931, 0.7395)]
    public void The_posterior_matches_a_dense_one_by_scipy(TailFamily family, double weight, double heaviness)
    {
        SeverityCandidate candidate =
            new AveragedSeverity().Fit(Losses(10), 100).Averaging!.Candidates.Single(each => each.Family == family);

        candidate.Weight.Should().BeRelativelyClose(weight, 0.01);
        candidate.Heaviness.Should().BeRelativelyClose(heaviness, 0.01);
    }

    [Fact]
    public void The_lognormal_kernel_matches_its_plain_twin() => Compare<LogNormalTail>((cut, median) =>
    {
        double sigma = median / (-StandardNormal.Quantile(StandardNormal.Cdf(-cut) / 2) - cut);
        return new LogNormalDistribution(-cut * sigma, sigma);
    });

    [Fact]
    public void The_Weibull_kernel_matches_its_plain_twin() => Compare<WeibullTail>((hazard, median) =>
    {
        double shape = Math.Log(1 + (Math.Log(2) / hazard)) / median;
        return new WeibullDistribution(shape, Math.Pow(hazard, -1 / shape));
    });

    [Fact]
    public void The_GPD_kernel_matches_its_plain_twin() => Compare<GpdTail>(
        (shape, median) => new GpdDistribution(1, shape * (Math.Exp(median) - 1) / (Math.Pow(2, shape) - 1), shape));

    private static double[] Losses(int count) =>
        [.. Enumerable.Range(0, count).Select(i => 100 * (1 + (3 * (Math.Pow((i + 0.5) / count, -0.6) - 1)))).Order()];

    /// <summary>
    /// The twin takes the library's own distribution of x/u for a shape and a median, and conditions it on 1.
    /// </summary>
    private static void Compare<TFamily>(Func<double, double, IDistribution> member)
        where TFamily : struct, ITailFamily
    {
        TailThreshold threshold = new TailBins(Losses(200), new(100, 200, 200), AveragingRevision.First).Thresholds[0];
        double[] positions = [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8];
        double[] medians = [0.8, 1.1, 2];
        double[][] results = [new double[24], new double[24], new double[24]];
        var kernel = new TailLikelihood<TFamily>(threshold, positions, medians, results[0], results[1], results[2]);
        Lanes.Run(ref kernel);

        for (int point = 0; point < 24; point++)
        {
            (double position, double median) = (positions[point % 8], medians[point / 8]);
            IDistribution twin = Member(position, median);
            double slope = (LogHeaviness(Member(position + 1e-6, median)) - LogHeaviness(twin)) / 1e-6;
            results[0][point].Should().BeRelativelyClose(LogLikelihood(twin), 1e-9);
            results[1][point].Should().BeApproximately(LogHeaviness(twin), 1e-9);
            results[2][point].Should().BeRelativelyClose(Math.Abs(slope), 1e-3);
        }

        IDistribution Member(double position, double median) =>
            member(Lanes1.Sum(TFamily.Shape(Lanes1.Of(position))), median);

        double LogHeaviness(IDistribution twin)
        {
            double rare = twin.Survival(1) / 200;
            return Math.Log(Math.Log(twin.InverseSurvival(rare / 100) / twin.InverseSurvival(rare)) / Math.Log(100));
        }

        double LogLikelihood(IDistribution twin)
        {
            double sum = 0;
            double start = 1;
            foreach (TailBin bin in threshold.Bins)
            {
                double passLn =
                    ((ILogTails)twin).TailsLn(Math.Exp(bin.End)).Upper - ((ILogTails)twin).TailsLn(start).Upper;
                sum += (bin.Stopped * Accurate.LogOneMinusExp(passLn)) + (bin.Passed * passLn) - bin.BestLogLikelihood;
                start = Math.Exp(bin.End);
            }

            return sum;
        }
    }
}
