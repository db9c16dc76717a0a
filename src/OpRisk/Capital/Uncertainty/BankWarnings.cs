namespace OpRisk.Capital;

/// <summary>The reasons to doubt a bank's capital, with its cells' own.</summary>
internal static class BankWarnings
{
    // A sum this far below a joint total is no longer a matter of caution.
    private const double GraveShareOfJoint = 0.5;

    /// <summary>Every warning of a run, the weightiest first.</summary>
    public static ModelWarning[] Of(FittedBank bank, CellCapital[] cells)
    {
        IEnumerable<ModelWarning?> all =
        [
            .. new HeadlineChecks(bank).Failures(),
            .. bank.Data.Warnings,
            .. new CrossChecks(bank).Failures(),
            UndeclaredThreshold.Find(bank.Cells),
            .. bank.Dependence.Warnings,
            .. AboutTotal(bank.Totals, TotalBasis.Independent, "independent"),
            .. AboutTotal(bank.Totals, TotalBasis.Copula, "copula"),
            bank.Totals.Relief is { IsCapped: true } relief ? Capped(relief) : null,
            UninsuredShare(bank),
            Statistics.ReplicateCount.TooFew(bank.Settings.Replicates, bank.Settings.Confidence),
            .. cells.SelectMany(cell => cell.Warnings),
        ];
        return [.. all.OfType<ModelWarning>().OrderByDescending(warning => warning.Weight).ThenBy(Routineness)];
    }

    /// <summary>A real bank has dozens of routine cautions, which must not bury the others.</summary>
    private static int Routineness(ModelWarning warning) => warning.Code switch
    {
        WarningCodes.FarBeyondData when warning.Weight == WarningWeight.Caution => 0,
        WarningCodes.SparseCell or WarningCodes.NoEvidence => 2,
        _ => 1,
    };

    private static ModelWarning Capped(InsuranceRelief relief)
    {
        double saving = 1 - (relief.NetValueAtRisk / relief.GrossValueAtRisk);
        string message =
            Invariant($"Insurance lowers VaR by {100 * saving:F1}%, but only {100 * relief.Cap:G6}% may be recognised.");
        return new(WarningCodes.InsuranceCapped, message);
    }

    private static ModelWarning? UninsuredShare(FittedBank bank)
    {
        const double Visible = 1.005;
        if (bank.Totals.Relief is not { } relief) return null;
        int[] bare = [.. Enumerable.Range(0, bank.Cells.Length).Where(cell => !bank.IsInsured(cell))];
        double before = bare.Sum(cell => bank.Totals.GrossShares[cell]);
        double after = bare.Sum(cell => bank.Totals.AllocateCapital()[cell]);
        (double was, double now) = (before / relief.GrossValueAtRisk, after / relief.Capital);
        if (!(now > Visible * was)) return null;
        string cause = after > Visible * before
            ? "the total is smaller, and its worst years now come more often from them: their part goes from "
                + $"{AmountText.Of(before)} to {AmountText.Of(after)}"
            : "the total is smaller";
        return new(
            WarningCodes.UninsuredShare,
            Invariant($"The share of the cells without insurance rises from {100 * was:F1}% to {100 * now:F1}%. ")
            + $"Their own risk is the same, but {cause}.");
    }

    private static IEnumerable<ModelWarning> AboutTotal(FullTotals totals, TotalBasis basis, string name)
    {
        RiskMeasures sum = totals.Risk(TotalBasis.Comonotonic);
        RiskMeasures total = totals.Risk(basis);
        foreach (ModelWarning warning in total.Warnings.Where(warning => warning.Code != WarningCodes.InfiniteMean))
            yield return warning with { Message = $"In the {name} total: {warning.Message}" };

        // The cells' own errors must not be taken for superadditivity.
        double largestSum = sum.SimulationInterval?.Upper ?? (sum.ValueAtRisk * (1 + 1e-3));
        if (!((total.SimulationInterval?.Lower ?? total.ValueAtRisk) > largestSum)) yield break;
        bool isGrave = totals.Settings.Basis == TotalBasis.Comonotonic && sum.ValueAtRisk < GraveShareOfJoint * total.ValueAtRisk;
        yield return new(
            WarningCodes.Superadditive,
            $"The {name} total, {AmountText.Of(total.ValueAtRisk)}, exceeds the sum of the cells' VaRs, "
            + $"{AmountText.Of(sum.ValueAtRisk)}, so that sum is not the cautious figure.")
        {
            Weight = isGrave ? WarningWeight.Grave : WarningWeight.Caution,
        };
    }
}
