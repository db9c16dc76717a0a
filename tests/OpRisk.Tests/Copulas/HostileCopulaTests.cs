using OpRisk.Copulas;
using OpRisk.Distributions;

namespace OpRisk.Tests.Copulas;

/// <summary>Every entry point gives numbers or a clear refusal, whatever it is given.</summary>
public class HostileCopulaTests
{
    private static readonly double[] Numbers =
        [double.NaN, double.PositiveInfinity, double.NegativeInfinity, -1e300, -1e6, -1, -1 + 1e-15, -0.0, 0, 5e-324, 1e-300, 0.1,
            0.5, 1 - 1e-15, 1 - 1e-16, 1, 1e6, 1e300];

    private static readonly double[] Probabilities = [0, 5e-324, 1e-300, 0.3, 1 - 1e-16, 1];

    private static readonly double[] Ordinary = [11, 15, 12, 19, 14, 30, 9, 10];

    private static readonly double[][] Samples =
    [
        Ordinary,
        [.. Ordinary.Select(value => -value)],
        [.. Ordinary.Select(value => value * 5e306)],
        [.. Ordinary.Select(value => value * 5e-324)],
        [1e-300, 1e300, 1, 2, 3, 11, 12, 1e-200],
        [-1.7e308, 1.7e308, 1, 2, 3, 11, 12, 13],
        [0, 0, 0, 0, 0, 0, 0, 11],
        [1, 1, 1, 1, 12, 12, 12, 13],
    ];

    [Theory]
    [MemberData(nameof(CopulaPropertyTests.WithBounds), MemberType = typeof(CopulaPropertyTests))]
    public void Copulas_give_numbers_at_every_extreme(string family)
    {
        foreach ((double parameter,
            double degrees) in Numbers.SelectMany(p => (family == "t" ? new[] { 0.1, 1e300 } : [0]).Select(nu => (p, nu))))
        {
            if (Try(() => Cases.Copula(family, parameter, degrees)) is not { } copula) continue;
            double[] draws = new double[38];
            copula.Samples(new Random(1), draws);
            draws.Append(copula.Sample(new Random(1)).V).Should().OnlyContain(u => u > 0 && u < 1, $"{copula}");
            new[] { copula.KendallTau, copula.UpperTailDependence, copula.LowerTailDependence }
                .Should().OnlyContain(m => m >= -1 && m <= 1, $"{copula}");
            if (Math.Abs(parameter) > 0.9) copula.SpearmanRho.Should().BeInRange(-1, 1, $"{copula}");
            foreach ((double u, double v) in Probabilities.SelectMany(u => Probabilities.Select(v => (u, v))))
            {
                List<double> chances = [copula.CumulativeDistribution(u, v), copula.JointSurvival(u, v),
                    (copula as ExtremeValueCopula)?.Pickands(u) ?? 0];
                if (u is > 0 and < 1) chances.AddRange(copula.ConditionalDistribution(u, v),
                    copula.InverseConditionalDistribution(u, v), copula.ConditionalExceedance(u));
                if (u is > 0 and < 1 && v is > 0 and < 1) chances.Add(1 / (1 + copula.Density(u, v)));
                chances.TrueForAll(chance => chance is >= 0 and <= 1)
                    .Should().BeTrue($"{copula} at {u}, {v} gave {string.Join(", ", chances)}");
            }
        }
    }

    [Fact]
    public void Multivariate_copulas_give_numbers_at_every_extreme()
    {
        Func<double, IMultivariateCopula>[] makers =
        [
            p => new MultivariateGumbelCopula(3, p),
            p => new MultivariateGaussianCopula(Cases.Equicorrelation(3, p)),
            p => new MultivariateStudentTCopula(Cases.Equicorrelation(3, 0.5), p),
        ];
        foreach (IMultivariateCopula copula in makers.SelectMany(make => Numbers.Select(p => Try(() => make(p))))
            .OfType<IMultivariateCopula>())
        {
            double[] draws = new double[99];
            copula.Samples(new Random(1), draws);
            copula.Samples(new Random(1), []);
            draws.Should().OnlyContain(u => u > 0 && u < 1, $"{copula}");
            foreach (double u in Probabilities[1..^1])
                double.IsFinite(copula.DensityLn([u, 5e-324, 1 - 1e-16])).Should().BeTrue($"{copula} at {u}");
        }
    }

