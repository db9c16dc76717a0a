using OpRisk.Distributions;
using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>Turns screened events and a model's settings into the cells of a run.</summary>
internal static class CellSplit
{
    /// <summary>The cells that events name, with their amounts restated by any price index.</summary>
    public static CellData[] OfEvents(EventScreen screen, CapitalModel model)
    {
        CellSettings[] settings = [.. screen.CellNames.Select(name => SettingsForEvents(model, name))];
        Func<DateOnly, double>? factorOn = model.PriceIndex is { } index && screen.Recording is not null
            ? Restate(screen, index, settings)
            : null;
        double AmountOf(LossEvent loss) => loss.Amount * (factorOn?.Invoke(loss.Date) ?? 1);
        if (settings.Any(cell => cell.CollectionThresholds.Count > 0)) FollowRules(screen, settings, factorOn, AmountOf);

        int[] named = new int[settings.Length];
        int[] unplaced = new int[settings.Length];
        for (int i = 0; i < screen.Events.Count; i++)
        {
            named[screen.CellOf(i)]++;
            if (screen.Counts(i)) unplaced[screen.CellOf(i)]++;
        }

        double[][] losses = Array.ConvertAll(unplaced, count => new double[count]);
        DateOnly[][] dates = Array.ConvertAll(unplaced, count => new DateOnly[count]);
        string?[][] entities = Array.ConvertAll(unplaced, count => new string?[count]);
        for (int i = 0; i < screen.Events.Count; i++)
        {
            if (!screen.Counts(i)) continue;
            LossEvent loss = screen.Events[i];
            int cell = screen.CellOf(i);
            int slot = --unplaced[cell];
            (dates[cell][slot], losses[cell][slot]) = (loss.Date, AmountOf(loss));
            if (!string.IsNullOrWhiteSpace(loss.Entity)) entities[cell][slot] = loss.Entity;
        }

        return ChunkedLoop.Map(settings.Length, model.Execution with { Progress = null }, cell => CellData.Sorting(
            screen.CellNames[cell],
            settings[cell],
            losses[cell],
            dates[cell],
            screen.Window,
            excluded: named[cell] - losses[cell].Length,
            entities[cell]));
    }

    /// <summary>A cell that no event names, whose distributions are given or come from experts.</summary>
    public static CellData OfScenario(string name, CapitalModel model, ObservationWindow window)
    {
        CellSettings settings = model.Cells[name];
        ScenarioFit? fit = settings.Scenario is { } scenario ? CellErrors.Named(name, () => scenario.Fit(model.Level)) : null;
        if (fit is not null)
        {
            // A scenario's rate counts all of its losses, so no collection threshold applies.
            settings = settings with
            {
                Frequency = new FixedFrequency(fit.Model.Frequency),
                Severity = new FixedSeverity(fit.Model.Severity),
                CollectionThreshold = 0,
            };
        }

        return CellData.Sorting(name, settings, [], [], window, excluded: 0) with { Scenario = fit };
    }

    /// <summary>The cell with its named scenarios fitted, if it has no data to lend them a shape.</summary>
    public static CellData WithNamedFits(CellData cell, CapitalModel model)
    {
        CellSettings settings = cell.Settings;
        if (settings.Scenarios.Count == 0) return cell;
        if (settings.Scenario is not null)
            throw new ArgumentException($"The cell '{cell.Name}' has both a Scenario and Scenarios. List them all in Scenarios.");
        if (cell.Losses.Length > 0 || settings.IsScenario) return cell;
        var never = new FixedFrequency(new PoissonFrequency(0));
        return cell with
        {
            Settings = settings with { Frequency = never, Severity = new SplicedSeverity() },
            NamedFits = [.. settings.Scenarios.Select(Fit)],
        };

        ScenarioFit? Fit(Scenario scenario, int index)
        {
            try
            {
                return scenario.IsOneAmount ? null : scenario.Fit(model.Level);
            }
            catch (ArgumentException fault)
            {
                throw new ArgumentException(
                    $"The cell '{cell.Name}' has no usable event, so its scenario '{scenario.NameAt(index)}' must give the whole "
                    + $"distribution. {Refusal.Of(fault).Sentence}",
                    fault);
            }
        }
    }

    private static CellSettings SettingsForEvents(CapitalModel model, string cell)
    {
        CellSettings settings = model.SettingsOf(cell);
        if (settings.Scenario is null) return settings;
        throw new ArgumentException(
            $"The cell '{cell}' has events, which its scenario would replace. List it in CellSettings.Scenarios, make the "
            + "statements a floor under the cell, or give the scenario a name of its own.");
    }

    /// <summary>
    /// Restates each lone threshold by the largest factor, and leaves out what falls below it. Otherwise the years with the
    /// lowest prices would seem to lack small losses, and show a false trend.
    /// </summary>
    private static Func<DateOnly, double> Restate(EventScreen screen, PriceIndex index, CellSettings[] settings)
    {
        double Restated(LossEvent loss) => loss.Amount * index.Factor(loss.Date, screen.Window);
        double largestFactor = index.LargestFactor(screen.Window);
        double[] lone = Array.ConvertAll(
            settings, cell => cell.CollectionThresholds.Count == 0 ? cell.CollectionThreshold * largestFactor : 0);
        for (int cell = 0; cell < settings.Length; cell++)
        {
            if (lone[cell] > 0) settings[cell] = settings[cell] with { CollectionThreshold = lone[cell] };
        }

        screen.LeaveOut(
            WarningCodes.BelowRestatedThreshold,
            Invariant($"below the restated collection threshold, which is {largestFactor:G4} times the given one"),
            i => Restated(screen.Events[i]) < lone[screen.CellOf(i)]);
        return date => index.Factor(date, screen.Window);
    }

    /// <summary>
    /// Gives a cell with rules their schedule or, if its severity cannot allow for that, the highest threshold.
    /// </summary>
    private static void FollowRules(
        EventScreen screen, CellSettings[] settings, Func<DateOnly, double>? factorOn, Func<LossEvent, double> amountOf)
    {
        HashSet<string?>[] entities = Array.ConvertAll(settings, _ => new HashSet<string?>());
        for (int i = 0; i < screen.Events.Count; i++)
        {
            if (screen.Counts(i)) entities[screen.CellOf(i)].Add(screen.Events[i].Entity);
        }

        for (int cell = 0; cell < settings.Length; cell++)
        {
            CellSettings given = settings[cell];
            if (given.CollectionThresholds.Count == 0) continue;
            var schedule = new ThresholdSchedule(given, factorOn);
            settings[cell] = given.Severity.AllowsForDelayedEntry && entities[cell].Count > 0
                ? given with { Schedule = schedule, CollectionThreshold = 0 }
                : given with { CollectionThreshold = schedule.Highest(screen.Window, entities[cell]) };
        }

        screen.LeaveOut(
            WarningCodes.BelowHighestThreshold,
            "below their cell's highest collection threshold; only the averaged severity can allow for thresholds that differ",
            i => amountOf(screen.Events[i]) < settings[screen.CellOf(i)].CollectionThreshold);
    }
}
