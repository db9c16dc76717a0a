using System.Text.Json.Nodes;
using CsCheck;
using OpRisk.Distributions;
using OpRisk.Tests.Capital;

namespace OpRisk.Tests.Distributions;

public class CountRegressionTests
{
    private static readonly int[] Counts = [9, 17, 8, 21, 12, 33, 19, 41];
    private static readonly double[] Unemployment = [4.1, 4.2, 4.5, 5.3, 6.4, 7.8, 8.6, 8.9];
    private static readonly CountPeriods Years = CountPeriods.Of(8, CalendarPeriod.Year);

    public static TheoryData<string> Cases => ScenarioReference.Names("3.1-3.3");

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_regression_meets_the_reference(string name)
    {
        JsonNode entry = ScenarioReference.Entry(name);
        (int[] counts, CountPeriods past, CountPeriods next) = Read(entry["inputs"]!);
        counts.Select(count => (double)count).Should().Equal(entry["inputs"]!.Numbers("counts"));

        CountRegressionFit poisson = new CountRegression().Fit(counts, past);
        // The file's Poisson error is not scaled for overdispersion.
        Check("poisson", poisson, errorScale: Math.Sqrt(Math.Max(1, poisson.Dispersion)));
        entry.Expect("poisson.deviance", poisson.Deviance);
        TrendTest test = poisson.TrendTest!;
        entry.Expect("trendTest.dispersion", test.Dispersion);
        entry.Expect("trendTest.devianceDrop", test.DevianceDrop);
        entry.Expect("trendTest.F", test.F);
        entry.Expect("trendTest.degreesOfFreedom", test.DegreesOfFreedom);
        entry.Expect("trendTest.pValue", test.PValue);

        CountRegressionFit wider = new CountRegression { Family = CountFamily.NegativeBinomial }.Fit(counts, past);
        if (entry["values"]!["negativeBinomial"]!["coefficients"] is null)
        {
            wider.Size.Should().Be(double.PositiveInfinity);
            wider.Parameters.Should().Equal(poisson.Parameters);
            wider.Warnings.Codes().Should().Equal(WarningCodes.OnBound);
            return;
        }

        poisson.Warnings.Codes().Should().Equal(WarningCodes.Overdispersed);
        Check("negativeBinomial", wider, errorScale: 1);
        CountForecast forecast = wider.Forecast(next);
        entry.Expect("negativeBinomial.theta", wider.Size);
        entry.Expect("negativeBinomial.nextYearSize", ((NegativeBinomialFrequency)forecast.Frequency).Size);
        var withError = (NegativeBinomialFrequency)forecast.FrequencyWithError;
        entry.Expect("negativeBinomial.nextYearSizeWithEstimationError", withError.Size);
        wider.Parameter("time").Should().Be(wider.Parameters[1]);
        double gain = wider.LogLikelihood - poisson.LogLikelihood;
        (wider.Aic - poisson.Aic).Should().BeApproximately(2 - (2 * gain), 1e-9, "the size is one more parameter");

        void Check(string family, CountRegressionFit fit, double errorScale)
        {
            entry.Expect($"{family}.coefficients", fit.Parameters.Select(each => each.Value));
            entry.Expect($"{family}.standardErrors", fit.Parameters.Select(each => each.StandardError!.Value));
            entry.Expect($"{family}.logLikelihood", fit.LogLikelihood);
            entry.Expect($"{family}.nextYear", fit.Forecast(next).Mean);
            entry.Expect($"{family}.nextYearStandardError", fit.Forecast(next).StandardError / errorScale);
        }
    }

    [Fact]
    public void Without_time_the_forecast_is_the_mean_rate()
    {
        CountRegressionFit fit = new CountRegression { IncludeTime = false }.Fit([9, 10, 11, 10], new([1, 1, 1, 1]));
        CountForecast forecast = fit.Forecast(new([1.0]));
        fit.TrendTest.Should().BeNull();
        forecast.Mean.Should().BeRelativelyClose(10, 1e-12);
        forecast.Interval(0.95).Upper
            .Should().BeRelativelyClose(10 * Math.Exp(1.959963984540054 / Math.Sqrt(40)), 1e-12);
    }

    [Fact]
    public void The_units_of_covariates_and_volumes_change_no_forecast() =>
        Gen.Select(Property.LogUniform(1e-100, 1e100), Gen.Double[-1e4, 1e4]).ForAll(
            input => Forecast(input.Item1, input.Item2).Should().BeRelativelyClose(Forecast(1, 0), 1e-8), cases: 30);

    [Fact]
    public void Part_periods_have_their_own_length() =>
        CountPeriods.Between(new(2023, 11, 15), new(2024, 4, 10), CalendarPeriod.Quarter).Years
            .Should().Equal(47 / 365.0, 91 / 366.0, 10 / 366.0);

