using CsCheck;
using OpRisk.Numerics;
using OpRisk.Numerics.Simd;

namespace OpRisk.Tests.Numerics;

[Trait("Category", "Kernel")]
public class LaneMathTests
{
    private enum Function { Exp, ExpM1, Log, Log1P, Sin, Cos }

    [Fact]
    public void Exp_matches_the_base_library() =>
        Gen.Double[-700, 709].ForAll(x => At(Function.Exp, x).Should().BeRelativelyClose(Math.Exp(x), 5e-16), 20_000);

    [Fact]
    public void Log_matches_the_base_library() =>
        Gen.OneOf(Property.LogUniform(1e-307, 1e308), Gen.Double[0.5, 2])
            .ForAll(x => At(Function.Log, x).Should().BeRelativelyClose(Math.Log(x), 5e-16), 20_000);

    [Fact]
    public void Small_arguments_keep_their_digits() =>
        Gen.Select(Property.LogUniform(1e-300, 0.99), Gen.Bool, (x, negative) => negative ? -x : x).ForAll(
            x =>
            {
                At(Function.ExpM1, x).Should().BeRelativelyClose(Accurate.ExpM1(x), 8e-16);
                At(Function.Log1P, x).Should().BeRelativelyClose(Accurate.Log1P(x), 8e-16);
            },
            20_000);

    [Fact]
    public void Sine_and_cosine_match_the_base_library() =>
        Gen.OneOf(Gen.Double[-2, 2], Gen.Double[-1e12, 1e12]).ForAll(
            turns =>
            {
                At(Function.Sin, turns).Should().BeApproximately(double.SinPi(2 * turns), 4e-16);
                At(Function.Cos, turns).Should().BeApproximately(double.CosPi(2 * turns), 4e-16);
            },
            20_000);

    [Theory]
    [InlineData(-709.5, 7.38014831401258e-309)]
    [InlineData(-1e300, 0)]
    [InlineData(709.7, 1.6549840276802644e308)]
    [InlineData(710, double.PositiveInfinity)]
    public void Exp_is_the_same_in_spans_of_every_length(double x, double expected)
    {
        for (int length = 1; length <= 17; length++)
        {
            double[] values = [.. Enumerable.Repeat(x, length)];
            Lanes.Map(values, values, new Call(Function.Exp));
            values.Distinct().Should().ContainSingle().Which.Should().BeRelativelyClose(expected, 1e-14);
        }
    }

    private static double At(Function function, double x)
    {
        Span<double> value = [x];
        Lanes.Map(value, value, new Call(function));
        return value[0];
    }

    private readonly struct Call(Function function) : ILaneFunction
    {
        public T Apply<T>(T x)
            where T : struct, ILanes<T>
        {
            LaneMath.SinCosTurns(x, out T sin, out T cos);
            return function switch
            {
                Function.Exp => LaneMath.Exp(x),
                Function.ExpM1 => LaneMath.ExpM1(x),
                Function.Log => LaneMath.Log(x),
                Function.Log1P => LaneMath.Log1P(x),
                Function.Sin => sin,
                _ => cos,
            };
        }
    }
}
