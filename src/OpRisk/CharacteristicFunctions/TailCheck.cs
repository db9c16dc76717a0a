using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MathNet.Numerics;
using OpRisk.Distributions;
using OpRisk.Numerics;
using OpRisk.Numerics.Simd;

namespace OpRisk.CharacteristicFunctions;

/// <summary>How many values lie beyond a threshold, in the sample and under a distribution.</summary>
public sealed class TailCount
{
    internal TailCount() { }

    /// <summary>The threshold.</summary>
    public required double Threshold { get; init; }

    /// <summary>The number of values strictly beyond it.</summary>
    public required int Observed { get; init; }

    /// <summary>The number that the distribution expects in a sample of this size.</summary>
    public required double Expected { get; init; }
}

/// <summary>
/// Sets a distribution's tails beside a sample. An ECF fit follows the body of the data, and can be far out in the tail at any
/// R². A count contradicts the distribution when it is off by more than a factor of 2, and a Poisson count would be so far off
/// less than once in 1,000.
/// </summary>
public sealed class TailCheck
{
    private const double Factor = 2;
    private const double Significance = 1e-3;

    internal TailCheck() { }

    /// <summary>
    /// Counts above the sample's maximum, then above its 11th and 101st largest values where those are in its top tenth.
    /// </summary>
    public required IReadOnlyList<TailCount> UpperTail { get; init; }

    /// <summary>The count below zero.</summary>
    public required TailCount BelowZero { get; init; }

    /// <summary>The contradictions; empty when there is none.</summary>
    public IReadOnlyList<ModelWarning> Warnings { get; init; } = [];

    /// <summary>Checks any continuous distribution against a sample.</summary>
    /// <param name="law">The distribution, however it was fitted.</param>
    /// <param name="sample">At least 10 finite values, not all equal.</param>
    /// <exception cref="ArgumentException">The sample is too small, constant or not finite.</exception>
    public static TailCheck Of(IDistribution law, ReadOnlySpan<double> sample) =>
        Of(Guard.NotNull(law), sample, SampleProfile.Of(sample).OrThrow());

    internal static TailCheck Of(IDistribution law, ReadOnlySpan<double> sample, SampleProfile profile)
    {
        int n = sample.Length;
        var upper = new List<TailCount>();
        foreach (double threshold in profile.TailThresholds)
            upper.Add(
                new()
                {
                    Threshold = threshold,
                    Observed = CountAbove(sample, threshold),
                    Expected = n * law.Survival(threshold),
                });
        int negatives = n - CountAbove(sample, -double.Epsilon);
        var negative = new TailCount { Threshold = 0, Observed = negatives, Expected = n * law.CumulativeDistribution(0) };

        var warnings = new List<ModelWarning>();
        if (upper.Find(ExpectsTooMany) is { } heavy)
            warnings.Add(new(WarningCodes.TailTooHeavy, Contradiction(heavy, "too high")));
        if (upper.Find(ExpectsTooFew) is { } light) warnings.Add(new(WarningCodes.TailTooLight, Contradiction(light, "too low")));
        if (ExpectsTooMany(negative))
        {
            warnings.Add(new(
                WarningCodes.MassBelowZero,
                Invariant($"The distribution puts {100 * negative.Expected / n:G3}% below zero, ")
                + Invariant($"where {negatives} of the {n} values lie.")));
        }

        return new() { UpperTail = [.. upper], BelowZero = negative, Warnings = [.. warnings] };
    }

    private static bool ExpectsTooMany(TailCount count) =>
        count.Expected > Factor * count.Observed
            && SpecialFunctions.GammaUpperRegularized(count.Observed + 1, count.Expected) < Significance;

    // The threshold is itself a value of the sample, so one more than the observed number have reached it.
    private static bool ExpectsTooFew(TailCount count) =>
        Factor * count.Expected < count.Observed + 1
            && SpecialFunctions.GammaLowerRegularized(count.Observed + 1, count.Expected) < Significance;

    private static string Contradiction(TailCount count, string verdict)
    {
        string expected = count.Expected >= 100 ? Invariant($"{count.Expected:N0}") : Invariant($"{count.Expected:G3}");
        string found = count.Observed == 0
            ? Invariant($"the sample's maximum of {count.Threshold:G6}")
            : Invariant($"{count.Threshold:G6}, where the sample has {count.Observed}");
        return $"The distribution expects {expected} values above {found}; its high quantiles are {verdict}.";
    }

    private static int CountAbove(ReadOnlySpan<double> sample, double threshold)
    {
        var kernel = new CountKernel(sample, threshold);
        Lanes.Run(ref kernel);
        return kernel.Count;
    }

    private ref struct CountKernel(ReadOnlySpan<double> sample, double threshold) : IKernel
    {
        private readonly ReadOnlySpan<double> sample = sample;

        public int Count { get; private set; }

        [MethodImpl(Lanes.KernelOptions)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            int whole = sample.Length & -T.Count, count = 0;
            ref double values = ref MemoryMarshal.GetReference(sample);
            T limit = T.Of(threshold);
            for (nint i = 0; i < whole; i += T.Count)
                count += BitOperations.PopCount(T.MaskBits(T.LessThan(limit, T.Load(in values, i))));
            foreach (double value in sample[whole..]) count += value > threshold ? 1 : 0;
            Count = count;
        }
    }
}
