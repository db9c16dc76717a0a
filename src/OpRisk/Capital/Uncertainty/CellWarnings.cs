namespace OpRisk.Capital;

/// <summary>The reasons to doubt one cell's model: those of its fits, and what its data say against them.</summary>
internal sealed class CellWarnings(FittedCell fitted, RiskMeasures risk, LossData bank)
{
    private CellData Cell => fitted.Data;

    private CellSettings Settings => Cell.Settings;

    private SeverityFit Severity => fitted.Severity.Fit;

    private string? Refusal => fitted.Severity.Refusal;

    /// <summary>The warnings, followed by those of the others whose kind is new.</summary>
    public ModelWarning[] With(IEnumerable<ModelWarning?> others)
    {
        List<ModelWarning> warnings = [.. Own().OfType<ModelWarning>()];
        foreach (ModelWarning warning in others.OfType<ModelWarning>())
        {
            if (!warnings.Exists(known => known.Code == warning.Code)) warnings.Add(warning);
        }

        return [.. warnings.Select(warning => warning with { Cell = Cell.Name })];
    }

    private IEnumerable<ModelWarning?> Own() => Cell.Losses.Length == 0 && Refusal is not null
        ? Cell.NamedFits.Count > 0 ? [.. ScenarioWarnings.OfNamed(Cell)] : [Empty()]
        :
        [
            BelowWorstYear(), BeyondData(), Fallback(), .. fitted.Frequency.Warnings, .. OfSeverityFit(),
            GrossUp(), .. Cell.Scenario?.Warnings ?? [], ReplacedData(), TruncatedScenario(),
            BoundedTail(), PartlyRecorded(), AboveCap(), Misfit(), Cell.Entry?.WeakLink, UnusedPeers(),
        ];

    private ModelWarning Empty() => new(
        WarningCodes.EmptyCell,
        Settings.Severity.IsGiven
            ? $"The cell's capital is zero. {Refusal}"
            : "The cell has no usable event, so its capital is zero.");

    /// <summary>A bank of one cell has this warning already.</summary>
    private ModelWarning? BelowWorstYear() => bank.Cells.Length > 1
        ? WorstYear.Of([Cell], bank.Window).Exceeding(risk.ValueAtRisk, risk.Level, "The cell's VaR")
        : null;

    private ModelWarning? Fallback()
    {
        if (Refusal is null) return null;
        string start = Severity.Tail is { } tail ? Invariant($" above {tail.Threshold:G6}") : "";
        return new(WarningCodes.SparseCell, $"{Refusal} Its severity is instead: {Severity.Method}{start}.");
    }

    private ModelWarning? ReplacedData() => Settings.IsScenario && Cell.Losses.Length > 0
        ? new(
            WarningCodes.DataReplaced,
            "The cell's distributions are both given, so its events are not used. A floor would use both.")
        : null;

    private IEnumerable<ModelWarning> OfSeverityFit()
    {
        const string Capped =
            "The fitted distribution has no finite mean, so expected loss and expected shortfall rest on the cap.";
        return from warning in Severity.Warnings
               where Refusal is null || warning.Code != WarningCodes.SmallSample
               let isCapped = Settings.LossCap is not null && warning.Code == WarningCodes.InfiniteMean
               select isCapped ? warning with { Message = Capped } : warning;
    }

    private ModelWarning? GrossUp()
    {
        if (Settings is not { GrossUp: true, CollectionThreshold: > 0 }) return null;
        if (!fitted.Model.IsGrossedUp)
        {
            return new(
                WarningCodes.GrossUp,
                "Capital covers the recorded losses only: "
                + "the fit says nothing of the others, or puts over 99.9% of all losses among them.");
        }

        double? unseen = 1 - Severity.RecordedShare;
        if (!(unseen > 0.5)) return null;
        return new(
            WarningCodes.GrossUp,
            Invariant($"The fit puts {100 * unseen:F1}% of all losses below the collection threshold, where none was seen."));
    }

    private ModelWarning? TruncatedScenario()
    {
        if (!Settings.IsScenario || fitted.Model.IsGrossedUp || Severity.RecordedShare is not < 1) return null;
        return new(
            WarningCodes.TruncatedScenario,
            "The cell has a collection threshold, "
            + Invariant($"so every loss of its given frequency is at least {Settings.CollectionThreshold:G6}."));
    }

