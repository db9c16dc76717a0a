namespace OpRisk.Capital;

/// <summary>The plain checks that a total must pass, whatever its model. Each failure is grave.</summary>
internal sealed class HeadlineChecks(FittedBank bank)
{
    // Even a tail with no finite mean puts VaR only about 100 times above the worst of ten years.
    private const double ImplausibleMultiple = 100;

    // Experts' cells that hold less of the sum than this cannot make the headline absurd.
    private const double MaterialShare = 0.25;

    private readonly double total = bank.Totals.ValueAtRisk(bank.Settings.Basis);
    private readonly WorstYear worst = WorstYear.Of(bank.Data.Cells, bank.Data.Window);

    public IEnumerable<ModelWarning> Failures() =>
        from warning in (ModelWarning?[])[BelowWorstYear(), BeyondLosses(), BeyondStatements(), Zero()]
        where warning is not null
        select warning with { Weight = WarningWeight.Grave };

    private ModelWarning? BelowWorstYear() => worst.Exceeding(total, bank.Settings.Level, "The total's VaR");

    private ModelWarning? BeyondLosses()
    {
        bool IsFitted(FittedCell cell) => !cell.Severity.Estimator.IsGiven && !cell.Model.IsRaisedByExperts;
        if (!(Unshocked(IsFitted) > ImplausibleMultiple * worst.Loss)) return null;
        return new(
            WarningCodes.ImplausibleCapital,
            Invariant($"The total's VaR is {total / worst.Loss:N0} times the worst year on record, ")
            + $"{AmountText.Of(worst.Loss)}. Do not use it without a cap on the single loss, or a review of the tail.");
    }

    /// <summary>What experts say need not resemble any year that happened, but VaR should resemble what they say.</summary>
    private ModelWarning? BeyondStatements()
    {
        static bool RestsOnExperts(FittedCell cell) => cell.Model.IsRaisedByExperts || cell.Data.Scenario is not null;
        CellData[] cells = [.. bank.Cells.Where(RestsOnExperts).Select(cell => cell.Data)];
        if (cells.Length == 0) return null;
        double stated = cells.SelectMany(cell => cell.Settings.Statements).Max(said => said.Amount);
        stated = Math.Max(stated, cells.SelectMany(cell => cell.Settings.AllScenarios).Max(each => each.MaximumLoss) ?? 0);
        double known = Math.Max(stated, WorstYear.Of(cells, bank.Data.Window).Loss);
        double theirs = Unshocked(RestsOnExperts);
        if (!(theirs > ImplausibleMultiple * known && theirs >= MaterialShare * Unshocked(_ => true))) return null;
        return new(
            WarningCodes.ImplausibleCapital,
            Invariant($"The total's VaR is {total / stated:N0} times the largest amount that the experts stated, ")
            + $"{AmountText.Of(stated)}. Do not use it without a cap on the single loss, or a statement about a rarer one.");
    }

    private ModelWarning? Zero() => total == 0 && bank.Totals.Cells.Any(cell => cell.Model.ZeroProbabilityLn < 0)
        ? new(WarningCodes.RarerThanLevel, "The total's VaR is zero only because the losses are rarer than its level.")
        : null;

    /// <summary>Some cells' part in the total, with any what-if's factors taken out.</summary>
    private double Unshocked(Func<FittedCell, bool> isIncluded)
    {
        double sum = 0;
        foreach ((int index, FittedCell cell) in bank.Cells.Index().Where(entry => isIncluded(entry.Item)))
        {
            CellSettings settings = cell.Data.Settings;
            sum += bank.Totals.ValueAtRisk(index) / Math.Max(1, settings.SeverityFactor) / Math.Max(1, settings.FrequencyFactor);
        }

        return Math.Min(total, sum);
    }
}
