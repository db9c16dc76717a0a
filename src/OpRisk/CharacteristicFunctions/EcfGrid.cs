using OpRisk.CharacteristicFunctions.Kernels;
using OpRisk.Numerics;

namespace OpRisk.CharacteristicFunctions;

/// <summary>
/// The points t at which a characteristic function is evaluated, in the reciprocal of the data's unit. A grid is immutable
/// and holds tables that speed up its next use, so keep it when computing many functions.
/// </summary>
public sealed class EcfGrid : IEquatable<EcfGrid>
{
    /// <summary>The most points in a grid.</summary>
    public const int MaxCount = 65_536;

    private const int AutomaticCount = 20;

    private readonly double[] points;

    /// <summary>
    /// The uniform grid t = k·step for k = 1..count. The products are exact, although <see cref="Points"/> shows them rounded.
    /// </summary>
    /// <param name="step">The spacing; positive.</param>
    /// <param name="count">The number of points, from 1 to <see cref="MaxCount"/>.</param>
    /// <exception cref="ArgumentOutOfRangeException">An argument is outside its range, or the last point overflows.</exception>
    public EcfGrid(double step, int count)
        : this(Guard.Positive(step), [.. Enumerable.Range(1, Guard.InRange(count, 1, MaxCount))])
    {
        if (double.IsInfinity(points[^1]))
            throw Guard.OutOfRange(nameof(step), step, Invariant($"stay finite when multiplied by {count}"));
    }

    /// <summary>Rising multiples of a step.</summary>
    internal EcfGrid(double step, int[] multiples)
    {
        (Step, Multiples) = (step, multiples);
        points = Array.ConvertAll(multiples, multiple => multiple * step);
        Points = Array.AsReadOnly(points);
    }

    private EcfGrid(double[] points) => (this.points, Points) = (points, Array.AsReadOnly(points));

    /// <summary>The points.</summary>
    public IReadOnlyList<double> Points { get; }

    /// <summary>The number of points.</summary>
    public int Count => points.Length;

    internal double Step { get; }

    /// <summary>The points in units of <see cref="Step"/>; null for arbitrary points.</summary>
    internal int[]? Multiples { get; }

    // Threads may race to make these tables; they all make the same ones.
    internal Frequencies Frequencies => field ??= Multiples is null ? new(points) : new(Step, Multiples);

    internal BinnedTransform Transform => field ??= new(Step, Multiples!);

    /// <summary>Any finite points, in any order. Large samples cost far more here than on the other grids.</summary>
    /// <exception cref="ArgumentException">There are no points or too many, or one is not finite.</exception>
    public static EcfGrid FromPoints(params ReadOnlySpan<double> points)
    {
        Guard.Sample(points, 1);
        return points.Length <= MaxCount
            ? new(points.ToArray())
            : throw new ArgumentException(
                Invariant($"points has {points.Length:N0} values; the limit is {MaxCount:N0}."), nameof(points));
    }

    /// <summary>
    /// The grid t = last·(k/count)² for k = 1..count, which is dense near 0, where the tail of a distribution shows.
    /// </summary>
    /// <param name="last">The last point; from 1e-302 to 1e308.</param>
    /// <param name="count">The number of points, from 1 to 256.</param>
    /// <exception cref="ArgumentOutOfRangeException">An argument is outside its range.</exception>
    public static EcfGrid Quadratic(double last, int count = AutomaticCount) =>
        TryQuadratic(last, Guard.InRange(count, 1, 256)).OrThrow();

    /// <summary>
    /// The fitters' default: the <see cref="Quadratic"/> grid of 20 points that ends where the modulus of the sample's function
    /// first falls to 0.1, or to the higher floor that noise or ties put under it.
    /// </summary>
    /// <param name="sample">At least 10 finite values.</param>
    /// <param name="execution">Threads and cancellation.</param>
    /// <exception cref="ArgumentException">
    /// The sample is too small, not finite, or too heavily tied for the modulus to fall.
    /// </exception>
    public static EcfGrid Automatic(ReadOnlySpan<double> sample, Execution? execution = null)
    {
        Execution quiet = (execution ?? Execution.Default) with { Progress = null };
        EcfGrid grid = new ModulusSearch(sample, SampleProfile.Of(sample).OrThrow(), quiet).AutomaticGrid().OrThrow();
        execution?.Progress?.Report(1);
        return grid;
    }

    /// <summary>Whether the other grid is of the same kind and has exactly the same points.</summary>
    public bool Equals(EcfGrid? other) =>
        ReferenceEquals(this, other) || (other is not null && Step == other.Step && points.AsSpan().SequenceEqual(other.points));

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as EcfGrid);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Count, points[0], points[^1]);

    /// <summary>The number of points and their range.</summary>
    public override string ToString() => Invariant($"{Count} points from {points.Min():G6} to {points.Max():G6}");

    internal static Outcome<EcfGrid> TryQuadratic(double last, int count = AutomaticCount) =>
        last is >= 1e-302 and <= 1e308
            ? new EcfGrid(last / (count * count), [.. Enumerable.Range(1, count).Select(k => k * k)])
            : Refuse.OutOfRange(nameof(last), last, "lie in [1E-302, 1E+308]");
}
