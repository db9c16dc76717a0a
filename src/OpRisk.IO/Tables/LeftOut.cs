using OpRisk.Capital;
using OpRisk.IO.Sources;
using OpRisk.IO.Text;
using OpRisk.Numerics;

namespace OpRisk.IO.Tables;

/// <summary>The rows that were left out for one reason, with their money: one step of the reconciliation.</summary>
internal sealed class LeftOut(string code, string description, int[] amountColumns)
{
    // Amounts such as 1.234 are summed apart until the decimal mark is known.
    private readonly CompensatedSum[] byHint = new CompensatedSum[Enum.GetValues<DecimalHint>().Length];

    public RowTally Rows { get; } = new();

    /// <summary>Adds the current row, with whatever amounts it has.</summary>
    public void Add(RowSource rows, ReadOnlySpan<char> label = default)
    {
        Rows.Add(rows.Number, label);
        foreach (int column in amountColumns)
        {
            if (rows.TryGetNumber(column, out NumberReading number)) byHint[(int)number.Hint].Add(number.Value);
        }
    }

    public void Add(int row, double settledAmount, string? label = null)
    {
        Rows.Add(row, label);
        byHint[(int)DecimalHint.None].Add(settledAmount);
    }

    public ReconciliationStep ToStep(char? mark)
    {
        double amount =
            byHint.Select((sum, hint) => NumberParser.Settle(sum.Value, (DecimalHint)hint, mark ?? '.')).Sum();
        return new(code, description, Rows.Count, amount);
    }
}
