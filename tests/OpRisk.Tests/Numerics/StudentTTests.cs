using CsCheck;
using OpRisk.Numerics;

namespace OpRisk.Tests.Numerics;

[Trait("Category", "Kernel")]
public class StudentTTests
{
    // mpmath's incomplete beta function, and its normal CDF.
    [Theory]
    [InlineData(0.1, -1e10, 0.041738031371732175)]
    [InlineData(1, -3, 0.10241638234956672)]
    [InlineData(2.5, -0.5, 0.32884895993485735)]
    [InlineData(4, -1000, 2.9999800001049993e-12)]
    [InlineData(4, 2, 0.9419417382415922)]
    [InlineData(30, -8, 3.1329112378503795e-09)]
    [InlineData(300, -12, 1.1595623768080666e-27)]
    [InlineData(1e300, -5, 2.866515718791939e-07)]
    [InlineData(7, 0, 0.5)]
    public void The_CDF_matches_high_precision_values(double degrees, double t, double expected)
    {
        var law = new StudentT(degrees);
        Math.Exp(law.CdfLn(t)).Should().BeRelativelyClose(expected, 2e-14);
        double[] values = [t, -t, t, t, t, t, t, t];
        law.Cdf(values, new double[8]);
        values[0].Should().BeRelativelyClose(expected, 2e-14);
        values[1].Should().BeApproximately(1 - expected, 3e-15);
    }

    [Fact]
    public void Quantiles_invert_the_CDF() =>
        Gen.Select(Property.LogUniform(0.1, 1e31), Property.LogUniform(1e-300, 0.5), Property.LogUniform(1e-12, 25)).ForAll(drawn =>
    {
        (double degrees, double tail, double x) = drawn;
        foreach (var law in new[] { new StudentT(degrees), new StudentT(Math.Pow(degrees, 0.1)) })
        {
            double spread = law.SpreadAt(Math.Log(tail));
            law.CdfLn(-law.Bounded(spread), spread / 2).Should().BeRelativelyClose(Math.Log(tail), 2e-14);
            double[] score = new double[1];
            law.QuantilesAtExponents([x], score);
            law.CdfLn(score[0]).Should().BeRelativelyClose(-x, 1e-13);
        }
    });
}
