using OpRisk.Numerics.Simd;

namespace OpRisk.Copulas.Kernels;

/// <summary>A register of points (u, v), as x = −ln u and y = −ln v with their logarithms.</summary>
internal readonly record struct LanePoint<T>(T X, T LnX, T Y, T LnY)
    where T : struct, ILanes<T>;
