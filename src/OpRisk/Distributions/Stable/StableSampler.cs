using System.Runtime.CompilerServices;
using OpRisk.Numerics;
using OpRisk.Numerics.Simd;

namespace OpRisk.Distributions.Stable;

/// <summary>
/// The method of Chambers, Mallows and Stuck: draw an angle and an exponential E, and take the y at which Zolotarev's g equals E.
/// Written on the same sines as the density, it needs no separate case at or beside α = 1.
/// </summary>
internal readonly struct StableSampler(StandardStable law, double scale, double origin) : IPairedDraw
{
    public double Next(Random random) => Lanes1.Sum(Apply(Lanes1.Of(Draw.Uniform(random)), Lanes1.Of(Draw.Uniform(random))));

    [MethodImpl(Lanes.KernelOptions)]
    public T Apply<T>(T value, T uniform)
        where T : struct, ILanes<T>
    {
        StableSide right = law.Right, left = law.Left;
        T angle = T.Of(Math.PI) * value, isRight = T.LessThan(angle, T.Of(right.Arc));
        T w = T.Select(isRight, angle, T.Of(Math.PI) * (T.Of(1) - value));
        T u = T.Max(Either(isRight, right.Arc, left.Arc) - w, T.Of(1e-17));
        var sines = new ZolotarevSines<T>(
            right.Alpha, right.Epsilon, Either(isRight, right.NearGap, left.NearGap), Either(isRight, right.FarGap, left.FarGap),
            u, w);

        T radius = T.Of(right.Radius), exponential = -LaneMath.Log(uniform);
        T distanceLn = (T.Of(right.Epsilon / right.Alpha) * LaneMath.Log(exponential * sines.A / (radius * sines.C)))
            - sines.RatioLn;
        T standard = law.MeasuresFromPole
            ? radius * LaneMath.Exp(distanceLn)
            : T.MultiplyAdd(
                radius, LaneMath.ExpM1(distanceLn), Either(isRight, right.RadiusBeyondOffset, left.RadiusBeyondOffset));
        return T.MultiplyAdd(standard, Either(isRight, scale, -scale), T.Of(origin));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Either<T>(T isRight, double right, double left)
        where T : struct, ILanes<T> => T.Select(isRight, T.Of(right), T.Of(left));
}
