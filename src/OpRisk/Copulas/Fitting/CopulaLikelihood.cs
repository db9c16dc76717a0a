using System.Numerics.Tensors;
using OpRisk.Copulas.Kernels;
using OpRisk.Numerics;
using OpRisk.Optimization;
using OpRisk.Statistics;

namespace OpRisk.Copulas.Fitting;

/// <summary>
/// The likelihood of a family at fixed points of the unit square: ranks, or the probabilities of fitted margins.
/// </summary>
internal sealed class CopulaLikelihood(SearchSpace space, CopulaColumn u, CopulaColumn v)
{
    /// <summary>A gain over independence this small is within the tolerance of the search.</summary>
    private const double NoGain = 1e-9;

    private readonly double[] terms = new double[u.Count];

    public static CopulaLikelihood OfRanks(SearchSpace space, RankedPairs ranks) => new(
        space,
        CopulaColumn.OfProbabilities(ranks.First.AverageRanks(ranks.Count + 1.0)),
        CopulaColumn.OfProbabilities(ranks.Second.AverageRanks(ranks.Count + 1.0)));

    /// <summary>Whether the sample's τ lies at or beyond the family's independence limit.</summary>
    public static bool IsBeyondLimit(SearchSpace space, RankedPairs ranks) => space.IsPositive && ranks.Tau <= 0;

    public double At(double[] point)
    {
        space.Create(point).Kernel.DensitiesLn(u, v, terms);
        return TensorPrimitives.Sum<double>(terms);
    }

    /// <summary>The maximum: Brent's search over the whole range, then Newton's steps.</summary>
    public LikelihoodMaximum Maximise(bool beyondLimit, CancellationToken cancellation)
    {
        var independence = new LikelihoodMaximum([0], 0, true, 0, [true], [[0]]);
        if (beyondLimit) return independence;
        double AtStrength(double first) => At(space.PointAt(first));
        double start = ScalarSearch.Maximise(AtStrength, space.Lower[0], space.Upper[0], SearchSpace.StartTolerance).X;
        LikelihoodMaximum maximum = space.Search(At, cancellation).Maximise(space.PointAt(start));
        return space.IsPositive && maximum.LogLikelihood < NoGain ? independence : maximum;
    }

    /// <summary>
    /// Each row's contribution to the score of each coordinate, with the effect that it has through the ranks of the other rows
    /// (Genest, Ghoudi and Rivest, 1995); and the observed information.
    /// </summary>
    public (double[][] Scores, double[][] Information) RankScores(double[] point, RankedPairs ranks)
    {
        (int n, int count) = (u.Count, space.Count);
        var slopes = Stencil.Of(count, offsets => Terms(Stencil.Moved(point, offsets), u, v));
        double[][] scores = [.. slopes.First.Select(score => score.ToArray())];
        double[][] byLnX = Stencil.Of(2, offsets => Terms(point, u.Shifted(offsets[0]), v.Shifted(offsets[1]))).First;
        double[] products = new double[n];
        foreach (var (column, order, slope) in new[] { (u, ranks.First, byLnX[0]), (v, ranks.Second, byLnX[1]) })
        {
            for (int k = 0; k < count; k++)
            {
                // ∂/∂u is −∂/∂ln x over ux.
                for (int i = 0; i < n; i++)
                    products[i] = slopes.First[k][i] * slope[i] * Math.Exp(column.X[i]) / (column.X[i] * n);
                TensorPrimitives.Add(scores[k], order.SumsAtOrAbove(products), scores[k]);
            }
        }

        double[] Information(double[][] row) => Array.ConvertAll(row, bends => -TensorPrimitives.Sum<double>(bends));
        return (scores, Array.ConvertAll(slopes.Second, Information));
    }

    /// <summary>
    /// The sandwich covariance of a maximum on ranks, with zeros for a coordinate on a bound; null without curvature.
    /// </summary>
    public double[][]? RankCovariance(LikelihoodMaximum maximum, RankedPairs ranks)
    {
        if (maximum.OnBound.All(held => held)) return maximum.Covariance;
        (double[][] scores, double[][] information) = RankScores(maximum.Point, ranks);
        for (int k = 0; k < space.Count; k++)
        {
            if (!maximum.OnBound[k]) continue;
            Array.Clear(scores[k]);
            for (int j = 0; j < space.Count; j++) information[k][j] = information[j][k] = j == k ? 1 : 0;
        }

        return Cholesky.Of(information)?.Inverse() is { } inverse
            ? Deviations.CrossProducts([.. inverse.Select(Combination)])
            : null;

        double[] Combination(double[] weights)
        {
            double[] sum = new double[u.Count];
            for (int k = 0; k < weights.Length; k++) TensorPrimitives.MultiplyAdd<double>(scores[k], weights[k], sum, sum);
            return sum;
        }
    }

    private double[] Terms(double[] point, CopulaColumn first, CopulaColumn second)
    {
        double[] values = new double[first.Count];
        space.Create(point).Kernel.DensitiesLn(first, second, values);
        return values;
    }
}