    [Theory]
    [MemberData(nameof(EstimatorBehaviourTests.Methods), MemberType = typeof(EstimatorBehaviourTests))]
    public void Estimators_give_flagged_numbers_or_refuse(string method)
    {
        ICopulaEstimator given = EstimatorBehaviourTests.Estimator(method, replicates: 3);
        foreach ((int i, double[] x) in Samples.Index())
        {
            var margin = (MarginFamily)(i % 3);
            ICopulaEstimator estimator = given switch
            {
                FullMaximumLikelihood full => full with { SecondMargin = margin },
                TwoStepMaximumLikelihood steps => steps with { SecondMargin = margin },
                _ => given,
            };
            foreach ((CopulaFamily family,
                double[] y) in CopulaFamily.All.Select((family, k) => (family, (i + k) % 2 == 0 ? x : [.. Ordinary.Order()])))
            {
                if (Try(() => estimator.Fit(family, x, y)) is { } fit) HoldsNumbers(fit, $"{family} on sample {i}");
            }
        }
    }

    [Fact]
    public void Rank_methods_accept_every_finite_sample()
    {
        foreach ((double[] x, double[] y) in Samples.SelectMany(x => Samples[^3..].Append(x).Select(y => (x, y))))
        {
            foreach (var fit in new MultivariateCopulaFitter().Rank([x, y, x])) HoldsNumbers(fit, $"{fit.Model}");
            foreach (CopulaFamily family in CopulaFamily.All)
                new CopulaGoodnessOfFit { Replicates = 1 }.Test(family, x, y).Statistic.Should().BeInRange(0, 8);
            new ExtremeValueDependenceTest { Replicates = 3 }.Test(x, y).PValue.Should().BeInRange(0, 1);
            new PickandsEstimator { Replicates = 9 }.Estimate(x, y).Points
                .Should().OnlyContain(
                    p => double.IsFinite(p.RawValue + p.ConfidenceInterval!.Value.Lower + p.ConfidenceInterval.Value.Upper));
        }
    }

    [Fact]
    public void The_sum_gives_numbers_for_extreme_margins()
    {
        IDistribution[] laws = [new GevDistribution(0, 1, -2), new GpdDistribution(0, 1e300, 5), new LogNormalDistribution(-690, 1),
            new EmpiricalDistribution([1, 2])];
        foreach (IDistribution law in laws)
        {
            foreach (BivariateCopula copula in new BivariateCopula[] { new GalambosCopula(1), new CountermonotonicCopula(),
                new GaussianCopula(-0.5) })
            {
                var model = new BivariateModel(law, laws[0], copula);
                foreach (double x in new[] { double.NegativeInfinity, -1e300, 0, 1, 1e308, double.PositiveInfinity })
                {
                    new[] { model.SurvivalOfSum(x), model.JointSurvival(x, 0), model.CumulativeDistribution(x, x) }
                        .Should().OnlyContain(p => p >= 0 && p <= 1, $"{model} at {x}");
                    model.DensityLn(x, 0.5).Should().NotBe(double.NaN, $"{model} at {x}");
                }

                new[] { 1e-6, 1 - 1e-16 }.Select(level => model.ReproduceThesisFigure(level).ValueAtRisk)
                    .Should().BeInAscendingOrder($"{model}").And.NotContain(double.NaN);
            }
        }
    }

    [Theory]
    [InlineData(new double[] { 1, 2, 3, 4, 5 }, "*same length*8 and 5*")]
    [InlineData(new[] { 1, 2, 3, double.NaN, 5, 6, 7, 8 }, "*[3] is NaN*")]
    [InlineData(new double[] { 2, 2, 2, 2, 2, 2, 2, 2 }, "*is constant*")]
    public void Bad_samples_are_refused_with_the_cause(double[] y, string message)
    {
        double[] x = Ordinary;
        Func<object>[] calls =
        [
            .. "tau canonical two-step full threshold".Split()
                .Select(method => (Func<object>)(() => EstimatorBehaviourTests.Estimator(method).Rank(x, y))),
            () => new CopulaGoodnessOfFit().Test(CopulaFamily.Gumbel, x, y),
            () => new ExtremeValueDependenceTest().Test(x, y),
            () => new PickandsEstimator().Estimate(x, y),
            () => new MultivariateCopulaFitter().Rank([x, y]),
        ];
        foreach (Func<object> call in calls) call.Should().Throw<ArgumentException>().WithMessage(message);
    }

