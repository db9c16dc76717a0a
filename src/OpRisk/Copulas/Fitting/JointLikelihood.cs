using System.Numerics.Tensors;
using OpRisk.Copulas.Kernels;
using OpRisk.Numerics;
using OpRisk.Optimization;

namespace OpRisk.Copulas.Fitting;

/// <summary>
/// The likelihood of two margins and a copula together, censored rows included. A margin reaches the copula only through ln x, so
/// the chain rule gives all the derivatives from 13 passes of the copula, where plain differences would take 57.
/// </summary>
internal sealed class JointLikelihood(SearchSpace space, MarginModel[] margins, RowGroup[] groups)
{
    /// <summary>
    /// So near to independence the differences straddle the bound, and no sample could tell the two apart.
    /// </summary>
    private const double LeastStrength = 1e-4;

    /// <summary>The copula's variables are ln x of each margin, and then its own coordinates.</summary>
    private const int MarginCount = 2;

    private Derivatives? latest;

    public static Refusal NotFinite =>
        new("x and y have no finite likelihood under these margins: their values span too many orders of magnitude.");

    /// <summary>
    /// The copula's likelihood alone, with the margins at their separate fits; and the margins' own log-likelihood.
    /// </summary>
    public static (CopulaLikelihood Copula, double Margins) Separately(
        SearchSpace space, MarginModel[] margins, double[] x, double[] y)
    {
        double[][] terms = [AtStart(margins[0], x), AtStart(margins[1], y)];
        double total = terms.Sum(both => TensorPrimitives.Sum<double>(both.AsSpan(x.Length)));
        return (new(space, MarginModel.Column(terms[0]), MarginModel.Column(terms[1])), total);

        static double[] AtStart(MarginModel margin, double[] values) =>
            margin.Terms(margin.Start, Array.ConvertAll(values, margin.Standardised));
    }

    /// <summary>The maximum, from the margins' separate fits and the best strength of dependence with those.</summary>
    /// <param name="beyondLimit">Whether to hold the copula at independence.</param>
    /// <param name="cancellation">Stops the search.</param>
    public LikelihoodMaximum Maximise(bool beyondLimit, CancellationToken cancellation)
    {
        double[][] starts = Array.ConvertAll(margins, margin => margin.Start);
        MarginValues[] fixedMargins = Array.ConvertAll(groups, group => Evaluate(group, starts));
        double first = beyondLimit
            ? 0
            : ScalarSearch.Maximise(Profile, space.Lower[0], space.Upper[0], SearchSpace.StartTolerance).X;
        LikelihoodMaximum maximum = new LikelihoodSearch(At)
        {
            Score = point => [.. DerivativesAt(point).Score],
            Information = point => DerivativesAt(point).Information,
            Lower = [.. margins.SelectMany(margin => margin.Lower), .. space.Lower],
            Upper = [.. margins.SelectMany(margin => margin.Upper), .. beyondLimit ? space.Lower : space.Upper],
            CancellationToken = cancellation,
        }.Maximise([.. starts[0], .. starts[1], .. space.PointAt(first)]);
        if (!double.IsFinite(maximum.LogLikelihood)) NotFinite.Throw();

        bool nearLimit = !beyondLimit && space.IsPositive && maximum.Point[^1] < LeastStrength;
        return nearLimit ? Maximise(beyondLimit: true, cancellation) : maximum;

        double Profile(double coordinate) => Total(space.Create(space.PointAt(coordinate)), fixedMargins);
    }

    private double At(double[] point)
    {
        double[][] parts = Estimate.Split(point, margins);
        MarginValues[] evaluated = Array.ConvertAll(groups, group => Evaluate(group, parts));
        return evaluated.All(group => double.IsFinite(group.DensityLn))
            ? Total(space.Create(parts[2]), evaluated)
            : double.NegativeInfinity;
    }

    private double Total(BivariateCopula copula, MarginValues[] evaluated)
    {
        double OfGroup(RowGroup group, MarginValues at) =>
            group.Weight * (at.DensityLn + TensorPrimitives.Sum<double>(group.Terms(copula, at.U, at.V)));
        return groups.Zip(evaluated, OfGroup).Sum();
    }

