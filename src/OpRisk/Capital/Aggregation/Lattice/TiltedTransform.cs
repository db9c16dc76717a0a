using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FftFlat;
using OpRisk.Distributions;
using OpRisk.Numerics.Simd;

namespace OpRisk.Capital.Lattice;

/// <summary>
/// The annual loss by FFT. With eₖ = exp(−20k/n) and wⱼ = 1 − exp(−20/n − 2πij/n), one minus the severity's transform is
/// dⱼ = wⱼ·DFT(eₖsₖ)ⱼ; each cell adds ln E[(1 − dⱼ)^N] to gⱼ; and P(Z &gt; kh) = IDFT(−expm1(gⱼ)/wⱼ)ₖ/eₖ.
/// Working on survival functions avoids all cancellation, and the tilt damps wrap-around by e⁻²⁰.
/// Tilting is from Grübel and Hermesmeier (1999); the form in survival functions is ours.
/// </summary>
internal static class TiltedTransform
{
    private const double Tilt = 20;
    private const int LargestKeptPlan = 1 << 18;

    // A plan holds working tables, so each thread keeps its own.
    [ThreadStatic]
    private static Dictionary<int, RealFourierTransform>? plans;

    public static LatticeMethod Method { get; } = new(Solve, MostPoints: 1 << 22);

    private static ReadOnlySpan<double> FirstIndices => [0, 1, 2, 3, 4, 5, 6, 7];

    private static void Solve(
        LatticeCell[] cells, double step, int points, double floor, Span<double> survival, CancellationToken cancellation)
    {
        int terms = (points / 2) + 1, padded = Lanes.Padded(terms);
        using var scratch = new Scratch(points + 2 + (4 * padded));
        Span<double> work = scratch.Span.Slice(0, points + 2);
        var d = new Spectrum(scratch.Span.Slice(points + 2, 2 * padded));
        var g = new Spectrum(scratch.Span.Slice(points + 2 + (2 * padded), 2 * padded));
        g.Clear();
        d.Clear();
        RealFourierTransform plan = Plan(points);

        // Poisson cells merge into one, so they share a transform.
        ILookup<bool, LatticeCell> byPoisson = cells.ToLookup(cell => cell.Model.Frequency is PoissonFrequency);
        if (byPoisson.Contains(true))
        {
            work.Clear();
            foreach (LatticeCell cell in byPoisson[true])
            {
                cancellation.ThrowIfCancellationRequested();
                cell.AddSurvival(step, -cell.Model.Frequency.Mean, work[..points]);
            }

            Forward(plan, work, g);
        }

        foreach (LatticeCell cell in byPoisson[false])
        {
            cancellation.ThrowIfCancellationRequested();
            work.Clear();
            cell.AddSurvival(step, 1, work[..points]);
            Forward(plan, work, d);
            AddGeneratingFunctionLn(cell.Model.Frequency, d, g, terms);
        }

        var toSurvival = new SpectrumKernel(g, points, inverse: true);
        Lanes.Run(ref toSurvival);
        Span<Complex> spectrum = MemoryMarshal.Cast<double, Complex>(work);
        for (int j = 0; j < terms; j++) spectrum[j] = new(g.Real[j], g.Imaginary[j]);
        plan.Inverse(spectrum);
        var untilt = new TiltKernel(work[..survival.Length], Tilt / points);
        Lanes.Run(ref untilt);
        work[..survival.Length].CopyTo(survival);
    }

    private static void AddGeneratingFunctionLn(IFrequency frequency, Spectrum d, Spectrum g, int terms)
    {
        if (frequency is NegativeBinomialFrequency negativeBinomial)
        {
            var kernel = new NegativeBinomialKernel(negativeBinomial, d, g);
            Lanes.Run(ref kernel);
            return;
        }

        for (int j = 0; j < terms; j++)
        {
            Complex term = frequency.GeneratingFunctionLn(new(d.Real[j], d.Imaginary[j]));
            g.Real[j] += term.Real;
            g.Imaginary[j] += term.Imaginary;
        }
    }

    private static void Forward(RealFourierTransform plan, Span<double> work, Spectrum result)
    {
        var tilt = new TiltKernel(work[..plan.Length], -Tilt / plan.Length);
        Lanes.Run(ref tilt);
        Span<Complex> spectrum = plan.Forward(work);
        for (int j = 0; j < spectrum.Length; j++)
            (result.Real[j], result.Imaginary[j]) = (spectrum[j].Real, spectrum[j].Imaginary);
        var timesW = new SpectrumKernel(result, plan.Length, inverse: false);
        Lanes.Run(ref timesW);
    }

    private static RealFourierTransform Plan(int points)
    {
        if (points > LargestKeptPlan) return new(points);
        plans ??= [];
        return plans.TryGetValue(points, out RealFourierTransform? plan) ? plan : plans[points] = new(points);
    }

    /// <summary>Multiplies entry k by exp(rate·k). The length is a multiple of the widest register.</summary>
    private readonly ref struct TiltKernel(Span<double> values, double rate) : IKernel
    {
        private readonly Span<double> values = values;

        [MethodImpl(Lanes.KernelOptions)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            ref double first = ref MemoryMarshal.GetReference(values);
            T index = T.Load(in FirstIndices[0], 0);
            for (nint k = 0; k < values.Length; k += T.Count, index += T.Of(T.Count))
                T.Store(T.Load(in first, k) * LaneMath.Exp(index * T.Of(rate)), ref first, k);
        }
    }

    /// <summary>Turns each term z into z·w or, for the inverse transform, into −expm1(z)/w.</summary>
    private readonly ref struct SpectrumKernel(Spectrum spectrum, int points, bool inverse) : IKernel
    {
        private readonly Spectrum spectrum = spectrum;

        [MethodImpl(Lanes.KernelOptions)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            ref double real = ref MemoryMarshal.GetReference(spectrum.Real);
            ref double imaginary = ref MemoryMarshal.GetReference(spectrum.Imaginary);
            T index = T.Load(in FirstIndices[0], 0), decay = T.Of(Numerics.Accurate.ExpM1(-Tilt / points));
            for (nint j = 0; j < spectrum.Real.Length; j += T.Count, index += T.Of(T.Count))
            {
                OneMinusExp(decay, index * T.Of(-0.5 / points), out T wx, out T wy);
                T x = T.Load(in real, j), y = T.Load(in imaginary, j);
                if (inverse)
                {
                    OneMinusExp(LaneMath.ExpM1(x), y * T.Of(0.25 / Math.PI), out x, out y);
                    T reciprocal = T.Of(1) / T.MultiplyAdd(wx, wx, wy * wy);
                    (wx, wy) = (wx * reciprocal, -wy * reciprocal);
                }

                T.Store((x * wx) - (y * wy), ref real, j);
                T.Store((x * wy) + (y * wx), ref imaginary, j);
            }
        }

        /// <summary>1 − exp(a + ib) without cancellation, from expm1(a) and half of b in turns.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void OneMinusExp<T>(T expM1, T halfTurns, out T x, out T y)
            where T : struct, ILanes<T>
        {
            LaneMath.SinCosTurns(halfTurns, out T sin, out T cos);
            T scaledSin = T.MultiplyAdd(expM1, T.Of(2), T.Of(2)) * sin;
            (x, y) = ((scaledSin * sin) - expM1, -scaledSin * cos);
        }
    }
}
