namespace OpRisk.IO;

/// <summary>The rows that have one of some values in a column.</summary>
public sealed class RowFilter
{
    /// <summary>Names the column and the values.</summary>
    /// <param name="column">The column's header.</param>
    /// <param name="values">Whole values, in any letter case; "" for an empty field.</param>
    /// <exception cref="ArgumentException">The header is blank, or there is no value, or one is null.</exception>
    public RowFilter(string column, params IEnumerable<string> values)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(column);
        ArgumentNullException.ThrowIfNull(values);
        (Column, Values) = (column, [.. values]);
        if (Values.Count == 0 || Values.Contains(null))
            throw new ArgumentException("values must hold at least one value, and no null.", nameof(values));
    }

    /// <summary>The column's header.</summary>
    public string Column { get; }

    /// <summary>The values.</summary>
    public IReadOnlyList<string> Values { get; }
}
