using System.Buffers;
using System.Runtime.InteropServices;

namespace OpRisk.Capital.Lattice;

/// <summary>
/// Uncleared working memory. A large block bypasses the pool, which would keep one of each size for every thread.
/// </summary>
internal readonly unsafe ref struct Scratch
{
    private const int LargestPooled = 1 << 20;

    private readonly double[]? pooled;
    private readonly void* native;

    public Scratch(int length)
    {
        if (length <= LargestPooled) Span = (pooled = ArrayPool<double>.Shared.Rent(length)).AsSpan(0, length);
        else Span = new(native = NativeMemory.Alloc((nuint)length, sizeof(double)), length);
    }

    public Span<double> Span { get; }

    public void Dispose()
    {
        if (pooled is null) NativeMemory.Free(native);
        else ArrayPool<double>.Shared.Return(pooled);
    }
}
