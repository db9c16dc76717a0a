using System.Runtime.CompilerServices;
using OpRisk.Numerics.Simd;

namespace OpRisk.Numerics;

/// <summary>
/// A register of the xoshiro256+ generators (Blackman and Vigna) of a <see cref="RandomStream"/>. A kernel loads them
/// from the stream's state, draws, and saves them.
/// </summary>
internal struct Xoshiro<T>
    where T : struct, ILanes<T>
{
    private const int Stride = RandomStream.Generators;

    private T a;
    private T b;
    private T c;
    private T d;

    /// <summary>Loads the generators that start at this place in the state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Xoshiro(ref readonly double state)
    {
        a = T.Load(in state, 0);
        b = T.Load(in state, Stride);
        c = T.Load(in state, 2 * Stride);
        d = T.Load(in state, 3 * Stride);
    }

    /// <summary>Uniforms on (0, 1): the odd multiples of 2⁻⁵³.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Next()
    {
        // The top 52 bits make a double in [1, 2); taking away 1 − 2⁻⁵³ is exact.
        T uniform = ((T.AddBits(a, d) >>> 12) | T.Of(1)) - T.Of(1 - (1.0 / (1L << 53)));
        T mixed = d ^ b;
        T nextB = b ^ c ^ a;
        c = c ^ a ^ (b << 17);
        a ^= mixed;
        b = nextB;
        d = T.RotateLeft45(mixed);
        return uniform;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Save(ref double state)
    {
        T.Store(a, ref state, 0);
        T.Store(b, ref state, Stride);
        T.Store(c, ref state, 2 * Stride);
        T.Store(d, ref state, 3 * Stride);
    }
}
