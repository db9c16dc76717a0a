using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>One run of a <see cref="CapitalModel"/>: cells, totals, insurance, then intervals.</summary>
internal sealed class CapitalRun(CapitalModel model, LossData data)
{
    private readonly List<ModelWarning> warnings = [.. data.Warnings];

    public CapitalResult Result()
    {
        var ladder = new SeverityLadder(data.Cells);
        FittedCell[] fitted = ChunkedLoop.Map(data.Cells.Length, Stage(0, 0.1), i => new FittedCell(data.Cells[i], data, ladder));
        CellCapital[] cells = MeasureCells(fitted, Stage(0.1, 0.35));
        CellSensitivity[] sensitivity = model.IncludeSensitivity
            ? ChunkedLoop.Map(
                cells.Length, Stage(0.35, 0.5), i => new CellSensitivity(fitted[i], cells[i].ValueAtRisk, data.Window, model))
            : [];

        var dependence = DependenceChoice.For(model, data, cells, Stage(0.5, 0.55));
        warnings.AddRange(dependence.Warnings);
        JointYears? years = dependence.Summary.Copula is { } copula && cells.All(cell => double.IsFinite(cell.ValueAtRisk))
            ? new(copula, dependence.Coordinates, RandomStream.DeriveSeed(model.Seed, Seeds.Copula))
            : null;

        var gross = new Totalling(model, [.. fitted.Select(cell => cell.Gross)], [.. cells.Select(cell => cell.Risk)], years);
        AllocatedTotal joined = gross.Joined(Stage(0.55, 0.9));
        RiskMeasures[] totals = [gross.Comonotonic(), gross.Independent(), joined.Risk];
        WarnAboutTotals(totals);
        InsuranceRelief? relief = Relief(fitted, cells, years, totals[(int)model.Basis].ValueAtRisk);
        double capital = relief?.Capital ?? totals[(int)model.Basis].ValueAtRisk;

        CapitalBootstrap? bootstrap = model.Replicates > 0
            ? new(model, fitted, years, model.Execution.Stage(ShareBeforeBootstrap, 1))
            : null;
        ConfidenceInterval[] intervals = bootstrap is null
            ? []
            : [.. cells.Select((cell, i) => bootstrap.OfCell(i, cell.ValueAtRisk))];
        var all = new CapitalTotals
        {
            Comonotonic = Total(TotalBasis.Comonotonic),
            Independent = Total(TotalBasis.Independent),
            Copula = Total(TotalBasis.Copula),
        };
        ConfidenceInterval? grossInterval = all.On(model.Basis).ValueAtRiskInterval;
        model.Execution.Progress?.Report(1);
        return new()
        {
            Settings = model,
            Window = data.Window,
            Capital = capital,
            CapitalInterval = relief is null
                ? grossInterval
                : bootstrap?.OfInsuredCapital(
                    capital, grossInterval!.Value, [.. intervals.Where((_, i) => cells[i].NetRisk is null)]),
            Cells =
            [
                .. cells.Select((cell, i) => cell with
                {
                    ValueAtRiskInterval = bootstrap is null ? null : intervals[i],
                    AllocatedValueAtRisk = joined.ValueAtRisk[i],
                    AllocatedShortfall = joined.Shortfall?[i],
                    ByThreshold = sensitivity.ElementAtOrDefault(i)?.ByThreshold ?? [],
                    WithoutLargestLosses = sensitivity.ElementAtOrDefault(i)?.WithoutLargest ?? [],
                }),
            ],
            Totals = all,
            Dependence = dependence.Summary,
            InsuranceRelief = relief,
            ByTailShare = CellSensitivity.BankByTailShare(sensitivity),
            WithoutLargestLosses = CellSensitivity.BankWithoutLargest(sensitivity),
            Warnings = [.. warnings.Concat(cells.SelectMany(cell => cell.Warnings)).OrderBy(Urgency)],
        };

        TotalCapital Total(TotalBasis basis) => new()
        {
            Risk = totals[(int)basis],
            ValueAtRiskInterval = bootstrap?.OfTotal(basis, totals[(int)basis].ValueAtRisk, intervals),
            Diversification =
                1 - (totals[(int)basis].ValueAtRisk / totals[0].ValueAtRisk) is var saving && double.IsFinite(saving)
                    ? saving
                    : null,
        };
    }

    private double ShareBeforeBootstrap => 30.0 / (30 + model.Replicates);

    /// <summary>A real bank has dozens of routine warnings, which must not bury the few that put its capital in doubt.</summary>
    private static int Urgency(ModelWarning warning) => warning.Code switch
    {
        WarningCodes.FarBeyondData => 0,
        WarningCodes.SparseCell or WarningCodes.ManyTies => 2,
        WarningCodes.NoEvidence => 3,
        _ => 1,
    };

