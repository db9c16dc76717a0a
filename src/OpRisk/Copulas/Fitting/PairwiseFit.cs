using OpRisk.Numerics;

namespace OpRisk.Copulas.Fitting;

/// <summary>
/// Fits a θ to the pairs within each group, and an outer one, which is no larger, to all the other pairs. Without groups, that
/// is one θ for every pair.
/// </summary>
internal static class PairwiseFit
{
    public static FitResult<MultivariateGalambosCopula> Galambos(RankedColumns data, Execution execution) =>
        Fit(new(data, PairFamily.Galambos, execution), [], (theta, _) => new MultivariateGalambosCopula(data.Dimension, theta));

    /// <summary>A column outside the groups gets one of its own, after theirs. Null groups are found from the ranks.</summary>
    public static FitResult<NestedGumbelCopula> NestedGumbel(RankedColumns data, int[][]? groups, Execution execution)
    {
        int[][] several = [.. (groups ?? GroupSearch.Find(data)).Where(group => group.Length > 0)];
        int[] alone = [.. Enumerable.Range(0, data.Dimension).Except(several.SelectMany(group => group))];
        return Fit(new(data, PairFamily.Gumbel, execution), several, Create);

        NestedGumbelCopula Create(double outer, double[] thetas)
        {
            IEnumerable<GumbelGroup> joined = several.Zip(thetas, (group, theta) => new GumbelGroup(group, theta));
            return new(outer, [.. joined, .. alone.Select(j => new GumbelGroup([j], outer))]);
        }
    }

    private static FitResult<TCopula> Fit<TCopula>(
        PairwiseLikelihood likelihood, int[][] groups, Func<double, double[], TCopula> create)
    {
        (RankedColumns data, PairFamily family) = (likelihood.Data, likelihood.Family);
        (int, int)[] all = data.AllPairs;
        (int, int)[][] within = Array.ConvertAll(groups, RankedColumns.Pairs);

        // A group of one column, or of them all, has no θ apart from the outer one.
        int[] named = [.. Enumerable.Range(0, groups.Length).Where(g => within[g].Length > 0 && within[g].Length < all.Length)];
        var free = named.ToDictionary(g => g, g => likelihood.Maximise(within[g]).Theta);
        (int, int)[] between = [.. all.Except(named.SelectMany(g => within[g]))];
        double outer = likelihood.Maximise(between).Theta;
        List<ModelWarning> warnings = [];

        // The best θs in the required order: the weakest group joins the outer pairs for as long as it is weaker than they are.
        foreach ((int g, double theta) in free.OrderBy(group => group.Value).ToArray())
        {
            if (theta > outer) break;
            warnings.Add(new(
                WarningCodes.OnBound,
                Invariant($"The group of {string.Join(", ", groups[g].Select(data.NameOf))} has a theta of {theta:G4}, ")
                + Invariant($"not above the outer {outer:G4}, so it was fitted with the outer pairs.")));
            free.Remove(g);
            between = [.. between, .. within[g]];
            outer = likelihood.Maximise(between).Theta;
        }

        double[] thetas = [.. groups.Select((_, g) => Math.Max(outer, free.GetValueOrDefault(g, outer)))];
        (string Name, (int, int)[] Pairs, double Theta)[] sets =
        [
            ("Theta", between, outer),
            .. named.Select(g => (Invariant($"Groups[{g}].Theta"), free.ContainsKey(g) ? within[g] : [], thetas[g])),
        ];
        double[]?[] influences = [.. sets.Select(set => Influence(set.Name, set.Pairs, set.Theta))];
        IEnumerable<double?> errors = influences.Select(rows => rows is null ? (double?)null : Deviations.Norm(rows));
        warnings.AddRange(PairMisfit.Find(likelihood, [.. sets.Select(set => (set.Pairs, set.Theta))]));
        return new()
        {
            Model = create(outer, thetas),
            SampleSize = data.Count,
            Parameters = [.. sets.Zip(errors, (set, error) => new ParameterEstimate(set.Name, set.Theta, error))],
            Covariance = influences.All(rows => rows is null)
                ? null
                : Deviations.CrossProducts([.. influences.Select(rows => rows ?? new double[data.Count])]),
            Warnings = [.. warnings, .. data.Warnings(sets.Length)],
        };

        double[]? Influence(string name, (int, int)[] pairs, double theta)
        {
            if (pairs.Length == 0) return null;
            bool isInside = theta > family.Independence && theta < family.Largest;
            if (isInside && likelihood.Influence(pairs, theta) is { } rows) return rows;
            warnings.Add(
                isInside ? FitWarnings.NoStandardErrors()
                : theta == family.Largest ? FitWarnings.OnBound(name, theta)
                : free.Count == 0 ? FitWarnings.IndependenceLimit(family.Name)
                : new(WarningCodes.IndependenceLimit, "The groups show no positive dependence, and are fitted as independent."));
            return null;
        }
    }
}
