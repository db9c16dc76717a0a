using OpRisk.Numerics;

namespace OpRisk.Distributions.Stable;

/// <summary>The logarithms of three integrals over the arc.</summary>
/// <param name="PeakLn">∫ g·e⁻ᵍ, which gives the density.</param>
/// <param name="DecayLn">∫ e⁻ᵍ, which gives one tail.</param>
/// <param name="RestLn">∫ (1 − e⁻ᵍ), which gives the other.</param>
internal readonly record struct ZolotarevSums(double PeakLn, double DecayLn, double RestLn);

/// <summary>
/// Integrates along a <see cref="ZolotarevCurve"/>. The integrand is a peak, where g is 1 above its floor, that can be
/// arbitrarily narrow and arbitrarily near an end of the arc. So the peak is found first, and the method is chosen by its shape.
/// </summary>
internal static class ZolotarevIntegral
{
    // Rounding in ln g grows with its slope, while the error of the steep rule falls as the eighth power of it.
    private const double SteepSlope = 150;

    // From here on, Laplace's expansion is closer than the rounding in g − floor.
    private const double DeepFloor = 3e4;

    // The four-point Gauss rule for the distribution of ln E, where E is a unit exponential.
    private static ReadOnlySpan<double> SteepNodes =>
        [-8.401180188549409, -3.5914517036305034, -0.8485041269401032, 0.8388161651805045];

    private static ReadOnlySpan<double> SteepWeights =>
        [0.0014504465174389914, 0.09542131408747512, 0.5807360536846524, 0.3223921857104335];

    public static ZolotarevSums Evaluate(in ZolotarevCurve curve)
    {
        double floorLn = curve.FloorLn, floor = Math.Exp(floorLn);
        if (curve.Side.Alpha * floor > DeepFloor) return Deep(curve.Side, floor, floorLn);
        (double centre, double slope) = curve.Crossing(Accurate.Log1P(floor), start: 0, tolerance: 0.2 / (1 + floor));
        return slope > SteepSlope ? Steep(curve, centre) : Marched(curve, floor, centre, slope);
    }

    /// <summary>Far into a light tail only the lowest end of the arc counts, where g/floor = 1 + av² + bv⁴ + … .</summary>
    private static ZolotarevSums Deep(StableSide side, double floor, double floorLn)
    {
        if (double.IsInfinity(floor)) return new(double.NegativeInfinity, double.NegativeInfinity, Math.Log(side.Arc));
        double alpha = side.Alpha, a = alpha / 2, b = (alpha * alpha / 8) + (alpha * ((alpha * side.Epsilon) + 1) / 36);
        double decayLn = -floor + (0.5 * (Math.Log(Math.PI / (4 * a)) - floorLn)) - (0.75 * b / (a * a * floor));
        return new(decayLn + floorLn + (0.5 / floor), decayLn, Math.Log(side.Arc));
    }

    /// <summary>
    /// With ln g as the variable, each integral is the mean of a function of ln E: the length of arc on which g is below E,
    /// the length on which it is above, and their rate of change. Under a narrow peak these are nearly constant.
    /// </summary>
    private static ZolotarevSums Steep(in ZolotarevCurve curve, double centre)
    {
        double peak = 0, decay = 0, rest = 0;
        for (int i = 0; i < SteepNodes.Length; i++)
        {
            (double s, double slope) = curve.Crossing(SteepNodes[i], centre, tolerance: 0);
            (double below, double above) = curve.Split(s);
            peak += SteepWeights[i] * (below / curve.Side.Arc) * above / slope;
            decay += SteepWeights[i] * below;
            rest += SteepWeights[i] * above;
        }

        return new(Math.Log(peak), Math.Log(decay), Math.Log(rest));
    }

    /// <summary>
    /// Marches out from the peak both ways. The tails are the lengths on each side, corrected for the softness of the step.
    /// </summary>
    private static ZolotarevSums Marched(in ZolotarevCurve curve, double floor, double centre, double slope)
    {
        (double below, double above) = curve.Split(centre);
        double width = 2.7 / Math.Max(1, slope * (1 + floor)), peak = 0;
        double gained = ZolotarevPanel.March(curve, floor, centre, width, ref peak);
        double lost = ZolotarevPanel.March(curve, floor, centre, -1.5 * width, ref peak);
        double rest = (Math.Exp(-floor) * (above - gained + lost)) - (curve.Side.Arc * Accurate.ExpM1(-floor));
        return new(Math.Log(peak) - floor, Math.Log(below - lost + gained) - floor, Math.Log(rest));
    }
}