    private Execution Stage(double from, double to) =>
        model.Execution.Stage(from * ShareBeforeBootstrap, to * ShareBeforeBootstrap);

    private CellCapital[] MeasureCells(FittedCell[] fitted, Execution execution)
    {
        Execution nested = execution.Nested();
        IAggregator aggregator = model.Aggregator switch
        {
            FftAggregator fft => fft with { Execution = nested },
            PanjerAggregator panjer => panjer with { Execution = nested },
            MonteCarloAggregator simulation => simulation with { Execution = execution with { Progress = null } },
            var other => other,
        };

        // A simulation is parallel inside each cell.
        Execution overCells = aggregator is MonteCarloAggregator ? execution with { MaxDegreeOfParallelism = 1 } : execution;
        return ChunkedLoop.Map(fitted.Length, overCells, i =>
        {
            FittedCell cell = fitted[i];
            RiskMeasures risk = Measure(cell.Gross);
            RiskMeasures? net = cell.Net == cell.Gross ? null : Measure(cell.Net);
            (CellEvidence evidence, ModelWarning? missing) = model.IncludeEvidence && cell.Cell.Losses.Length > 0
                ? EvidenceGathering.For(cell.Cell.Losses, model.Seed, nested)
                : (new(), null);

            List<ModelWarning> doubts = [.. new CellDoubts(cell, risk, data.Recording).Warnings()];
            foreach (ModelWarning warning in risk.Warnings.Concat(net?.Warnings ?? []).Append(missing).OfType<ModelWarning>())
            {
                if (!doubts.Exists(known => known.Code == warning.Code)) doubts.Add(warning);
            }

            return new CellCapital
            {
                Name = cell.Cell.Name,
                ExcludedEvents = cell.Cell.Excluded,
                Losses = cell.Cell.Losses,
                Dates = cell.Cell.Dates,
                YearlyCounts = cell.Cell.Counts,
                Frequency = cell.Frequency,
                Severity = cell.Severity,
                Model = cell.Gross,
                Risk = risk,
                NetRisk = net,
                Evidence = evidence,
                Warnings = [.. doubts.Select(warning => warning with { Cell = cell.Cell.Name })],
            };
        });

        RiskMeasures Measure(CompoundModel cell) => aggregator.Aggregate(cell.Frequency, cell.Severity).Measure(model.Level);
    }

    private InsuranceRelief? Relief(FittedCell[] fitted, CellCapital[] cells, JointYears? years, double grossValueAtRisk)
    {
        if (cells.All(cell => cell.NetRisk is null)) return null;
        var net = new Totalling(
            model, [.. fitted.Select(cell => cell.Net)], [.. cells.Select(cell => cell.NetRisk ?? cell.Risk)], years);
        RiskMeasures total = model.Basis switch
        {
            TotalBasis.Comonotonic => net.Comonotonic(),
            TotalBasis.Independent => net.Independent(),
            _ => net.Joined(Stage(0.9, 1)).Risk,
        };

        // Insurance cannot add to the loss; only numerical error could make it seem to.
        var relief = new InsuranceRelief
        {
            GrossValueAtRisk = grossValueAtRisk,
            NetValueAtRisk = Math.Min(total.ValueAtRisk, grossValueAtRisk),
        };
        if (relief.IsCapped)
        {
            warnings.Add(new(
                WarningCodes.InsuranceCapped,
                Invariant($"Insurance lowers VaR by {100 * (1 - (relief.NetValueAtRisk / grossValueAtRisk)):F1}%, ")
                + "but only 20% may be recognised."));
        }

        return relief;
    }

    private void WarnAboutTotals(RiskMeasures[] totals)
    {
        // The cells' own errors must not be taken for superadditivity.
        double sum = totals[0].SimulationInterval?.Upper ?? (totals[0].ValueAtRisk * (1 + 1e-3));
        foreach ((string name, RiskMeasures total) in new[] { ("independent", totals[1]), ("copula", totals[2]) })
        {
            warnings.AddRange(
                from warning in total.Warnings
                where warning.Code != WarningCodes.InfiniteMean
                select warning with { Message = $"In the {name} total: {warning.Message}" });
            if ((total.SimulationInterval?.Lower ?? total.ValueAtRisk) > sum)
            {
                warnings.Add(new(
                    WarningCodes.Superadditive,
                    Invariant($"The {name} total, {total.ValueAtRisk:G6}, exceeds the sum of the cells' VaRs, ")
                    + Invariant($"{totals[0].ValueAtRisk:G6}, so that sum is not the cautious figure.")));
            }
        }
    }
}
