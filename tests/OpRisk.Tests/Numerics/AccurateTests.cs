using OpRisk.Numerics;

namespace OpRisk.Tests.Numerics;

// Expected values: mpmath at 40 digits.
public class AccurateTests
{
    [Theory]
    [InlineData(1e-17, 1e-17, 1e-17)]
    [InlineData(-0.07, -0.06760618009405178, -0.07257069283483544)]
    [InlineData(0.07, 0.07250818125421649, 0.06765864847381481)]
    [InlineData(3e-09, 3.0000000045e-09, 2.9999999955e-09)]
    [InlineData(-0.69, -0.49842393093394444, -1.1711829815029449)]
    [InlineData(-0.999, -0.631752495386337, -6.907755278982136)]
    [InlineData(25.0, 72004899336.38588, 3.258096538021482)]
    public void ExpM1_and_Log1P_keep_their_digits(double x, double expM1, double log1P)
    {
        Accurate.ExpM1(x).Should().BeRelativelyClose(expM1, 5e-16);
        Accurate.Log1P(x).Should().BeRelativelyClose(log1P, 5e-16);
    }

    [Theory]
    [InlineData(-37.0, 5.725571222524577e-300, -689.0305855768906)]
    [InlineData(-30.5, 1.3029379131780763e-204, -469.4627373229121)]
    [InlineData(-20.0, 2.7536241186062337e-89, -203.91715537109727)]
    [InlineData(-12.0, 1.776482112077679e-33, -75.4106730015688)]
    [InlineData(-9.0, 1.1285884059538405e-19, -43.628149113332114)]
    [InlineData(-6.0, 9.86587645037698e-10, -20.736768949974707)]
    [InlineData(-4.0, 3.1671241833119924e-05, -10.360101486527292)]
    [InlineData(-2.5, 0.006209665325776135, -5.08164827727869)]
    [InlineData(-1.5, 0.06680720126885807, -2.7059444008238898)]
    [InlineData(-0.9, 0.18406012534675947, -1.6924928065613383)]
    [InlineData(-0.3, 0.3820885778110474, -0.9621028181688507)]
    [InlineData(0.8, 0.7881446014166034, -0.23807370162332805)]
    public void The_normal_law_is_accurate_in_its_tail(double z, double cdf, double cdfLn)
    {
        // Rounding z/√2 alone moves the result by z² units in the last place.
        StandardNormal.Cdf(z).Should().BeRelativelyClose(cdf, 4e-16 * (2 + (z * z)));
        StandardNormal.CdfLn(z).Should().BeRelativelyClose(cdfLn, 2e-15);
        StandardNormal.Quantile(cdf).Should().BeRelativelyClose(z, 2e-15);
    }
}
