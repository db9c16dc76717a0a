using MathNet.Numerics;
using OpRisk.Distributions;
using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>
/// Sets each cell's model beside simpler views of its own losses, whatever the model. A failure is grave when it could move the
/// sum of the cells by much. The limits are our judgement.
/// </summary>
internal sealed class CrossChecks(FittedBank bank)
{
    // A cell fails when another view gives this many times its VaR, and would raise the sum by this share.
    private const double FarHigher = 2;
    private const double MaterialRise = 0.25;

    // No view of a cell puts VaR this far above its largest loss, so smaller cells need no check.
    private const double FurthestMultiple = 300;

    private const int Dozen = 12;

    // A dozen losses lean on the prior, and often overstate a sound fit. So their view is grave only if it doubles the sum. It
    // must treble it if they spread no wider than the cell's own tail expects, within this factor.
    private const double GraveRiseByDozen = 1;
    private const double GraveRiseByPrior = 2;
    private const double ExpectedSpread = 1.1;

    private const int RecentYears = 3;
    private const double Significance = 0.001;

    // The recent years fail the model when they would multiply the sum by more than the first, or less than the second.
    private const double FarAboveModel = 1.3;
    private const double FarBelowModel = 0.5;

    private readonly double sum = bank.Totals.ValueAtRisk(TotalBasis.Comonotonic);

    public IEnumerable<ModelWarning> Failures()
    {
        if (!double.IsNormal(sum)) return [];
        ModelWarning?[] ofCells = ChunkedLoop.Map(bank.Cells.Length, bank.Settings.Execution with { Progress = null }, OfCell);
        return ofCells.Append(AgainstRecentYears()).OfType<ModelWarning>();
    }

    private static bool IsFitted(FittedCell cell) => cell.Data.Losses.Length > 0 && !cell.Severity.Estimator.IsGiven;

    /// <summary>
    /// The mean hazard of the dozen largest losses above the next one. It is about 1 if the fitted tail is right.
    /// </summary>
    private static double SpreadOfLargest(FittedCell cell)
    {
        double[] losses = cell.Data.Losses;
        if (losses.Length <= Dozen) return 1;
        IDistribution severity = cell.Severity.Fit.Model;
        return losses[^Dozen..].Average(loss => Math.Log(severity.Survival(losses[^(Dozen + 1)]) / severity.Survival(loss)));
    }

    private ModelWarning? OfCell(int index)
    {
        FittedCell cell = bank.Cells[index];
        if (!IsFitted(cell)) return null;
        double largest = cell.Data.Losses[^1] * cell.Data.Settings.SeverityFactor;
        if (FurthestMultiple * largest < MaterialRise * sum) return null;

        CellModel? alone = cell.Severity.Borrows && bank.Cells.Length > 1 ? bank.Fits.Alone(index).Model : null;
        double graveRise = SpreadOfLargest(cell) <= ExpectedSpread ? GraveRiseByPrior : GraveRiseByDozen;
        return Against(index, alone, WarningCodes.LightenedByOtherCells, "without the other cells", MaterialRise)
            ?? Against(index, FromLargest(cell), WarningCodes.BelowLargestLosses, "from its largest losses", graveRise)
            ?? AgainstOwnLosses(index);
    }

    /// <summary>Peers are there to correct a thin cell, and often halve it rightly. So only twice that fall is grave.</summary>
    private ModelWarning? AgainstOwnLosses(int index)
    {
        CellModel without = bank.Cells[index].ModelWithoutPeers();
        if (without == bank.Cells[index].Model) return null;
        if (Against(index, without, WarningCodes.LightenedByPeers, "without its peers", MaterialRise) is not { } warning)
            return null;
        bool isGrave = bank.ValueAtRisk(index, without) > FarHigher * FarHigher * bank.Totals.ValueAtRisk(index);
        return warning with { Weight = isGrave ? WarningWeight.Grave : WarningWeight.Caution };
    }

    private ModelWarning? Against(int index, CellModel? other, string code, string view, double graveRise)
    {
        if (other is null) return null;
        double own = bank.Totals.ValueAtRisk(index);
        double theirs = other.Gross.ValueAtRisk(bank.Settings, LatticePrecision.Bootstrap);
        if (!(theirs > FarHigher * own && theirs - own > MaterialRise * sum)) return null;
        return new(code, $"The cell's VaR is {AmountText.Of(own)}, but {AmountText.Of(theirs)} {view}, so it may be too low.")
        {
            Cell = bank.Cells[index].Data.Name,
            Weight = theirs - own > graveRise * sum ? WarningWeight.Grave : WarningWeight.Caution,
        };
    }