    private ModelWarning? BoundedTail()
    {
        if (Severity.Tail?.Fit.Model is not { Shape: < 0 } tail || Settings.LossCap <= tail.InverseSurvival(0)) return null;
        return new(
            WarningCodes.BoundedTail,
            Invariant($"The tail's shape is {tail.Shape:G2}, so the model allows no loss above {tail.InverseSurvival(0):G3}."));
    }

    private ModelWarning? UnusedPeers() => Settings.Peers is not null && Severity.Averaging is null && Cell.Losses.Length > 0
        ? new(WarningCodes.UnusedPeers, "The cell's peers were not used: only the averaged severity can borrow their tail.")
        : null;

    private ModelWarning? AboveCap() => Cell.Losses is [.., double largest] && largest > Settings.LossCap
        ? new(WarningCodes.AboveCap, Invariant($"The largest loss, {largest:G6}, exceeds the cap of {Settings.LossCap:G6}."))
        : null;

    /// <summary>
    /// Ten years of a tail with shape ξ put the loss that decides VaR about 100^ξ times above the largest one seen.
    /// </summary>
    private ModelWarning? BeyondData()
    {
        const double Far = 100;
        if (fitted.Severity.Estimator.IsGiven || Cell.Losses is not [.., double largest] || risk.ValueAtRisk == 0) return null;
        largest = Settings.Statements.Select(said => said.Amount).Append(largest).Max();
        CompoundModel model = fitted.Model.Gross.Model;
        double deciding = model.Severity.InverseSurvival(Math.Min(1, (1 - risk.Level) / model.Frequency.Mean));
        deciding /= Settings.SeverityFactor;
        if (deciding > Far * largest)
        {
            return new(
                WarningCodes.FarBeyondData,
                Invariant($"VaR rests on a single loss of {deciding:G3}, ")
                + Invariant($"which is {deciding / largest:N0} times the largest one seen or stated."));
        }

        return risk.Level >= 0.99 && double.IsFinite(risk.ExpectedLoss) && risk.ExpectedLoss > risk.ValueAtRisk
            ? new(WarningCodes.FarBeyondData, "The expected loss exceeds VaR, so it rests on losses far above any seen.")
            : null;
    }

    /// <summary>
    /// Looks for a year or more, before the cell's first event or after its last, in which 15 or more were due.
    /// </summary>
    private ModelWarning? PartlyRecorded()
    {
        if (Cell.Recording() is not { } own || Settings.Frequency.IsGiven) return null;
        ObservationWindow recording = bank.Recording;
        int quiet = Math.Max(own.Start.DayNumber - recording.Start.DayNumber, recording.End.DayNumber - own.End.DayNumber);
        if (quiet < 365 || Cell.ComparableCount * (quiet / 365.25) / recording.Years < EventScreen.LeastDueInAGap) return null;
        return new(
            WarningCodes.DoubtfulWindow,
            $"The cell's events span only {own}. If it was not recorded at other times, its frequency is wrong.");
    }

    /// <summary>Compares the largest loss with the distribution of the maximum of as many draws.</summary>
    private ModelWarning? Misfit()
    {
        const double Implausible = 0.002;
        // A fit that ends at the largest loss has already said so.
        if (Cell.Losses is not [.., double largest] || Severity.Tail?.Fit.Model.Shape <= -1) return null;
        if (Severity.Warnings.Any(warning => warning.Code == WarningCodes.EqualLosses)) return null;
        double reaching = 1 - AllBelow(Math.BitDecrement(largest));
        double stayingBelow = AllBelow(largest);
        if (Math.Min(reaching, stayingBelow) >= Implausible) return null;
        string finding = reaching < Implausible
            ? Invariant($"too light: it gives {reaching:0.#e0} as the chance of a loss as large as the observed {largest:G6}")
            : Invariant($"too heavy: it gives {stayingBelow:0.#e0} as the chance of no loss above the observed {largest:G6}");
        return new(WarningCodes.SeverityMisfit, $"The severity's tail looks {finding}.");

        double AllBelow(double x) => Math.Exp(Cell.Completed.Length * Numerics.Accurate.Log1P(-Severity.Model.Survival(x)));
    }
}
