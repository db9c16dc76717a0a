using OpRisk.Capital.Lattice;
using OpRisk.Extremes;

namespace OpRisk.Capital;

/// <summary>One cell's VaR under other thresholds, and without its largest losses.</summary>
internal sealed class CellSensitivity
{
    private const int MostRemoved = 3;
    private const double Tolerance = 1e-4;
    private static readonly StabilityRule Candidates = new();

    private readonly double valueAtRisk;
    private readonly ThresholdCapital?[] byShare = new ThresholdCapital?[Candidates.Shares.Count];

    public CellSensitivity(FittedCell fitted, double valueAtRisk, ObservationWindow window, CapitalModel model)
    {
        this.valueAtRisk = valueAtRisk;
        CellData cell = fitted.Cell;
        ISeverityEstimator estimator = fitted.Estimator;
        if (estimator is SplicedSeverity spliced && fitted.Severity.Tail is { } chosen)
        {
            for (int i = 0; i < byShare.Length; i++)
            {
                int exceedances = TopShareRule.Count(Candidates.Shares[i], cell.Losses.Length);
                if (exceedances < Candidates.MinExceedances) continue;
                double threshold = cell.Losses[^(exceedances + 1)];
                FittedCell other = threshold == chosen.Threshold
                    ? fitted
                    : fitted.Refit(cell.Counts, cell.Losses, spliced with { ThresholdRule = new FixedThreshold(threshold) });
                if (other.Severity.Tail is { } tail && tail.Threshold == threshold)
                    byShare[i] = Point(tail, other == fitted ? valueAtRisk : ValueAtRisk(other));
            }

            ByThreshold =
            [
                .. byShare.OfType<ThresholdCapital>().Append(Point(chosen, valueAtRisk))
                    .DistinctBy(point => point.Threshold).OrderBy(point => point.Threshold),
            ];
            // The threshold is held, so that the change shows the losses' own weight.
            estimator = spliced with { ThresholdRule = new FixedThreshold(chosen.Threshold) };
        }

        int[] counts = [.. cell.Counts];
        for (int removed = 1; removed <= Math.Min(MostRemoved, cell.Losses.Length); removed++)
        {
            counts[window.YearOf(cell.Dates[^removed])]--;
            WithoutLargest.Add(new()
            {
                Removed = removed,
                Loss = new(cell.Dates[^removed], cell.Name, cell.Losses[^removed]),
                ValueAtRisk = ValueAtRisk(fitted.Refit(counts, cell.Losses.AsSpan(..^removed), estimator)),
            });
        }

        double ValueAtRisk(FittedCell other) =>
            new LatticeSearch([other.Gross], TiltedTransform.Method, model.Execution.CancellationToken)
                .Quantile(1 - model.Level, Tolerance).Value;
    }

    public IReadOnlyList<ThresholdCapital> ByThreshold { get; } = [];

    public List<CapitalWithoutLoss> WithoutLargest { get; } = [];

    public static TailShareCapital[] BankByTailShare(CellSensitivity[] cells) =>
    [
        .. Candidates.Shares
            .Select((share, i) => new TailShareCapital
            {
                Share = share,
                RefittedCells = cells.Count(cell => cell.byShare[i] is not null),
                ValueAtRisk = cells.Sum(cell => cell.byShare[i]?.ValueAtRisk ?? cell.valueAtRisk),
            })
            .Where(point => point.RefittedCells > 0),
    ];

    public static CapitalWithoutLoss[] BankWithoutLargest(CellSensitivity[] cells)
    {
        double[] current = [.. cells.Select(cell => cell.valueAtRisk)];
        var largest = cells.SelectMany((cell, i) => cell.WithoutLargest.Select(point => (Cell: i, Point: point)))
            .OrderByDescending(entry => entry.Point.Loss.Amount);
        List<CapitalWithoutLoss> points = [];
        foreach ((int cell, CapitalWithoutLoss point) in largest.Take(MostRemoved))
        {
            current[cell] = point.ValueAtRisk;
            points.Add(point with { Removed = points.Count + 1, ValueAtRisk = current.Sum() });
        }

        return [.. points];
    }

    private static ThresholdCapital Point(ThresholdChoice tail, double valueAtRisk) =>
        new()
        {
            Threshold = tail.Threshold,
            Exceedances = tail.Fit.Exceedances,
            Shape = tail.Fit.Model.Shape,
            ValueAtRisk = valueAtRisk,
        };
}
