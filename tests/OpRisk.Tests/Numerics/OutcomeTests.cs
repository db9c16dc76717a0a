using OpRisk.CharacteristicFunctions;
using OpRisk.Copulas;
using OpRisk.Distributions;
using OpRisk.Extremes;

namespace OpRisk.Tests.Numerics;

public class OutcomeTests
{
    private static readonly Func<double[], Refusal?>[] Estimators =
    [
        .. Enum.GetValues<SeverityFamily>().Select(family =>
            (Func<double[], Refusal?>)(x =>
                new TruncatedMaximumLikelihood(family) { Lower = x.Min() }.TryFit(x).Refusal)),
        x => new StabilityRule().TryChoose(x).Refusal,
        x => new TopShareRule().TryChoose(x).Refusal,
        x => new FixedThreshold(x[0]).TryChoose(x).Refusal,
        x => GevMaximumLikelihood.TryFit(x).Refusal,
        x => new DanielssonDeVries { Replicates = 32 }.TryEstimate(x).Refusal,
        x => new DoubleBootstrap { Replicates = 32 }.TryEstimate(x).Refusal,
        x => new StableEcfFitter().TryFit(x).Refusal,
        x => new GammaEcfFitter().TryFit(x).Refusal,
        x => new MultivariateCopulaFitter().TryRank([x, [.. x.Order()]]).Refusal,
    ];

    [Fact]
    public void Awkward_losses_give_a_result_or_a_refusal_and_never_an_exception()
    {
        var random = new Random(1);
        double[] units = [5e-324, 1e-310, 1e-300, 1, 1e300, 1e302, 1e307];
        Func<int, double>[] shapes =
        [
            _ => 1,
            _ => 1 + (1e-15 * random.Next(3)),
            _ => random.Next(1, 4),
            i => i == 0 ? 1e300 : 1 + random.NextDouble(),
            i => i % 3 == 0 ? 1 / random.NextDouble() : 1,
            _ => 1 / random.NextDouble(),
            _ => Math.Exp(1400 * (random.NextDouble() - 0.5)),
        ];
        int[] sizes = [1, 4, 12, 150];
        double[][] samples =
        [
            .. from unit in units
               from shape in shapes
               from size in sizes
               select Enumerable.Range(0, size).Select(i => Math.Clamp(unit * shape(i), 5e-324, 1.7e308)).ToArray(),
        ];

        foreach (Func<double[], Refusal?> estimator in Estimators)
        {
            Refusal?[] refusals = [.. samples.Select(estimator)];
            refusals.Should().Contain(refusal => refusal == null).And.Contain(refusal => refusal != null);
        }
    }

    [Fact]
    public void A_refusal_reads_as_a_sentence_and_throws_with_the_name_of_the_argument()
    {
        Outcome<GpdFit> outcome = new GpdMaximumLikelihood(0).TryFit([1, 2]);

        outcome.Refusal!.Sentence.Should().Be("The sample has too few values (2); it needs at least 3.");
        FluentActions.Invoking(outcome.OrThrow).Should().ThrowExactly<ArgumentException>()
            .WithMessage("sample has too few values (2);*").WithParameterName("sample");
    }

    [Fact]
    public void The_exception_of_a_users_rule_becomes_a_refusal_and_comes_out_unchanged()
    {
        IThresholdRule rule = new RefusingRule();

        rule.TryChoose([1]).Refusal!.Sentence.Should().Be("No tail here.");
        FluentActions.Invoking(() => new GpdRiskEstimator { ThresholdRule = rule }.Estimate([1], 0.99))
            .Should().ThrowExactly<ArgumentNullException>();
    }

    private sealed class RefusingRule : IThresholdRule
    {
        public ThresholdChoice Choose(ReadOnlySpan<double> sample) =>
            throw new ArgumentNullException(nameof(sample), "No tail here.");
    }
}
