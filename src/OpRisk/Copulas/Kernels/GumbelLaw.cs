using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OpRisk.Distributions;
using OpRisk.Numerics;
using OpRisk.Numerics.Simd;

namespace OpRisk.Copulas.Kernels;

/// <summary>The Gumbel copula C = exp(−T^α) in any dimension, where α = 1/θ, T = Σxⱼ^θ and xⱼ = −ln uⱼ.</summary>
internal sealed class GumbelLaw(double theta, int dimension)
{
    public const int BlockRows = 64;

    /// <summary>
    /// Row m holds the logarithms of the coefficients of T^(αk) in the m-th derivative of C in T, for k = 0..m.
    /// </summary>
    public double[][] CoefficientsLn => field ??= Coefficients();

    /// <summary>ln T^α, from the logarithms of the xⱼ.</summary>
    public double NormLn(ReadOnlySpan<double> lnX)
    {
        double largest = double.NegativeInfinity, sum = 0;
        foreach (double value in lnX) largest = Math.Max(largest, value);
        if (double.IsInfinity(largest)) return largest;
        foreach (double value in lnX) sum += Math.Exp(theta * (value - largest));
        return largest + (Math.Log(sum) / theta);
    }

    /// <summary>
    /// The logarithm of the derivative of C in some coordinates, less the sum of their terms xⱼ + (θ − 1)(ln xⱼ − normLn).
    /// </summary>
    /// <param name="order">The number of those coordinates.</param>
    /// <param name="normLn">The <see cref="NormLn"/> of all the coordinates.</param>
    public double DerivativeLn(int order, double normLn)
    {
        double[] row = CoefficientsLn[order];
        double largest = double.NegativeInfinity, sum = 0;
        for (int k = 0; k <= order; k++) largest = Math.Max(largest, row[k] + ((k - order) * normLn));
        for (int k = 0; k <= order; k++) sum += Math.Exp(row[k] + ((k - order) * normLn) - largest);
        return largest + Math.Log(sum) - Math.Exp(normLn);
    }

    /// <summary>
    /// Marshall and Olkin's (1988) method: xⱼ = (Eⱼ/S)^α for unit exponentials Eⱼ and one positive stable S in each
    /// row.
    /// </summary>
    [MethodImpl(Lanes.KernelOptions)]
    public void Samples(Random random, Span<double> destination, ReadOnlySpan<KnownCoordinate> known = default)
    {
        int rows = UnitCube.CheckRows(random, destination, dimension);
        Span<double> shifts = stackalloc double[BlockRows];
        for (int start = 0; start < rows; start += BlockRows)
        {
            int count = Math.Min(BlockRows, rows - start), padded = Lanes.Padded(count);
            Span<double> block = destination.Slice(start * dimension, count * dimension);
            DrawShifts(random, shifts[..padded]);
            if (!known.IsEmpty && theta > 1) Condition(random, known.Slice(start, count), shifts);
            DrawExponentialsLn(random, block, 1 / theta);
            var subtract = new SubtractFromRows(block, shifts[..count], dimension);
            Lanes.Run(ref subtract);
            ToUniforms(block);
        }

        for (int row = 0; row < known.Length; row++)
        {
            if (known[row].Index >= 0) destination[(row * dimension) + known[row].Index] = known[row].Value;
        }
    }

    /// <summary>Draws α ln S for each row of a block, padded to whole registers.</summary>
    public void DrawShifts(Random random, Span<double> shifts)
    {
        if (theta == 1)
        {
            shifts.Clear();
            return;
        }

        Span<double> angles = stackalloc double[BlockRows];
        Draw.Uniform(random, angles[..shifts.Length]);
        Draw.Exponential(random, shifts);
        var stable = new StablePower(1 / theta, angles[..shifts.Length], shifts);
        Lanes.Run(ref stable);
    }

    /// <summary>Draws the logarithms of unit exponentials, times a factor.</summary>
    public static void DrawExponentialsLn(Random random, Span<double> destination, double factor)
    {
        Draw.Exponential(random, destination);
        Lanes.Map(destination, destination, new ScaledLog(factor));
    }