    /// <summary>The cell as its dozen largest losses show it, by the averaged severity and at their mean rate.</summary>
    private CellModel? FromLargest(FittedCell cell)
    {
        double[] losses = cell.Data.Completed;
        int count = Math.Min(Dozen, losses.Length);
        double threshold = count < losses.Length ? losses[^(count + 1)] : cell.Data.Settings.CollectionThreshold;
        ISeverityEstimator reference = AveragedSeverity.Recommended;
        if (reference.TryFit(losses.AsSpan(^count), threshold).Value is not { } fit) return null;

        // A given frequency is the user's own view of how often losses come.
        bool isRateGiven = cell.Data.Settings.Frequency.IsGiven;
        double rate = isRateGiven ? cell.Frequency.Fit.Model.Mean : losses.Length / bank.Data.Window.Years;
        CellSettings dataAlone = cell.Data.Settings with { Floor = [], Scenarios = [] };
        return new(dataAlone, new PoissonFrequency(rate * count / losses.Length), fit);
    }

    private ModelWarning? AgainstRecentYears()
    {
        (string Name, double Ratio, double Share)[] cells =
        [
            .. from entry in bank.Cells.Index()
               where IsFitted(entry.Item) && !entry.Item.Data.Settings.Frequency.IsGiven
               let share = bank.Totals.ValueAtRisk(entry.Index) / sum
               select (entry.Item.Data.Name, RecentOverModel(entry.Item), share),
        ];
        double factor = 1 + cells.Sum(cell => cell.Share * (cell.Ratio - 1));
        if (factor is > FarBelowModel and < FarAboveModel) return null;
        (string name, double ratio, _) = cells.MaxBy(cell => cell.Share * (cell.Ratio - 1) * Math.Sign(factor - 1));
        return new(
            WarningCodes.UnlikeRecentYears,
            Invariant($"Apart from their few largest losses, the recent years cost {ratio:0.0#} times what the model expects ")
            + $"of a year, so capital may be far too {(factor > 1 ? "low" : "high")}.")
        {
            Cell = name,
        };
    }

    /// <summary>
    /// The capped losses of the last year or of the last three, whichever are nearer to the model's, over those. It is 1 unless
    /// the gap is beyond chance.
    /// </summary>
    private double RecentOverModel(FittedCell cell)
    {
        ObservationWindow window = bank.Data.Window;
        if (window.Years < RecentYears || window.End.Year <= RecentYears) return 1;
        CellData data = cell.Data;
        double cap = WeightedCounts.CapOf(data.Completed, window.Years);
        double expected = cell.Frequency.Fit.Model.Mean * new ClampedDistribution(cell.Severity.Fit.Model, upper: cap).Mean;
        (DateOnly lastStart, DateOnly recentStart) = (window.End.AddYears(-1), window.End.AddYears(-RecentYears));
        double[]? shares = data.Entry?.RecordedShares(loss => Math.Min(loss / cap, 1));
        (double all, double squares, double last, double recent) = (0, 0, 0, 0);
        for (int i = 0; i < data.Losses.Length; i++)
        {
            double weight = Math.Min(data.Losses[i] / cap, 1);
            (all, squares) = (all + weight, squares + (weight * weight));
            double completed = shares is null ? weight : weight / shares[window.YearOf(data.Dates[i])];
            if (data.Dates[i] > lastStart) last += completed;
            if (data.Dates[i] > recentStart) recent += completed;
        }

        // Scaled so, the sums vary as Poisson counts do.
        all *= shares?[^RecentYears..].Average() ?? 1;
        (double seen, double due) = (recent * all / squares, RecentYears * expected / cap * all / squares);
        if (!double.IsNormal(due)) return 1;
        (double overThree, double overOne) = (seen / due, last * cap / expected);
        if (seen < due && bank.Data.IsDatedByOccurrence) return 1;
        double chance = seen > due
            ? SpecialFunctions.GammaLowerRegularized(seen, due)
            : SpecialFunctions.GammaUpperRegularized(seen + 1, due);
        return chance < Significance ? Math.Clamp(1, Math.Min(overThree, overOne), Math.Max(overThree, overOne)) : 1;
    }
}
