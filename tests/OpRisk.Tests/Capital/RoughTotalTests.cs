using CsCheck;
using MathNet.Numerics;
using OpRisk.Capital;
using OpRisk.Capital.Lattice;
using OpRisk.Copulas;
using OpRisk.Distributions;
using static OpRisk.Tests.Capital.Banks;

namespace OpRisk.Tests.Capital;

/// <summary>The short cuts behind the recommended model's speed, each against the long way.</summary>
public class RoughTotalTests
{
    private static readonly CapitalModel Matched = BareRecommended;

    private static readonly Gen<CompoundModel> Cells = Gen.Select(
        Property.LogUniform(0.01, 30_000),
        Gen.Bool,
        Gen.Double[0.05, 1.3],
        (rate, isOverdispersed, shape) => new CompoundModel(
            isOverdispersed ? new NegativeBinomialFrequency(rate, 200) : new PoissonFrequency(rate),
            new GpdDistribution(1, 2, shape)));

    [Theory]
    [InlineData(1000)]
    [InlineData(100_000)]
    public void Matching_the_variance_keeps_the_quantile_of_exponential_losses(double rate)
    {
        double valueAtRisk = new FftAggregator { MatchVariance = true }
            .Aggregate(new PoissonFrequency(rate), new GammaDistribution(1, 1)).ValueAtRisk(0.999);

        // Cornish and Fisher's series, from the cumulants k!·λ; its error is of order 1/λ in absolute terms.
        double z = Math.Sqrt(2) * SpecialFunctions.ErfcInv(0.002);
        double deviation = Math.Sqrt(2 * rate);
        double skewness = 6 * rate / Math.Pow(deviation, 3);
        double kurtosis = 24 * rate / Math.Pow(deviation, 4);
        double standardised = z + (((z * z) - 1) * skewness / 6) + (((z * z * z) - (3 * z)) * kurtosis / 24)
            - (((2 * z * z * z) - (5 * z)) * skewness * skewness / 36);
        valueAtRisk.Should().BeRelativelyClose(rate + (deviation * standardised), 1e-5);
    }

    [Fact]
    public void Matching_the_variance_changes_no_VaR_beyond_the_tolerance() => Cells.ForAll(
        cell => new FftAggregator { MatchVariance = true }.AggregateIndependent([cell]).ValueAtRisk(0.999)
            .Should().BeRelativelyClose(new FftAggregator().AggregateIndependent([cell]).ValueAtRisk(0.999), 2e-5),
        cases: 60);

    [Fact]
    public void Matching_the_variance_leaves_atoms_and_caps_alone() =>
        Gen.Select(Property.LogUniform(0.5, 5000), Property.LogUniform(0.5, 50)).ForAll(
            choice =>
            {
                var capped = new ClampedDistribution(new GpdDistribution(1, 2, 0.5), upper: choice.Item2);
                var cell = new CompoundModel(new PoissonFrequency(choice.Item1), capped);
                RiskMeasures plain = new FftAggregator { Tolerance = 1e-4 }.AggregateIndependent([cell]).Measure(0.999);
                (Matched.Fft with { Tolerance = 1e-4 }).AggregateIndependent([cell]).ValueAtRisk(0.999)
                    .Should().BeRelativelyClose(plain.ValueAtRisk, 2e-4);
                QuantileTable.Of(cell, Matched, LatticePrecision.Draft).ValueAtRisk
                    .Should().BeRelativelyClose(plain.ValueAtRisk, 0.02);
            },
            cases: 60);

    [Fact]
    [Trait("Category", "Kernel")]
    public void The_negative_binomial_kernel_agrees_with_its_plain_twin() =>
        Gen.Select(Property.LogUniform(1e-3, 1e8), Property.LogUniform(1e-5, 1e12),
            Property.LogUniform(1e-14, 3), Gen.Double[0, 1]).ForAll(
            choice =>
            {
                var frequency = new NegativeBinomialFrequency(choice.Item1, choice.Item2);
                System.Numerics.Complex term =
                    new((1 - Math.Cos(choice.Item3)) + (1e-3 * choice.Item4 * choice.Item3), Math.Sin(choice.Item3));
                var d = new Spectrum(new double[16]);
                var sum = new Spectrum(new double[16]);
                (d.Real[3], d.Imaginary[3]) = (term.Real, term.Imaginary);
                var kernel = new NegativeBinomialKernel(frequency, d, sum);
                OpRisk.Numerics.Simd.Lanes.Run(ref kernel);
                sum.Real[3].Should().BeRelativelyClose(frequency.GeneratingFunctionLn(term).Real, 1e-14);
                sum.Imaginary[3].Should().BeRelativelyClose(frequency.GeneratingFunctionLn(term).Imaginary, 1e-14);
            });

    [Fact]
    public void A_rough_table_has_the_VaR_to_half_a_percent() => Cells.ForAll(
        cell => QuantileTable.Of(cell, Matched, LatticePrecision.Draft).ValueAtRisk
            .Should().BeRelativelyClose(Matched.Fft.AggregateIndependent([cell]).ValueAtRisk(0.999), 5e-3),
        cases: 300);

    [Fact]
    public void Rough_totals_of_other_models_are_within_two_percent() => Gen.Select(Cells.Array[12], Cells.Array[12]).ForAll(
        banks =>
        {
            CellModel[] Models(CompoundModel[] cells) =>
                [.. cells.Select(cell => new CellModel(new(), cell.Frequency, SeverityFit.Of(cell.Severity)))];
            var copula = new MultivariateGumbelCopula(12, 1.1);
            var fitted = FullTotals.Of(Matched, Models(banks.Item1), new(Matched, []), copula, [.. Enumerable.Range(0, 12)]);
            ReplicateFigures At(LatticePrecision precision) =>
                ReplicateFigures.Of(ReplicateTotals.Of(new(fitted, precision), Models(banks.Item2)));
            (ReplicateFigures rough, ReplicateFigures fine) = (At(LatticePrecision.Draft), At(LatticePrecision.Bootstrap));
            rough.Totals.Should().Equal(fine.Totals, (first, second) => Math.Abs((first / second) - 1) < 0.02);
        },
        cases: 12);
}
