using System.Runtime.InteropServices;
using OpRisk.IO.Tables;
using OpRisk.IO.Text;

namespace OpRisk.IO.Columns;

/// <summary>
/// The values of a column with their counts: all of them in a column of codes, the first hundred in any other, which
/// from then on costs nothing.
/// </summary>
internal sealed class ColumnProfile(int column, string header)
{
    private const int MostValues = 100;
    private const int LongestValue = 100;

    // Comparing with so few values is quicker than hashing.
    private const int MostCompared = 6;

    private readonly Dictionary<string, Value>.AlternateLookup<ReadOnlySpan<char>> values =
        new Dictionary<string, Value>().GetAlternateLookup<ReadOnlySpan<char>>();

    private readonly List<Value> inOrder = [];

    public int Column => column;

    public string Header => header;

    /// <summary>It has too many values to count.</summary>
    public bool IsOpenEnded { get; private set; }

    /// <summary>The values in order of appearance, the empty one included.</summary>
    public IReadOnlyList<Value> Values => inOrder;

    /// <summary>The values but the empty one and marks such as "N/A". Ask once all rows are added.</summary>
    public Value[] Known => field ??= [.. Values.Where(value => !Spelling.IsUnknown(value.Text))];

    public string[] Texts => field ??= [.. Known.Select(value => value.Text)];

    public void Add(ReadOnlySpan<char> text, in Entry entry)
    {
        if (text.Length > LongestValue) text = text[..LongestValue];
        (Find(text) ?? AddValue(new(text.ToString(), entry.Row))).Add(entry.Amount);
    }

    private Value? Find(ReadOnlySpan<char> text)
    {
        if (inOrder.Count > MostCompared) return values.TryGetValue(text, out Value? found) ? found : null;
        foreach (Value value in CollectionsMarshal.AsSpan(inOrder))
        {
            if (text.SequenceEqual(value.Text)) return value;
        }

        return null;
    }

    private Value AddValue(Value value)
    {
        values.Dictionary.Add(value.Text, value);
        inOrder.Add(value);
        IsOpenEnded = inOrder.Count > MostValues;
        return value;
    }

    public sealed class Value(string text, int firstRow)
    {
        private int amounts;
        private long exponents;

        public string Text => text;

        public int FirstRow => firstRow;

        public int Rows { get; private set; }

        /// <summary>The geometric mean of its rows' amounts, roughly; NaN if they are all zero.</summary>
        public double TypicalAmount => Math.Pow(2, (double)exponents / amounts);

        public void Add(double amount)
        {
            Rows++;
            if (amount == 0) return;
            amounts++;
            exponents += Math.ILogB(amount);
        }

        public override string ToString() => Invariant($"{Printable.Quote(text)} in {Printable.Rows(Rows)}");
    }
}
