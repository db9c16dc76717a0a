using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MathNet.Numerics.Integration;
using OpRisk.Numerics.Simd;

namespace OpRisk.Distributions.Stable;

/// <summary>
/// One 32-point Gauss-Legendre panel of Zolotarev's integrals. With d = g − floor, it sums g·e⁻ᵈ for the density, and for the
/// tails whichever of e⁻ᵈ and 1 − e⁻ᵈ dies away in the direction of the march.
/// </summary>
internal struct ZolotarevPanel(ZolotarevCurve curve, double floor, double start, double width) : IKernel
{
    private const int Order = 32;
    private const int MostPanels = 1000;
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
            width = Math.Clamp(width * (error < 1e-3 ? 3 : width < 0 ? 2 : 1), -40, 40);
        }

        return tail;
    }

    // Short loops in stages let the processor overlap the registers of a panel; one long loop would wait on its own latency.
    [MethodImpl(Lanes.KernelOptions)]
    public void Run<T>()
        where T : struct, ILanes<T>
    {
        Span<double> belows = stackalloc double[Order], aboves = stackalloc double[Order], heights = stackalloc double[Order];
        ref double below = ref belows[0], above = ref aboves[0], height = ref heights[0];
        ref double rule = ref MemoryMarshal.GetArrayDataReference(Rule);

        // The odds are a product, since adding a small offset to a large s would round the nodes.
        T startOdds = T.Of(Math.Exp(start)), arc = T.Of(curve.Side.Arc);
        for (nint i = 0; i < Order; i += T.Count)
        {
            T odds = startOdds * LaneMath.Exp(T.Load(in rule, i) * T.Of(width)), length = arc / (T.Of(1) + odds);
            T.Store(length, ref above, i);
            T.Store(length * odds, ref below, i);
        }

        for (nint i = 0; i < Order; i += T.Count)
            T.Store(curve.HeightLn(T.Load(in below, i), T.Load(in above, i), out _), ref height, i);
        for (nint i = 0; i < Order; i += T.Count) T.Store(LaneMath.Exp(T.Min(T.Load(in height, i), T.Of(30))), ref height, i);
        outerHeight = heights[^1];
        Sum<T>(in below, in above, in height);
    }

    [MethodImpl(Lanes.KernelOptions)]
    private void Sum<T>(ref readonly double below, ref readonly double above, ref readonly double height)
        where T : struct, ILanes<T>
    {
        ref double rule = ref MemoryMarshal.GetArrayDataReference(Rule);
        T peaks = T.Of(0), tails = peaks, even = peaks, odd = peaks, perArc = T.Of(Math.Abs(width) / curve.Side.Arc);
        for (nint i = 0; i < Order; i += T.Count)
        {
            T g = T.Load(in height, i), stretch = T.Load(in below, i) * perArc * T.Load(in above, i);
            T step = width > 0 ? LaneMath.Exp(T.Of(floor) - g) : -LaneMath.ExpM1(T.Of(floor) - g);
            T peakTerm = stretch * g * (width > 0 ? step : T.Of(1) - step), tailTerm = stretch * step;
            peaks = T.MultiplyAdd(peakTerm, T.Load(in rule, Order + i), peaks);
            tails = T.MultiplyAdd(tailTerm, T.Load(in rule, Order + i), tails);
            even = T.MultiplyAdd(peakTerm + tailTerm, T.Load(in rule, (2 * Order) + i), even);
            odd = T.MultiplyAdd(peakTerm + tailTerm, T.Load(in rule, (3 * Order) + i), odd);
        }

        (peak, tail, roughness) = (T.Sum(peaks), T.Sum(tails), Math.Abs(T.Sum(even)) + Math.Abs(T.Sum(odd)));
    }

    private static double[] BuildRule()
    {
        var gauss = new GaussLegendreRule(0, 1, Order);
        double[] rule = [.. gauss.Abscissas, .. gauss.Weights, .. gauss.Weights, .. gauss.Weights];
        for (int i = 0; i < Order; i++)
        {
            double x = (2 * rule[i]) - 1, previous = 1, legendre = x;
            for (int n = 2; n < Order; n++)
                (previous, legendre) = (legendre, ((((2 * n) - 1) * x * legendre) - ((n - 1) * previous)) / n);
            rule[(2 * Order) + i] *= ((2 * Order) - 3) * previous;
            rule[(3 * Order) + i] *= ((2 * Order) - 1) * legendre;
        }

        return rule;
    }
}
