using CsCheck;
using OpRisk.Distributions;
using OpRisk.Numerics;

namespace OpRisk.Tests.Distributions;

[Trait("Category", "Kernel")]
public class StablePropertyTests
{
    private static readonly Gen<double> Signs = Gen.OneOf(-1.0, 1.0);
    private static readonly Gen<double> Tiny = Gen.Select(Signs, Property.LogUniform(1e-16, 0.1), (sign, size) => sign * size);

    private static readonly Gen<double> Alphas = Gen.OneOf(
        Property.LogUniform(0.1, 2), Property.LogUniform(0.7, 2), Tiny.Select(d => 1 + d), Tiny.Select(d => 2 - Math.Abs(d)),
            Gen.OneOf(0.5, 1, 1.5, 2));

    private static readonly Gen<double> Betas = Gen.OneOf(
        Gen.Int[-1000, 1000].Select(i => i / 1000.0), Gen.OneOf(-1.0, 0, 1), Tiny, Tiny.Select(d => Math.Sign(d) - d));

    private static readonly Gen<double> Points = Gen.Select(
        Signs, Gen.OneOf(Property.LogUniform(0.1, 30), Property.LogUniform(1e-9, 1e12)), (sign, size) => sign * size);

    private static readonly Gen<StableDistribution> Laws =
        Gen.Select(Alphas, Betas, (alpha, beta) => new StableDistribution(alpha, beta));

    [Fact]
    public void The_CDF_rises_and_the_two_tails_add_to_one() => Gen.Select(Laws, Points, Property.LogUniform(1e-9, 1)).ForAll(item =>
    {
        (StableDistribution law, double x, double step) = item;
        double next = x + (step * (1 + Math.Abs(x)));
        law.CumulativeDistribution(next).Should().BeGreaterThanOrEqualTo(law.CumulativeDistribution(x) * (1 - 1e-15));
        law.Survival(next).Should().BeLessThanOrEqualTo(law.Survival(x) * (1 + 1e-15));
        (law.CumulativeDistribution(x) + law.Survival(x)).Should().BeApproximately(1, 1e-15);
    }, cases: 3000);

    [Fact]
    public void The_density_integrates_to_the_fall_in_the_tail() => Gen.Select(Laws, Points).ForAll(item =>
    {
        (StableDistribution law, double x) = item;
        double next = x + (0.05 * Math.Max(Math.Abs(x), 1)), pole = law.ToParameters(StableForm.S1).Location;
        if (law.Alpha < 0.7 && pole > x - 0.01 && pole < next + 0.01) return;
        (double larger, double smaller) =
            x > 0 ? (law.Survival(x), law.Survival(next)) : (law.CumulativeDistribution(next), law.CumulativeDistribution(x));
        Quadrature.Integrate(law.Density, x, next).Should().BeApproximately(larger - smaller, (1e-11 * larger) + 1e-300);
    }, cases: 1500);

    // A law is built in S1 at a small index, since there the mass lies nearer to the pole than an S0 point can be written.
    [Fact]
    public void Quantiles_round_trip() =>
        Gen.Select(Alphas, Betas, Gen.OneOf(Property.LogUniform(1e-25, 0.5), Property.LogUniform(0.01, 0.999))).ForAll(
        item => LawChecks.QuantilesRoundTrip(new StableDistribution(
            item.Item1, item.Item2, 7, 0, item.Item1 < 0.6 ? StableForm.S1 : StableForm.S0), item.Item3, 1e-10),
        cases: 1000);

    [Fact]
    public void Reversing_the_skewness_reflects_the_law() => Gen.Select(Laws, Points).ForAll(item =>
    {
        (StableDistribution law, double x) = item;
        var mirror = new StableDistribution(law.Alpha, -law.Beta);
        mirror.DensityLn(-x).Should().BeRelativelyClose(law.DensityLn(x), 1e-14);
        mirror.Survival(-x).Should().BeRelativelyClose(law.CumulativeDistribution(x), 1e-14);
    });

    [Fact]
    public void The_law_is_continuous_through_an_index_of_one() =>
        Gen.Select(Property.LogUniform(2e-16, 1e-5), Signs, Betas, Points).ForAll(item =>
    {
        (double gap, double sign, double beta, double x) = item;
        if (beta * x < -3 && Math.Abs(beta) == 1) return;
        StableDistribution at = new(1, beta), beside = new(1 + (sign * gap), beta);
        double allowed = (3000 * gap) + 1e-11;
        beside.DensityLn(x).Should().BeApproximately(at.DensityLn(x), allowed);
        beside.Survival(x).Should().BeRelativelyClose(at.Survival(x), allowed);
        (beside.CharacteristicFunction(x) - at.CharacteristicFunction(x)).Magnitude.Should().BeLessThan(allowed);
    }, cases: 2000);

