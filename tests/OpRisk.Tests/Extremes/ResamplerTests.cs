using CsCheck;
using OpRisk.Extremes;
using OpRisk.Extremes.Resampling;
using OpRisk.Numerics.Simd;

namespace OpRisk.Tests.Extremes;

/// <summary>
/// The sort-free resamples have the law of sorted ones, and each vector statistic equals its plain twin on them.
/// </summary>
[Trait("Category", "Kernel")]
public class ResamplerTests
{
    [Theory]
    [InlineData(10)]
    [InlineData(119)]
    [InlineData(120)]
    [InlineData(1500)]
    public void Each_order_statistic_has_the_law_that_sorting_gives(int size)
    {
        const int Count = 37, Replicates = 2003;
        double[] ranks = [.. Enumerable.Range(0, Count).Select(i => -(double)i)];
        List<double[]> resamples = Recorder.Draw(new(ranks, size, Replicates, seed: 1));

        resamples.Should().HaveCount(Replicates);
        resamples.TrueForAll(resample => resample.SequenceEqual(resample.OrderDescending())).Should().BeTrue();
        foreach (int place in new[] { 0, size / 37, 95, 96, size / 2, 4 * size / 5 }.Where(place => place < resamples[0].Length))
        {
            for (int rank = 0; rank < Count - 1; rank++)
            {
                // This order statistic is among the top rank + 1 values when more than `place` draws are.
                double expected = 1 - MathNet.Numerics.Distributions.Binomial.CDF((rank + 1.0) / Count, size, place);
                double found = resamples.Count(resample => resample[place] >= -rank) / (double)Replicates;
                found.Should().BeApproximately(
                    expected, (4 * Math.Sqrt(expected * (1 - expected) / Replicates)) + (2.0 / Replicates));
            }
        }
    }

    [Theory]
    [InlineData(50, 21, 17)]
    [InlineData(120, 3, 96)]
    [InlineData(2100, 70, 95)]
    [InlineData(2100, 33, 1500)]
    public void The_vector_statistics_equal_their_definitions(int size, int replicates, int k)
    {
        var resampler = new OrderedResampler(LogExcesses.Logs([.. TailData.Danish.OrderDescending()]), size, replicates, seed: 4);
        List<double[]> resamples = Recorder.Draw(resampler);
        int depth = resampler.MaxK;
        double[] hill = resampler.Average(new HillErrors(depth, 0.6, withBias: true), Execution.Default);
        double[] contrast = resampler.Average(new MomentContrast(depth), Execution.Default);
        double[] moments = resampler.Average(new SecondOrderMoments(k), Execution.Default);

        foreach (int j in new[] { 1, 2, k - 1, k, depth })
        {
            hill[j - 1].Should().BeRelativelyClose(resamples.Average(r => Math.Pow(Moment(r, j, 1) - 0.6, 2)), 1e-11);
            hill[depth + j - 1].Should().BeApproximately(resamples.Average(r => Moment(r, j, 1) - 0.6), 1e-12);
            contrast[j - 1].Should().BeRelativelyClose(
                resamples.Average(r => Math.Pow(Moment(r, j, 2) - (2 * Math.Pow(Moment(r, j, 1), 2)), 2)), 1e-10);
        }

        for (int power = 1; power <= 4; power++)
            moments[power - 1].Should().BeRelativelyClose(resamples.Average(r => Moment(r, k, power)), 1e-12);
        double Delta(double[] r) => LogExcesses.Delta(Moment(r, k, 1), Moment(r, k, 2), Moment(r, k, 3), Moment(r, k, 4));
        double[] betas = [.. resamples.Select(r => (Math.Sqrt(Delta(r)) - 1) / Moment(r, k - 1, 1)).Where(double.IsFinite)];
        moments[4].Should().BeRelativelyClose(betas.Sum() / replicates, 1e-7);
        moments[5].Should().Be(betas.Length / (double)replicates);
    }

    [Fact]
    public void The_quick_logarithm_is_as_good_as_it_says() =>
        Gen.OneOf(Property.LogUniform(1e-16, 0.99), Property.LogUniform(2e-16, 0.5).Select(gap => 1 - gap)).ForAll(
            u => Lanes1.Sum(Placement.Gap(Lanes1.Of(u))).Should().BePositive().And.BeApproximately(-Math.Log2(u), 3e-6),
            cases: 5000);

    [Fact]
    public void Parts_are_added_in_index_order_whatever_order_they_come_in()
    {
        var total = new OrderedTotal(1);
        foreach ((int chunk, double value) in new[] { (2, -1e17), (0, 1e17), (3, 8), (1, 1) })
        {
            double[] part = total.Borrow();
            part[0] = value;
            total.Add(chunk, part);
        }

        // The 1 is lost beside 1e17, as it is in index order and in no order that takes it last.
        total.Mean(4).Should().Equal(2);
    }

    private static double Moment(double[] logs, int k, int power) => logs.Take(k).Average(log => Math.Pow(log - logs[k], power));

    private sealed class Recorder(int depth) : IResampleStatistic
    {
        private readonly List<List<double>> resamples = [];

        public int Depth => depth;

        public int Length => 1;

        public static List<double[]> Draw(OrderedResampler resampler)
        {
            var recorder = new Recorder(resampler.MaxK);
            resampler.Average(recorder, TailData.OneThread);
            return recorder.resamples.ConvertAll(resample => resample.ToArray());
        }

        public void Add(ResampleBlock block, Span<double> totals)
        {
            int active = block.Weights.Count(1.0);
            for (int lane = 0; lane < active && block.FirstK == 1; lane++) resamples.Add([block.Logs[lane]]);
            for (int i = ResampleBlock.Width; i < block.Logs.Length; i++)
            {
                if (i % ResampleBlock.Width < active) resamples[^(active - (i % ResampleBlock.Width))].Add(block.Logs[i]);
            }
        }
    }
}