    private MarginValues Evaluate(RowGroup group, double[][] parts)
    {
        double[][] terms = [.. margins.Select((margin, j) => margin.Terms(parts[j], group.Values[j]))];
        double densityLn = double.IsNaN(terms[0][0] + terms[1][0])
            ? double.NaN
            : OwnSum(group, 0, terms[0]) + OwnSum(group, 1, terms[1]);
        return new(MarginModel.Column(terms[0]), MarginModel.Column(terms[1]), densityLn);
    }

    /// <summary>The sum over the density half of a margin's terms, which counts only where the value is known exactly.</summary>
    private static double OwnSum(RowGroup group, int margin, double[] terms) =>
        group.Knowledge[margin] == Known.Exactly ? TensorPrimitives.Sum<double>(terms.AsSpan(group.Count)) : 0;

    private Derivatives DerivativesAt(double[] point)
    {
        if (latest is { } known && known.Point.SequenceEqual(point)) return known;
        double[] score = new double[point.Length];
        double[][] information = [.. point.Select(_ => new double[point.Length])];
        foreach (RowGroup group in groups) AddDerivatives(group, Estimate.Split(point, margins), score, information);
        return latest = new([.. point], score, information);
    }

    private void AddDerivatives(RowGroup group, double[][] parts, double[] score, double[][] information)
    {
        int n = group.Count;
        (CopulaColumn u, CopulaColumn v, _) = Evaluate(group, parts);
        var ofCopula = Stencil.Of(MarginCount + space.Count, CopulaTerms);
        Stencil[] ofMargins = [OfMargin(0), OfMargin(1)];

        // Each coordinate moves one of the copula's variables: a margin's ln x at some rate, or its own at rate 1.
        double[] ones = [.. Enumerable.Repeat(1.0, n)];
        Link[] links =
        [
            .. ofMargins.SelectMany((stencil, j) => stencil.First.Select((rate, k) => new Link(j, k, rate))),
            .. Enumerable.Range(MarginCount, space.Count).Select(variable => new Link(variable, 0, ones)),
        ];
        double[] product = new double[n];
        for (int p = 0; p < links.Length; p++)
        {
            score[p] += group.Weight * Through(links[p].Variable, links[p].Rate);
            for (int q = 0; q <= p; q++)
                information[q][p] = information[p][q] -= group.Weight * Bend(links[p], links[q]);
        }

        double[] CopulaTerms(double[] offsets)
        {
            BivariateCopula copula = space.Create(Stencil.Moved(parts[^1], offsets.AsSpan(MarginCount)));
            return group.Terms(copula, u.Shifted(offsets[0]), v.Shifted(offsets[1]));
        }

        Stencil OfMargin(int j) =>
            Stencil.Of(margins[j].Count, by => margins[j].Terms(Stencil.Moved(parts[j], by), group.Values[j]));

        double Through(int variable, double[] change) =>
            TensorPrimitives.Dot<double>(ofCopula.First[variable], change.AsSpan(0, n))
                + (variable < MarginCount ? OwnSum(group, variable, change) : 0);

        double Bend(Link a, Link b)
        {
            TensorPrimitives.Multiply(ofCopula.Second[a.Variable][b.Variable], a.Rate.AsSpan(0, n), product);
            double bend = TensorPrimitives.Dot<double>(product, b.Rate.AsSpan(0, n));
            bool sameMargin = a.Variable < MarginCount && a.Variable == b.Variable;
            return sameMargin ? bend + Through(a.Variable, ofMargins[a.Variable].Second[a.Index][b.Index]) : bend;
        }
    }

    private sealed record Derivatives(double[] Point, double[] Score, double[][] Information);

    /// <summary>A group's rows on the copula scale, and the margins' part of their log-likelihood.</summary>
    private sealed record MarginValues(CopulaColumn U, CopulaColumn V, double DensityLn);

    /// <summary>
    /// The copula's variable that a coordinate moves, the coordinate's place in its margin, and the rate.
    /// </summary>
    private sealed record Link(int Variable, int Index, double[] Rate);
}
