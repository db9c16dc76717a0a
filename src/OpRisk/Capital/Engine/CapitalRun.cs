using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>One run of a <see cref="CapitalModel"/>, stage by stage.</summary>
internal static class CapitalRun
{
    // Everything before the intervals takes about as long as this many replicates.
    private const double ReplicatesPerFit = 30;

    public static CapitalResult Result(CapitalModel model, LossData data, DependenceChoice? dependence = null)
    {
        // A result works out more on demand, so it must keep a token that nothing can cancel once the run is over.
        CancellationToken given = model.Execution.CancellationToken;
        if (!given.CanBeCanceled) return Run(model, data, dependence);
        var duringRun = new CancellationTokenSource();
        using CancellationTokenRegistration link = given.Register(duringRun.Cancel);
        CapitalResult result = Run(model.With(duringRun.Token), data, dependence);
        return result with { Settings = result.Settings.With(CancellationToken.None), Cancellation = given };
    }

    private static CapitalResult Run(CapitalModel model, LossData data, DependenceChoice? dependence)
    {
        Execution execution = model.Execution;
        double beforeIntervals = ReplicatesPerFit / (ReplicatesPerFit + model.Replicates);
        Execution fitting = execution.Stage(0, beforeIntervals);

        string[] entities = EntityAllocation.NamesIn(data.Cells);
        var bank = new FittedBank(model, data, dependence, fitting.Stage(0, 0.6));
        Allocation allocation = bank.Totals.Allocate(TotalBasis.Copula);
        double[] sharesOfCapital = bank.Totals.AllocateCapital();
        var averaging = new AveragingEvidence(bank);
        Execution describing = fitting.Stage(0.6, 0.8);
        CellCapital[] cells = ChunkedLoop.Map(bank.Cells.Length, describing, cell => Describe(bank, cell, averaging));
        Sensitivities? sensitivities = model.IncludeSensitivity ? new(bank, fitting.Stage(0.8, 1)) : null;
        CapitalIntervals? intervals = model.Replicates > 0 ? new(bank, execution.Stage(beforeIntervals, 1)) : null;
        ModelWarning[] warnings = BankWarnings.Of(bank, cells);

        execution.Progress?.Report(1);
        return new()
        {
            Bank = bank,
            Settings = bank.Settings,
            Window = data.Window,
            Reconciliation = data.Reconciliation,
            Capital = bank.Totals.Capital,
            CapitalInterval = intervals?.OfCapital(),
            Cells =
            [
                .. cells.Select((cell, i) => cell with
                {
                    ValueAtRiskInterval = intervals?.OfCell(i),
                    AllocatedCapital = sharesOfCapital[i],
                    AllocatedBeforeInsurance = bank.Totals.Relief is null ? null : bank.Totals.GrossShares[i],
                    AllocatedValueAtRisk = allocation.ValueAtRisk[i],
                    AllocationStandardError = allocation.StandardErrors?[i],
                    AllocatedShortfall = allocation.Shortfall?[i],
                    ByThreshold = sensitivities?.Cells[i].ByThreshold ?? [],
                    WithoutLargestLosses = sensitivities?.Cells[i].WithoutLargest ?? [],
                }),
            ],
            Totals = new()
            {
                Comonotonic = Total(bank, TotalBasis.Comonotonic, intervals),
                Independent = Total(bank, TotalBasis.Independent, intervals),
                Copula = Total(bank, TotalBasis.Copula, intervals),
            },
            Dependence = bank.Dependence.Summary,
            InsuranceRelief = PolicyFigures.Of(bank.Totals),
            Entities = EntityAllocation.Of(bank, entities),
            Scenarios = ScenarioContributions.Of(bank),
            CapitalWithoutScenarios = ScenarioContributions.CapitalWithout(bank),
            CapitalWithoutFloors = WithoutFloors(bank),
            CapitalWithoutPeers = WithoutPeers(bank),
            ByPrior = averaging.OfCapital(),
            ByTailShare = sensitivities?.ByTailShare ?? [],
            WithoutLargestLosses = sensitivities?.WithoutLargest ?? [],
            Methods = [.. bank.Cells.SelectMany(cell => cell.Methods).Distinct()],
            Warnings = warnings,
        };
    }

    private static CellCapital Describe(FittedBank bank, int index, AveragingEvidence averaging)
    {
        FittedCell cell = bank.Cells[index];
        CellData data = cell.Data;
        ScenarioFloor? floor = cell.Model.Floor;
        RiskMeasures risk = bank.Totals.Risk(index);
        RiskMeasures? net = bank.Totals.NetRisk(index);
        (CellEvidence evidence, ModelWarning? missing) = bank.Settings.IncludeEvidence && data.Losses.Length > 0
            ? EvidenceGathering.For(data.Completed, bank.Settings.Seed, bank.Settings.Execution.Nested())
            : (new(), null);
        return new()
        {
            Name = data.Name,
            ExcludedEvents = data.Excluded,
            Losses = data.Losses,
            CompletedLosses = data.Completed,
            Dates = data.Dates,
            YearlyCounts = data.Counts,
            YearlyTotals = data.YearlyTotals,
            CollectionThreshold = data.Settings.CollectionThreshold,
            Frequency = cell.Frequency.Fit,
            Severity = cell.Severity.Fit,
            Model = cell.Model.Gross.Model,
            IntervalMethod = cell.IntervalMethod,
            AnnualLoss = bank.Totals.Alone[index],
            Risk = risk,
            NetRisk = net,
            Averaging = averaging.OfCell(index),
            Peers = cell.Severity.Fit.Averaging?.Peers is { } peers
                ? new(peers.Share, peers.Threshold, bank.ValueAtRisk(index, cell.ModelWithoutPeers()))
                : null,
            Scenario = data.Scenario,
            Floor = floor is null ? null : new(floor.Statements, bank.ValueAtRisk(index, cell.ModelWithoutFloor())),
            Evidence = evidence,
            Warnings = new CellWarnings(cell, risk, bank.Data)
                .With([.. new StatementWarnings(bank, index).All(), .. risk.Warnings, .. net?.Warnings ?? [], missing]),
        };
    }

    private static double? WithoutFloors(FittedBank bank) => bank.Cells.Any(cell => cell.Model.IsRaisedByFloor)
        ? bank.Under([.. bank.Cells.Select(cell => cell.ModelWithoutFloor())]).Capital
        : null;

    private static double? WithoutPeers(FittedBank bank) => bank.Cells.Any(cell => cell.Severity.Fit.Averaging?.Peers is not null)
        ? bank.Under([.. bank.Cells.Select(cell => cell.ModelWithoutPeers())]).Capital
        : null;

    private static TotalCapital Total(FittedBank bank, TotalBasis basis, CapitalIntervals? intervals)
    {
        double saving = 1 - (bank.Totals.ValueAtRisk(basis) / bank.Totals.ValueAtRisk(TotalBasis.Comonotonic));
        return new()
        {
            AnnualLoss = bank.Totals.Total(basis),
            Risk = bank.Totals.Risk(basis),
            ValueAtRiskInterval = intervals?.OfTotal(basis),
            Diversification = double.IsFinite(saving) ? saving : null,
        };
    }
}
