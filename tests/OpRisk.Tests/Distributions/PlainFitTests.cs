using OpRisk.Distributions;
using OpRisk.Numerics;

namespace OpRisk.Tests.Distributions;

[Trait("Category", "Kernel")]
public class PlainFitTests
{
    private static readonly Dictionary<string, Func<double[], Outcome>> Fitters = new()
    {
        ["Gamma"] = Through(new GammaMaximumLikelihood()),
        ["Weibull"] = Through(new WeibullMaximumLikelihood()),
        ["LogNormal"] = Through(new LogNormalMaximumLikelihood()),
        ["Normal"] = Through(new NormalMaximumLikelihood()),
        ["GammaMoments"] = Through(new GammaMoments()),
    };

    public static TheoryData<string> Names => [.. Fitters.Keys];

    // From mpmath: the root of the numerical gradient of the textbook log-likelihood, and the inverse of its numerical Hessian.
    [Theory]
    [InlineData("Gamma", 1.2976083105858214, 2.608713489294279, 0.03548514113814718, 0.08665737592841903, -0.0025314878038342897,
        -4767.095680751671)]
    [InlineData("Weibull", 0.9585204668054116, 3.2907489667205323, 0.012215494991186222, 0.0784697271146414, 0.0003274090880729591,
        -4803.62134446692)]
    [InlineData("LogNormal", 0.786950079838349, 0.7165545131176423, 0.015392876325236745, 0.010884407231540768, 0, -4057.8974612654433)]
    [InlineData("Normal", 3.3850883036455928, 8.505488854385, 0.18271315807026822, 0.12919771308349623, 0, -7713.762061131151)]
    public void The_Danish_fits_match_mpmath(
        string name, double first, double second, double firstError, double secondError, double cross, double logLikelihood)
    {
        Outcome fit = Fitters[name](LawTables.Danish);
        double[] ours = [.. fit.Parameters.Select(p => p.Value), .. fit.Parameters.Select(p => p.StandardError!.Value), fit.Cross,
            fit.LogLikelihood!.Value];
        foreach ((double actual, double expected) in ours.Zip([first, second, firstError, secondError, cross, logLikelihood]))
            actual.Should().BeRelativelyClose(expected, 1e-13);
        LawTables.Danish.Sum(fit.Model.DensityLn).Should().BeRelativelyClose(logLikelihood, 1e-13);
        fit.Warnings.Should().BeEmpty();
    }

    [Fact]
    public void Gamma_moments_match_the_paper_and_the_sample()
    {
        var entry = LawTables.Entry("paper-moments");
        var law = GammaDistribution.FromMoments(entry.Number("mean"), entry.Number("sd"));
        law.Shape.Should().BeRelativelyClose(entry["gamma_moments"]!.Number("shape"), 1e-9);
        law.Scale.Should().BeRelativelyClose(entry["gamma_moments"]!.Number("scale"), 1e-9);
        GammaDistribution fitted = new GammaMoments().Fit([1, 2, 6]).Model;
        fitted.Mean.Should().BeRelativelyClose(3, 1e-15);
        fitted.Variance.Should().BeRelativelyClose(7, 1e-15);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Standard_errors_match_the_spread_of_repeated_fits(string name)
    {
        IDistribution truth = Fitters[name]([1, 2, 3, 5, 9]).Model;
        double[] sample = new double[1000];
        Outcome[] fits = [.. Enumerable.Range(0, 1500).Select(replicate =>
        {
            truth.Samples(new RandomStream(1, replicate), sample);
            return Fitters[name](sample);
        })];
        double[][] scores = [.. Enumerable.Range(0, 2).Select(j =>
        {
            double mean = fits.Average(fit => fit.Parameters[j].Value);
            return fits.Select(fit => fit.Parameters[j].Value - mean).ToArray();
        })];
        double[] errors = [.. Enumerable.Range(0, 2).Select(j => fits.Average(fit => fit.Parameters[j].StandardError!.Value))];
        for (int j = 0; j < 2; j++) Math.Sqrt(scores[j].Average(d => d * d)).Should().BeRelativelyClose(errors[j], 0.06);
        scores[0].Zip(scores[1], (a, b) => a * b).Average()
            .Should().BeApproximately(fits.Average(fit => fit.Cross), 0.1 * errors[0] * errors[1]);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_change_of_unit_changes_nothing_else(string name)
    {
        double quantile = Fitters[name](LawTables.Danish).Model.InverseSurvival(0.001);
        foreach (double unit in new[] { 1e-300, 1e6, 1e300 })
            Fitters[name]([.. LawTables.Danish.Select(x => x * unit)]).Model.InverseSurvival(0.001)
                .Should().BeRelativelyClose(quantile * unit, 1e-12);
    }

    // For two points m(1 ± d), the equation ln k − ψ(k) = −½ ln(1 − d²) gives k = 1/d² − 1/3 + O(d²).
    [Theory]
    [InlineData(-10)]
    [InlineData(-14)]
    [InlineData(-50)]
    public void Close_values_give_a_huge_Gamma_shape_with_its_digits(int power)
    {
        double d = Math.ScaleB(1, power);
        new GammaMaximumLikelihood().Fit([3 * (1 - d), 3 * (1 + d)]).Model.Shape
            .Should().BeRelativelyClose((1 / (d * d)) - (1.0 / 3), 1e-11);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Awkward_samples_are_fitted_with_a_warning(string name)
    {
        double[][] samples = [[1, 2], [1e-300, 1e300], [1e-310, 3e-310, 1], [1, 1 + 2e-16, 1], [1e308, 1.7e308],
            [.. Enumerable.Repeat(5.0, 20), 1e-9]];
        foreach (double[] sample in samples)
        {
            Outcome fit = Fitters[name](sample);
            fit.Warnings.Should().ContainSingle().Which.Code.Should().Be(WarningCodes.SmallSample);
            fit.Parameters.Should().OnlyContain(p => double.IsFinite(p.Value) && p.StandardError > 0);
            double.IsFinite(fit.LogLikelihood ?? 0).Should().BeTrue();
            fit.Cross.Should().NotBe(double.NaN);
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Impossible_samples_are_refused(string name)
    {
        List<double[]> samples = [[], [1], [2, 2, 2], [1, double.NaN], [1, double.PositiveInfinity]];
        if (name != "Normal") samples.AddRange([1, 0], [1, -2]);
        foreach (double[] sample in samples)
            Fitters[name].Invoking(fit => fit(sample)).Should().Throw<ArgumentException>().WithParameterName("sample");
    }

    private static Func<double[], Outcome> Through<TModel>(IEstimator<TModel> estimator)
        where TModel : IDistribution => sample =>
    {
        FitResult<TModel> fit = estimator.Fit(sample);
        return new(fit.Model, fit.Parameters, fit.Covariance![0][1], (fit as LikelihoodFit<TModel>)?.LogLikelihood, fit.Warnings);
    };

    private sealed record Outcome(
        IDistribution Model, IReadOnlyList<ParameterEstimate> Parameters, double Cross, double? LogLikelihood,
            IReadOnlyList<ModelWarning> Warnings);
}
