using OpRisk.Copulas;

namespace OpRisk.Capital;

/// <summary>The copula of a run: the user's, or the best fit to the booking periods' totals, or none.</summary>
/// <param name="Summary">What the result says of it.</param>
/// <param name="Coordinates">Each cell's coordinate; −1 for a cell outside the copula.</param>
/// <param name="Warnings">The doubts about it.</param>
internal sealed record DependenceChoice(CellDependence Summary, int[] Coordinates, ModelWarning[] Warnings)
{
    private const double ImmaterialShare = 0.01;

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

    public static DependenceChoice For(CapitalModel model, LossData data, BankTotals alone, Execution execution)
    {
        var bank = new Bank(data);
        if (model is { Copula: { } given, CopulaCells: { } names }) return Given(bank, given, names);
        int atRisk = alone.Cells.Count(cell => cell.Model.Frequency.Mean > 0);
        if (atRisk < 2) return None("With one cell at risk, every total is that cell's own.");
        return data.Cells.Count(cell => cell.Losses.Length > 0) < 2 ? Independent(bank) : Fitted(bank, alone, execution);
    }

    private static DependenceChoice Given(Bank bank, IMultivariateCopula copula, IReadOnlyList<string> names)
    {
        int[] joined = [.. names.Select(name => Array.FindIndex(bank.Cells, cell => cell.Name == name))];
        IEnumerable<ModelWarning> leftOut =
            from cell in bank.Cells
            where cell.Losses.Length > 0 && !names.Contains(cell.Name)
            select new ModelWarning(WarningCodes.NoCopula, "The given copula leaves the cell out, so it is taken as independent.")
            {
                Cell = cell.Name,
            };
        const string Assumption = "The copula that was given is assumed to join the cells' annual losses.";
        return bank.Join(copula, joined, [], Assumption, [.. leftOut]);
    }

    private static DependenceChoice Independent(Bank bank)
    {
        const string Cause = "Fewer than two cells have events, so the copula total takes the cells as independent.";
        int[] joined = [.. Enumerable.Range(0, Math.Min(bank.Cells.Length, Copulas.Kernels.UnitCube.MostDimensions))];
        var copula = new MultivariateIndependenceCopula(joined.Length);
        return bank.Join(copula, joined, [], Cause, [new(WarningCodes.NoCopula, Cause)]);
    }

    private static DependenceChoice Fitted(Bank bank, BankTotals alone, Execution execution)
    {
        double[][] totals = bank.Totals;
        BookingPeriod period = bank.Period;
        bool Varies(int cell) => totals[cell].AsSpan().ContainsAnyExcept(totals[cell][0]);
        int[] largestFirst = Material(Enumerable.Range(0, totals.Length).Where(Varies), alone.ValueAtRisk);
        int[] joined = [.. largestFirst.Order()];
        if (totals[0].Length < Copulas.Fitting.FitWarnings.FewestRows)
            return Unfitted(period, $"The events span too few {period.Name}s.");
        if (joined.Length < 2) return Unfitted(period, $"Fewer than two cells vary from {period.Name} to {period.Name}.");
        var fitter = new MultivariateCopulaFitter { Execution = execution, Names = [.. joined.Select(i => bank.Cells[i].Name)] };
        var ranked = fitter.TryRank([.. joined.Select(i => totals[i])]);
        if (ranked.IsRefused) return Unfitted(period, ranked.Refusal.Sentence);

        LikelihoodFit<IMultivariateCopula> best = ranked.Value[0];
        string assumption = Invariant($"The copula was fitted to {totals[0].Length} {period.Adjective} totals")
            + (period == BookingPeriod.Year ? "." : ", and is assumed to hold for annual sums.");
        ModelWarning[] warnings = [.. best.Warnings.Select(warning => warning with { Message = $"Copula: {warning.Message}" })];
        return bank.Join(best.Model, joined, ranked.Value, assumption, warnings);
    }

    /// <summary>
    /// The cells by falling VaR, without the smallest ones that together hold under 1% of it. Those cannot move the total, but
    /// they would outvote the others on Gumbel's one parameter.
    /// </summary>
    private static int[] Material(IEnumerable<int> candidates, Func<int, double> valueAtRisk)
    {
        List<int> kept = [.. candidates.OrderByDescending(valueAtRisk)];
        double room = ImmaterialShare * kept.Sum(valueAtRisk);
        while (kept.Count > 2 && (room -= valueAtRisk(kept[^1])) > 0) kept.RemoveAt(kept.Count - 1);
        return [.. kept];
    }

    private static DependenceChoice Unfitted(BookingPeriod period, string cause) => None(
        "No copula could be fitted, so the cells are assumed to have their bad years together.",
        new ModelWarning(
            WarningCodes.NoCopula,
            $"No copula could be fitted to the {period.Adjective} totals, so the copula total is the sum of the VaRs. {cause}"));

    private static DependenceChoice None(string assumption, params ModelWarning[] warnings) =>
        new(new() { Assumption = assumption }, [], warnings);

    private sealed class Bank
    {
        public Bank(LossData data)
        {
            Cells = data.Cells;
            (Period, Totals) = data.PeriodTotals();
        }

        public CellData[] Cells { get; }

        public BookingPeriod Period { get; }

        public double[][] Totals { get; }

        public DependenceChoice Join(
            IMultivariateCopula copula, int[] joined, IReadOnlyList<LikelihoodFit<IMultivariateCopula>> ranked, string assumption,
            ModelWarning[] warnings)
        {
            int outside = Cells.Length - joined.Length;
            string rest = outside == 1 ? " One other cell is" : Invariant($" The other {outside} cells are");
            var summary = new CellDependence
            {
                Copula = copula,
                Cells = [.. joined.Select(i => Cells[i].Name)],
                MonthsPerPeriod = Period.Months,
                MonthlyTotals = [.. joined.Select(i => Totals[i])],
                Candidates = ranked,
                Assumption = outside == 0 ? assumption : $"{assumption}{rest} taken as independent.",
            };
            return new(summary, [.. Cells.Select((_, i) => Array.IndexOf(joined, i))], warnings);
        }
    }
}
