using System.Runtime.CompilerServices;
using OpRisk.Numerics;
using OpRisk.Numerics.Simd;

namespace OpRisk.Copulas.Kernels;

/// <summary>The standard normal distribution on a register, for arguments of size up to 1e150.</summary>
internal static class NormalLanes
{
    /// <summary>ln Φ(z), with Φ(−z) and the ratio φ(z)/Φ(z).</summary>
    [MethodImpl(Lanes.KernelOptions)]
    public static T CdfLn<T>(T z, out T survival, out T ratio)
        where T : struct, ILanes<T>
    {
        T one = T.Of(1), exponent = T.Of(-0.5) * z * z, gaussian = LaneMath.Exp(exponent);
        T factor = StudentT.Normal.TailFactor(T.Abs(z)), tail = gaussian * factor, rest = one - tail;
        T negative = T.LessThan(z, T.Of(0)), scaled = T.Select(negative, factor, rest), reciprocal = one / scaled;
        survival = T.Select(negative, rest, tail);
        ratio = T.Select(negative, one, gaussian) * T.Of(0.3989422804014327) * reciprocal;
        // On the right, the last term puts back what rounding 1 − tail lost.
        return LaneMath.Log(scaled) + T.Select(negative, exponent, (one - rest - tail) * reciprocal);
    }
}
