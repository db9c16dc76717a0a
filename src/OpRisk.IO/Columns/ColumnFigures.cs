using OpRisk.IO.Tables;
using OpRisk.IO.Text;
using OpRisk.Statistics;

namespace OpRisk.IO.Columns;

/// <summary>
/// The numbers of a column, each beside the amount of the row in which it first stands. Codes and counts can be as large as
/// money, but only money follows the amounts from row to row. The tests are ours.
/// </summary>
internal sealed class ColumnFigures
{
    // A rate, a share or a latitude has decimals too, but is far smaller than the amounts.
    private const double WidestRatio = 30;
    private const int FewestPairs = 3;
    private const double LeastCorrelation = 0.5;

    // A correlation's standard error is about one over the root of the number of pairs.
    private const double LeastStandardErrors = 2.5;

    private readonly List<(double Figure, double Amount)> pairs = [];
    private readonly int rows;
    private readonly int filledRows;
    private readonly bool hasZeros;

    public ColumnFigures(ColumnProfile column, EntryList entries, char? decimalMark)
    {
        rows = column.Values.Sum(value => value.Rows);
        foreach (ColumnProfile.Value value in column.Known)
        {
            if (!NumberParser.TryParse(value.Text, out NumberReading number)) continue;
            double figure = Math.Abs(NumberParser.Settle(number.Value, number.Hint, decimalMark ?? '.'));
            HasDecimals |= number.Hint != DecimalHint.None;
            HasCurrency |= number.Currency is not null;
            IsFlag &= number.Value is 0 or 1;
            hasZeros |= figure == 0;
            if (figure == 0 || entries.AmountInRow(value.FirstRow) is not { } amount) continue;

            // A recovery may be booked in a row of its own, in place of an amount.
            pairs.Add((figure, amount == 0 ? figure : Math.Abs(amount)));
            filledRows += value.Rows;
        }
    }

    public bool HasDecimals { get; }

    /// <summary>It holds only 0 and 1.</summary>
    public bool IsFlag { get; } = true;

    public bool LooksLikeMoney => HasCurrency || (IsOfLikeSize && (HasDecimals || FollowsAmounts));

    /// <summary>Many rows have none, and the others a part of their amount.</summary>
    public bool LooksLikeRecoveries
    {
        get
        {
            bool isSparse = pairs.Count >= FewestPairs && 4 * filledRows <= 3 * rows;
            bool isPart = 10 * pairs.Count(pair => pair.Figure <= pair.Amount) >= 9 * pairs.Count;

            // A code may be 0 where there is none, but its other values repeat.
            bool isNoCode = hasZeros && filledRows < 2 * pairs.Count;
            return isSparse && isPart && (LooksLikeMoney || (IsOfLikeSize && isNoCode));
        }
    }

    private bool HasCurrency { get; }

    private bool IsOfLikeSize =>
        pairs.Select(pair => pair.Figure / pair.Amount).Order().ElementAtOrDefault(pairs.Count / 2)
            is > 1 / WidestRatio and < WidestRatio;

    private bool FollowsAmounts
    {
        get
        {
            double[] figures = [.. pairs.Select(pair => Math.Log(pair.Figure))];
            double[] amounts = [.. pairs.Select(pair => Math.Log(pair.Amount))];
            double needed = Math.Max(LeastCorrelation, LeastStandardErrors / Math.Sqrt(pairs.Count));
            return CanCorrelate(figures) && CanCorrelate(amounts) && Correlations.Pearson(figures, amounts) > needed;

            static bool CanCorrelate(double[] logs) => logs.All(double.IsFinite) && logs.Any(log => log != logs[0]);
        }
    }
}
