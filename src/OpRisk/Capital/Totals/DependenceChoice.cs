using OpRisk.Copulas;
using OpRisk.Numerics;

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

    /// <summary>A copy of groups in which no cell is named twice.</summary>
    public static IReadOnlyList<string>[] CheckGroups(IReadOnlyList<IReadOnlyList<string>> groups, string name)
    {
        IReadOnlyList<string>[] copy = [.. groups.Select(group => Guard.NotNull(group, name).ToArray())];
        HashSet<string> taken = [];
        return copy.SelectMany(group => group).FirstOrDefault(cell => !taken.Add(Guard.NotNull(cell, name))) is { } repeated
            ? throw new ArgumentException($"The copula's groups name the cell '{repeated}' more than once.", name)
            : copy;
    }

    public static DependenceChoice For(CapitalModel model, LossData data, BankTotals alone, Execution execution)
    {
        CheckFamily(model, data.Cells);
        var bank = new Bank(data);
        if (model is { Copula: { } given, CopulaCells: { } names }) return Given(bank, given, names);
        if (model.Correlations is { } correlations)
        {
            var expert = new ExpertCopula(correlations, [.. data.Cells.Select(cell => cell.Name)]);
            return bank.Join(expert.Copula, expert.Joined, [], expert.Assumption, expert.Warnings);
        }

        int atRisk = alone.Cells.Count(cell => cell.Model.Frequency.Mean > 0);
        if (atRisk < 2) return None("With one cell at risk, every total is that cell's own.");
        return data.Cells.Count(cell => cell.Losses.Length > 0) < 2 ? Independent(bank) : Fitted(model, bank, alone, execution);
    }

    private static void CheckFamily(CapitalModel model, CellData[] cells)
    {
        if (model is { Copula: not null, CopulaFamily: not null })
            throw new ArgumentException("Copula gives a copula and CopulaFamily fits one; set only one of them.");
        if (model is { CopulaGroups: not null, CopulaFamily: not MultivariateCopulaFamily.NestedGumbel })
            throw new ArgumentException("CopulaGroups is set, but CopulaFamily is not NestedGumbel.");
        if (Grouped(model).Except(cells.Select(cell => cell.Name)).FirstOrDefault() is { } unknown)
            throw new ArgumentException($"The copula's groups hold the cell '{unknown}', which no event or scenario names.");
    }

    private static IEnumerable<string> Grouped(CapitalModel model) => model.CopulaGroups?.SelectMany(group => group) ?? [];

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

    private static DependenceChoice Fitted(CapitalModel model, Bank bank, BankTotals alone, Execution execution)
    {
        double[][] totals = bank.Totals;
        BookingPeriod period = bank.Period;
        bool Varies(int cell) => totals[cell].AsSpan().ContainsAnyExcept(totals[cell][0]);
        int[] varying = [.. Enumerable.Range(0, totals.Length).Where(Varies)];
        IEnumerable<int> grouped = varying.Where(cell => Grouped(model).Contains(bank.Cells[cell].Name));
        int[] joined = [.. Material(varying, alone.ValueAtRisk).Union(grouped).Order()];
        if (totals[0].Length < Copulas.Fitting.FitWarnings.FewestRows)
            return Unfitted(period, $"The events span too few {period.Name}s.");
        if (joined.Length < 2) return Unfitted(period, $"Fewer than two cells vary from {period.Name} to {period.Name}.");
        string[] names = [.. joined.Select(i => bank.Cells[i].Name)];
        double[][] columns = [.. joined.Select(i => totals[i])];
        int[][]? groups = model.CopulaGroups?.Select(group => Columns(group, names)).ToArray();
        var fitter = new MultivariateCopulaFitter { Execution = execution, Names = names };
        Outcome<FitResult<IMultivariateCopula>[]> fits = model.CopulaFamily is { } family
            ? fitter.TryFit(family, columns, groups).Select<FitResult<IMultivariateCopula>[]>(fit => [fit])
            : fitter.TryRank(columns).Select<FitResult<IMultivariateCopula>[]>(ranked => [.. ranked]);
        if (fits.IsRefused) return Unfitted(period, fits.Refusal.Sentence);

        FitResult<IMultivariateCopula> best = fits.Value[0];
        string assumption = Invariant($"The copula was fitted to {totals[0].Length} {period.Adjective} totals")
            + (period == BookingPeriod.Year ? "." : ", and is assumed to hold for annual sums.")
            + (best.Model is NestedGumbelCopula nested ? DescribeGroups(nested, names, isGiven: groups is not null) : "");
        string ungrouped = $"The cell's {period.Adjective} totals do not vary, so it is taken as independent of its group.";
        ModelWarning[] warnings =
        [
            .. best.Warnings.Select(warning => warning with { Message = $"Copula: {warning.Message}" }),
            .. Grouped(model).Except(names).Select(cell => new ModelWarning(WarningCodes.NoCopula, ungrouped) { Cell = cell }),
        ];
        return bank.Join(best.Model, joined, fits.Value, assumption, warnings);
    }

    private static int[] Columns(IReadOnlyList<string> group, string[] names) =>
        [.. Enumerable.Range(0, names.Length).Where(column => group.Contains(names[column]))];

    private static string DescribeGroups(NestedGumbelCopula copula, string[] names, bool isGiven)
    {
        string[] groups =
        [
            .. from each in copula.Groups
               where each.Members.Count > 1
               select Invariant($"{string.Join(" + ", each.Members.Select(j => $"'{names[j]}'"))} (theta {each.Theta:G3})"),
        ];
        string source = isGiven ? "as given" : "found from the ranks";
        return $" Its groups, {source}: {(groups.Length == 0 ? "none" : string.Join("; ", groups))}.";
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
            IMultivariateCopula copula, int[] joined, FitResult<IMultivariateCopula>[] fits, string assumption,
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
                Fit = fits.FirstOrDefault(),
                Candidates = [.. fits.OfType<LikelihoodFit<IMultivariateCopula>>()],
                Assumption = outside == 0 ? assumption : $"{assumption}{rest} taken as independent.",
            };
            return new(summary, [.. Cells.Select((_, i) => Array.IndexOf(joined, i))], warnings);
        }
    }
}
