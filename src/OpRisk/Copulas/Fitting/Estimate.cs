using OpRisk.Optimization;

namespace OpRisk.Copulas.Fitting;

/// <summary>Turns a maximum in search coordinates, the margins' first and then the copula's, into the public result.</summary>
internal static class Estimate
{
    private static readonly string[] Sides = ["First", "Second"];

    public static CopulaFit<TCopula> ToFit<TCopula>(
        CopulaFamily<TCopula> family, LikelihoodMaximum maximum, int count, IEnumerable<ModelWarning?> ofEstimator,
        params MarginModel[] margins)
        where TCopula : BivariateCopula
    {
        SearchSpace space = family.Space;
        double[][] parts = Split(maximum.Point, margins);
        string[] names =
            [.. margins.SelectMany((margin, j) => margin.Names.Select(name => $"{Sides[j]}.{name}")), .. space.Names];
        double[] values = [.. margins.SelectMany((margin, j) => margin.Values(parts[j])), .. space.Values(parts[^1])];
        double[] slopes = [.. margins.SelectMany((margin, j) => margin.Slopes(parts[j])), .. space.Slopes(parts[^1])];

        List<ModelWarning?> warnings = [.. ofEstimator, FitWarnings.SmallSample(count)];
        bool irregular = false;
        for (int j = 0; j < margins.Length; j++) irregular |= margins[j].Judge(parts[j], Sides[j], warnings);
        for (int i = 0; i < names.Length; i++)
        {
            bool independent = i == names.Length - space.Count && space.IsPositive && maximum.Point[i] == 0;
            if (!maximum.OnBound[i]) continue;
            if (independent) warnings.Add(FitWarnings.IndependenceLimit(family.Name));
            else warnings.Add(FitWarnings.OnBound(names[i], values[i]));
        }

        if (!maximum.Converged) warnings.Add(new(WarningCodes.NotConverged, "The search stopped before it reached a maximum."));
        double[][]? covariance = irregular ? null : maximum.Covariance;
        double[] InOwnUnits(double[] row, int i) => [.. row.Select((entry, j) => entry * slopes[i] * slopes[j])];
        double[][]? natural = covariance?.Select(InOwnUnits).ToArray();
        // The square of an extreme unit is beyond a double, though the errors themselves are not.
        bool representable = slopes.All(slope => slope == 0 || Math.Abs(slope) is > 1e-150 and < 1e150);
        var copula = (TCopula)space.Create(parts[^1]);
        return new()
        {
            Family = family.Listed,
            Model = copula,
            Joint = margins.Length == 0 ? null : new(margins[0].Law(parts[0]), margins[1].Law(parts[1]), copula),
            SampleSize = count,
            LogLikelihood = maximum.LogLikelihood,
            Converged = maximum.Converged && margins.All(margin => margin.HasMaximum),
            Parameters = [.. names.Select((name, i) => new ParameterEstimate(name, values[i], Error(i)))],
            Covariance = representable && !maximum.OnBound.All(held => held) ? natural : null,
            Warnings = [.. warnings.OfType<ModelWarning>()],
        };

        double? Error(int i) =>
            covariance is null || maximum.OnBound[i] ? null : Math.Sqrt(covariance[i][i]) * Math.Abs(slopes[i]);
    }

    /// <summary>The coordinates of each margin, then those of the copula.</summary>
    public static double[][] Split(double[] point, MarginModel[] margins)
    {
        if (margins.Length == 0) return [point];
        int first = margins[0].Count, both = first + margins[1].Count;
        return [point[..first], point[first..both], point[both..]];
    }
}
