using System.Runtime.CompilerServices;
using OpRisk.Numerics;
using OpRisk.Numerics.Simd;

namespace OpRisk.Copulas.Kernels;

/// <summary>The checks and limits that every copula shares.</summary>
internal static class UnitCube
{
    public const int MostDimensions = 1000;

    /// <summary>Here Kendall's τ is within a few millionths of 1 in every family.</summary>
    public const double LargestTheta = 1e6;

    private const double Lowest = 1e-300;
    private const double Highest = 1 - (1.0 / (1L << 53));

    public static int CheckDimension(int dimension) => Guard.InRange(dimension, 1, MostDimensions);

    public static void CheckPoint(ReadOnlySpan<double> u, int dimension, bool allowEdges = false)
    {
        if (u.Length != dimension)
            throw new ArgumentException(Invariant($"u must have {dimension} coordinates, but has {u.Length}."), nameof(u));
        for (int i = 0; i < u.Length; i++)
        {
            if (!(allowEdges ? u[i] is >= 0 and <= 1 : u[i] is > 0 and < 1))
                throw Guard.BadElement(nameof(u), i, u[i], allowEdges ? "lie in [0, 1]" : "lie strictly between 0 and 1");
        }
    }

    /// <summary>Checks the arguments of a bulk draw, and returns its number of rows.</summary>
    public static int CheckRows(Random random, Span<double> destination, int dimension)
    {
        Guard.NotNull(random);
        return destination.Length % dimension == 0
            ? destination.Length / dimension
            : throw new ArgumentException(
                Invariant($"destination must hold whole rows of {dimension}, but has {destination.Length} values."),
                nameof(destination));
    }

    /// <summary>Moves a probability that rounded to 0 or 1 back inside.</summary>
    public static double Inside(double probability) => Math.Clamp(probability, Lowest, Highest);

    public static void Inside(Span<double> probabilities) => Lanes.Map(probabilities, probabilities, default(Clamp));

    private readonly struct Clamp : ILaneFunction
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Apply<T>(T x)
            where T : struct, ILanes<T> => T.Min(T.Max(x, T.Of(Lowest)), T.Of(Highest));
    }
}
