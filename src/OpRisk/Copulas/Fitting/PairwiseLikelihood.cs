using System.Numerics.Tensors;
using OpRisk.Copulas.Kernels;
using OpRisk.Numerics;

namespace OpRisk.Copulas.Fitting;

/// <summary>A one-parameter family that every pair of some multivariate copula has.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Independence">Its least θ.</param>
/// <param name="Create">The copula at a θ.</param>
internal sealed record PairFamily(string Name, double Independence, Func<double, BivariateCopula> Create)
{
    public static PairFamily Gumbel { get; } = new("Gumbel", 1, theta => new GumbelCopula(theta));

    public static PairFamily Galambos { get; } = new("Galambos", 0, theta => new GalambosCopula(theta));

    public double Largest => ReciprocalSearch.LargestTheta - 1 + Independence;
}

/// <summary>The sum of some pairs' log-likelihoods on ranked columns with censoring, relative to that of independence.</summary>
internal sealed class PairwiseLikelihood(RankedColumns data, PairFamily family, Execution execution)
{
    /// <summary>The step of the differences: relative in θ, and absolute in a logarithm.</summary>
    private const double Step = 1e-4;

    private const int TermsInAChunk = 8192;

    private readonly Execution silent = execution with { Progress = null };
    private readonly CopulaColumn[] columns =
        [.. data.ByColumn(data.Exponents).Select(x => new CopulaColumn(x, Array.ConvertAll(x, Math.Log)))];
    private readonly bool[][] censored = [.. data.ByColumn(data.Censored)];

    public RankedColumns Data => data;

    public PairFamily Family => family;

    public double Total((int First, int Second)[] pairs, double theta)
    {
        if (theta == family.Independence) return 0;
        BivariateCopula copula = family.Create(theta);
        double OfPair((int First, int Second) pair) => TensorPrimitives.Sum<double>(Terms(copula, pair, 0, 0));
        (int, int)[][] chunks = [.. pairs.Chunk(1 + (TermsInAChunk / data.Count))];
        return ChunkedLoop.Map(chunks.Length, silent, chunk => chunks[chunk].Sum(OfPair)).Sum();
    }

    public (double Theta, double Value) Maximise((int First, int Second)[] pairs)
    {
        double offset = family.Independence - 1;
        (double point, double value) = ReciprocalSearch.Maximise(
            at => Total(pairs, at + offset), ReciprocalSearch.LargestTheta, 1e-8, execution.CancellationToken);
        return (point + offset, value);
    }

    /// <summary>
    /// Each row's influence on the estimate, directly and through the other rows' ranks (Genest, Ghoudi and Rivest, 1995). As a
    /// row's pairs are added up first, it allows for their dependence. Null without curvature.
    /// </summary>
    public double[]? Influence((int First, int Second)[] pairs, double theta)
    {
        int n = data.Count;
        double step = Step * theta, centre = Math.Max(theta, family.Independence + (2 * step));
        (BivariateCopula below, BivariateCopula above) = (family.Create(centre - step), family.Create(centre + step));
        double information = FiniteDifference.Information(
            Total(pairs, centre - step), Total(pairs, centre), Total(pairs, centre + step), step);
        if (!(information > 0)) return null;

        double[] influence = new double[n];
        double[][] byLnX = Array.ConvertAll(columns, _ => new double[n]);
        foreach ((int First, int Second) pair in pairs)
        {
            execution.CancellationToken.ThrowIfCancellationRequested();
            AddScores(influence, pair, 0, 0, 1);
            foreach (double shift in (double[])[-Step, Step])
            {
                AddScores(byLnX[pair.First], pair, shift, 0, 0.5 / shift);
                AddScores(byLnX[pair.Second], pair, 0, shift, 0.5 / shift);
            }
        }

        for (int j = 0; j < columns.Length; j++)
        {
            // ∂/∂u is −∂/∂ln x over ux.
            double[] byU = [.. byLnX[j].Zip(columns[j].X, (slope, x) => -slope * Math.Exp(x) / (x * n))];
            TensorPrimitives.Add(influence, data.Ranks[j].SumsAtOrAbove(byU), influence);
        }

        return Array.ConvertAll(influence, each => each / information);

        void AddScores(double[] sums, (int, int) pair, double firstShift, double secondShift, double weight)
        {
            double[] rise = Terms(above, pair, firstShift, secondShift);
            TensorPrimitives.Subtract(rise, Terms(below, pair, firstShift, secondShift), rise);
            TensorPrimitives.MultiplyAdd<double>(rise, weight / (2 * step), sums, sums);
        }
    }

    /// <summary>Each row's term for one pair, with each column's ln x shifted.</summary>
    private double[] Terms(BivariateCopula copula, (int First, int Second) pair, double firstShift, double secondShift)
    {
        (CopulaColumn u, CopulaColumn v) = (columns[pair.First].Shifted(firstShift), columns[pair.Second].Shifted(secondShift));
        (bool[] uCensored, bool[] vCensored) = (censored[pair.First], censored[pair.Second]);
        double[] terms = new double[data.Count];
        copula.Kernel.DensitiesLn(u, v, terms);
        Censor(u, v, vCensored);
        Censor(v, u, uCensored);

        // The censored values of a column share one limit.
        double? both = null;
        for (int i = 0; i < terms.Length; i++)
        {
            if (uCensored[i] && vCensored[i]) terms[i] = both ??= Math.Log(copula.Cdf(u[i], v[i])) + u.X[i] + v.X[i];
        }

        return terms;

        void Censor(CopulaColumn known, CopulaColumn limit, bool[] rows)
        {
            if (!rows.Contains(true)) return;
            double[] conditionals = new double[rows.Length];
            copula.Kernel.ConditionalsLn(known, limit, conditionals);
            for (int i = 0; i < rows.Length; i++)
            {
                if (rows[i]) terms[i] = conditionals[i] + limit.X[i];
            }
        }
    }
}
