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
/// coordinate at a time, treating the rest as normal again after each (Mendell and Elston, 1974); it is exact for one
/// coordinate.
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
        double[] scores = data.AtEachValue(LevelScores(StudentT.Normal));
        double[][] weighted = Triangle(data.Dimension);
        Row? complete = null;
        rows = new Row[data.Count];
        for (int i = 0; i < rows.Length; i++)
        {
            bool anyCensored = data.Censored.AsSpan(i * data.Dimension, data.Dimension).Contains(true);
            rows[i] = anyCensored ? Factor(i, scores, weighted) : complete ??= Factor(i, scores, weighted);
        }

        Gaussian = Total(StudentT.Normal);
    }

    public double[][] Correlation { get; }

    public double Gaussian { get; }

    public double Total(StudentT law)
    {
        (int d, double nu) = (data.Dimension, law.DegreesOfFreedom);
        int nodes = law.IsNormal ? Lanes.Widest : ScaleNodes;
        double[] scores = LevelScores(law);
        double peakLn = law.PeakLn(1);
        double[] minusDensitiesLn = Array.ConvertAll(scores, score => (0.5 * (nu + 1) * law.Spread(score)) - peakLn);
        double[] residuals = new double[d];
        double[] shocks = new double[d * Lanes.Widest];
        double[] chances = new double[nodes];
        var mixings = new Mixing?[d + 1];
        double total = 0;
        for (int i = 0; i < rows.Length; i++)
        {
            (int[] order, int observed, double[][] lower, double[] pivotsLn) = rows[i];
            for (int k = 0; k < d; k++)
            {
                int level = data.Levels[(i * d) + order[k]];
                residuals[k] = scores[level] - Dot(lower[k], residuals, Math.Min(k, observed));
                if (k < observed) residuals[k] /= lower[k][k];
                total += k < observed ? minusDensitiesLn[level] - pivotsLn[k] : data.LevelExponents[level];
            }

            Mixing mixing = mixings[observed] ??= Mixing.Of(law, observed, nodes);
            double squares = TensorPrimitives.SumOfSquares<double>(residuals.AsSpan(0, observed));
            total += mixing.PeakLn - (0.5 * (nu + observed) * Accurate.Log1P(squares / nu));
            if (observed == d) continue;

            TensorPrimitives.Multiply(mixing.Scales, Math.Sqrt((nu + observed) / (nu + squares)), chances);
            var below = new ChanceBelow(rows[i], residuals, shocks, chances);
            Lanes.Run(ref below);
            total += mixing.MeanLn(chances);
        }

        return total;
    }

    private static double[][] Triangle(int size) => [.. Enumerable.Range(1, size).Select(length => new double[length])];

    private static double Dot(double[] a, double[] b, int length) =>
        TensorPrimitives.Dot<double>(a.AsSpan(0, length), b.AsSpan(0, length));

    private double[] LevelScores(StudentT law)
    {
        double[] scores = new double[data.LevelExponents.Length];
        law.QuantilesAtExponents(data.LevelExponents, scores);
        return scores;
    }

    /// <summary>
    /// Cholesky's factorisation, in which a censored coordinate removes only its share of the variance of the rest.
    /// </summary>
    [MethodImpl(Lanes.KernelOptions)]
    private Row Factor(int row, double[] scores, double[][] weighted)
    {
        (int d, int start) = (data.Dimension, row * data.Dimension);
        int observed = data.Censored.AsSpan(start, d).Count(false);
        // The tightest limits go first, where the approximation is best.
        double Limit(int j) => data.Censored[start + j] ? scores[start + j] : double.NegativeInfinity;
        int[] order = [.. Enumerable.Range(0, d).OrderBy(Limit)];
        double[][] lower = Triangle(d);
        double[] shocks = new double[d];
        // Column by column, since the entries of one column do not wait for each other.
        for (int j = 0; j < d; j++)
        {
            double Rest(int i) => Correlation[order[i]][order[j]] - Dot(weighted[i], lower[j], j);
            double pivot = lower[j][j] = Math.Sqrt(Rest(j));
            double z = (scores[start + order[j]] - Dot(lower[j], shocks, j)) / pivot;
            (shocks[j], double share) = j < observed ? (z, 1) : Below(z);
            for (int i = j + 1; i < d; i++)
            {
                lower[i][j] = Rest(i) / pivot;
                weighted[i][j] = lower[i][j] * share;
            }
        }

        return new(order, observed, lower, Array.ConvertAll(lower[..observed], entries => Math.Log(entries[^1])));

        // The mean of a standard normal that is below z, and the share of its variance that this knowledge removes.
        static (double Mean, double Share) Below(double z)
        {
            NormalLanes.CdfLn(Lanes1.Of(z), out _, out Lanes1 lane);
            double ratio = Lanes1.Sum(lane);
            return (-ratio, Math.Clamp(ratio * (ratio + z), 0, 1));
        }
    }

    /// <summary>A row's columns with the observed ones first, their number, the factor, and its log diagonal.</summary>
    private sealed record Row(int[] Order, int Observed, double[][] Lower, double[] PivotsLn);

    /// <summary>
    /// What depends only on how many values a row has observed: the density's constant, and a rule for √(χ²/m).
    /// </summary>
    private sealed record Mixing(double PeakLn, double[] Scales, double[] Weights)
    {
        public static Mixing Of(StudentT law, int observed, int nodes)
        {
            // The midpoint rule in the cube root of χ²/m, which is nearly normal.
            double m = law.DegreesOfFreedom + observed;
            double spread = law.IsNormal ? 0 : Math.Sqrt(2 / (9 * m));
            double from = Math.Max(0, 1 - (6 * spread));
            double step = (1 + (6 * spread) - from) / nodes;
            double[] roots = [.. Enumerable.Range(0, nodes).Select(k => from + ((k + 0.5) * step))];
            double[] weights = Array.ConvertAll(roots, w => Math.Exp(0.5 * m * ((3 * Math.Log(w)) + 1 - (w * w * w))) / w);
            TensorPrimitives.Divide(weights, weights.Sum(), weights);
            return new(law.PeakLn(observed), Array.ConvertAll(roots, w => w * Math.Sqrt(w)), weights);
        }

        /// <summary>The logarithm of the weighted mean of the values with these logarithms.</summary>
        public double MeanLn(double[] logs)
        {
            (double largest, double sum) = (logs.Max(), 0);
            for (int k = 0; k < logs.Length; k++) sum += Weights[k] * Math.Exp(logs[k] - largest);
            return largest + Math.Log(sum);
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
                T scale = T.Load(in scales[node], 0);
                T chanceLn = T.Of(0);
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
