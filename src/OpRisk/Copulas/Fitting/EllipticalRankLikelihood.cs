using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OpRisk.Copulas.Kernels;
using OpRisk.Numerics;
using OpRisk.Numerics.Simd;

namespace OpRisk.Copulas.Fitting;

/// <summary>
/// The likelihood of the Gaussian and t copulas with one correlation matrix, relative to that of independence. A row gives the
/// density of its observed values times the chance that its censored ones lie below their limits. That chance is found one
/// coordinate at a time, treating the rest as normal again after each (Mendell and Elston); it is exact for one coordinate.
/// </summary>
internal sealed class EllipticalRankLikelihood
{
    /// <summary>The points of the integral over the t copula's common scale.</summary>
    private const int ScaleNodes = 3 * Lanes.Widest;

    private readonly RankedColumns data;
    private readonly Row[] rows;

    public EllipticalRankLikelihood(RankedColumns data, double[][] correlation)
    {
        (this.data, Correlation) = (data, correlation);
        double[] scores = Scores(StudentT.Normal);
        Row? complete = null;
        rows = new Row[data.Count];
        for (int i = 0; i < rows.Length; i++)
        {
            bool anyCensored = data.Censored.AsSpan(i * data.Dimension, data.Dimension).Contains(true);
            rows[i] = anyCensored ? Factor(i, scores) : complete ??= Factor(i, scores);
        }

        Gaussian = Total(StudentT.Normal);
    }

    public double[][] Correlation { get; }

    public double Gaussian { get; }

    public double Total(StudentT law)
    {
        int d = data.Dimension, nodes = law.IsNormal ? Lanes.Widest : ScaleNodes;
        double nu = law.DegreesOfFreedom, total = 0, marginPeakLn = law.PeakLn(1);
        double[] scores = Scores(law), residuals = new double[d], shocks = new double[d * Lanes.Widest],
            chances = new double[nodes];
        var mixings = new Mixing?[d + 1];
        for (int i = 0; i < rows.Length; i++)
        {
            (int[] order, int observed, double[][] lower) = rows[i];
            Mixing mixing = mixings[observed] ??= Mixing.Of(law, observed, nodes);
            for (int k = 0; k < d; k++)
            {
                int at = (i * d) + order[k], known = Math.Min(k, observed);
                residuals[k] = scores[at] - TensorPrimitives.Dot<double>(lower[k].AsSpan(0, known), residuals.AsSpan(0, known));
                if (k < observed) residuals[k] /= lower[k][k];
                total += k < observed
                    ? (0.5 * (nu + 1) * law.Spread(scores[at])) - marginPeakLn - Math.Log(lower[k][k])
                    : data.Exponents[at];
            }

            double squares = TensorPrimitives.SumOfSquares<double>(residuals.AsSpan(0, observed));
            total += mixing.PeakLn - (0.5 * (nu + observed) * Accurate.Log1P(squares / nu));
            if (observed == d) continue;

            TensorPrimitives.Multiply(mixing.Scales, Math.Sqrt((nu + observed) / (nu + squares)), chances);
            var below = new ChanceBelow(rows[i], residuals, shocks, chances);
            Lanes.Run(ref below);
            double largest = chances.Max(), sum = 0;
            for (int k = 0; k < nodes; k++) sum += mixing.Weights[k] * Math.Exp(chances[k] - largest);
            total += largest + Math.Log(sum);
        }

        return total;
    }

    private double[] Scores(StudentT law)
    {
        double[] scores = new double[data.Exponents.Length];
        law.QuantilesAtExponents(data.Exponents, scores);
        return scores;
    }

    /// <summary>
    /// Cholesky's factorisation, in which a censored coordinate removes only its share of the variance of the rest.
    /// </summary>
    [MethodImpl(Lanes.KernelOptions)]
    private Row Factor(int row, double[] scores)
    {
        int d = data.Dimension, start = row * d, observed = data.Censored.AsSpan(start, d).Count(false);
        // The tightest limits go first, where the approximation is best.
        int[] order =
            [.. Enumerable.Range(0, d).OrderBy(j => data.Censored[start + j] ? scores[start + j] : double.NegativeInfinity)];
        double[][] lower = new double[d][];
        double[] shares = new double[d], shocks = new double[d], weighted = new double[d];
        for (int i = 0; i < d; i++)
        {
            double[] entries = lower[i] = new double[i + 1];
            for (int j = 0; j <= i; j++)
            {
                double rest =
                    Correlation[order[i]][order[j]] - TensorPrimitives.Dot<double>(weighted.AsSpan(0, j), lower[j].AsSpan(0, j));
                entries[j] = j < i ? rest / lower[j][j] : Math.Sqrt(rest);
                weighted[j] = entries[j] * shares[j];
            }

            double z =
                (scores[start + order[i]] - TensorPrimitives.Dot<double>(entries.AsSpan(0, i), shocks.AsSpan(0, i))) / entries[i];
            NormalLanes.CdfLn(Lanes1.Of(z), out _, out Lanes1 lane);
            double ratio = Lanes1.Sum(lane);
            (shocks[i], shares[i]) = i < observed ? (z, 1) : (-ratio, Math.Clamp(ratio * (ratio + z), 0, 1));
        }

        return new(order, observed, lower);
    }

    /// <summary>A row's columns with the observed ones first, the number of those, and the factor in that order.</summary>
    private sealed record Row(int[] Order, int Observed, double[][] Lower);

    /// <summary>
    /// What depends only on how many values a row has observed: the density's constant, and a rule for √(χ²/m).
    /// </summary>
    private sealed record Mixing(double PeakLn, double[] Scales, double[] Weights)
    {
        public static Mixing Of(StudentT law, int observed, int nodes)
        {
            // The midpoint rule in the cube root of χ²/m, which is nearly normal.
            double m = law.DegreesOfFreedom + observed, spread = law.IsNormal ? 0 : Math.Sqrt(2 / (9 * m));
            double from = Math.Max(0, 1 - (6 * spread)), step = (1 + (6 * spread) - from) / nodes;
            double[] roots = [.. Enumerable.Range(0, nodes).Select(k => from + ((k + 0.5) * step))];
            double[] weights = Array.ConvertAll(roots, w => Math.Exp(0.5 * m * ((3 * Math.Log(w)) + 1 - (w * w * w))) / w);
            TensorPrimitives.Divide(weights, weights.Sum(), weights);
            return new(law.PeakLn(observed), Array.ConvertAll(roots, w => w * Math.Sqrt(w)), weights);
        }
    }

    /// <summary>
    /// Replaces each scale by the log of the chance that the censored normals lie below their limits times that scale.
    /// </summary>
    private readonly struct ChanceBelow(Row row, double[] limits, double[] shocks, double[] scales) : IKernel
    {
        [MethodImpl(Lanes.KernelOptions)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            ref double shock = ref MemoryMarshal.GetArrayDataReference(shocks);
            for (int node = 0; node < scales.Length; node += T.Count)
            {
                T scale = T.Load(in scales[node], 0), chanceLn = T.Of(0);
                for (int i = row.Observed; i < limits.Length; i++)
                {
                    double[] entries = row.Lower[i];
                    T room = scale * T.Of(limits[i]);
                    for (int j = row.Observed; j < i; j++)
                        room = T.MultiplyAdd(T.Of(entries[j]), T.Load(in shock, j * T.Count), room);
                    chanceLn += NormalLanes.CdfLn(room / T.Of(entries[i]), out _, out T ratio);
                    T.Store(ratio, ref shock, i * T.Count);
                }

                T.Store(chanceLn, ref scales[node], 0);
            }
        }
    }
}
