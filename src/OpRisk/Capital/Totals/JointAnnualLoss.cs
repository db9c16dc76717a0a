using System.Collections.Concurrent;
using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>The total of cells joined by a copula, by simulation. The kinds differ in how they draw their years.</summary>
internal abstract class JointAnnualLoss : AnnualLoss
{
    protected const double Confidence = 0.95;

    private readonly ConcurrentDictionary<double, (RiskMeasures Risk, Allocation Shares)> byLevel = new();

    protected JointAnnualLoss(CellLoss[] cells, JointYears years, CapitalModel settings)
    {
        (Cells, Years) = (cells, years);
        Settings = settings with { Execution = settings.Execution with { Progress = null } };
        Execution tabling = settings.Execution.Stage(0, 0.2);
        Tables = ChunkedLoop.Map(cells.Length, tabling, i => cells[i].Quantiles(settings, LatticePrecision.Simulation));
    }

    public override double ExpectedLoss => Cells.Sum(cell => cell.Model.ExpectedLoss);

    public QuantileTable[] Tables { get; }

    protected CellLoss[] Cells { get; }

    protected JointYears Years { get; }

    protected CapitalModel Settings { get; }

    /// <summary>Simulates the years, from tables that are made for the model's level.</summary>
    public static JointAnnualLoss Simulate(CellLoss[] cells, JointYears years, CapitalModel settings) =>
        ImportanceSampler.Suits(years, settings)
            ? new WeightedAnnualLoss(cells, years, settings)
            : new CopulaAnnualLoss(cells, years, settings);

    /// <summary>Years that are few enough to keep.</summary>
    public abstract WeightedYears Thinned();

    public Allocation Allocate(double level) => byLevel.GetOrAdd(level, Analyse).Shares;

    protected override RiskMeasures Compute(double level)
    {
        RiskMeasures risk = byLevel.GetOrAdd(level, Analyse).Risk;
        return Tables.All(table => table.Resolves(level, risk.ValueAtRisk))
            ? risk
            : Simulate(Cells, Years, Settings with { Level = level }).Analyse(level).Risk;
    }

    protected abstract (RiskMeasures Risk, Allocation Shares) Analyse(double level);

    /// <summary>Shares out VaR in proportion to the cells' losses in the years near it.</summary>
    protected static double[] SharesOf(double valueAtRisk, double[] near)
    {
        double nearTotal = near.Sum();
        return [.. near.Select(sum => nearTotal > 0 ? valueAtRisk * (sum / nearTotal) : 0)];
    }

    /// <summary>Adds the expected shortfall and its shares, where it is finite.</summary>
    /// <param name="risk">The total's VaR.</param>
    /// <param name="shares">Its shares.</param>
    /// <param name="worst">Each cell's mean loss, up to VaR, in the worst years.</param>
    protected (RiskMeasures Risk, Allocation Shares) WithShortfall(RiskMeasures risk, Allocation shares, double[] worst)
    {
        if (double.IsInfinity(risk.ExpectedLoss)) return (risk, shares);

        // A year in which one cell alone passes VaR is always among the worst, so the mean of that excess is known from the FFT.
        // What is left to simulate is bounded, and keeps a finite variance however heavy the tails.
        double[] shortfall = [.. worst.Select((mean, i) => mean + (Tables[i].MeanExcess(risk.ValueAtRisk) / (1 - risk.Level)))];
        return (risk with { ExpectedShortfall = shortfall.Sum() }, shares with { Shortfall = shortfall });
    }
}
