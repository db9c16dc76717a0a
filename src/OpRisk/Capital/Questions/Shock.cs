using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>One change to a fitted bank, for <see cref="CapitalResult.WhatIf"/>.</summary>
public sealed class Shock
{
    private readonly string description;
    private readonly string[] cells;
    private readonly Func<CellSettings, CellSettings> change;
    private readonly double? extraLoss;

    private Shock(
        string description, IEnumerable<string> cells, Func<CellSettings, CellSettings> change, double? extraLoss = null)
    {
        this.description = description;
        this.cells = [.. Guard.NotNull(cells).Select(cell => Guard.NotNull(cell, nameof(cells))).Distinct()];
        this.change = change;
        this.extraLoss = extraLoss;
    }

    /// <summary>The policies that follow from the earlier ones, given a test of whether the shock is for a cell.</summary>
    private Func<IReadOnlyList<InsurancePolicy>, Predicate<string>, IReadOnlyList<InsurancePolicy>>? ChangePolicies { get; init; }

    /// <summary>Multiplies the mean number of losses, in the named cells or else in all.</summary>
    public static Shock Frequency(double factor, params IEnumerable<string> cells)
    {
        Guard.NonNegative(factor);
        CellSettings Scaled(CellSettings cell) => cell with { FrequencyFactor = cell.FrequencyFactor * factor };
        return new(Invariant($"frequency x {factor}"), cells, Scaled);
    }

    /// <summary>Multiplies every loss before any cap and insurance, in the named cells or else in all.</summary>
    public static Shock Severity(double factor, params IEnumerable<string> cells)
    {
        Guard.Positive(factor);
        CellSettings Scaled(CellSettings cell) => cell with { SeverityFactor = cell.SeverityFactor * factor };
        return new(Invariant($"severity x {factor}"), cells, Scaled);
    }

    /// <summary>Replaces the insurance, in the named cells or else in all; null removes it. They leave any policy.</summary>
    public static Shock Insurance(Insurance? cover, params IEnumerable<string> cells) =>
        new(cover?.ToString() ?? "no insurance", cells, cell => cell with { Insurance = cover })
        {
            ChangePolicies = (policies, isTarget) =>
            [
                .. from policy in policies
                   let kept = policy.Cells.Where(cell => !isTarget(cell)).ToArray()
                   where kept.Length > 0
                   select policy with { Cells = kept },
            ],
        };

    /// <summary>Replaces all of <see cref="CapitalModel.Policies"/>; with none, removes them.</summary>
    public static Shock Policies(params IEnumerable<InsurancePolicy> policies)
    {
        IReadOnlyList<InsurancePolicy> others = new CapitalModel { Policies = [.. Guard.NotNull(policies)] }.Policies;
        return new("other policies", [], cell => cell) { ChangePolicies = (_, _) => others };
    }

    /// <summary>Adds one loss on the last day of the window, in the money of the result. The bank is fitted again.</summary>
    /// <remarks>It goes to the entity that has the most losses in the cell.</remarks>
    public static Shock ExtraLoss(double amount, string cell) =>
        new(Invariant($"one more loss of {amount}"), [Guard.NotNull(cell)], settings => settings, Guard.Positive(amount));

    /// <summary>The change, and the cells that it is for.</summary>
    public override string ToString() => $"{description} in {(cells.Length == 0 ? "all cells" : string.Join(", ", cells))}";

    /// <summary>A shock becomes a setting, so the intervals move with it and a stored record has it.</summary>
    internal static CapitalResult Apply(FittedBank bank, Shock[] shocks, CancellationToken cancellation)
    {
        Execution execution = bank.Settings.Execution with { Progress = null, CancellationToken = cancellation };
        CapitalModel model = bank.Settings with { Execution = execution };
        CellData[] cells = [.. bank.Data.Cells];
        var named = model.Cells.ToDictionary();
        string[] names = [.. cells.Select(cell => cell.Name)];
        foreach (Shock shock in shocks)
        {
            int[] targets = [.. shock.Targets(cells)];
            bool IsTarget(string cell) => targets.Contains(CellSpellings.PlaceOf(cell, names));
            model = model with { Policies = shock.ChangePolicies?.Invoke(model.Policies, IsTarget) ?? model.Policies };
            foreach (int i in targets)
            {
                string name = cells[i].Name;
                named[name] = shock.change(named.GetValueOrDefault(name, model.Defaults));
                cells[i] = shock.WithExtraLoss(cells[i], bank.Data.Window) with { Settings = shock.change(cells[i].Settings) };
            }
        }

        bool keepsEvents = shocks.All(shock => shock.extraLoss is null);
        LossData data = bank.Data.With(cells);
        return CapitalRun.Result(model with { Cells = named }, data, keepsEvents ? bank.Dependence : null);
    }

    private IEnumerable<int> Targets(CellData[] all) => cells.Length == 0
        ? Enumerable.Range(0, all.Length)
        : cells.Select(name => Array.FindIndex(all, cell => cell.Name == name) is >= 0 and var index
            ? index
            : throw new ArgumentException($"A shock names the cell '{name}', which the result does not have."));

    private CellData WithExtraLoss(CellData cell, ObservationWindow window)
    {
        if (extraLoss is not { } amount) return cell;
        if (cell.Settings.IsScenario || cell.NamedFits.Count > 0)
            throw new ArgumentException($"The cell '{cell.Name}' is not fitted to events, so one more would change nothing.");
        if (amount < cell.Settings.CollectionThreshold)
            throw new ArgumentException(Invariant($"A loss of {amount} is below the collection threshold of '{cell.Name}'."));
        (double[] losses, DateOnly[] dates) = ([.. cell.Losses, amount], [.. cell.Dates, window.End]);
        string? entity = cell.Entities.GroupBy(name => name).MaxBy(group => group.Count())?.Key;
        return CellData.Sorting(cell.Name, cell.Settings, losses, dates, window, cell.Excluded, [.. cell.Entities, entity]);
    }
}