    [Fact]
    public void A_path_outside_the_observed_range_is_flagged()
    {
        CountRegressionFit fit =
            new CountRegression().Fit(Counts, Years with { Covariates = [new("jobless", Unemployment)] });
        fit.Forecast(new([1.0]) { Covariates = [new("jobless", [8.9])] }).Warnings.Should().BeEmpty();
        fit.Forecast(new([1, 1]) { Covariates = [new("jobless", [9, 12])] }).Warnings.Single().ToString()
            .Should().Match("covariate-out-of-range*'jobless' reaches 12*4.1 to 8.9*");
        Refused(() => fit.Forecast(new([1.0])), "*['jobless']*[]*");
        Refused(() => fit.Forecast(new([1.0]) { Covariates = [new("jobless", [1e6])] }), "*beyond the limit*");
    }

    [Fact]
    public void Collinear_columns_are_named()
    {
        double[] other = [3, 1, 4, 1, 5, 9, 2, 6];
        Refused(() => Fit(new("a", Unemployment), new(
            "b", other), new("c", [.. Unemployment.Select(x => 3 - (2 * x))])), "*'c' is collinear with 'a'. *");
        Refused(
            () => Fit(new Covariate("year", [.. Enumerable.Range(2015, 8).Select(x => (double)x)])), "*'year'*'Time'*");
        Refused(() => Fit(new Covariate("flat", [.. other.Select(_ => 0.1)])), "*'flat' is constant*");
        Refused(() => Fit(new Covariate("none", new double[8])), "*'none' is constant*");
        Refused(() => Fit(new("a", other), new("A", other)), "*'A' is already*");
        Refused(() => Fit(new Covariate("short", [1, 2])), "*'short' has 2 values*8 periods*");

        static object Fit(params Covariate[] covariates) =>
            new CountRegression().Fit(Counts, Years with { Covariates = covariates });
    }

    [Fact]
    public void Counts_without_a_best_fit_are_refused()
    {
        var regression = new CountRegression();
        Refused(() => regression.Fit([0, 0, 0, 0, 0, 0, 0, 7], Years), "*no finite best fit*");
        Refused(() => regression.Fit([700_000, 0, 0, 0, 0, 0, 0, 0], Years), "*no finite best fit*");
        Refused(
            () => regression.Fit(
                [3, 0, 4, 0, 5, 2, 6, 3], Years with { Covariates = [new("shut", [0, 1, 0, 1, 0, 0, 0, 0])] }),
            "*no finite best fit*'shut'*");
        Refused(() => regression.Fit(new int[8], Years), "*no event*");
        Refused(() => regression.Fit([3, 4], new([1, 1])), "*2 columns*has 2*");
        // Two periods with events are enough, however steep the line through them.
        regression.Fit([0, 0, 0, 0, 0, 0, 1, 1000], Years).FittedCounts.Sum().Should().BeRelativelyClose(1001, 1e-9);
    }

    private static void Refused(Func<object> call, string message) =>
        call.Should().Throw<ArgumentException>().WithMessage(message);

    private static double Forecast(double unit, double shift)
    {
        CountPeriods Periods(params double[] values) => CountPeriods.Of(values.Length, CalendarPeriod.Year) with
        {
            Volumes = [.. values.Select(_ => unit)],
            Covariates = [new("x", [.. values.Select(value => unit * (value + shift))])],
        };
        return new CountRegression { Family = CountFamily.NegativeBinomial }.Fit(Counts, Periods(Unemployment))
            .Forecast(Periods(7)).StandardError;
    }

    private static (int[] Counts, CountPeriods Past, CountPeriods Next) Read(JsonNode inputs)
    {
        if (inputs["volume"] is not null)
        {
            return ([.. inputs.Numbers("counts").Select(count => (int)count)],
                Quarters("volume", "covariate"), Quarters("nextVolume", "nextCovariate"));
        }

        var period = (CalendarPeriod)(int)inputs.Number("monthsPerPeriod");
        var past = CountPeriods.Between(new(1980, 1, 1), new(1990, 12, 31), period);
        int[] counts = past.Count(
            from loss in CapitalReference.Danish
            where loss.Cell == inputs.Text("cell") && loss.Amount > inputs.Number("amountsAbove")
            select loss.Date);
        return (counts, past, CountPeriods.Between(new(1991, 1, 1), new(1991, 12, 31), period));

        CountPeriods Quarters(string volume, string covariate) =>
            CountPeriods.Of(inputs.Numbers(volume).Length, CalendarPeriod.Quarter) with
            {
                Volumes = inputs.Numbers(volume),
                Covariates = [new("unemployment", inputs.Numbers(covariate))],
            };
    }
}
