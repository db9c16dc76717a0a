using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MathNet.Numerics.Integration;
using OpRisk.Numerics.Simd;

namespace OpRisk.Distributions.Stable;

/// <summary>
/// One 16-point Gauss-Legendre panel of Zolotarev's integrals. With d = g − floor, it sums g·e⁻ᵈ for the density, and for the tails
/// whichever of e⁻ᵈ and 1 − e⁻ᵈ dies away in the direction of the march.
/// </summary>
internal struct ZolotarevPanel(ZolotarevCurve curve, double floor, double start, double width) : IKernel
{
    private const int Order = 16;
    private const int MostPanels = 2000;
    private const double Tolerance = 1e-14;

    // Rows: the nodes on [0, 1], their weights, and the weights that give the last two Legendre coefficients.
    private static readonly double[] Rule = BuildRule();

    private double peak;
    private double tail;
    private double roughness;
    private double outerHeight;

    /// <summary>Integrates from s to the end of the arc that the sign of the first width points to.</summary>
    /// <returns>The sum for the tails. The one for the density is added to <paramref name="peak"/>.</returns>
    public static double March(in ZolotarevCurve curve, double floor, double s, double width, ref double peak)
    {
        // Rounding in g − floor sets a limit to what narrower panels can gain.
        double tolerance = Tolerance * (1 + floor), tail = 0, leastWidth = 1e-4 * Math.Abs(width);
        for (int i = 0; i < MostPanels; i++)
        {
            var panel = new ZolotarevPanel(curve, floor, s, width);
            Lanes.Run(ref panel);

            // The rule is exact to twice the degree of the coefficients that measure roughness; a power of 3/2 leaves a margin.
            double size = panel.peak + panel.tail, total = peak + size;
            double error = size > 0 ? panel.roughness * Math.Sqrt(panel.roughness / size) / (tolerance * total) : 0;
            if (error > 1 && Math.Abs(width) > leastWidth)
            {
                width *= 0.5;
                continue;
            }

            peak += panel.peak;
            tail += panel.tail;
            s += width;

            // g is monotone, so the last node bounds all that is left.
            (double below, double above) = curve.Split(s);
            double g = panel.outerHeight, left = width > 0 ? above * Math.Max(g, 1) * Math.Exp(floor - g) : below * g;
            if (left <= 0.1 * Tolerance * peak || Math.Abs(s) > 400) break;
            width = Math.Clamp(width * (error < 1e-6 ? 2.5 : error < 1e-2 ? 1.6 : 1.1), -24, 24);
        }

        return tail;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<T>()
        where T : struct, ILanes<T>
    {
        ref double rule = ref MemoryMarshal.GetArrayDataReference(Rule);
        // The odds are a product, since adding a small offset to a large s would round the nodes.
        T startOdds = T.Of(Math.Exp(start)), zero = T.Of(0), peaks = zero, tails = zero, even = zero, odd = zero, g = zero;
        for (nint i = 0; i < Order; i += T.Count)
        {
            T odds = startOdds * Exp(T.Load(in rule, i) * T.Of(width));
            T shareAbove = T.Of(1) / (T.Of(1) + odds), above = T.Of(curve.Side.Arc) * shareAbove, below = above * odds;
            g = Exp(T.Min(curve.HeightLn(below, above, out _), T.Of(30)));
            T stretch = below * shareAbove, exponent = T.Of(floor) - g;
            T step = width > 0 ? Exp(exponent) : -LaneMath.ExpM1(exponent);
            T peakTerm = stretch * g * (width > 0 ? step : T.Of(1) - step), tailTerm = stretch * step;
            peaks = T.MultiplyAdd(peakTerm, T.Load(in rule, Order + i), peaks);
            tails = T.MultiplyAdd(tailTerm, T.Load(in rule, Order + i), tails);
            even = T.MultiplyAdd(peakTerm + tailTerm, T.Load(in rule, (2 * Order) + i), even);
            odd = T.MultiplyAdd(peakTerm + tailTerm, T.Load(in rule, (3 * Order) + i), odd);
        }

        double length = Math.Abs(width);
        (peak, tail) = (length * T.Sum(peaks), length * T.Sum(tails));
        roughness = length * (Math.Abs(T.Sum(even)) + Math.Abs(T.Sum(odd)));
        outerHeight = T.Sum(g & T.LessThan(T.Of(Rule[Order - 2]), T.Load(in rule, Order - T.Count)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static T Exp<T>(T x)
        where T : struct, ILanes<T> => LaneMath.Exp(x);

    private static double[] BuildRule()
    {
        var gauss = new GaussLegendreRule(0, 1, Order);
        double[] rule = [.. gauss.Abscissas, .. gauss.Weights, .. gauss.Weights, .. gauss.Weights];
        for (int i = 0; i < Order; i++)
        {
            double x = (2 * rule[i]) - 1, previous = 1, legendre = x;
            for (int n = 2; n < Order; n++) (previous, legendre) = (legendre, ((((2 * n) - 1) * x * legendre) - ((n - 1) * previous)) / n);
            rule[(2 * Order) + i] *= ((2 * Order) - 3) * previous;
            rule[(3 * Order) + i] *= ((2 * Order) - 1) * legendre;
        }

        return rule;
    }
}
