using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>What all replicates of a bank share: their precision, and the first of its simulated years.</summary>
internal sealed class ReplicateYears
{
    private const double YearsBeyondValueAtRisk = 100;
    private const int FewestYears = 10_000;
    private const int MostPositions = 20_000_000;

    private readonly Lazy<WeightedYears> forPolicies;

    public ReplicateYears(FullTotals fitted, LatticePrecision precision)
    {
        Fitted = fitted;
        forPolicies = new(() => fitted.YearsOfBasis.Fewer(fitted.Tables, fitted.Settings.Level));
        Settings = fitted.Settings;
        Precision = precision;
        IndependentShare = fitted.ValueAtRisk(TotalBasis.Independent) / fitted.ValueAtRisk(TotalBasis.Copula);
        if (fitted.Years is not { } years) return;
        double wanted = Math.Max(FewestYears, YearsBeyondValueAtRisk / (1 - Settings.Level));
        int count = (int)Math.Min(Math.Min(Settings.CopulaYears, MostPositions / years.Cells), wanted);
        RankFromTop = count - OrderStatistic.Rank(count, Settings.Level) + 1;
        Positions = years.FirstPositions(count, Settings.Execution with { Progress = null });
        if (precision.IsDraft) Positions = BadYears(Positions, fitted.Cells);
    }

    public FullTotals Fitted { get; }

    public CapitalModel Settings { get; }

    /// <summary>The years on which a replicate finds the relief of policies.</summary>
    public WeightedYears ForPolicies => forPolicies.Value;

    public LatticePrecision Precision { get; }

    /// <summary>The independent total over the copula's, as fitted. It is much the same in every replicate.</summary>
    public double IndependentShare { get; }

    /// <summary>For each cell, where each kept year lies in its quantile table; null without a copula.</summary>
    public float[][]? Positions { get; }

    /// <summary>How many of the kept years reach VaR.</summary>
    public int RankFromTop { get; }

    /// <summary>
    /// The years that could reach VaR under another model: those among the worst as fitted, and those in which any one cell has
    /// a year nearly as rare as the level.
    /// </summary>
    private float[][] BadYears(float[][] all, CellLoss[] fitted)
    {
        const int WorstYearsMultiple = 10;
        const double CellTailMultiple = 1.5;
        double[] totals = new double[all[0].Length];
        for (int cell = 0; cell < all.Length; cell++) fitted[cell].Quantiles(Settings, Precision).AddTo(totals, all[cell]);
        double bad = Ranked.Largest(totals, Math.Min(totals.Length, WorstYearsMultiple * RankFromTop))[^1];
        bool[] isKept = Array.ConvertAll(totals, total => total >= bad);

        double rare = QuantileTable.PositionOf(CellTailMultiple * (1 - Settings.Level));
        foreach (float[] cell in all)
        {
            for (int year = 0; year < cell.Length; year++) isKept[year] |= cell[year] >= rare;
        }

        int[] kept = [.. Enumerable.Range(0, totals.Length).Where(year => isKept[year])];
        return Array.ConvertAll(all, cell => Array.ConvertAll(kept, year => cell[year]));
    }
}
