using OpRisk.Copulas;
using OpRisk.Statistics;

namespace OpRisk.Capital;

/// <summary>The copula of a run: the user's, or the best fit to the monthly totals, or none.</summary>
/// <param name="Summary">What the result says of it.</param>
/// <param name="Coordinates">Each cell's coordinate; −1 for a cell outside the copula.</param>
/// <param name="Warnings">The doubts about it.</param>
internal sealed record DependenceChoice(CellDependence Summary, int[] Coordinates, ModelWarning[] Warnings)
{
    private const double ImmaterialShare = 0.01;
    private const int CheckedCells = 5;

    /// <summary>The cell of each coordinate of a copula that was given.</summary>
    public static string[] CellsOf(IMultivariateCopula copula, IReadOnlyList<string>? named, CellData[] cells)
    {
        string[] all = [.. cells.Select(cell => cell.Name)], joined = [.. named ?? all];
        if (joined.Except(all).FirstOrDefault() is { } unknown)
            throw new ArgumentException($"The copula joins the cell '{unknown}', which no event or scenario names.");
        return copula.Dimension == joined.Length
            ? joined
            : throw new ArgumentException(
                Invariant($"The copula has dimension {copula.Dimension}, but there are {joined.Length} cells for it."));
    }

    public static DependenceChoice For(CapitalModel model, LossData data, CellCapital[] cells, Execution execution)
    {
        double[][] monthly = data.MonthlyTotals();
        if (model is { Copula: { } given, CopulaCells: { } names })
        {
            int[] named = [.. names.Select(name => Array.FindIndex(cells, cell => cell.Name == name))];
            return Of(given, named, [], "The copula that was given is assumed to join the cells' annual losses.",
            [
                .. from cell in cells
                   where cell.Events > 0 && !names.Contains(cell.Name)
                   select new ModelWarning(
                       WarningCodes.NoCopula, "The given copula leaves the cell out, so it is taken as independent.")
                   {
                       Cell = cell.Name,
                   },
            ]);
        }

        if (cells.Count(cell => cell.Model.Frequency.Mean > 0) < 2)
            return None("With one cell at risk, every total is that cell's own.");
        int[] recorded = [.. Enumerable.Range(0, cells.Length).Where(i => cells[i].Events > 0)];
        if (recorded.Length < 2)
        {
            const string Cause = "Fewer than two cells have events, so the copula total takes the cells as independent.";
            int[] joined = [.. Enumerable.Range(0, Math.Min(cells.Length, Copulas.Kernels.UnitCube.MostDimensions))];
            return Of(new MultivariateIndependenceCopula(joined.Length), joined, [], Cause, [new(WarningCodes.NoCopula, Cause)]);
        }

        int[] largestFirst = Material([.. recorded.Where(i => monthly[i].AsSpan().ContainsAnyExcept(monthly[i][0]))], cells);
        int[] fitted = [.. largestFirst.Order()];
        if (monthly[0].Length < Copulas.Fitting.FitWarnings.FewestRows) return Unfitted("The events span too few months.");
        if (fitted.Length < 2) return Unfitted("Fewer than two cells vary from month to month.");
        try
        {
            var ranked = new MultivariateCopulaFitter { Execution = execution }.Rank([.. fitted.Select(i => monthly[i])]);
            string assumption =
                Invariant($"The copula was fitted to {monthly[0].Length} monthly totals, ")
                + "and is assumed to hold for annual sums.";
            return Of(ranked[0].Model, fitted, ranked, assumption,
            [
                .. Misfit(ranked[0].Model, [.. largestFirst.Select(i => (cells[i].Name, monthly[i]))]),
                .. ranked[0].Warnings.Select(warning => warning with { Message = $"Copula: {warning.Message}" }),
            ]);
        }
        catch (ArgumentException failure)
        {
            return Unfitted(failure.Cause());
        }

        DependenceChoice Of(
            IMultivariateCopula copula, int[] joined, IReadOnlyList<LikelihoodFit<IMultivariateCopula>> ranked, string assumption,
            ModelWarning[] warnings)
        {
            int outside = cells.Length - joined.Length;
            string rest = outside == 1 ? " One other cell is" : Invariant($" The other {outside} cells are");
            var summary = new CellDependence
            {
                Copula = copula,
                Cells = [.. joined.Select(i => cells[i].Name)],
                MonthlyTotals = [.. joined.Select(i => monthly[i])],
                Candidates = ranked,
                Assumption = outside == 0 ? assumption : $"{assumption}{rest} taken as independent.",
            };
            return new(summary, [.. Enumerable.Range(0, cells.Length).Select(i => Array.IndexOf(joined, i))], warnings);
        }
    }

    /// <summary>
    /// The cells by falling VaR, without the smallest ones that together hold under 1% of it. Those cannot move the total, but
    /// they would outvote the others on Gumbel's one parameter.
    /// </summary>
    private static int[] Material(int[] candidates, CellCapital[] cells)
    {
        List<int> kept = [.. candidates.OrderByDescending(i => cells[i].ValueAtRisk)];
        double room = ImmaterialShare * kept.Sum(i => cells[i].ValueAtRisk);
        while (kept.Count > 2 && (room -= cells[kept[^1]].ValueAtRisk) > 0) kept.RemoveAt(kept.Count - 1);
        return [.. kept];
    }

    /// <summary>
    /// Gumbel gives every pair one τ. This looks for a pair among the largest busy cells that is far more dependent.
    /// </summary>
    private static IEnumerable<ModelWarning> Misfit(IMultivariateCopula copula, (string Name, double[] Totals)[] largestFirst)
    {
        if (copula is not MultivariateGumbelCopula gumbel) return [];
        var busy = largestFirst.Where(cell => 2 * cell.Totals.Count(total => total > 0) > cell.Totals.Length)
            .Take(CheckedCells).ToArray();
        double n = largestFirst[0].Totals.Length, implied = 1 - (1 / gumbel.Theta);
        double standardError = Math.Sqrt(2 * ((2 * n) + 5) / (9 * n * (n - 1)));
        var pairs =
            from i in Enumerable.Range(0, busy.Length)
            from other in busy.Skip(i + 1)
            let tau = Correlations.Kendall(busy[i].Totals, other.Totals)
            where tau > implied + (3 * standardError)
            orderby tau descending
            select new ModelWarning(
                WarningCodes.CopulaMisfit,
                Invariant($"'{busy[i].Name}' and '{other.Name}' have a Kendall's tau of {tau:F2}, ")
                + Invariant($"but the copula gives them {implied:F2}, ")
                + "so the copula total may be too low.");
        return pairs.Take(1);
    }

    private static DependenceChoice Unfitted(string cause) => None(
        "No copula could be fitted, so the cells are assumed to have their bad years together.",
        new ModelWarning(
            WarningCodes.NoCopula,
            $"No copula could be fitted to the monthly totals, so the copula total is the sum of the VaRs. {cause}"));

    private static DependenceChoice None(string assumption, params ModelWarning[] warnings) =>
        new(new() { Assumption = assumption }, [], warnings);
}
