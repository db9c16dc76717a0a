using System.Runtime.CompilerServices;
using OpRisk.Numerics.Simd;

namespace OpRisk.Extremes;

/// <summary>
/// Each row's GEV or GPD log-likelihood, with its first and second derivatives in the row's own location μ, η = ln σ and shape
/// ξ, which are numbered 0, 1 and 2. With z = (x − μ)/σ and y = ln(1 + ξz)/ξ, it is −η − (1 + ξ)y, less e⁻ʸ for the GEV.
/// One thread uses it at a time.
/// </summary>
internal sealed class RegressionTerms
{
    /// <summary>Below this |ξz| the derivatives of y in ξ cancel, and come from a series.</summary>
    private const double SeriesLimit = 0.02;
    private const int SeriesTerms = 9;

    private readonly double[] values;
    private readonly double gevWeight;

    public RegressionTerms(double[] sample, bool isGev)
    {
        double[] Column() => new double[Lanes.Padded(sample.Length)];
        (values, gevWeight) = (Column(), isGev ? 1 : 0);
        sample.CopyTo(values, 0);
        (Terms, Residuals) = (Column(), Column());
        Parameters = [Column(), Column(), Column()];
        Slopes = [Column(), Column(), Column()];
        Bends = [[Column()], [Column(), Column()], [Column(), Column(), Column()]];
    }

    /// <summary>μ, η and ξ, which the caller writes.</summary>
    public double[][] Parameters { get; }

    /// <summary>The log-likelihoods; −∞ outside the support, and for a shape below −1, where they have no bound.</summary>
    public double[] Terms { get; }

    /// <summary>y.</summary>
    public double[] Residuals { get; }

    public double[][] Slopes { get; }

    /// <summary>The lower triangle of the second derivatives.</summary>
    public double[][][] Bends { get; }

    public void Compute()
    {
        var kernel = new Kernel(this);
        Lanes.Run(ref kernel);
    }

    private readonly struct Kernel(RegressionTerms rows) : IKernel
    {
        [MethodImpl(Lanes.KernelOptions)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            for (int i = 0; i < rows.values.Length; i += T.Count)
            {
                Transform<T>(i, out T z, out T inverseScale, out T tail);
                Differentiate(i, z, inverseScale, tail);
            }
        }

        /// <summary>∂²y/∂ξ² over z³, as Σ (−a)ᵏ (k + 1)(k + 2)/(k + 3) for a = ξz.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static T Series<T>(T product)
            where T : struct, ILanes<T>
        {
            T sum = T.Of(0);
            for (int k = SeriesTerms - 1; k >= 0; k--) sum = T.Of((k + 1.0) * (k + 2) / (k + 3)) - (product * sum);
            return sum;
        }

        [MethodImpl(Lanes.KernelOptions)]
        private void Transform<T>(int i, out T z, out T inverseScale, out T tail)
            where T : struct, ILanes<T>
        {
            (T one, T scaleLn, T shape) = (T.Of(1), T.Load(in rows.Parameters[1][i], 0), T.Load(in rows.Parameters[2][i], 0));
            inverseScale = LaneMath.Exp(-scaleLn);
            z = (T.Load(in rows.values[i], 0) - T.Load(in rows.Parameters[0][i], 0)) * inverseScale;
            T product = shape * z;
            T y = T.Select(T.LessThan(T.Abs(product), T.Of(1e-17)), z, LaneMath.Log1P(product) / shape);
            tail = T.Of(rows.gevWeight) * LaneMath.Exp(-y);
            T isAllowed = T.LessThan(-one, product) & T.LessThan(product, T.Of(1e300)) & T.LessThan(-one, shape)
                & T.LessThan(T.Abs(scaleLn), T.Of(700));
            T term = -scaleLn - ((one + shape) * y) - tail;
            T.Store(T.Select(isAllowed, term, T.Of(double.NegativeInfinity)), ref rows.Terms[i], 0);
            T.Store(y, ref rows.Residuals[i], 0);
        }

        [MethodImpl(Lanes.KernelOptions)]
        private void Differentiate<T>(int i, T z, T inverseScale, T tail)
            where T : struct, ILanes<T>
        {
            (T one, T two) = (T.Of(1), T.Of(2));
            (T y, T shape) = (T.Load(in rows.Residuals[i], 0), T.Load(in rows.Parameters[2][i], 0));
            T product = shape * z, yByZ = one / (one + product), ratio = z * yByZ;
            T isSmall = T.LessThan(T.Abs(product), T.Of(SeriesLimit)), seriesBend = z * z * z * Series(product);
            T yByShape = T.Select(isSmall, T.Of(-0.5) * ((ratio * ratio) + (shape * seriesBend)), (ratio - y) / shape);
            T yBend = T.Select(isSmall, seriesBend, -((ratio * ratio) + (two * yByShape)) / shape);

            T byY = tail - one - shape, byZ = byY * yByZ;
            T zBend = -yByZ * yByZ * (tail + (byY * shape));
            T zAndShape = -yByZ * ((tail * yByShape) + one + (byY * ratio));
            T zAndScale = (z * zBend) + byZ;
            T.Store(-byZ * inverseScale, ref rows.Slopes[0][i], 0);
            T.Store(-one - (z * byZ), ref rows.Slopes[1][i], 0);
            T.Store((byY * yByShape) - y, ref rows.Slopes[2][i], 0);
            T.Store(zBend * inverseScale * inverseScale, ref rows.Bends[0][0][i], 0);
            T.Store(zAndScale * inverseScale, ref rows.Bends[1][0][i], 0);
            T.Store(z * zAndScale, ref rows.Bends[1][1][i], 0);
            T.Store(-zAndShape * inverseScale, ref rows.Bends[2][0][i], 0);
            T.Store(-z * zAndShape, ref rows.Bends[2][1][i], 0);
            T.Store((byY * yBend) - (yByShape * (two + (tail * yByShape))), ref rows.Bends[2][2][i], 0);
        }
    }
}
