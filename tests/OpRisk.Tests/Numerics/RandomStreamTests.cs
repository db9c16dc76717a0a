using System.Numerics;
using OpRisk.Distributions;
using OpRisk.Numerics;

namespace OpRisk.Tests.Numerics;

[Trait("Category", "Kernel")]
public class RandomStreamTests
{
    [Fact]
    public void Each_lane_is_a_plain_xoshiro256_plus()
    {
        double[] drawn = new double[800];
        new RandomStream(seed: 42, stream: 3).FillUniform(drawn);

        ulong counter = SplitMix(SplitMix(42 + 0x9E3779B97F4A7C15) + 3);
        ulong[] words = [.. Enumerable.Range(0, 32).Select(_ => SplitMix(counter += 0x9E3779B97F4A7C15))];
        for (int lane = 0; lane < 8; lane++)
        {
            (ulong a, ulong b, ulong c, ulong d) = (words[lane], words[lane + 8], words[lane + 16], words[lane + 24]);
            for (int i = lane; i < drawn.Length; i += 8)
            {
                drawn[i].Should().Be((((a + d) >> 12) + 0.5) / (1L << 52));
                (a, b, c, d) = (a ^ d ^ b, b ^ c ^ a, c ^ a ^ (b << 17), BitOperations.RotateLeft(d ^ b, 45));
            }
        }
    }

    [Fact]
    public void The_first_draws_of_successive_streams_are_uniform()
    {
        var stream = new RandomStream(1, 0);
        int[] counts = new int[10];
        for (int i = 0; i < 20_000; i++)
        {
            stream.Restart(1, i);
            counts[stream.Next(10)]++;
        }

        counts.Sum(count => Math.Pow(count - 2000, 2) / 2000).Should().BeLessThan(33.7, "that is χ²₉ at the 1e-4 level");
    }

    [Theory]
    [InlineData(0.05)]
    [InlineData(2.5)]
    [InlineData(1e12)]
    public void Gamma_draws_have_the_right_mean_and_variance(double shape)
    {
        var random = new RandomStream(1, 0);
        double[] scores =
            [.. Enumerable.Range(0, 200_000).Select(_ => (Math.Exp(Draw.GammaLn(random, shape)) - shape) / Math.Sqrt(shape))];
        scores.Average().Should().BeApproximately(0, 4 / Math.Sqrt(scores.Length));
        scores.Average(z => z * z).Should().BeApproximately(1, 4 * Math.Sqrt((2 + (6 / shape)) / scores.Length));
    }

    [Fact]
    public void Vectorised_samplers_follow_their_laws()
    {
        LawChecks.SamplersFollowTheCdf(new LogNormalDistribution(1, 2));
        foreach (double shape in new[] { -0.7, 0, 1e-12, 1.5 }) LawChecks.SamplersFollowTheCdf(new GpdDistribution(3, 2, shape));
    }

    // A user's own law may call any of these, and one that ignored the stream would repeat itself in every replicate.
    [Fact]
    public void Every_method_of_Random_draws_from_the_stream()
    {
        Func<Random, double>[] uniforms =
        [
            random => random.Next() / (double)int.MaxValue,
            random => random.Next(1000) / 1000.0,
            random => (random.Next(-500, 500) + 500) / 1000.0,
            random => (random.Next(int.MinValue, int.MaxValue) / 4294967296.0) + 0.5,
            random => random.NextInt64(1000) / 1000.0,
            random => random.NextSingle(),
            random =>
            {
                byte[] one = [0];
                random.NextBytes(one);
                return one[0] / 256.0;
            },
        ];
        foreach (Func<Random, double> uniform in uniforms)
        {
            double[] Draws(long stream) => [.. Enumerable.Repeat(new RandomStream(1, stream), 2000).Select(uniform)];
            Draws(0).Should().Equal(Draws(0)).And.NotEqual(Draws(1)).And.OnlyContain(u => u >= 0 && u < 1);
            Draws(0).Average().Should().BeApproximately(0.5, 0.03);
        }
    }

    private static ulong SplitMix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
