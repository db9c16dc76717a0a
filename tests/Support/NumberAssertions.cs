using FluentAssertions.Numeric;

namespace OpRisk.TestSupport;

internal static class NumberAssertions
{
    /// <summary>Within a relative tolerance of the expected value. Zero and the infinities must be met exactly.</summary>
    [CustomAssertion]
    public static AndConstraint<NumericAssertions<double>> BeRelativelyClose(
        this NumericAssertions<double> actual, double expected, double tolerance, string because = "",
        params object[] becauseArgs) =>
        double.IsFinite(expected)
            ? actual.BeApproximately(expected, tolerance * Math.Abs(expected), because, becauseArgs)
            : actual.Be(expected, because, becauseArgs);
}
