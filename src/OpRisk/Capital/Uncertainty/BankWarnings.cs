namespace OpRisk.Capital;

/// <summary>The reasons to doubt a bank's capital, most urgent first, with its cells' own.</summary>
internal sealed class BankWarnings
{
    // Even a tail with no finite mean puts VaR only about 100 times above the worst of ten years.
    private const double ImplausibleMultiple = 100;

    private readonly FittedBank bank;

    public BankWarnings(FittedBank bank, CellCapital[] cells)
    {
        this.bank = bank;
        ModelWarning? againstWorstYear = AgainstWorstYear();
        OnCapital = (againstWorstYear, bank.Data.WrongWindow) is ({ } first, { } second)
            ? first with { Message = $"{first.Message} {second.Message}" }
            : againstWorstYear ?? bank.Data.WrongWindow;
        IEnumerable<ModelWarning?> all =
        [
            againstWorstYear,
            .. bank.Data.Warnings,
            UndeclaredThreshold.Find(bank.Cells),
            .. bank.Dependence.Warnings,
            .. AboutTotal(TotalBasis.Independent, "independent"),
            .. AboutTotal(TotalBasis.Copula, "copula"),
            bank.Totals.Relief is { IsCapped: true } relief ? Capped(relief) : null,
            Statistics.ReplicateCount.TooFew(bank.Settings.Replicates, bank.Settings.Confidence),
            .. cells.SelectMany(cell => cell.Warnings),
        ];
        All = [.. all.OfType<ModelWarning>().OrderBy(Urgency)];
    }

    /// <summary>The warning that belongs beside the figure itself.</summary>
    public ModelWarning? OnCapital { get; }

    public ModelWarning[] All { get; }

    /// <summary>A real bank has dozens of routine warnings, which must not bury the few that put its capital in doubt.</summary>
    private static int Urgency(ModelWarning warning) => warning.Code switch
    {
        WarningCodes.FarBeyondData => 0,
        WarningCodes.SparseCell or WarningCodes.ManyTies => 2,
        WarningCodes.NoEvidence => 3,
        _ => 1,
    };

    private static ModelWarning Capped(InsuranceRelief relief)
    {
        double saving = 1 - (relief.NetValueAtRisk / relief.GrossValueAtRisk);
        string message = Invariant($"Insurance lowers VaR by {100 * saving:F1}%, but only 20% may be recognised.");
        return new(WarningCodes.InsuranceCapped, message);
    }

    private ModelWarning? AgainstWorstYear()
    {
        var worst = WorstYear.Of(bank.Data.Cells, bank.Data.Window);
        double total = bank.Totals.ValueAtRisk(bank.Settings.Basis);
        if (worst.Exceeding(total, bank.Settings.Level, "The total's VaR") is { } tooLow) return tooLow;

        // What an expert or a user has given need not resemble any year that happened.
        double fitted = bank.Cells.Select((cell, i) => cell.RestsOnItsLosses ? bank.Totals.ValueAtRisk(i) : 0).Sum();
        if (!(Math.Min(total, fitted) > ImplausibleMultiple * worst.Loss)) return null;
        return new(
            WarningCodes.ImplausibleCapital,
            Invariant($"The total's VaR is {total / worst.Loss:N0} times the worst year on record, ")
            + $"{AmountText.Of(worst.Loss)}. Do not use it without a cap on the single loss, or a review of the tail.");
    }

    private IEnumerable<ModelWarning> AboutTotal(TotalBasis basis, string name)
    {
        RiskMeasures sum = bank.Totals.Risk(TotalBasis.Comonotonic);
        RiskMeasures total = bank.Totals.Risk(basis);
        foreach (ModelWarning warning in total.Warnings.Where(warning => warning.Code != WarningCodes.InfiniteMean))
            yield return warning with { Message = $"In the {name} total: {warning.Message}" };

        // The cells' own errors must not be taken for superadditivity.
        double largestSum = sum.SimulationInterval?.Upper ?? (sum.ValueAtRisk * (1 + 1e-3));
        if (!((total.SimulationInterval?.Lower ?? total.ValueAtRisk) > largestSum)) yield break;
        yield return new(
            WarningCodes.Superadditive,
            Invariant($"The {name} total, {total.ValueAtRisk:G6}, exceeds the sum of the cells' VaRs, ")
            + Invariant($"{sum.ValueAtRisk:G6}, so that sum is not the cautious figure."));
    }
}
