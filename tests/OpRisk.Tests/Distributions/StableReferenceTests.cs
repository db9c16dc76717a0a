using System.Numerics;
using OpRisk.Distributions;

namespace OpRisk.Tests.Distributions;

[Trait("Category", "Kernel")]
public class StableReferenceTests
{
    [Fact]
    public void Every_row_of_the_table_is_met()
    {
        double[][] rows = LawTables.Rows("stable.csv");
        rows.Should().HaveCount(403);
        double worst = 0;
        foreach (double[] row in rows)
        {
            var law = new StableDistribution(row[0], row[1]);
            double[] ours = [law.Density(row[2]), law.CumulativeDistribution(row[2]), law.Survival(row[2])];
            for (int i = 0; i < 3; i++)
            {
                ours[i].Should().BeRelativelyClose(row[3 + i], 1e-11, "column {0} of {1} at {2}", i, law, row[2]);
                if (row[3 + i] > 0) worst = Math.Max(worst, Math.Abs((ours[i] / row[3 + i]) - 1));
            }
        }

        TestContext.Current.TestOutputHelper!.WriteLine($"Worst relative error: {worst:0.0e0}");
    }

    [Fact]
    public void Logarithms_match_mpmath_beside_every_edge_and_where_the_values_underflow()
    {
        double[][] rows = LawTables.Rows("stable-logs.csv");
        rows.Count(row => row[3] < -750).Should().BeGreaterThan(15);
        LawTables.MeetLogs(rows, row => new StableDistribution(row[0], row[1]), 1e-11);
    }

    [Fact]
    public void The_hard_cases_are_met()
    {
        new StableDistribution(1.5, 1, form: StableForm.S1).Survival(1e4).Should().BeRelativelyClose(3.989422803996873e-7, 1e-13);
        new StableDistribution(1.025, 0).Density(-0.015).Should().BeRelativelyClose(0.3150397833582427, 1e-13);
        new StableDistribution(1, 1, 1000).InverseCumulativeDistribution(0.5).Should().BeApproximately(575.6, 0.05);
        new StableDistribution(1, 1, 1000, 0, StableForm.S1).InverseCumulativeDistribution(0.5)
            .Should().BeApproximately(4973.2, 0.05);
    }

    [Fact]
    public void The_law_of_the_paper_converts_and_gives_its_probabilities()
    {
        var entry = LawTables.Entry("paper-stable-law");
        var press = entry["press"]!;
        var law = new StableDistribution(
            press.Number("alpha"), press.Number("beta"), press.Number("delta"), press.Number("a"), StableForm.Press);
        law.Beta.Should().Be(entry["s0"]!.Number("beta"));
        law.Location.Should().BeRelativelyClose(entry["s0"]!.Number("delta0"), 1e-12);
        law.ToParameters(StableForm.S1)
            .Should().Be(new StableParameters(0.838855, 1, 532.3561, entry["s1"]!.Number("delta1"), StableForm.S1));
        Math.Pow(law.Scale, law.Alpha).Should().BeRelativelyClose(entry.Number("delta_to_the_alpha"), 1e-9);
        Math.Pow(law.Scale, law.Alpha).Should().BeRelativelyClose(entry.Number("printed_gamma"), 1e-9);
        law.CumulativeDistribution(0).Should().BeRelativelyClose(entry.Number("cdf_at_0"), 1e-9);
        law.Survival(315_392.83).Should().BeRelativelyClose(entry.Number("sf_at_315392_83"), 1e-9);
        law.InverseCumulativeDistribution(0.999).Should().BeRelativelyClose(entry.Number("quantile_0_999"), 1e-9);
    }

    [Theory]
    [InlineData(1e-200)]
    [InlineData(1e-12)]
    [InlineData(2e-5)]
    [InlineData(1e-3)]
    [InlineData(3)]
    [InlineData(1e250)]
    public void The_Levy_law_has_its_closed_form_log_density_right_up_to_its_end(double x) =>
        new StableDistribution(0.5, 1, form: StableForm.S1).DensityLn(x)
            .Should().BeRelativelyClose((-0.5 * Math.Log(2 * Math.PI)) - (1.5 * Math.Log(x)) - (0.5 / x), 1e-12);

    [Theory]
    [InlineData(0.6, 0.7, StableForm.S0)]
    [InlineData(1.0, 0.7, StableForm.S0)]
    [InlineData(1.7, -1.0, StableForm.S1)]
    [InlineData(1.0, -0.4, StableForm.S1)]
    [InlineData(0.8, -1.0, StableForm.Press)]
    [InlineData(1.0, 0.5, StableForm.Press)]
    public void Each_form_has_its_textbook_characteristic_function(double alpha, double beta, StableForm form)
    {
        var law = new StableDistribution(alpha, beta, scale: 3, location: 2, form);
        foreach (double t in new[] { -0.9, 1e-4, 0.2 })
        {
            double u = 3 * Math.Abs(t), power = Math.Pow(u, alpha), tangent = Math.Tan(Math.PI * alpha / 2);
            double skew = alpha == 1
                ? -2 / Math.PI * u * Math.Log(form == StableForm.S0 ? u : Math.Abs(t))
                : tangent * form switch { StableForm.S0 => power - u, StableForm.S1 => power, _ => -power };
            Complex expected = Complex.Exp(new(-power, (2 * t) + (beta * Math.Sign(t) * skew)));
            (law.CharacteristicFunction(t) - expected).Magnitude.Should().BeLessThan(1e-14);
        }

        law.CharacteristicFunction(0).Should().Be(Complex.One);
        law.ToParameters(form).Should().Be(new StableParameters(alpha, beta, 3, 2, form));
    }

    [Fact]
    public void Moments_and_the_support_follow_the_index()
    {
        new StableDistribution(1.5, 1, 2, 5).Mean.Should().BeRelativelyClose(7, 1e-15);
        new StableDistribution(1, 0).Mean.Should().Be(double.PositiveInfinity);
        new StableDistribution(0.7, -1).Mean.Should().Be(double.NegativeInfinity);
        new StableDistribution(1.99, 0).Variance.Should().Be(double.PositiveInfinity);
        new StableDistribution(2, 1, 3).Variance.Should().Be(18);
        new StableDistribution(0.9, 1, 3, 4, StableForm.S1).InverseCumulativeDistribution(0).Should().Be(4);
        new StableDistribution(0.9, -1, 3, 4, StableForm.S1).InverseSurvival(0).Should().Be(4);
        new StableDistribution(1, 1).InverseCumulativeDistribution(0).Should().Be(double.NegativeInfinity);
    }

    [Theory]
    [InlineData(1e-12)]
    [InlineData(1e-40)]
    public void A_vanishing_index_gives_the_limit_in_which_the_power_of_X_is_an_inverse_exponential(double alpha)
    {
        var law = new StableDistribution(alpha, 0.4);
        law.Survival(3).Should().BeRelativelyClose(0.7 * (1 - Math.Exp(-1)), 1e-10);
        law.Density(-3).Should().BeRelativelyClose(0.3 * alpha / (3 * Math.E), 1e-10);
    }
}
