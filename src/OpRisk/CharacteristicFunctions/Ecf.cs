using System.Collections.ObjectModel;
using System.Numerics;
using OpRisk.CharacteristicFunctions.Kernels;
using OpRisk.Numerics;

namespace OpRisk.CharacteristicFunctions;

/// <summary>The empirical characteristic function of a sample, φₙ(t) = (1/n) Σ exp(itxⱼ), on a grid.</summary>
public sealed class Ecf
{
    /// <summary>Restores a function from its three properties, as when another process computed it.</summary>
    /// <exception cref="ArgumentException">
    /// The values do not match the grid, one has a modulus above 1, or the size is not positive.
    /// </exception>
    public Ecf(EcfGrid grid, IReadOnlyList<Complex> values, long sampleSize)
        : this(sampleSize, Guard.NotNull(grid), [.. Guard.NotNull(values)])
    {
        if (sampleSize < 1) throw Guard.OutOfRange(nameof(sampleSize), sampleSize, "be positive");
        Guard.SameLength(grid.Count, Values.Count, nameof(grid), nameof(values));
        for (int k = 0; k < Values.Count; k++)
        {
            if (!(Values[k].Magnitude <= 1 + 1e-9))
                throw new ArgumentException(
                    Invariant($"values[{k}] is {Values[k]}; every value must have a modulus of at most 1."), nameof(values));
        }
    }

    private Ecf(long sampleSize, EcfGrid grid, Complex[] values) =>
        (SampleSize, Grid, Values) = (sampleSize, grid, new ReadOnlyCollection<Complex>(values));

    /// <summary>The points t.</summary>
    public EcfGrid Grid { get; }

    /// <summary>φₙ at each point of the grid.</summary>
    public IReadOnlyList<Complex> Values { get; }

    /// <summary>n, the number of observations.</summary>
    public long SampleSize { get; }

    /// <summary>
    /// Computes the function, to 1e-12 absolute for phases t·x up to 1e12 and finite for any. On a uniform or quadratic grid the
    /// time grows with the sample's size plus the grid's, not with their product, and the extra memory does not grow with the
    /// sample.
    /// </summary>
    /// <param name="sample">At least one value, all finite; never changed.</param>
    /// <param name="grid">The points t.</param>
    /// <param name="execution">Threads, cancellation and progress.</param>
    /// <exception cref="ArgumentException">The sample is empty, or holds a NaN or an infinity.</exception>
    public static Ecf Compute(ReadOnlySpan<double> sample, EcfGrid grid, Execution? execution = null)
    {
        Guard.NotNull(grid);
        if (sample.IsEmpty) Guard.Sample(sample, 1);
        Complex[] values =
            PhaseSums.Mean(sample, grid, PhaseSums.PrefersBins(sample.Length, grid), execution ?? Execution.Default);
        // The kernels turn a bad value into NaN, which spares good samples a pass of their own.
        if (Complex.IsNaN(values[0])) Guard.Sample(sample, 1);
        return new(sample.Length, grid, values);
    }

    /// <summary>The function of a whole sample from those of its parts. It reads the parts once, in constant memory.</summary>
    /// <param name="parts">At least one function, all on equal grids. Their order affects only the rounding.</param>
    /// <exception cref="ArgumentException">There are no parts, one is null, or their grids differ.</exception>
    public static Ecf Merge(params IEnumerable<Ecf> parts)
    {
        EcfGrid? grid = null;
        CompensatedSum[] sums = [];
        long size = 0, index = 0;
        foreach (Ecf part in Guard.NotNull(parts))
        {
            if (part is null) throw Refusal("is null");
            if (grid is null) (grid, sums) = (part.Grid, new CompensatedSum[2 * part.Grid.Count]);
            if (!grid.Equals(part.Grid)) throw Refusal($"has another grid ({part.Grid}) than the first ({grid})");
            if (part.SampleSize > long.MaxValue - size) throw Refusal("makes the sample size overflow");
            for (int k = 0; k < grid.Count; k++)
            {
                sums[2 * k].Add(part.Values[k].Real * part.SampleSize);
                sums[(2 * k) + 1].Add(part.Values[k].Imaginary * part.SampleSize);
            }

            size += part.SampleSize;
            index++;
        }

        return grid is null
            ? throw new ArgumentException("parts is empty; it needs at least one function.", nameof(parts))
            : new(size, grid, PhaseSums.Divided(sums, size));

        ArgumentException Refusal(string cause) => new(Invariant($"parts[{index}] {cause}."), nameof(parts));
    }

    /// <summary>
    /// The function of the sample minus a constant. The phases are exact, so this loses less than subtracting would.
    /// </summary>
    internal Complex[] CentredOn(double centre) =>
        [.. Values.Zip(Compute([-centre], Grid).Values, (value, turn) => value * turn)];
}
