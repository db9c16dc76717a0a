using OpRisk.Extremes;
using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>The VaR of each cell, and the sum of them, under other tail thresholds and without the largest losses.</summary>
internal sealed class Sensitivities
{
    private const int MostRemoved = 3;
    private static readonly StabilityRule Candidates = new();

    private readonly FittedBank bank;

    public Sensitivities(FittedBank bank, Execution execution)
    {
        this.bank = bank;
        Cells = ChunkedLoop.Map(bank.Cells.Length, execution.Stage(0, 0.7), OfCell);
        ByTailShare = [.. Candidates.Shares.Select(SumAtShare).Where(point => point.RefittedCells > 0)];
        WithoutLargest = SumsWithoutLargest(execution.Stage(0.7, 1));
    }

    public CellSensitivity[] Cells { get; }

    public TailShareCapital[] ByTailShare { get; }

    public CapitalWithoutLoss[] WithoutLargest { get; }

    private static string? ChangeOfMethod(SeverityFit before, SeverityFit after)
    {
        bool isSame = (after.Method, after.Tail?.Threshold) == (before.Method, before.Tail?.Threshold);
        if (isSame || after.SampleSize == 0) return null;
        string method = after.Tail is { } tail ? Invariant($"{after.Method} above {tail.Threshold:G6}") : after.Method;
        return before.Tail is { } held
            ? Invariant($"The tail threshold of {held.Threshold:G6} could not be held. The severity is instead: {method}.")
            : $"The severity is then: {method}.";
    }

    private CellSensitivity OfCell(int cell)
    {
        ThresholdCapital?[] byShare = [.. Candidates.Shares.Select(share => AtShare(cell, share))];
        FittedCell fitted = bank.Cells[cell];
        ThresholdCapital? chosen = AtItsThreshold(cell, fitted);
        IEnumerable<ThresholdCapital> byThreshold = byShare.Append(chosen).OfType<ThresholdCapital>();
        IEnumerable<int> removed = Enumerable.Range(1, Math.Min(MostRemoved, fitted.Data.Losses.Length));
        return new(
            byShare,
            [.. byThreshold.DistinctBy(point => point.Threshold).OrderBy(point => point.Threshold)],
            [.. removed.Select(count => WithoutLargestOf(cell, count))]);
    }

    /// <summary>The cell with this share of its losses as its tail; null if there is no such fit.</summary>
    private ThresholdCapital? AtShare(int cell, double share)
    {
        FittedCell fitted = bank.Cells[cell];
        int exceedances = TopShareRule.Count(share, fitted.Data.Losses.Length);
        if (exceedances < Candidates.MinExceedances) return null;

        double threshold = fitted.Data.Losses[^(exceedances + 1)];
        if (fitted.Severity.Estimator.AtThreshold(threshold) is not { } held) return null;
        if (threshold != fitted.Severity.Fit.Tail?.Threshold) fitted = bank.Fits.Refit(cell, held);
        return fitted.Severity.Fit.Tail?.Threshold == threshold ? AtItsThreshold(cell, fitted) : null;
    }

    private ThresholdCapital? AtItsThreshold(int cell, FittedCell fitted)
    {
        if (fitted.Severity.Fit.Tail is not { } tail) return null;
        return new()
        {
            Threshold = tail.Threshold,
            Exceedances = tail.Fit.Exceedances,
            Shape = tail.Fit.Model.Shape,
            ValueAtRisk = ValueAtRisk(cell, fitted),
        };
    }

    private TailShareCapital SumAtShare(double share, int index) => new()
    {
        Share = share,
        RefittedCells = Cells.Count(cell => cell.ByShare[index] is not null),
        ValueAtRisk = Cells.Select((cell, i) => cell.ByShare[index]?.ValueAtRisk ?? bank.Totals.ValueAtRisk(i)).Sum(),
    };

    private CapitalWithoutLoss WithoutLargestOf(int cell, int count)
    {
        FittedCell before = bank.Cells[cell];
        FittedCell after = bank.Fits.WithoutLargest(new Dictionary<int, int> { [cell] = count })(cell);
        return new()
        {
            Removed = count,
            Loss = new(before.Data.Dates[^count], before.Data.Name, before.Data.Losses[^count]),
            ValueAtRisk = ValueAtRisk(cell, after),
            Note = ChangeOfMethod(before.Severity.Fit, after.Severity.Fit),
        };
    }

    /// <summary>A loss that goes from one cell also changes the cells that borrow from it.</summary>
    private CapitalWithoutLoss[] SumsWithoutLargest(Execution execution)
    {
        var largest = Cells.SelectMany((cell, i) => cell.WithoutLargest.Select(point => (Cell: i, Point: point)))
            .OrderByDescending(entry => entry.Point.Loss.Amount).Take(MostRemoved).ToArray();
        var latest = new Dictionary<int, CapitalWithoutLoss>();
        var sums = new CapitalWithoutLoss[largest.Length];
        for (int step = 0; step < sums.Length; step++)
        {
            latest[largest[step].Cell] = largest[step].Point;
            var removedByCell = latest.ToDictionary(entry => entry.Key, entry => entry.Value.Removed);
            Func<int, FittedCell> refit = bank.Fits.WithoutLargest(removedByCell);
            Execution stage = execution.Stage(step / (double)sums.Length, (step + 1.0) / sums.Length);
            IEnumerable<CapitalWithoutLoss> noted = latest.Values.Where(point => point.Note is not null);
            string[] notes = [.. noted.Select(point => $"{point.Loss.Cell}: {point.Note}")];
            sums[step] = largest[step].Point with
            {
                Removed = step + 1,
                ValueAtRisk = ChunkedLoop.Map(Cells.Length, stage, cell => ValueAtRisk(cell, refit(cell))).Sum(),
                Note = notes.Length == 0 ? null : string.Join(' ', notes),
            };
        }

        return sums;
    }

    private double ValueAtRisk(int cell, FittedCell refitted) => bank.ValueAtRisk(cell, refitted.Model);

    /// <param name="ByShare">One entry for each candidate share; null where the cell was not refitted.</param>
    /// <param name="ByThreshold">The same with the chosen threshold, lowest first.</param>
    /// <param name="WithoutLargest">Without one, two and three losses.</param>
    internal sealed record CellSensitivity(
        ThresholdCapital?[] ByShare, ThresholdCapital[] ByThreshold, CapitalWithoutLoss[] WithoutLargest);
}
