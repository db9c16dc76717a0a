using OpRisk.Copulas;

namespace OpRisk.Capital.Engine;

/// <summary>The copula of a run: the user's, or the best fit to the monthly totals, or none.</summary>
/// <param name="Summary">What the result says of it.</param>
/// <param name="Coordinates">Each cell's coordinate; −1 for a cell outside the copula.</param>
/// <param name="Warnings">The doubts about it.</param>
internal sealed record DependenceChoice(CellDependence Summary, int[] Coordinates, ModelWarning[] Warnings)
{
    public static DependenceChoice For(CapitalModel model, LossData data, FittedCell[] cells, Execution execution)
    {
        double[][] monthly = [.. data.Cells.Select(data.MonthlyTotals)];
        if (model.Copula is { } given)
            return Of(given, [.. Enumerable.Range(0, cells.Length)], [], "The copula that was given is assumed to join the cells' annual losses.");
        if (cells.Count(cell => cell.Gross.Frequency.Mean > 0) < 2) return None("With one cell at risk, every total is that cell's own.");

        int[] varying = [.. Enumerable.Range(0, cells.Length).Where(i => monthly[i].AsSpan().ContainsAnyExcept(monthly[i][0]))];
        try
        {
            IReadOnlyList<LikelihoodFit<IMultivariateCopula>> ranked = new MultivariateCopulaFitter { Execution = execution }.Rank([.. varying.Select(i => monthly[i])]);
            return Of(
                ranked[0].Model, varying, ranked, Invariant($"The copula was fitted to {monthly[0].Length} monthly totals, and is assumed to hold for annual sums."));
        }
        catch (ArgumentException failure)
        {
            return None(
                "No copula could be fitted, so the cells are assumed to have their bad years together.",
                new ModelWarning(WarningCodes.NoCopula, $"No copula could be fitted to the monthly totals, so the copula total is the sum of the VaRs. {failure.Cause()}"));
        }

        DependenceChoice Of(IMultivariateCopula copula, int[] joined, IReadOnlyList<LikelihoodFit<IMultivariateCopula>> ranked, string assumption) => new(
            new()
            {
                Copula = copula,
                Cells = [.. joined.Select(i => data.Cells[i].Name)],
                MonthlyTotals = [.. joined.Select(i => monthly[i])],
                Candidates = ranked,
                Assumption = assumption,
            },
            [.. Enumerable.Range(0, cells.Length).Select(i => Array.IndexOf(joined, i))],
            [.. ranked.Take(1).SelectMany(fit => fit.Warnings).Select(warning => warning with { Message = $"Copula: {warning.Message}" })]);
    }

    private static DependenceChoice None(string assumption, params ModelWarning[] warnings) => new(new() { Assumption = assumption }, [], warnings);
}
