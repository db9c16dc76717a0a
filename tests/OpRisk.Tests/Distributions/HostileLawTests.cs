using OpRisk.Distributions;

namespace OpRisk.Tests.Distributions;

public class HostileLawTests
{
    private static readonly double[] Sizes = [double.Epsilon, 1e-300, 1e-17, 0.3, 1, 40, 1e17, 1e300, double.MaxValue];
    private static readonly double[] Points =
        [.. Sizes.Append(double.PositiveInfinity).SelectMany(x => new[] { -x, x }).Append(0).Order()];
    private static readonly double[] Probabilities = [0, double.Epsilon, 1e-300, 1e-17, 0.5, 1 - 1e-16, 1];
    private static readonly double[] Alphas =
        [double.Epsilon, 1e-19, 1e-6, 0.004, 0.03, 0.5, 0.75, 1 - 1e-16, 1, 1 + 2e-16, 1.5, 2 - 2e-16, 2];
    private static readonly double[] Betas = [-1, -1 + 1e-16, -1e-300, 0, 1e-20, 0.5, 1];

    private static readonly Dictionary<string, IEnumerable<IDistribution>> Families = new()
    {
        ["Stable"] = from alpha in Alphas
                     from beta in Betas
                     from unit in new[] { 1, 1e-300, 1e280 }
                     from form in new[] { StableForm.S0, StableForm.S1 }
                     select new StableDistribution(alpha, beta, unit, 0, form),
        ["Gamma"] = from shape in Sizes from scale in Sizes select new GammaDistribution(shape, scale),
        ["Weibull"] = from shape in Sizes from scale in Sizes select new WeibullDistribution(shape, scale),
        ["Burr"] = from inner in Sizes from outer in Sizes from scale in Sizes select new BurrDistribution(inner, outer, scale),
        ["Normal"] = from mean in Points[1..^1] from deviation in Sizes select new NormalDistribution(mean, deviation),
        ["LogNormal"] = from mu in Points[1..^1] from sigma in Sizes select new LogNormalDistribution(mu, sigma),
    };

    public static TheoryData<string> Names => [.. Families.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Extreme_numbers_give_ordered_answers_and_no_NaN(string family) =>
        Families[family].SelectMany(Faults).Take(12).Should().BeEmpty();

    [Theory]
    [MemberData(nameof(Names))]
    public void Bad_arguments_are_named(string family)
    {
        IDistribution law = Families[family].First();
        foreach (Func<double, double> function in new[] { law.Density, law.DensityLn, law.CumulativeDistribution, law.Survival })
            function.Invoking(f => f(double.NaN)).Should().Throw<ArgumentOutOfRangeException>().WithParameterName("x");
        foreach (double bad in new[] { -1e-300, 1.0000001, double.NaN })
        {
            law.Invoking(l => l.InverseCumulativeDistribution(bad))
                .Should().Throw<ArgumentOutOfRangeException>().WithParameterName("probability");
            law.Invoking(l => l.InverseSurvival(bad))
                .Should().Throw<ArgumentOutOfRangeException>().WithParameterName("probability");
        }

        law.Invoking(l => l.Sample(null!)).Should().Throw<ArgumentNullException>();
        law.Invoking(l => l.Samples(null!, [])).Should().Throw<ArgumentNullException>();
    }

    [Theory]
    [InlineData(0.0)]
    [InlineData(-1.5)]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void Bad_parameters_are_named(double bad)
    {
        (string Name, Func<IDistribution> Build)[] cases =
        [
            ("alpha", () => new StableDistribution(bad, 0)), ("alpha", () => new StableDistribution(2.001, 0)),
            ("beta", () => new StableDistribution(1, bad - 1.001)), ("scale", () => new StableDistribution(1, 0, bad)),
            ("location", () => new StableDistribution(1, 0, 1, bad / 0)),
                ("form", () => new StableDistribution(1, 0, 1, 0, (StableForm)9)),
            ("scale", () => new StableDistribution(1 + 1e-15, 1, 1e300)),
            ("shape", () => new GammaDistribution(bad, 1)), ("scale", () => new GammaDistribution(1, bad)),
            ("shape", () => new WeibullDistribution(bad, 1)), ("scale", () => new WeibullDistribution(1, bad)),
            ("innerShape", () => new BurrDistribution(bad, 1, 1)), ("outerShape", () => new BurrDistribution(1, bad, 1)),
            ("standardDeviation", () => new NormalDistribution(0, bad)), ("sigma", () => new LogNormalDistribution(0, bad)),
            ("mean", () => GammaDistribution.FromMoments(bad, 1)),
        ];
        foreach ((string name, Func<IDistribution> build) in cases)
            build.Should().Throw<ArgumentOutOfRangeException>().WithParameterName(name);
    }

    private static IEnumerable<string> Faults(IDistribution law)
    {
        if (double.IsNaN(law.Mean) || !(law.Variance >= 0)) yield return $"{law}: moments";
        double last = 0;
        foreach (double x in Points)
        {
            double cdf = law.CumulativeDistribution(x);
            if (!(law.Density(x) >= 0)) yield return $"{law}: density at {x}";
            if (!(cdf >= last * (1 - 1e-12) && Math.Abs(cdf + law.Survival(x) - 1) < 1e-14))
                yield return $"{law}: CDF {cdf} after {last} at {x}";
            if (law is ICharacteristicFunction wave && !IsBoundedOrRefused(wave, x))
                yield return $"{law}: characteristic function at {x}";
            last = cdf;
        }

        double[] rising = [.. Probabilities.Select(law.InverseCumulativeDistribution)], falling =
            [.. Probabilities.Select(law.InverseSurvival)];
        for (int i = 1; i < rising.Length; i++)
        {
            if (!(rising[i] >= rising[i - 1] && falling[i] <= falling[i - 1]))
                yield return $"{law}: quantile at {Probabilities[i]}";
        }

        var random = new Random(1);
        double[] draws = new double[37];
        law.Samples(random, draws);
        if (!draws.Append(law.Sample(random)).All(x => x >= rising[0] && x <= rising[^1])) yield return $"{law}: draws";
    }

    private static bool IsBoundedOrRefused(ICharacteristicFunction law, double t)
    {
        try
        {
            return law.CharacteristicFunction(t).Magnitude <= 1 + 1e-15;
        }
        catch (ArgumentOutOfRangeException refusal)
        {
            return refusal.ParamName == "t" && Math.Abs(t) > 1;
        }
    }
}