    /// <summary>Replaces each ln x by u = e⁻ˣ.</summary>
    public static void ToUniforms(Span<double> lnX)
    {
        LaneCalls.Exp(lnX, lnX);
        Lanes.Map(lnX, lnX, default(Decay));
        UnitCube.Inside(lnX);
    }

    /// <summary>
    /// Draws each row's S again, given one coordinate with t = x^θ. The density of S gains the factor S·e^(−tS). The exponential
    /// is met by rejection, which keeps the share u of the draws, and the factor S adds a Gamma(1 − α) variate to tS.
    /// </summary>
    [MethodImpl(Lanes.KernelOptions)]
    private void Condition(Random random, ReadOnlySpan<KnownCoordinate> known, Span<double> shifts)
    {
        Span<double> gammas = stackalloc double[known.Length], limits = stackalloc double[known.Length];
        Span<double> spare = stackalloc double[Lanes.Widest];
        new GammaDistribution((theta - 1) / theta, 1).Samples(random, gammas);
        Draw.Exponential(random, limits);
        for (int row = 0; row < known.Length; row++)
        {
            if (known[row].Index < 0) continue;
            double lnX = Math.Log(-Math.Log(known[row].Value));
            double tilted = Math.Exp(theta * (shifts[row] + lnX));
            for (double limit = limits[row]; tilted > limit; limit = Draw.Exponential(random))
            {
                DrawShifts(random, spare);
                tilted = Math.Exp(theta * (spare[0] + lnX));
            }

            shifts[row] = (Math.Log(tilted + gammas[row]) / theta) - lnX;
        }
    }

    // The recurrence has only positive terms. Each step carries the factor θ of its coordinate.
    private double[][] Coefficients()
    {
        double[][] rows = new double[dimension + 1][];
        rows[0] = [0];
        for (int m = 0; m < dimension; m++)
        {
            double[] next = rows[m + 1] = [double.NegativeInfinity, .. rows[m]];
            for (int k = 1; k <= m; k++)
                next[k] = Accurate.LogSumExp(next[k], Math.Log((m * (theta - 1)) + (m - k)) + rows[m][k]);
        }

        return rows;
    }

    private readonly struct ScaledLog(double factor) : ILaneFunction
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Apply<T>(T x)
            where T : struct, ILanes<T> => T.Of(factor) * LaneMath.Log(x);
    }

    private readonly struct Decay : ILaneFunction
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Apply<T>(T x)
            where T : struct, ILanes<T> => LaneMath.Exp(-x);
    }

    private readonly ref struct SubtractFromRows(Span<double> rows, Span<double> shifts, int dimension) : IKernel
    {
        private readonly Span<double> rows = rows;
        private readonly Span<double> shifts = shifts;

        [MethodImpl(Lanes.KernelOptions)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            for (int i = 0; i < shifts.Length; i++)
            {
                Span<double> row = rows.Slice(i * dimension, dimension);
                int j = 0;
                for (; j <= row.Length - T.Count; j += T.Count)
                    T.Store(T.Load(in row[j], 0) - T.Of(shifts[i]), ref row[j], 0);
                for (; j < row.Length; j++) row[j] -= shifts[i];
            }
        }
    }

    /// <summary>Replaces exponentials by α ln S, by Kanter's formula.</summary>
    private readonly ref struct StablePower(double alpha, Span<double> uniforms, Span<double> exponentials) : IKernel
    {
        private readonly Span<double> uniforms = uniforms;
        private readonly Span<double> exponentials = exponentials;

        [MethodImpl(Lanes.KernelOptions)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            ref double values = ref MemoryMarshal.GetReference(exponentials);
            T share = T.Of(alpha), rest = T.Of(1 - alpha);
            for (nint i = 0; i < uniforms.Length; i += T.Count)
            {
                T turns = T.Of(0.5) * T.Load(in MemoryMarshal.GetReference(uniforms), i), whole = Sine(turns);
                T second = Sine(rest * turns) / (whole * T.Load(in values, i));
                T.Store((share * LaneMath.Log(Sine(share * turns) / whole)) + (rest * LaneMath.Log(second)), ref values, i);
            }
        }

        [MethodImpl(Lanes.KernelOptions)]
        private static T Sine<T>(T turns)
            where T : struct, ILanes<T>
        {
            LaneMath.SinCosTurns(turns, out T sine, out _);
            return sine;
        }
    }
}
