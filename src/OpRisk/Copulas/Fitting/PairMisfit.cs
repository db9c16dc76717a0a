using OpRisk.Numerics;

namespace OpRisk.Copulas.Fitting;

/// <summary>
/// Looks for a pair of columns that the θ it shares with other pairs fits badly. Kendall's τ picks the suspects, and the
/// likelihood ratio against the pair's own θ decides, since ties distort τ.
/// </summary>
internal static class PairMisfit
{
    private const double Significance = 0.01;
    private const double LeastTauGap = 0.05;
    private const int SuspectsEachWay = 8;

    /// <summary>About how much ranking the data inflates a likelihood-ratio statistic.</summary>
    private const double RankInflation = 1.3;

    /// <summary>The warning about the worst pair, with one that is more dependent than its θ first; or none.</summary>
    public static IEnumerable<ModelWarning> Find(PairwiseLikelihood likelihood, ((int, int)[] Pairs, double Theta)[] shared)
    {
        RankedColumns data = likelihood.Data;
        double TauAt(double theta) => likelihood.Family.Create(theta).KendallTau;
        var byGap = (
            from set in shared
            where set.Pairs.Length > 1
            let implied = TauAt(set.Theta)
            from (int First, int Second) pair in set.Pairs
            let gap = Math.Max(0, data.Kendall(pair.First, pair.Second).Tau) - implied
            orderby gap descending
            select (Pair: pair, set.Theta, Implied: implied, Gap: gap)).ToArray();
        if (byGap.Length == 0) return [];

        // Bonferroni's bound, for a look at every pair.
        double critical = RankInflation * Math.Pow(StandardNormal.Quantile(0.5 * Significance / byGap.Length), 2);
        IEnumerable<ModelWarning> warnings =
            from suspect in byGap.Take(SuspectsEachWay).Where(each => each.Gap > LeastTauGap)
                .Concat(Enumerable.Reverse(byGap).Take(SuspectsEachWay).Where(each => each.Gap < -LeastTauGap))
            let own = likelihood.Maximise([suspect.Pair])
            where 2 * (own.Value - likelihood.Total([suspect.Pair], suspect.Theta)) > critical
            let tau = TauAt(own.Theta)
            select new ModelWarning(
                WarningCodes.CopulaMisfit,
                $"One theta fits the pairs badly: {data.NameOf(suspect.Pair.First)} and {data.NameOf(suspect.Pair.Second)} "
                + Invariant($"alone fit a Kendall's tau of {tau:F2}, but the copula gives them {suspect.Implied:F2}, ")
                + $"so the risk of their total may be too {(tau > suspect.Implied ? "low" : "high")}.");
        return warnings.Take(1);
    }
}
