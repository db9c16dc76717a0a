using System.Numerics.Tensors;
using OpRisk.Copulas.Kernels;
using OpRisk.Optimization;

namespace OpRisk.Copulas.Fitting;

/// <summary>
/// The likelihood of two margins and a copula together, censored rows included. A margin reaches the copula only through ln x, so
/// the chain rule gives all the derivatives from 13 passes of the copula, where plain differences would take 57.
/// </summary>
internal sealed class JointLikelihood(SearchSpace space, MarginModel[] margins, RowGroup[] groups)
{
    private (double[] Point, double[] Score, double[][] Information)? latest;

    public static Refusal NotFinite =>
        new("x and y have no finite likelihood under these margins: their values span too many orders of magnitude.");

    /// <summary>
    /// The copula's likelihood alone, with the margins at their separate fits; and the margins' own log-likelihood.
    /// </summary>
    public static (CopulaLikelihood Copula, double Margins) Separately(
        SearchSpace space, MarginModel[] margins, double[] x, double[] y)
    {
        double[][] terms =
            [.. margins.Zip([x, y], (margin, values) => margin.Terms(margin.Start, Array.ConvertAll(values, margin.Standardised)))];
        double total = terms.Sum(both => TensorPrimitives.Sum<double>(both.AsSpan(x.Length)));
        return (new(space, MarginModel.Column(terms[0]), MarginModel.Column(terms[1])), total);
    }

    /// <summary>The maximum, from the margins' separate fits and the best strength of dependence with those.</summary>
    /// <param name="beyondLimit">Whether to hold the copula at independence.</param>
    /// <param name="cancellation">Stops the search.</param>
    public LikelihoodMaximum Maximise(bool beyondLimit, CancellationToken cancellation)
    {
        double[] start = [.. margins.SelectMany(margin => margin.Start)];
        var fixedMargins = groups.Select(group => Evaluate(group, [.. margins.Select(margin => margin.Start)])).ToArray();
        double first = beyondLimit ? 0 : ScalarSearch.Maximise(Profile, space.Lower[0], space.Upper[0], 3e-3).X;
        LikelihoodMaximum maximum = new LikelihoodSearch(At)
        {
            Score = point => [.. Derivatives(point).Score],
            Information = point => Derivatives(point).Information,
            Lower = [.. margins.SelectMany(margin => margin.Lower), .. space.Lower],
            Upper = [.. margins.SelectMany(margin => margin.Upper), .. beyondLimit ? space.Lower : space.Upper],
            CancellationToken = cancellation,
        }.Maximise([.. start, .. space.PointAt(first)]);
        if (!double.IsFinite(maximum.LogLikelihood)) NotFinite.Throw();

        // So near to independence the differences straddle the bound, and no sample could tell the two apart.
        bool nearLimit = !beyondLimit && space.IsPositive && maximum.Point[^1] < 1e-4;
        return nearLimit ? Maximise(beyondLimit: true, cancellation) : maximum;

        double Profile(double coordinate) => Total(space.Create(space.PointAt(coordinate)), fixedMargins);
    }

    private double At(double[] point)
    {
        double[][] parts = Estimate.Split(point, margins);
        var evaluated = groups.Select(group => Evaluate(group, parts)).ToArray();
        return evaluated.All(group => double.IsFinite(group.DensityLn))
            ? Total(space.Create(parts[2]), evaluated)
            : double.NegativeInfinity;
    }

    private double Total(BivariateCopula copula, (CopulaColumn U, CopulaColumn V, double DensityLn)[] evaluated) =>
        groups.Zip(evaluated,
            (group, at) => group.Weight * (at.DensityLn + TensorPrimitives.Sum<double>(group.Terms(copula, at.U, at.V)))).Sum();

    private (CopulaColumn U, CopulaColumn V, double DensityLn) Evaluate(RowGroup group, double[][] parts)
    {
        double[][] terms = [.. margins.Select((margin, j) => margin.Terms(parts[j], group.Values[j]))];
        double densityLn = double.IsNaN(terms[0][0] + terms[1][0])
            ? double.NaN
            : OwnSum(group, 0, terms[0]) + OwnSum(group, 1, terms[1]);
        return (MarginModel.Column(terms[0]), MarginModel.Column(terms[1]), densityLn);
    }

    /// <summary>The sum over the density half of a margin's terms, which counts only where the value is known exactly.</summary>
    private static double OwnSum(RowGroup group, int margin, double[] terms) =>
        group.Knowledge[margin] == Known.Exactly ? TensorPrimitives.Sum<double>(terms.AsSpan(group.Count)) : 0;

    private (double[] Point, double[] Score, double[][] Information) Derivatives(double[] point)
    {
        if (latest is { } known && known.Point.SequenceEqual(point)) return known;
        double[] score = new double[point.Length];
        double[][] information = [.. point.Select(_ => new double[point.Length])];
        foreach (RowGroup group in groups) AddDerivatives(group, Estimate.Split(point, margins), score, information);
        return (latest = ([.. point], score, information)).Value;
    }

    private void AddDerivatives(RowGroup group, double[][] parts, double[] score, double[][] information)
    {
        int n = group.Count;
        (CopulaColumn u, CopulaColumn v, _) = Evaluate(group, parts);
        var outer = Stencil.Of(
            2 + space.Count,
            by => group.Terms(space.Create(Stencil.Moved(parts[2], by.AsSpan(2))), u.Shifted(by[0]), v.Shifted(by[1])));
        Stencil[] inner = [Inner(0), Inner(1)];

        // Each coordinate moves one of the copula's variables: a margin's ln x at some rate, or its own at rate 1.
        double[] ones = new double[n], product = new double[n];
        Array.Fill(ones, 1);
        (int Variable, int Index, double[] Rate)[] links =
        [
            .. inner.SelectMany((stencil, j) => stencil.First.Select((rate, k) => (j, k, rate))),
            .. Enumerable.Range(2, space.Count).Select(variable => (variable, 0, ones)),
        ];
        for (int p = 0; p < links.Length; p++)
        {
            (int a, int index, double[] rate) = links[p];
            score[p] += group.Weight * Through(a, rate);
            for (int q = 0; q <= p; q++)
            {
                TensorPrimitives.Multiply(outer.Second[a][links[q].Variable], rate.AsSpan(0, n), product);
                double bend = TensorPrimitives.Dot<double>(product, links[q].Rate.AsSpan(0, n));
                if (a < 2 && links[q].Variable == a) bend += Through(a, inner[a].Second[index][links[q].Index]);
                information[q][p] = information[p][q] -= group.Weight * bend;
            }
        }

        Stencil Inner(int j) =>
            Stencil.Of(margins[j].Count, by => margins[j].Terms(Stencil.Moved(parts[j], by), group.Values[j]));

        double Through(int variable, double[] change) =>
            TensorPrimitives.Dot<double>(outer.First[variable], change.AsSpan(0, n))
                + (variable < 2 ? OwnSum(group, variable, change) : 0);
    }
}
