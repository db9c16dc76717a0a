using OpRisk.CharacteristicFunctions;
using OpRisk.Distributions;
using OpRisk.Optimization;
using static OpRisk.Tests.CharacteristicFunctions.EcfSamples;

namespace OpRisk.Tests.CharacteristicFunctions;

/// <summary>Every call gives finite numbers, or an error that names one of the caller's own arguments.</summary>
public class EcfHostileInputTests
{
    private static readonly double[] Hostile =
        [double.NaN, double.PositiveInfinity, double.MaxValue, -1e300, 1e300, 1e-300, 5e-324, 0];

    private static IEnumerable<double[]> Samples()
    {
        double[] plain = Losses(40);
        yield return [];
        yield return [1];
        yield return plain[..10];
        yield return [.. plain.Select((_, i) => 1.0 + (i % 2))];
        yield return [.. plain.Select((_, i) => 1 + (i % 5 * 2.3e-16))];
        yield return [.. plain.Select((_, i) => Math.Pow(10, (15 * i) - 300))];
        yield return [.. plain.Select((x, i) => x + (i % 2 * 1e12))];
        yield return [.. plain.Select((_, i) => (i - 20) * 8e306)];
        foreach (double value in Hostile)
        {
            yield return [.. plain, value];
            yield return [.. plain.Select(_ => value)];
            yield return [.. plain.Select(x => x / 1e3 * value)];
            yield return [.. plain.Select((x, i) => i % 3 == 0 ? value : x)];
        }
    }

    [Fact]
    public void The_ECF_fitters_survive_hostile_samples()
    {
        foreach (double[] sample in Samples())
        {
            Survives(() => new StableEcfFitter().Fit(sample), sample);
            Survives(() => new GammaEcfFitter().Fit(sample), sample);
            Survives(() => new StableEcfFitter { Solver = new GaussNewton() }.Fit(sample), sample);
            Survives(() => new GammaEcfFitter { Solver = new GaussNewton() }.Fit(sample), sample);
            Survives(() => (StableEcfFitter.Paper with { Grid = new(1e-4, 30) }).Fit(sample), sample);
        }
    }

    [Fact]
    public void The_ECF_fitters_survive_hostile_grids_and_starts()
    {
        double[] sizes = [5e-324, 1e-300, 1e-20, 1e-3, 1e20, 1e300], sample = Losses(200);
        foreach (double step in sizes)
        {
            Survives(() => new StableEcfFitter { Grid = new(step, 10) }.Fit(sample), [step]);
            Survives(() => new GammaEcfFitter { Grid = new(step, 10) }.Fit(sample), [step]);
            foreach (double size in sizes)
            {
                Survives(
                    () => new StableEcfFitter { Grid = new(step, 10), Start = new(0.01, 1, size, size) }.Fit(sample),
                    [step, size]);
                Survives(() => new GammaEcfFitter { Grid = new(step, 10), Start = new(size, step) }.Fit(sample), [step, size]);
            }
        }
    }

    [Fact]
    public void Maximum_likelihood_survives_hostile_samples()
    {
        foreach (double[] sample in Samples().Select(values => values.TakeLast(12).ToArray()))
            Survives(() => new StableMaximumLikelihood().Fit(sample), sample);
    }

    private static void Survives<T>(Func<FitResult<T>> fit, double[] input)
        where T : IDistribution
    {
        string about = $"the input is {string.Join(", ", input.TakeLast(4))}";
        FitResult<T>? result = null;
        if (Record.Exception(() => result = fit()) is { } error)
        {
            error.Should().BeOfType<ArgumentException>("{0}, and the error is {1}", about, error)
                .Which.ParamName.Should().BeOneOf(["sample", "Grid"], about);
            return;
        }

        List<double> numbers = [.. result!.Parameters.SelectMany(p => new[] { p.Value, p.StandardError ?? 0 })];
        numbers.AddRange(result.Covariance?.SelectMany(row => row) ?? []);
        if (result is LikelihoodFit<T> likelihood) numbers.Add(likelihood.LogLikelihood);
        if (result is EcfFit<T> ecf)
            numbers.AddRange(
                [ecf.Objective, ecf.Table.MeanSquaredError, .. ecf.TailCheck.UpperTail.Select(count => count.Expected)]);
        numbers.Should().OnlyContain(x => double.IsFinite(x), about);
        if (!result.Converged) Codes(result).Should().Contain(WarningCodes.NotConverged, about);
    }
}