    [Fact]
    public void Bad_arguments_are_refused_by_name()
    {
        (var copula, var law, double[] x) = (new GumbelCopula(2), new GpdDistribution(10, 1, 0), Ordinary);
        (Action Call, string Message)[] cases =
        [
            (() => _ = new GumbelCopula(0.9), "theta must*"),
            (() => _ = new StudentTCopula(1, 4), "rho must*"),
            (() => _ = new StudentTCopula(0, double.PositiveInfinity), "degreesOfFreedom must*"),
            (() => copula.Density(-0.1, 0.5), "u must*"),
            (() => copula.CumulativeDistribution(0.5, double.NaN), "v must*"),
            (() => copula.Pickands(2), "t must*"),
            (() => copula.Sample(null!), "*random*"),
            (() => copula.Samples(new Random(1), new double[3]), "*whole rows of 2*"),
            (() => copula.DensityLn([0.5]), "*2 coordinates*"),
            (() => new MultivariateGumbelCopula(2, 2).DensityLn([0.5, 1]), "u[1] is 1*"),
            (() => _ = new MultivariateIndependenceCopula(int.MaxValue), "dimension must*"),
            (() => _ = new MultivariateGaussianCopula(Cases.Equicorrelation(3, -0.9)), "*not positive definite*Repair*"),
            (() => CorrelationMatrix.Repair([[1, 0.2], [0.3, 1]]), "*symmetric*"),
            (() => CorrelationMatrix.Repair([[1, 0.2], [0.2, 2]]), "*diagonal*"),
            (() => CorrelationMatrix.Repair([[1, 0.2], null!]), "*square*"),
            (() => CorrelationMatrix.Repair([]), "*from 1 to 256 rows*"),
            (() => new MultivariateCopulaFitter().Rank([x]), "*from 2 to 256*"),
            (() => new MultivariateCopulaFitter().Rank([x, null!]), "*columns[1]*"),
            (() => new MultivariateCopulaFitter().Rank([.. Enumerable.Repeat(Cases.Columns(copula, 4000, 1)[0], 256)]),
                "*at most 3,051*"),
            (() => new CanonicalMaximumLikelihood().Rank([1, 2], [1, 2]), "*too few*"),
            (() => new CanonicalMaximumLikelihood().Rank(x, x, []), "families is empty*"),
            (() => new CanonicalMaximumLikelihood().Rank(x, x, [null!]), "*family*"),
            (() => new ThresholdMaximumLikelihood(10, 25).Rank(x, x), "y has 1 of its 8 values above*"),
            (() => new FullMaximumLikelihood { SecondMargin = MarginFamily.Gpd }.Rank(x, Samples[1]), "y[0] is -11*positive*"),
            (() => new FullMaximumLikelihood().Fit(CopulaFamily.Gumbel, x, x, [true], []), "*xCensored*same length*"),
            (() => new FullMaximumLikelihood().Fit(CopulaFamily.Gumbel, x, x, [], [.. x.Select(_ => true)]), "yCensored leaves*"),
            (() => new PickandsEstimator().Estimate(x, x, law, law), "x[6] is 9*support*"),
            (() => _ = new PickandsEstimator { GridSize = int.MaxValue }, "GridSize must*"),
            (() => _ = new CopulaGoodnessOfFit { Replicates = int.MaxValue }, "Replicates must*"),
            (() => _ = new TwoStepMaximumLikelihood { FirstMargin = (MarginFamily)9 }, "FirstMargin must*"),
            (() => new BivariateModel(law, law, copula).ValueAtRiskOfSum(1), "level must*"),
            (() => _ = new BivariateModel(law, null!, copula), "*second*"),
        ];
        foreach ((Action call, string message) in cases) call.Should().Throw<ArgumentException>().WithMessage(message);
    }

    private static void HoldsNumbers<T>(LikelihoodFit<T> fit, string because)
    {
        double[] numbers = [fit.Aic, .. fit.Parameters.SelectMany(p => new[] { p.Value, p.StandardError ?? 0 }),
            .. fit.Covariance?.SelectMany(row => row) ?? []];
        numbers.Should().OnlyContain(number => double.IsFinite(number), because);
        fit.Warnings.Codes().Should().Contain(WarningCodes.SmallSample, because);
    }

    /// <summary>Null when the call refuses its arguments. A refusal that names something internal is a fault.</summary>
    private static T? Try<T>(Func<T> call)
        where T : class
    {
        try
        {
            return call();
        }
        catch (ArgumentException refusal) when (refusal.ParamName is null or "x" or "y" or "correlation" || typeof(T)
            .IsAssignableTo(typeof(IMultivariateCopula)))
        {
            return null;
        }
    }
}
