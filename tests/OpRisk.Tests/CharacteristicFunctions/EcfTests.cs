using System.Numerics;
using CsCheck;
using OpRisk.CharacteristicFunctions;
using static OpRisk.Tests.CharacteristicFunctions.EcfSamples;

namespace OpRisk.Tests.CharacteristicFunctions;

public class EcfTests
{
    private static readonly EcfGrid Grid = new(step: 1e-5, count: 300);

    [Fact]
    public void Parts_merge_into_the_function_of_the_whole()
    {
        double[] sample = Losses(5000);
        Ecf whole = Ecf.Compute(sample, Grid);
        Gen.Int[1, 4999].ForAll(size =>
        {
            Ecf merged = Ecf.Merge(sample.Chunk(size).Select(part => Ecf.Compute(part, new EcfGrid(1e-5, 300))));
            merged.SampleSize.Should().Be(5000);
            merged.Values.Should().Equal(whole.Values, (a, b) => (a - b).Magnitude < 1e-13);
        }, cases: 30);
    }

    [Fact]
    public void Restored_functions_merge_beyond_the_range_of_an_int()
    {
        var grid = EcfGrid.FromPoints(1);
        Ecf merged = Ecf.Merge(new Ecf(grid, [Complex.One], 3_000_000_000), new Ecf(grid, [Complex.ImaginaryOne], 1_000_000_000));
        (merged.SampleSize, merged.Values[0]).Should().Be((4_000_000_000, new Complex(0.75, 0.25)));
    }

    [Fact]
    public void An_automatic_grid_can_be_rebuilt_from_its_last_point() =>
        Property.LogUniform(1e-200, 1e200).ForAll(unit =>
        {
            var grid = EcfGrid.Automatic([.. Danish.Select(x => x * unit)]);
            grid.Points[^1].Should().BeRelativelyClose(9.6091218933 / unit, 1e-9);
            EcfGrid.Quadratic(grid.Points[^1]).Should().Be(grid);
        });

    [Fact]
    public void Memory_does_not_grow_with_the_sample()
    {
        double[] sample = new double[4_000_000];
        Ecf.Compute(sample, Grid, Threads(1));
        long before = GC.GetAllocatedBytesForCurrentThread();
        Ecf.Compute(sample, Grid, Threads(1));
        // The bound leaves room for one table, in case the pool has let go of it.
        (GC.GetAllocatedBytesForCurrentThread() - before).Should().BeLessThan(1_200_000);
    }

    [Fact]
    public void Progress_rises_to_one_and_cancellation_stops_the_work()
    {
        double[] sample = Losses(2_000_000);
        var seen = new List<double>();
        Ecf.Compute(sample, Grid, new() { Progress = new Reports(seen.Add) });
        seen.Should().HaveCountGreaterThan(2).And.BeInAscendingOrder().And.EndWith(1);

        using var source = new CancellationTokenSource();
        var cancelling = Threads(1) with { CancellationToken = source.Token, Progress = new Reports(_ => source.Cancel()) };
        FluentActions.Invoking(() => Ecf.Compute(sample, Grid, cancelling)).Should().Throw<OperationCanceledException>();
        FluentActions.Invoking(() => Ecf.Compute([1], Grid, cancelling)).Should().Throw<OperationCanceledException>();
    }

    [Fact]
    public void The_profile_matches_a_full_sort() =>
        Gen.Select(Property.LogUniform(10, 20_000).Select(size => (int)size), Gen.Int[0, 5], Gen.Int).ForAll(c =>
        {
            (int n, int kind, int seed) = c;
            var random = new Random(seed);
            double[] sample = [.. Enumerable.Range(0, n).Select(i => kind switch
            {
                0 => Math.Tan(Math.PI * random.NextDouble()),
                1 => Math.Exp(1400 * (random.NextDouble() - 0.5)),
                2 => random.Next(-9, 10),
                3 => random.NextDouble() < 0.05 ? (i % 2 == 0 ? 0.0 : -0.0) : random.NextDouble() - 0.3,
                4 => i % 5 == 0 ? i : 1,
                _ => -i,
            })];
            double[] sorted = [.. sample.Order()];
            int ties = sample.CountBy(x => x + 0.0).Max(group => group.Value);

            var profile = SampleProfile.Of(sample).OrThrow();

            profile.Median.Should().BeRelativelyClose(Quantile(0.5), 1e-12);
            profile.InterquartileRange.Should().BeRelativelyClose(Quantile(0.75) - Quantile(0.25), 1e-12);
            profile.TiedShare.Should().Be(ties > Math.Max(1, 0.05 * n) ? ties / (double)n : 0);
            profile.TailThresholds
                .Should().Equal(new[] { 0, 10, 100 }.Where(rank => rank <= n / 10).Select(rank => sorted[^(rank + 1)]));

            double Quantile(double p) => double.Lerp(sorted[(int)(p * (n - 1))], sorted[(int)(p * (n - 1)) + 1], p * (n - 1) % 1);
        }, cases: 120);

    [Fact]
    public void Bad_arguments_are_named()
    {
        Ecf one = Ecf.Compute([1], Grid), huge = new(Grid, one.Values, long.MaxValue);
        foreach (double step in new[] { 0, -1, double.NaN, double.PositiveInfinity, 1e308 })
            Refuses(() => new EcfGrid(step, 10), "step must*");
        foreach (int count in new[] { 0, -1, int.MaxValue }) Refuses(() => new EcfGrid(1, count), "count must*");
        Refuses(() => EcfGrid.Quadratic(5e-324), "last must*");
        Refuses(() => EcfGrid.Quadratic(1, 257), "count must*");
        Refuses(() => EcfGrid.FromPoints(), "points is empty*");
        Refuses(() => EcfGrid.FromPoints(1, double.NaN), "points[1] is NaN*");
        Refuses(() => EcfGrid.FromPoints(new double[EcfGrid.MaxCount + 1]), "*the limit is 65,536*");
        Refuses(() => EcfGrid.Automatic([1, 2, 2, 2, 2, 2, 2, 2, 2, 3]), "*interquartile range is 0*");
        Refuses(() => Ecf.Compute([], Grid), "sample is empty*");
        Refuses(() => Ecf.Compute([1], null!), "*grid*");
        Refuses(() => Ecf.Merge(), "parts is empty*");
        Refuses(() => Ecf.Merge(one, null!), "parts[1] is null*");
        Refuses(() => Ecf.Merge(one, Ecf.Compute([1], EcfGrid.FromPoints([.. Grid.Points]))), "parts[1] has another grid*");
        Refuses(() => Ecf.Merge(one, huge), "parts[1] makes the sample size overflow*");
        Refuses(() => new Ecf(Grid, one.Values, 0), "sampleSize must*");
        Refuses(() => new Ecf(Grid, [1], 5), "*same length*");
        Refuses(() => new Ecf(EcfGrid.FromPoints(1), [Complex.NaN], 5), "values[0]*");
    }
}
