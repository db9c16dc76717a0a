using OpRisk.Capital.Lattice;
using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>
/// One cell's loss in a year: the unit that every total is built from. Whatever acts on a cell's year as a whole belongs here.
/// </summary>
internal sealed record CellLoss(CompoundModel Model)
{
    /// <summary>The VaR of the sum of independent cells, at a model's level.</summary>
    /// <param name="cells">The cells.</param>
    /// <param name="settings">The level and the FFT.</param>
    /// <param name="precision">The lattice's precision.</param>
    /// <param name="near">A value of about the right size, if the caller knows one.</param>
    public static double ValueAtRisk(CellLoss[] cells, CapitalModel settings, LatticePrecision precision, double? near = null) =>
        LatticeSearch.Of(settings, cells.Select(cell => cell.Model)).Quantile(1 - settings.Level, precision, near: near).Value;

    /// <summary>The distribution of the sum of independent cells, at the FFT's own tolerance.</summary>
    public static AnnualLoss Sum(CellLoss[] cells, CapitalModel settings) =>
        Fft(settings).AggregateIndependent(cells.Select(cell => cell.Model));

    /// <summary>Each cell's distribution by the model's aggregator, measured at its level.</summary>
    /// <param name="cells">The cells.</param>
    /// <param name="settings">The level and the aggregator.</param>
    /// <param name="known">A cell's distribution if it has been worked out before; otherwise null.</param>
    /// <param name="execution">This stage's share of the run.</param>
    public static AnnualLoss[] Aggregate(
        CellLoss[] cells, CapitalModel settings, Func<int, AnnualLoss?> known, Execution execution)
    {
        IAggregator aggregator = settings.Aggregator switch
        {
            FftAggregator => Fft(settings),
            PanjerAggregator panjer => panjer with { Execution = execution.Nested() },
            MonteCarloAggregator simulation => simulation with { Execution = execution with { Progress = null } },
            var other => other,
        };

        // A simulation is parallel inside each cell, and its years are too many to keep for every cell.
        bool simulates = aggregator is MonteCarloAggregator;
        if (aggregator is MonteCarloAggregator { Years: var years })
            MonteCarloAggregator.CheckLimit(cells.Sum(cell => cell.Model.Frequency.Mean), years);
        return ChunkedLoop.Map(cells.Length, simulates ? execution with { MaxDegreeOfParallelism = 1 } : execution, i =>
        {
            CompoundModel model = cells[i].Model;
            AnnualLoss Compute() => aggregator.Aggregate(model.Frequency, model.Severity);
            AnnualLoss loss = known(i) ?? (simulates ? new RecomputedAnnualLoss(Compute, model.ExpectedLoss) : Compute());
            loss.Measure(settings.Level);
            return loss;
        });
    }

    public double ValueAtRisk(CapitalModel settings, LatticePrecision precision) => ValueAtRisk([this], settings, precision);

    /// <summary>The quantile function, for simulated years.</summary>
    /// <param name="settings">The level and the FFT.</param>
    /// <param name="precision">The lattices' precision.</param>
    /// <param name="spent">A table that is no longer needed, whose memory the new one takes.</param>
    public QuantileTable Quantiles(CapitalModel settings, LatticePrecision precision, QuantileTable? spent = null) =>
        QuantileTable.Of(Model, settings, precision, spent);

    private static FftAggregator Fft(CapitalModel settings) => settings.Fft with { Execution = settings.Execution.Nested() };
}
