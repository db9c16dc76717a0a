using System.Numerics;
using CsCheck;
using OpRisk.CharacteristicFunctions;
using OpRisk.CharacteristicFunctions.Kernels;
using OpRisk.Numerics;
using static OpRisk.Tests.CharacteristicFunctions.EcfSamples;

namespace OpRisk.Tests.CharacteristicFunctions;

[Trait("Category", "Kernel")]
public class EcfKernelTests(ITestOutputHelper output)
{
    private const double Tolerance = 2e-13;

    [Fact]
    public void The_Danish_function_matches_mpmath()
    {
        var entry = Entry("danish-ecf");
        Ecf ecf = Ecf.Compute(Danish, EcfGrid.FromPoints(entry.Numbers("t")));
        Gap(ecf.Values, entry.Numbers("re").Zip(entry.Numbers("im"), (re, im) => new Complex(re, im))).Should().BeLessThan(1e-13);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Each_kernel_matches_its_plain_twin_at_any_phase(bool binned)
    {
        double worst = 0;
        Gen.Select(Gen.Int[1, 70], Gen.Int[1, 450], Property.LogUniform(1e-200, 1e200), Property.LogUniform(1e-6, 1e15), Gen.Int)
            .ForAll(c =>
        {
            (int size, int count, double step, double largestPhase, int seed) = c;
            var random = new Random(seed);
            double largest = largestPhase / (step * count);
            double[] sample = [.. Enumerable.Range(0, size).Select(_ => largest * Math.Pow((2 * random.NextDouble()) - 1, 5))];
            double gap = Gap(
                PhaseSums.Mean(sample, new EcfGrid(step, count), binned, Execution.Default), Plain(
                    sample, step, Enumerable.Range(1, count)));
            gap.Should().BeLessThan(Tolerance);
            worst = Math.Max(worst, gap);
        });
        output.WriteLine($"worst error {worst:G2}, binned {binned}");
    }

    [Theory]
    [InlineData(53)] // these fill their tables as far as is allowed
    [InlineData(431)]
    [InlineData(862)]
    [InlineData(13_797)]
    public void The_polynomial_holds_across_a_bin(int count)
    {
        var grid = new EcfGrid(Math.Tau, count);
        double worst = 0;
        foreach (double offset in new[] { -0.5, -0.46, -0.35, -0.19, 0, 0.1, 0.35, 0.4999 })
        {
            double[] sample = [(77 + offset) / BinnedTransform.BinsFor(count)];
            worst = Math.Max(
                worst, Gap(
                    PhaseSums.Mean(sample, grid, binned: true, Execution.Default), Plain(
                        sample, Math.Tau, Enumerable.Range(1, count))));
        }

        output.WriteLine($"worst error {worst:G2}");
        worst.Should().BeLessThan(Tolerance);
    }

    [Theory]
    [InlineData(true, 1_200_003, 431)]
    [InlineData(false, 200_003, 3)]
    public void Rounding_does_not_build_up_when_all_values_are_equal(bool binned, int size, int count)
    {
        foreach (double value in new[] { 0.0337, -1234.5678, 0.49999 * Math.Tau / BinnedTransform.BinsFor(count) })
        {
            Complex[] values =
                PhaseSums.Mean([.. Enumerable.Repeat(value, size)], new EcfGrid(1, count), binned, Execution.Default);
            Gap(values, Plain([value], 1, Enumerable.Range(1, count))).Should().BeLessThan(Tolerance);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(255)]
    [InlineData(257)]
    [InlineData(1025)]
    [InlineData(70_001)]
    public void A_quadratic_grid_and_arbitrary_points_match_the_twin(int size)
    {
        double[] sample = Losses(size);
        Complex[] expected = Plain(sample, 1.0 / 65_536, Enumerable.Range(1, 20).Select(k => k * k));
        var grid = EcfGrid.Quadratic(400.0 / 65_536);
        Gap(Ecf.Compute(sample, grid).Values, expected).Should().BeLessThan(Tolerance);
        Gap(Ecf.Compute(sample, EcfGrid.FromPoints([.. grid.Points])).Values, expected).Should().BeLessThan(Tolerance);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Any_finite_phase_gives_a_value_in_the_unit_disc(bool binned)
    {
        double[] extremes = [0, -0.0, 5e-324, 1e-300, -1, 1e17, 3e25, -7e31, 1e300, double.MaxValue, double.MinValue];
        foreach (double step in new[] { 5e-324, 1e-300, 1, 1e300, 1e307 })
        {
            foreach (double[] sample in extremes.Select(x => new[] { x }).Append(
                [.. extremes, .. extremes, .. extremes, .. extremes]))
                PhaseSums.Mean(sample, new EcfGrid(step, 11), binned, Execution.Default)
                    .Should().OnlyContain(value => value.Magnitude <= 1 + 1e-12);
        }
    }

    [Fact]
    public void An_overflowing_point_does_not_disturb_its_neighbours()
    {
        Ecf ecf = Ecf.Compute([1e300], EcfGrid.FromPoints(1e300, 1e-300, 0));
        Gap(ecf.Values.Skip(1), [Complex.FromPolarCoordinates(1, 1), Complex.One]).Should().BeLessThan(1e-15);
    }

    [Theory]
    [InlineData(3, 2, double.NaN)]
    [InlineData(100, 99, double.PositiveInfinity)]
    [InlineData(100, 17, double.NegativeInfinity)]
    [InlineData(5000, 4999, double.NaN)]
    [InlineData(600_000, 555_555, double.NegativeInfinity)]
    public void A_bad_value_is_named_by_every_kernel(int size, int index, double bad)
    {
        double[] sample = new double[size];
        sample[index] = bad;
        foreach (EcfGrid grid in new[] { new EcfGrid(0.1, 50), EcfGrid.FromPoints(0, 1) })
            FluentActions.Invoking(() => Ecf.Compute(sample, grid))
                .Should().Throw<ArgumentException>().WithMessage($"sample[{index}] is*");
    }

    [Fact]
    public void Any_number_of_threads_gives_the_same_bits()
    {
        double[] sample = Losses(1_700_000);
        var uniform = new EcfGrid(1e-5, 300);
        var arbitrary = EcfGrid.FromPoints(1e-4, -3e-3, 7);
        foreach (EcfGrid grid in new[] { uniform, arbitrary })
            Ecf.Compute(sample, grid, Threads(3)).Values.Should().Equal(Ecf.Compute(sample, grid, Threads(1)).Values);
    }

    [Fact]
    public void Threads_that_share_one_table_give_the_same_bits_and_find_a_bad_value()
    {
        double[] sample = [.. Losses(130_003).Select((loss, i) => i % 1000 == 0 ? -1e4 * loss : loss)];
        var grid = new EcfGrid(1e-5, 300);
        Ecf.Compute(sample, grid, Threads(3)).Values.Should().Equal(Ecf.Compute(sample, grid, Threads(1)).Values);

        sample[^1] = double.NaN;
        FluentActions.Invoking(() => Ecf.Compute(sample, grid, Threads(3)))
            .Should().Throw<ArgumentException>().WithMessage("sample[130002] is NaN*");
    }

    [Fact]
    public void More_chunks_than_one_wave_holds_are_all_counted()
    {
        double[] sample = Losses(70_001);
        var grid = new EcfGrid(1e-5, 520);
        Gap(PhaseSums.Mean(sample, grid, binned: false, Threads(2)), PhaseSums.Mean(sample, grid, binned: true, Threads(1)))
            .Should().BeLessThan(Tolerance);
    }

    private static double Gap(IEnumerable<Complex> actual, IEnumerable<Complex> expected) =>
        actual.Zip(expected, (a, b) => (a - b).Magnitude).Max(gap => double.IsNaN(gap) ? double.PositiveInfinity : gap);

    /// <summary>
    /// The definition. The phase is split into a double, which the C library reduces exactly, and what rounding left out.
    /// </summary>
    private static Complex[] Plain(double[] sample, double step, IEnumerable<int> multiples) =>
    [
        .. multiples.Select(k =>
        {
            CompensatedSum real = default, imaginary = default;
            foreach (double x in sample)
            {
                double once = x * step, phase = once * k;
                double rest = Math.FusedMultiplyAdd(once, k, -phase) + (k * Math.FusedMultiplyAdd(x, step, -once));
                Complex term = Complex.FromPolarCoordinates(1, phase) * Complex.FromPolarCoordinates(1, rest);
                real.Add(term.Real);
                imaginary.Add(term.Imaginary);
            }

            return new Complex(real.Value, imaginary.Value) / sample.Length;
        }),
    ];
}
