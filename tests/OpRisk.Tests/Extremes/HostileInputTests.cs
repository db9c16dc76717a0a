using System.Collections;
using System.Reflection;
using OpRisk.Distributions;
using OpRisk.Extremes;
using OpRisk.Statistics;

namespace OpRisk.Tests.Extremes;

/// <summary>
/// Every entry point either refuses hostile numbers with an <see cref="ArgumentException"/> or gives a result free of NaN.
/// </summary>
public class HostileInputTests
{
    private static readonly double[] Numbers =
    [
        double.NaN, double.PositiveInfinity, double.NegativeInfinity, double.MaxValue, double.MinValue,
        1e300, 1e-300, 5e-324, 0, -1, -250, 0.5, 1, 3, 1 - 1e-16,
    ];

    private static readonly double[] Levels = [double.NaN, 0, 1e-300, 0.5, 0.99, 1 - 1e-16, 1];

    private static readonly int[] Counts = [int.MinValue, 0, 1, 2, 30, int.MaxValue];

    private readonly List<string> faults = [];
    private int answered;

    [Fact]
    public void The_laws_survive()
    {
        foreach ((double location, double scale, double shape) in
            from l in new[] { 0, double.MinValue, 1e300, double.NaN } from s in Numbers from x in Numbers select (l, s, x))
        {
            string name = $"({location}, {scale}, {shape})";
            if (Try(name, () => new GevDistribution(location, scale, shape)) is not { } gev) continue;
            GpdDistribution gpd = Try(name, () => new GpdDistribution(location, scale, shape))!;
            foreach (double x in Numbers)
            {
                foreach (IDistribution law in new IDistribution[] { gev, gpd })
                {
                    Probe(
                        law.ToString()!,
                        x,
                        law.Density,
                        law.DensityLn,
                        law.CumulativeDistribution,
                        law.Survival,
                        law.InverseCumulativeDistribution,
                        law.InverseSurvival);
                }

                Probe(name, x, gev.ReturnLevel, gev.ExpectedShortfall, gev.ExceedanceRate, gpd.ExpectedShortfall);
                Probe(name, x, v => gev.ToGpd(v).Scale, v => gev.MaximumOf(v).Scale, v => gpd.ToGev(v).Scale);
            }

            Try(
                name + " draws",
                () => new[] { TailData.Draw(gev, 9, 1), TailData.Draw(gpd, 9, 1), [gev.Sample(new(1)), gpd.Sample(new(1))] });
        }

        NothingWentWrong();
    }

    [Fact]
    public void The_fits_and_their_intervals_survive()
    {
        foreach ((string name, double[] sample) in Samples())
        {
            Try(name + " GEV L", () => new GevLMoments().Fit(sample));
            GevFit? gev = Try(name + " GEV", () => new GevMaximumLikelihood().Fit(sample));
            foreach (double level in gev is null ? [] : Levels)
            {
                Probe(name, level, gev!.ValueAtRisk, gev!.ExpectedShortfall);
                Try($"{name} GEV intervals {level}", () => new[] { gev!.ShapeInterval(level), gev.ValueAtRiskInterval(level) });
            }

            foreach (double threshold in new[] { double.NaN, double.MinValue, -1, 0, 1 })
            {
                Try($"{name} GPD L {threshold}", () => new GpdLMoments(threshold).Fit(sample));
                GpdFit? gpd = Try($"{name} GPD {threshold}", () => new GpdMaximumLikelihood(threshold).Fit(sample));
                foreach (double level in gpd is null ? [] : Levels)
                {
                    Probe(name, level, gpd!.ValueAtRisk, gpd!.ExpectedShortfall, v => gpd!.ReturnLevel(1 / v));
                    Try(
                        $"{name} GPD intervals {threshold} {level}",
                        () => new[] { gpd!.ShapeInterval(level), gpd.ValueAtRiskInterval(level) });
                }
            }
        }

        NothingWentWrong();
    }

    [Fact]
    public void The_tail_tools_survive()
    {
        ITailIndexEstimator[] bootstraps =
        [
            new DoubleBootstrap { Replicates = 9 },
            .. Enum.GetValues<DanielssonDeVriesForm>().Select(
                form => new DanielssonDeVries { Form = form, Replicates = 9, MaxIterations = 3 }),
        ];
        foreach ((string name, double[] sample) in Samples())
        {
            Try(name + " rule", () => new StabilityRule().Choose(sample));
            Try(name + " path", () => Hill.Path(sample));
            Try(name + " returns", () => LogReturns.LossesFromPrices(sample));
            Try(
                name + " blocks",
                () => BlockMaxima.Of([.. sample.Select((_, i) => DateOnly.FromDayNumber(40 * i))], sample, BlockLength.Month));
            Try(name + " excess at", () => ThresholdDiagnostics.MeanExcessAt(sample, [double.MinValue]));
            foreach (ITailIndexEstimator bootstrap in bootstraps) Try($"{name} {bootstrap}", () => bootstrap.Estimate(sample));
            foreach (double share in Levels) Try($"{name} share {share}", () => new TopShareRule(share).Choose(sample));
            foreach (int count in Counts)
            {
                Try($"{name} moment {count}", () => TailShape.Moment(sample, count));
                Try($"{name} Pickands {count}", () => TailShape.Pickands(sample, count));
                Try($"{name} excess {count}", () => ThresholdDiagnostics.MeanExcess(sample, count));
                Try($"{name} stability {count}", () => ThresholdDiagnostics.ParameterStability(sample, count));
                TailIndex? hill = Try($"{name} Hill {count}", () => Hill.Estimate(sample, count));
                foreach (double x in hill is null ? [] : Numbers)
                    Probe(name, x, hill!.ValueAtRisk, hill!.ExpectedShortfall, hill!.Survival, v => hill!.Interval(v).Lower);
            }
        }

        NothingWentWrong();
    }

