using System.Text.Json.Nodes;
using CsCheck;
using OpRisk.Distributions;
using OpRisk.Extremes;
using static OpRisk.Tests.Extremes.TailData;

namespace OpRisk.Tests.Extremes;

public class RegressionTests
{
    private static readonly JsonNode R = TestData.Reference("extremes.json");

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void A_trend_in_the_GEV_location_agrees_with_evd(int index)
    {
        JsonNode evd = R["trends"]![index]!;
        double[] maxima = Maxima((string)evd["data"]!), errors = evd.Numbers("standardErrors");
        double[] level = evd.Numbers("level100AtEnd");
        GevRegressionFit fit = new GevRegression { Location = [Time(maxima.Length)] }.Fit(maxima);

        // evd has the scale where we have its logarithm.
        double[] estimates = evd.Numbers("estimates");
        (errors[2], estimates[2]) = (errors[2] / estimates[2], Math.Log(estimates[2]));
        ShouldMatch(fit, estimates, errors, evd.Number("logLikelihood"), 1e-4);
        fit.Parameters.Select(each => each.Name).Should().Equal("Location", "Location.time", "LogScale", "Shape");
        fit.Test()!.PValue.Should().BeRelativelyClose(evd.Number("pValue"), 1e-5);
        fit.ReturnLevel(100, [("time", 1)]).Should().BeRelativelyClose(level[0], 1e-5);
        fit.ReturnLevelInterval(100, [("time", 1)]).ShouldMatch(level[1..], 1e-5);
        fit.Warnings.Should().BeEmpty();
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void A_trend_in_every_parameter_agrees_with_R(int index)
    {
        JsonNode entry = R["trends"]![index]!, r = entry["every"]!;
        double[] maxima = Maxima((string)entry["data"]!);
        Covariate[] time = [Time(maxima.Length)];
        GevRegressionFit fit = new GevRegression { Location = time, Scale = time, Shape = time }.Fit(maxima);

        ShouldMatch(fit, r.Numbers("estimates"), r.Numbers("standardErrors"), r.Number("logLikelihood"), 1e-3);
        fit.Test(new GevRegression { Location = time }.Fit(maxima))!.DegreesOfFreedom.Should().Be(2);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void A_trend_in_the_GPD_scale_agrees_with_the_reference(int index)
    {
        const string File = "danish-fire-events.csv";
        JsonNode entry = TestData.Reference("gpd-covariates.json")["entries"]![index]!, values = entry["values"]!;
        var rows = TestData.Dates(File).Zip(TestData.Column(File, "amount"), TestData.Text(File, "cell"))
            .Where(row => row.Third == (string)entry["inputs"]!["cell"]!).ToArray();
        double Years(DateOnly date) => date.Year - 1991 + ((date.DayOfYear - 0.5) / new DateOnly(date.Year, 12, 31).DayOfYear);
        Covariate time = new("time", [.. rows.Select(row => Years(row.First))]);
        Covariate[] step = index == 0 ? [] : [new("step", [.. rows.Select(row => row.First.Year >= 1985 ? 1.0 : 0)])];
        double[] losses = [.. rows.Select(row => row.Second)];
        var without = new GpdRegression(entry["inputs"]!.Number("threshold")) { Scale = step };
        GpdRegressionFit fit = (without with { Scale = [time, .. step] }).Fit(losses);

        fit.SampleSize.Should().Be((int)values["count"]!);
        double[] estimates = [.. values.Numbers("coefficients"), values.Number("shape")];
        ShouldMatch(fit, estimates, values.Numbers("standardErrors"), values.Number("logLikelihood"), 1e-5);
        without.Fit(losses).LogLikelihood.Should().BeRelativelyClose(values.Number("logLikelihoodWithoutTime"), 1e-9);
        fit.Test(without.Fit(losses))!.PValue.Should().BeRelativelyClose(values.Number("pValue"), 1e-4);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void A_GPD_return_level_at_covariates_allows_for_the_rate_as_R_does(int index)
    {
        (double period, double[] level) = (R["inYears"]![index]!.Number("period"), R["inYears"]![index]!.Numbers("level"));
        GpdRegressionFit fit = new GpdRegression(10) { Scale = [Time(Danish.Length)] }.Fit(Danish);

        fit.ReturnLevelInYears(period, [("time", 1)], rate: 109 / 11.0).Should().BeRelativelyClose(level[0], 1e-5);
        fit.ReturnLevelInYearsInterval(period, [("time", 1)], 109 / 11.0, Math.Sqrt(109) / 11).ShouldMatch(level[1..], 1e-5);
    }

    [Fact]
    public void Without_covariates_the_intervals_are_those_of_the_plain_fits() =>
        Gen.Select(Gen.Int[-2, 12], Gen.Int[40, 150], Property.LogUniform(0.02, 1e4).Select(x => 1 + x), Gen.Int[1, 9999]).ForAll(
            input =>
            {
                (double shape, int n, double period, int seed) = (input.Item1 / 10.0, input.Item2, input.Item3, input.Item4);
                double[] maxima = Draw(new GevDistribution(5, 2, shape), n, seed);
                double[] losses = Draw(new GpdDistribution(1, 2, shape), n, seed);
                GpdRegressionFit tail = new GpdRegression(1).Fit(losses);
                GpdFit plainTail = new GpdMaximumLikelihood(1).Fit(losses);

                Same(new GevRegression().Fit(maxima).ReturnLevelInterval(period, []),
                    new GevMaximumLikelihood().Fit(maxima).ReturnLevelInterval(period));
                Same(tail.ReturnLevelInYearsInterval(period, [], 1, rateError: 0), plainTail.ReturnLevelInterval(period));
                Same(tail.ReturnLevelInYearsInterval(period, [], 1, 1 / Math.Sqrt(n)),
                    plainTail.ReturnLevelInYearsInterval(period, n));

                static void Same(ConfidenceInterval? ours, ConfidenceInterval? plain)
                {
                    if (plain is { } ends) ours.ShouldMatch([ends.Lower, ends.Upper], 1e-5);
                    else ours.Should().BeNull();
                }
            },
            cases: 60);

    [Fact]
    public void No_unit_origin_or_steepness_of_the_trend_changes_the_fit() =>
        Gen.Select(Property.LogUniform(1e-100, 1e100), Property.LogUniform(1e-3, 1e6), Gen.Int[-2, 10], Gen.Int[1, 9999]).ForAll(
            input =>
            {
                (double unit, double slope, int tenths, int seed) = input;
                double[] noise = Draw(new GevDistribution(0, 1, tenths / 10.0), 100, seed);
                Covariate time = Time(noise.Length), seconds = new("time", [.. time.Values.Select(t => 1.6e9 + (3e8 * t))]);
                GevRegressionFit level = new GevRegression { Location = [time] }.Fit(noise);
                GevRegressionFit steep = new GevRegression { Location = [seconds] }
                    .Fit([.. noise.Zip(time.Values, (x, t) => unit * (x + (slope * t)))]);

                (steep.LogLikelihood + (100 * Math.Log(unit))).Should().BeApproximately(level.LogLikelihood, 1e-6);
                steep.Parameter("Shape").Value.Should().BeApproximately(level.Parameter("Shape").Value, 1e-5);
                ((steep.ReturnLevelInterval(50, [("time", 1.6e9)])?.Upper ?? 0) / unit).Should()
                    .BeRelativelyClose(level.ReturnLevelInterval(50, [("time", 0)])?.Upper ?? 0, 1e-4);
            },
            cases: 60);

    [Fact]
    public void The_likelihood_and_the_residuals_are_those_of_the_distributions_at_each_row()
    {
        Covariate time = Time(300);
        double[] losses = [.. Draw(new GpdDistribution(0, 1, 0), 300, 1).Zip(time.Values, (x, t) => x * Math.Exp(12 * t))];
        GpdRegressionFit fit = new GpdRegression(0) { Scale = [time], Shape = [time] }.Fit(losses);
        GpdDistribution[] each = [.. time.Values.Select(t => fit.DistributionAt([("Time", t)]))];

        fit.Parameter("LogScale.time").Interval()!.Value.Contains(12).Should().BeTrue();
        fit.LogLikelihood.Should().BeRelativelyClose(each.Zip(losses, (gpd, x) => gpd.DensityLn(x)).Sum(), 1e-12);
        fit.Residuals.Should().Equal(each.Zip(losses, (gpd, x) => -Math.Log(gpd.Survival(x))), (a, b) => Math.Abs(a - b) < 1e-10);
    }

    [Fact]
    public void A_likelihood_without_a_peak_is_flagged()
    {
        double[] maxima = Maxima("port-pirie");
        Covariate[] one = [new("first", [.. maxima.Select((_, i) => i == 0 ? 1.0 : 0)])];
        ExtremeRegressionFit[] fits =
        [
            new GevRegression { Location = one, Scale = one }.Fit(maxima),
            new GpdRegression(0) { Scale = [new("x", [0, 1, 0, 1, 1, 0, 1, 0])] }.Fit([1, 2, 3, 4, 5, 6, 7, 8]),
        ];

        fits.Should().AllSatisfy(fit =>
        {
            fit.Warnings.Codes().Should().Contain(WarningCodes.NotConverged);
            fit.Parameters.Should().OnlyContain(each => each.StandardError == null);
            fit.Test().Should().BeNull();
        });
    }

    [Fact]
    public void Covariates_that_cannot_be_used_are_refused_by_name()
    {
        double[] maxima = Maxima("port-pirie");
        Covariate time = Time(65), months = new("months", [.. time.Values.Select(t => 3 + (12 * t))]);
        Covariate small = new("small", [.. Danish.Select(x => x > 5 ? 0.0 : 1)]);
        GevRegressionFit fit = new GevRegression { Location = [time] }.Fit(maxima);

        Refused(() => new GevRegression { Scale = [time, months] }.Fit(maxima), "*'months' is collinear with 'time'*");
        Refused(() => new GpdRegression(10) { Scale = [small] }.Fit(Danish), "*109 values*'small' is constant*");
        Refused(() => new GpdRegression(10) { Scale = [Time(109)] }.Fit(Danish), "*'time'*109 and 2167*");
        Refused(() => new GpdRegression(1000) { Scale = [small] }.Fit(Danish), "*0 exceedances*");
        Refused(
            () => new GevRegression { Location = [time], Scale = [new("time", months.Values)] }.Fit(maxima),
            "*different values*");
        Refused(() => fit.DistributionAt([("year", 1)]), "*[time]*[year]*");
        Refused(() => fit.Test(new GevRegression { Scale = [time] }.Fit(maxima)), "*no covariate that this lacks*");
        Refused(() => fit.Test(new GevRegression().Fit(maxima.AsSpan(1))), "*the same values*");

        static void Refused(Func<object?> call, string message) => call.Should().Throw<ArgumentException>().WithMessage(message);
    }

    private static Covariate Time(int count) => new("time", [.. Enumerable.Range(0, count).Select(i => i / (count - 1.0))]);

    private static void ShouldMatch(
        ExtremeRegressionFit fit, double[] values, double[] errors, double logLikelihood, double tolerance)
    {
        fit.LogLikelihood.Should().BeInRange(logLikelihood - 1e-10, logLikelihood + 1e-7);
        fit.Parameters.Should().HaveSameCount(values);
        for (int i = 0; i < values.Length; i++)
        {
            fit.Parameters[i].Value.Should().BeRelativelyClose(values[i], tolerance);
            fit.Parameters[i].StandardError!.Value.Should().BeRelativelyClose(errors[i], 1e-3);
            fit.Covariance![i][i].Should().BeRelativelyClose(errors[i] * errors[i], 2e-3);
        }
    }
}
