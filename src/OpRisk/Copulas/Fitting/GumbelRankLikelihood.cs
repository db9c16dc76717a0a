using OpRisk.Copulas.Kernels;
using OpRisk.Numerics;

namespace OpRisk.Copulas.Fitting;

/// <summary>
/// The exact likelihood of the Gumbel copula for ranked columns with censoring, relative to that of independence.
/// </summary>
internal sealed class GumbelRankLikelihood(RankedColumns data)
{
    /// <summary>The step of the differences: relative in θ, and absolute in a logarithm.</summary>
    private const double Step = 1e-4;

    private readonly double[] lnX = data.AtEachValue(Array.ConvertAll(data.LevelExponents, Math.Log));

    public double Total(double theta) => Rows(theta, null).Sum();

    /// <summary>
    /// Genest, Ghoudi and Rivest's (1995) standard error, which allows for the ranking; null without curvature.
    /// </summary>
    public double? StandardError(double theta)
    {
        (int n, int d) = (data.Count, data.Dimension);
        double step = Step * theta;
        double centre = Math.Max(theta, 1 + (2 * step));
        (double[] slopesAbove, double[] slopesBelow) = (new double[n * d], new double[n * d]);
        (double[] above, double[] below) = (Rows(centre + step, slopesAbove), Rows(centre - step, slopesBelow));
        double information = FiniteDifference.Information(below.Sum(), Total(centre), above.Sum(), step);
        double[] influence = [.. above.Zip(below, (a, b) => a - b)];
        double[] mixed = new double[n];
        for (int j = 0; j < d; j++)
        {
            for (int i = 0; i < n; i++) mixed[i] = slopesAbove[(i * d) + j] - slopesBelow[(i * d) + j];
            double[] sums = data.Ranks[j].SumsAtOrAbove(mixed);
            for (int i = 0; i < n; i++) influence[i] += sums[i] / n;
        }

        return information > 0 ? Deviations.Norm(influence) / (2 * step * information) : null;
    }

    /// <summary>Each row's term, and if wanted the part of its derivative in each u that depends on θ.</summary>
    private double[] Rows(double theta, double[]? slopes)
    {
        int d = data.Dimension;
        var law = new GumbelLaw(theta, d);
        double[] rows = new double[data.Count];
        for (int i = 0; i < rows.Length; i++)
        {
            ReadOnlySpan<bool> censored = data.Censored.AsSpan(i * d, d);
            ReadOnlySpan<double> row = lnX.AsSpan(i * d, d);
            ReadOnlySpan<double> x = data.Exponents.AsSpan(i * d, d);
            int observed = censored.Count(false);
            double normLn = law.NormLn(row);
            rows[i] = law.DerivativeLn(observed, normLn);
            for (int j = 0; j < d; j++) rows[i] += x[j] + (censored[j] ? 0 : (theta - 1) * (row[j] - normLn));
            if (slopes is null) continue;

            double byNorm = FiniteDifference.Slope(at => law.DerivativeLn(observed, at), normLn, Step);
            byNorm -= observed * (theta - 1);
            for (int j = 0; j < d; j++)
            {
                double byLnX = (byNorm * Math.Exp(theta * (row[j] - normLn))) + (censored[j] ? 0 : theta - 1);
                slopes[(i * d) + j] = -byLnX * Math.Exp(x[j]) / x[j];
            }
        }

        return rows;
    }
}
