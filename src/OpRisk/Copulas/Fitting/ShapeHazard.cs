using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using OpRisk.Numerics.Simd;

namespace OpRisk.Copulas.Fitting;

/// <summary>w = ln(1 + ξz)/ξ for z = (value − location)/scale, from which the GEV and the GPD are both built.</summary>
internal readonly struct ShapeHazard(double location, double scale, double shape) : ILaneFunction
{
    // Below 1e-100 the shape changes no digit, and a fixed tiny one spares the kernel a case for 0.
    private readonly double shape = Math.Abs(shape) < 1e-100 ? 1e-100 : shape;

    /// <summary>Writes w for each value, and returns whether all of them lie inside the support.</summary>
    public bool TryMap(ReadOnlySpan<double> values, Span<double> destination)
    {
        if (!(Inside(TensorPrimitives.Min(values)) && Inside(TensorPrimitives.Max(values)))) return false;
        Lanes.Map(values, destination, this);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Apply<T>(T x)
        where T : struct, ILanes<T> => LaneMath.Log1P((x - T.Of(location)) * T.Of(shape / scale)) * T.Of(1 / shape);

    private bool Inside(double value) => (value - location) * (shape / scale) is > -1 and < double.PositiveInfinity;
}
