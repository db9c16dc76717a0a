using MathNet.Numerics;

namespace OpRisk.Copulas.Fitting;

/// <summary>
/// Finds groups of columns that are more dependent than the rest. Average linkage on Kendall's τ proposes them, and an extended
/// AIC chooses: a group must explain enough of the τs to pay for its θ, and for being one of so many possible groups. BIC's
/// higher price would miss more groups, which understates the risk.
/// </summary>
internal static class GroupSearch
{
    /// <summary>The groups of two or more columns.</summary>
    public static int[][] Find(RankedColumns data)
    {
        int d = data.Dimension;
        var pairs = Array.ConvertAll(data.AllPairs, pair => data.Kendall(pair.First, pair.Second));
        double total = pairs.Sum(pair => pair.Tau);
        double variance = Math.Max(pairs.Average(pair => pair.StandardError * pair.StandardError), 1e-12);

        // links[a][b] is the sum of the τs between two clusters, each of which is known by its first column.
        double[][] links =
            [.. data.Ranks.Select((_, i) => data.Ranks.Select((_, j) => i == j ? 0 : data.Kendall(i, j).Tau).ToArray())];
        List<Cluster> clusters = [.. Enumerable.Range(0, d).Select(j => new Cluster([j], 0))];
        (Cluster[] best, double bestScore) = ([], Score([]));
        while (clusters.Count > 2)
        {
            (Cluster kept, Cluster joined) = Closest(clusters, links);
            (int a, int b) = (kept.Members[0], joined.Members[0]);
            clusters[clusters.IndexOf(kept)] = new([.. kept.Members, .. joined.Members], kept.Sum + joined.Sum + links[a][b]);
            clusters.Remove(joined);
            for (int j = 0; j < d; j++) links[j][a] = links[a][j] += links[b][j];

            double outer = Outer(clusters).Tau;
            double Gain(Cluster each) => each.Pairs * Math.Pow(Math.Max(0, (each.Sum / each.Pairs) - outer), 2) / variance;
            Cluster[] groups = [.. clusters.Where(each => each.Members.Length > 1 && Gain(each) > Price(each))];
            if (Score(groups) > bestScore) (best, bestScore) = (groups, Score(groups));
        }

        return [.. best.Select(group => group.Members.Order().ToArray())];

        double Price(Cluster group) => 2 * (1 + SpecialFunctions.BinomialLn(d, group.Members.Length));

        (double Tau, double Pairs) Outer(IReadOnlyList<Cluster> groups)
        {
            double between = pairs.Length - groups.Sum(group => group.Pairs);
            return (Math.Max(0, total - groups.Sum(group => group.Sum)) / between, between);
        }

        // How much one mean for each group, and one between groups, lowers the τs' sum of squares.
        double Score(Cluster[] groups)
        {
            (double outer, double between) = Outer(groups);
            double explained = (between * outer * outer) + groups.Sum(group => group.Sum * group.Sum / group.Pairs);
            return (explained / variance) - groups.Sum(Price);
        }
    }

    private static (Cluster, Cluster) Closest(List<Cluster> clusters, double[][] links) =>
        clusters.SelectMany((first, i) => clusters.Skip(i + 1).Select(second => (A: first, B: second)))
            .MaxBy(two => links[two.A.Members[0]][two.B.Members[0]] / two.A.Members.Length / two.B.Members.Length);

    /// <summary>Some columns, and the sum of the τs among them.</summary>
    private sealed record Cluster(int[] Members, double Sum)
    {
        public double Pairs => Members.Length * (Members.Length - 1) / 2.0;
    }
}
