using OpRisk.CharacteristicFunctions;
using OpRisk.Distributions;
using static OpRisk.Tests.CharacteristicFunctions.EcfSamples;

namespace OpRisk.Tests.CharacteristicFunctions;

public class StableMaximumLikelihoodTests
{
    private static readonly StableMaximumLikelihood Estimator = new();

    [Fact]
    public void The_Danish_losses_end_at_a_maximum_of_the_exact_likelihood()
    {
        LikelihoodFit<StableDistribution> fit = Estimator.Fit(Danish);
        fit.Converged.Should().BeTrue();
        fit.LogLikelihood.Should().BeApproximately(Danish.Sum(fit.Model.DensityLn), 1e-6);
        for (int j = 0; j < 8; j++)
        {
            double[] p = [.. fit.Parameters.Select(parameter => parameter.Value)];
            p[j / 2] += j % 2 == 0 ? 3e-4 : -3e-4;
            if (p[1] <= 1)
                Danish.Sum(new StableDistribution(p[0], p[1], p[2], p[3]).DensityLn).Should().BeLessThan(fit.LogLikelihood);
        }
    }

    [Fact]
    public void Light_tails_give_the_normal_fit_in_closed_form()
    {
        double[] sample = [.. Enumerable.Range(0, 201).Select(i => (double)i)];
        double scale = Math.Sqrt(((201 * 201) - 1) / 24.0);
        LikelihoodFit<StableDistribution> fit = Estimator.Fit(sample);
        (fit.Converged, fit.Model.Alpha, fit.Model.Beta).Should().Be((true, 2, 0));
        fit.Model.Scale.Should().BeRelativelyClose(scale, 1e-6);
        fit.Model.Location.Should().BeRelativelyClose(100, 1e-6);
        fit.Parameter("Location").StandardError!.Value.Should().BeRelativelyClose(scale * Math.Sqrt(2.0 / 201), 1e-4);
        fit.Parameter("Scale").StandardError!.Value.Should().BeRelativelyClose(scale / Math.Sqrt(2 * 201), 1e-4);
        Codes(fit).Should().Contain([WarningCodes.OnBound, WarningCodes.TailTooHeavy]);
    }

    [Fact]
    public void The_error_of_alpha_is_the_Cramer_Rao_bound_at_the_Cauchy_law()
    {
        // At the Cauchy law, the information on α that is left once the scale is estimated is π²/12.
        const int Size = 20_000;
        double[] quantiles = [.. Enumerable.Range(0, Size).Select(i => double.TanPi(((i + 0.5) / Size) - 0.5))];
        LikelihoodFit<StableDistribution> fit = Estimator.Fit(quantiles);
        fit.Model.Alpha.Should().BeApproximately(1, 1e-3);
        fit.Parameter("Alpha").StandardError!.Value.Should().BeRelativelyClose(Math.Sqrt(12 / (Math.PI * Math.PI * Size)), 2e-3);
    }

    [Theory]
    [InlineData(0.5, 1)]
    [InlineData(0.84, -1)]
    [InlineData(1, 0.5)]
    [InlineData(1.7, 1)]
    public void It_converges_to_more_likelihood_than_the_ECF_fit_and_the_truth_have(double alpha, double beta)
    {
        var law = new StableDistribution(alpha, beta, 2, 5);
        double[] sample = Draw(law, 500);
        LikelihoodFit<StableDistribution> fit = Estimator.Fit(sample);
        fit.Converged.Should().BeTrue();
        fit.LogLikelihood.Should().BeGreaterThan(sample.Sum(new StableEcfFitter().Fit(sample).Model.DensityLn));
        (fit.LogLikelihood - sample.Sum(law.DensityLn)).Should().BeInRange(0, 10);
    }

    [Fact]
    public void The_unit_the_start_and_the_threads_do_not_matter()
    {
        double[] sample = Bmw[..500];
        LikelihoodFit<StableDistribution> plain = (Estimator with { Execution = Threads(1) }).Fit(sample);
        (Estimator with { Execution = Threads(3) }).Fit(sample).Parameters.Should().Equal(plain.Parameters);
        LikelihoodFit<StableDistribution> scaled =
            (Estimator with { Start = new(1.2, -0.3, 2e4, 1e3) }).Fit([.. sample.Select(x => x * 1e6)]);
        scaled.Model.Alpha.Should().BeRelativelyClose(plain.Model.Alpha, 1e-6);
        scaled.Model.Scale.Should().BeRelativelyClose(plain.Model.Scale * 1e6, 1e-6);
        scaled.LogLikelihood.Should().BeApproximately(plain.LogLikelihood - (500 * Math.Log(1e6)), 1e-6);
    }

    [Fact]
    public void Cancellation_stops_the_climb()
    {
        using var source = new CancellationTokenSource();
        var afterTheStart = new Reports(share => { if (share >= 0.1) source.Cancel(); });
        var execution = new Execution { CancellationToken = source.Token, Progress = afterTheStart };
        (Estimator with { Execution = execution }).Invoking(e => e.Fit(Danish)).Should().Throw<OperationCanceledException>();
    }
}
