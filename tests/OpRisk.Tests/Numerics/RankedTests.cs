using CsCheck;
using OpRisk.Numerics;

namespace OpRisk.Tests.Numerics;

[Trait("Category", "Kernel")]
public class RankedTests
{
    private static readonly Func<Random, int, double>[] Shapes =
    [
        (random, _) => Math.Exp(3 * Draw.Normal(random)),
        (random, _) => Draw.Normal(random),
        (random, _) => random.Next(-3, 4),
        (random, _) => (random.Next(2) == 0 ? -1 : 1) * Math.ScaleB(1 + random.NextDouble(), random.Next(-1074, 1023)),
        (random, i) => i == 0 ? 1e300 : 1 + Math.ScaleB(random.Next(1000), -52),
        (_, i) => i,
        (_, _) => 7,
        // Large just where an evenly spaced pilot looks, so that its cut keeps too few.
        (random, i) => (i % 8 == 0 ? 100 : 0) + random.NextDouble(),
    ];

    [Fact]
    public void The_largest_values_are_those_of_a_plain_sort() =>
        Gen.Select(Gen.Int[0, Shapes.Length - 1], Property.LogUniform(1, 10_000), Gen.Double[0, 1], Gen.Int).ForAll(
            c =>
            {
                var random = new Random(c.Item4);
                double[] sample =
                    [.. Enumerable.Range(0, (int)c.Item2 * (c.Item1 == 7 ? 8 : 3)).Select(i => Shapes[c.Item1](random, i))];
                double[] expected = [.. sample.OrderDescending()];
                int count = Math.Max(1, (int)(c.Item3 * c.Item3 * sample.Length));
                double threshold = expected[count - 1];

                Ranked.Largest(sample, count).SequenceEqual(expected.Take(count)).Should().BeTrue();
                Ranked.Largest(sample, sample.Length).SequenceEqual(expected).Should().BeTrue();
                Ranked.Above(sample, threshold).SequenceEqual(sample.Where(x => x > threshold)).Should().BeTrue();
                Ranked.CountAbove(expected, threshold).Should().Be(sample.Count(x => x > threshold));
            },
            cases: 200);

    [Fact]
    public void Sorting_keeps_every_value_with_its_sign()
    {
        var random = new Random(1);
        double[] awkward =
            [0.0, -0.0, double.Epsilon, -double.Epsilon, double.PositiveInfinity, double.NegativeInfinity];
        for (int length = 20; length < 300; length++)
        {
            double Next(int i) => i < 8 ? awkward[random.Next(awkward.Length)] : Draw.Normal(random);
            double[] values = [.. Enumerable.Range(0, length).Select(Next)];
            double[] sorted = [.. values];
            Ranked.SortDescending(sorted);

            sorted.SequenceEqual(values.OrderDescending()).Should().BeTrue();
            sorted.Count(double.IsNegative).Should().Be(values.Count(double.IsNegative));
        }
    }

    [Fact]
    public void Several_threads_sort_as_one_does()
    {
        var random = new Random(1);
        foreach (Func<Random, int, double> shape in Shapes)
        {
            double[] values = [.. Enumerable.Range(0, 70_001).Select(i => shape(random, i))],
                expected = [.. values.OrderDescending()];
            Ranked.SortDescending(values.AsMemory(), new() { MaxDegreeOfParallelism = 3 });
            values.SequenceEqual(expected).Should().BeTrue();
        }
    }
}