    [Fact]
    public void The_risk_estimators_and_backtests_survive()
    {
        IRiskEstimator[] estimators =
        [
            new NormalRiskEstimator(), new HistoricalRiskEstimator(), new GpdRiskEstimator(),
            new HillRiskEstimator { TailIndexEstimator = new FixedK(3) },
        ];
        foreach ((string name, double[] sample) in Samples())
        {
            foreach (double level in Levels)
            {
                Try($"{name} score {level}", () => Backtests.Score(sample, [.. sample.Reverse()], level));
                foreach (IRiskEstimator estimator in estimators)
                    Try($"{name} {estimator} {level}", () => estimator.Estimate(sample, level));
            }

            foreach (int count in Counts)
                Try($"{name} worst {count}", () => Backtests.WorstDays(sample, [.. sample.Reverse()], count));
            foreach (IRiskEstimator estimator in estimators)
                Try($"{name} backtest {estimator}", () => new Backtester { WindowLength = 147 }.Run(estimator, sample));
        }

        foreach ((int hits, int days, double level) in from h in Counts from d in Counts from l in Levels select (h, d, l))
            Try($"light {hits} {days} {level}", () => Backtests.TrafficLight(hits, days, level));
        NothingWentWrong();
    }

    [Fact]
    public void Null_is_refused()
    {
        Func<object>[] calls =
        [
            () => new StabilityRule { Shares = null! }, () => new DanielssonDeVries { Execution = null! },
            () => new DoubleBootstrap { Execution = null! },
            () => new GpdRiskEstimator { ThresholdRule = null! }, () => new HillRiskEstimator { TailIndexEstimator = null! },
            () => new Backtester { Execution = null! }, () => new Backtester().Run(null!, TailData.Danish),
            () => new GevDistribution(0, 1, 0).Sample(null!),
            () => Backtests.WorstDays([1], [2], 1).EfficiencyIndex(null!),
            () => BlockMaxima.Of([default], [1], BlockLength.Year).ValueAtRisk(null!, 0.9),
        ];
        calls.Should().AllSatisfy(call => call.Should().Throw<ArgumentNullException>());
    }

    private static IEnumerable<(string Name, double[] Sample)> Samples()
    {
        double[] usual = TailData.Danish[..150];
        yield return ("empty", []);
        yield return ("one", [2]);
        yield return ("five", [2, 3, 5, 9, 40]);
        yield return ("two values", [.. usual.Select(x => x > 3 ? 3.0 : 2)]);
        yield return ("last bits", [.. usual.Select(x => 1 + Math.ScaleB(Math.Round(x), -52))]);
        yield return ("every magnitude", [.. usual.Select((_, i) => Math.Pow(10, (4 * i) - 299))]);
        yield return ("half the magnitudes", [.. usual.Select((_, i) => Math.Pow(10, 1.9 * i))]);
        yield return ("both ends", [.. usual.Select((_, i) => double.MaxValue / (i % 2 == 0 ? i + 1 : -i))]);
        foreach (double x in Numbers)
        {
            yield return ($"all {x}", [.. usual.Select(_ => x)]);
            yield return ($"one {x}", [.. usual, x]);
            yield return ($"times {x}", [.. usual.Select(value => value * x)]);
        }
    }

    private static bool HasNaN(object? value, int depth = 0) => value switch
    {
        double number => double.IsNaN(number),
        string text => text.Contains("NaN", StringComparison.Ordinal),
        IEnumerable items => items.Cast<object?>().Take(20).Any(item => HasNaN(item, depth + 1)),
        null or ValueType and not ConfidenceInterval => false,
        _ => depth < 5 && value.GetType().GetProperties(BindingFlags.Public | BindingFlags.Instance)
            .Any(p => HasNaN(p.GetValue(value), depth + 1)),
    };

    private void Probe(string name, double x, params Func<double, double>[] functions)
    {
        foreach (Func<double, double> function in functions)
            Try($"{name} {function.Method.Name}({x})", () => (object)function(x));
    }

    private T? Try<T>(string name, Func<T> call)
        where T : class
    {
        T result;
        try
        {
            result = call();
        }
        catch (ArgumentException refusal)
        {
            // A complaint about an internal argument would tell the caller nothing.
            if (refusal.ParamName is "location" or "scale" or "shape" && !name.StartsWith('('))
                faults.Add($"{name}: {refusal.Message}");
            return null;
        }

        answered++;
        if (HasNaN(result)) faults.Add(name);
        return result;
    }

    private void NothingWentWrong()
    {
        Assert.True(faults.Count == 0, $"{faults.Count} faults:\n{string.Join('\n', faults.Take(25))}");
        answered.Should().BeGreaterThan(500);
    }
}
