using OpRisk.Distributions;

namespace OpRisk.Capital;

/// <summary>The reasons to doubt one cell's model: those of its fits, and what its data say against them.</summary>
internal sealed class CellDoubts(FittedCell fitted, RiskMeasures risk, ObservationWindow recording)
{
    private CellData Cell => fitted.Cell;

    private SeverityFit Severity => fitted.Severity;

    private bool TookFallback => fitted.Refusal is not null;

    public IEnumerable<ModelWarning> Warnings()
    {
        CellSettings settings = Cell.Settings;
        if (Cell.Losses.Length == 0 && TookFallback)
            return [new(WarningCodes.EmptyCell, "The cell has no usable event, so its capital is zero.")];

        List<ModelWarning> warnings = [.. BeyondData()];
        string start = Severity.Tail is { } chosen ? Invariant($" above {chosen.Threshold:G6}") : "";
        if (TookFallback)
            warnings.Add(new(WarningCodes.SparseCell, $"{fitted.Refusal} Its severity is instead: {Severity.Method}{start}."));
        warnings.AddRange(fitted.Frequency.Warnings);
        warnings.AddRange(
            from warning in Severity.Warnings
            where !(TookFallback && warning.Code == WarningCodes.SmallSample)
            select settings.LossCap is not null && warning.Code == WarningCodes.InfiniteMean
                ? warning with
                {
                    Message = "The fitted law has no finite mean, so expected loss and expected shortfall rest on the cap.",
                }
                : warning);
        if (settings is { GrossUp: true, CollectionThreshold: > 0 } && (!fitted.IsGrossedUp || Severity.RecordedShare < 0.5))
        {
            warnings.Add(new(
                WarningCodes.GrossUp,
                fitted.IsGrossedUp
                    ? Invariant($"The fit puts {100 * (1 - Severity.RecordedShare):F1}% of all losses below the collection ")
                        + "threshold, where none was seen."
                    : "Capital covers the recorded losses only: the fit says nothing of the others, "
                        + "or puts over 99.9% of all losses among them."));
        }

        if (settings.IsScenario && !fitted.IsGrossedUp && Severity.RecordedShare < 1)
        {
            warnings.Add(new(
                WarningCodes.TruncatedScenario,
                "The cell has a collection threshold, "
                + Invariant($"so every loss of its given frequency is at least {settings.CollectionThreshold:G6}.")));
        }

        if (Severity.Tail?.Fit.Model is { Shape: < 0 } tail && tail.InverseSurvival(0) is var end && !(settings.LossCap <= end))
        {
            warnings.Add(new(
                WarningCodes.BoundedTail,
                Invariant($"The tail's shape is {tail.Shape:G2}, so the model allows no loss above {end:G3}.")));
        }

        if (Cell.Losses is [.., double largest])
        {
            if (PartlyRecorded() is { } gap) warnings.Add(gap);
            if (largest > settings.LossCap)
                warnings.Add(
                    new(
                        WarningCodes.AboveCap,
                        Invariant($"The largest loss, {largest:G6}, exceeds the cap of {settings.LossCap:G6}.")));
            if (Misfit(largest) is { } misfit) warnings.Add(misfit);
        }

        return warnings;
    }

    /// <summary>
    /// Ten years of a tail with shape ξ put the loss that decides VaR about 100^ξ times above the largest one seen.
    /// </summary>
    private IEnumerable<ModelWarning> BeyondData()
    {
        const double Far = 100;
        if (fitted.Estimator is FixedSeverity || Cell.Losses is not [.., double largest] || risk.ValueAtRisk == 0) yield break;
        double deciding = fitted.Gross.Severity.InverseSurvival(Math.Min(1, (1 - risk.Level) / fitted.Gross.Frequency.Mean));
        if (deciding > Far * largest)
        {
            yield return new(
                WarningCodes.FarBeyondData,
                Invariant($"VaR rests on a single loss of {deciding:G3}, ")
                + Invariant($"which is {deciding / largest:N0} times the largest one seen."));
        }
        else if (risk.Level >= 0.99 && double.IsFinite(risk.ExpectedLoss) && risk.ExpectedLoss > risk.ValueAtRisk)
        {
            yield return new(
                WarningCodes.FarBeyondData, "The expected loss exceeds VaR, so it rests on losses far above any seen.");
        }
    }

    /// <summary>
    /// Looks for a year or more, before the cell's first event or after its last, in which 15 or more were due.
    /// </summary>
    private ModelWarning? PartlyRecorded()
    {
        if (Cell.Recording is not { } own || Cell.Settings.Frequency is FixedFrequency) return null;
        int quiet = Math.Max(own.Start.DayNumber - recording.Start.DayNumber, recording.End.DayNumber - own.End.DayNumber);
        if (quiet < 365 || Cell.Dates.Length * (quiet / 365.25) / recording.Years < EventScreen.LeastDueInAGap) return null;
        return new(
            WarningCodes.DoubtfulWindow,
            $"The cell's events span only {own}. If it was not recorded at other times, its rate is too low.");
    }

    /// <summary>Compares the largest loss with the law of the maximum of as many draws.</summary>
    private ModelWarning? Misfit(double largest)
    {
        const double Implausible = 0.002;
        // A fit that ends at the largest loss has already said so.
        if (Severity.Tail?.Fit.Model.Shape <= -1) return null;
        double reaching = 1 - AllBelow(Math.BitDecrement(largest)), stayingBelow = AllBelow(largest);
        if (Math.Min(reaching, stayingBelow) >= Implausible) return null;
        string finding = reaching < Implausible
            ? Invariant($"too light: it gives {reaching:0.#e0} as the chance of a loss as large as the observed {largest:G6}")
            : Invariant($"too heavy: it gives {stayingBelow:0.#e0} as the chance of no loss above the observed {largest:G6}");
        return new(WarningCodes.SeverityMisfit, $"The severity's tail looks {finding}.");

        double AllBelow(double x) => Math.Exp(Cell.Losses.Length * Numerics.Accurate.Log1P(-Severity.Model.Survival(x)));
    }
}