    [Fact]
    public void A_change_of_unit_changes_nothing_else() => Gen.Select(Laws, Points, Gen.Int[-900, 900]).ForAll(item =>
    {
        (StableDistribution law, double x, int power) = item;
        double unit = Math.ScaleB(1, power);
        var scaled = new StableDistribution(law.Alpha, law.Beta, unit);
        scaled.Survival(x * unit).Should().Be(law.Survival(x));
        LawTables.LogGap(scaled.DensityLn(x * unit) + Math.Log(unit), law.DensityLn(x)).Should().BeLessThan(1e-12);
        scaled.InverseSurvival(0.001).Should().Be(unit * law.InverseSurvival(0.001));
    });

    [Theory]
    [InlineData(0.1, 1, StableForm.S1)]
    [InlineData(0.5, -0.3, StableForm.S0)]
    [InlineData(0.84, -1, StableForm.Press)]
    [InlineData(1 - 1e-13, 0.8, StableForm.S0)]
    [InlineData(1, 0, StableForm.S0)]
    [InlineData(1, 1, StableForm.S1)]
    [InlineData(1, -0.5, StableForm.S0)]
    [InlineData(1 + 1e-9, -1, StableForm.S0)]
    [InlineData(1.5, 0.6, StableForm.S1)]
    [InlineData(2, 1, StableForm.S0)]
    public void Draws_follow_the_CDF_and_the_characteristic_function(double alpha, double beta, StableForm form)
    {
        var law = new StableDistribution(alpha, beta, scale: 1000, location: 0, form);
        LawChecks.SamplersFollowTheCdf(law);

        // The sampler shares its sines with the CDF, so this check, which shares nothing, stands beside that one.
        double[] draws = new double[200_000];
        law.Samples(new RandomStream(1, 0), draws);
        System.Numerics.Complex expected = law.CharacteristicFunction(4e-4);
        draws.Average(x => Math.Cos(4e-4 * x)).Should().BeApproximately(expected.Real, 0.007);
        draws.Average(x => Math.Sin(4e-4 * x)).Should().BeApproximately(expected.Imaginary, 0.007);
    }

    [Fact]
    public void The_batch_log_density_agrees_with_single_calls() =>
        Gen.Select(Alphas, Betas, Gen.OneOf(0, 1, 25, 300, 20_000), Gen.Enum<StableForm>()).ForAll(item =>
    {
        (double alpha, double beta, int count, StableForm form) = item;
        var law = new StableDistribution(alpha, beta, 500, 600, form);
        // Draws from a wider law also reach the light tails and the points outside the support.
        double[] x = new double[count], batch = new double[count];
        new StableDistribution(Math.Min(alpha, 1.2), 0.5 * law.Beta, 500, law.Location).Samples(new Random(count), x);
        law.DensityLn(x, batch);
        for (int i = 0; i < count; i += 1 + (count / 400))
            LawTables.LogGap(batch[i], law.DensityLn(x[i])).Should().BeLessThan(1e-10, "the point is {0}", x[i]);
    }, cases: 150);

    [Fact]
    public void The_batch_works_in_place_across_blocks_ties_and_infinities()
    {
        var law = new StableDistribution(0.84, 1, 2, 1);
        double[] odd = [double.NegativeInfinity, -1e308, -50, 1, 1e308, double.PositiveInfinity];
        double[] x = [.. Enumerable.Range(0, 1_100_000).Select(i => i % 7 == 0 ? odd[i % odd.Length] : i % 5000 * 0.01)], values =
            [.. x];
        law.DensityLn(values, values);
        for (int i = 0; i < x.Length; i += 997) LawTables.LogGap(values[i], law.DensityLn(x[i])).Should().BeLessThan(1e-10);
    }

    [Fact]
    public void The_batch_refuses_bad_spans()
    {
        var law = new StableDistribution(1.5, 0);
        double[] x = [1, 2, double.NaN];
        law.Invoking(l => l.DensityLn(x, new double[3])).Should().Throw<ArgumentException>().WithMessage("x[2]*");
        law.Invoking(l => l.DensityLn(x, new double[2])).Should().Throw<ArgumentException>().WithParameterName("destination");
        law.Invoking(l => l.DensityLn(x.AsSpan(0, 2), x.AsSpan(1)))
            .Should().Throw<ArgumentException>().WithParameterName("destination");
    }

    [Fact]
    public void Threads_can_share_a_law()
    {
        var law = new StableDistribution(1.3, 0.4);
        double[] x = [.. Enumerable.Range(-500, 1000).Select(i => i * 0.1)];
        x.AsParallel().AsOrdered().Select(law.Survival).Should().Equal(x.Select(law.Survival));
    }
}
