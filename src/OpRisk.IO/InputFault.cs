using OpRisk.IO.Text;

namespace OpRisk.IO;

/// <summary>One reason why a file was refused.</summary>
public sealed record InputFault
{
    internal InputFault() { }

    /// <summary>What is wrong.</summary>
    public required InputFaultKind Kind { get; init; }

    /// <summary>The cause, for people: one line that is safe to print. Its wording may change.</summary>
    public required string Cause { get; init; }

    /// <summary>The line of a text file or the row of a sheet, from 1; null for a fault of the whole file.</summary>
    public int? Row { get; init; }

    /// <summary>The header of the column, as it is in the file; null for a fault of a whole row or file.</summary>
    public string? Column { get; init; }

    /// <summary>The text at fault, as it is in the file, up to 200 characters. It is not escaped.</summary>
    public string? Text { get; init; }

    /// <summary>
    /// Names of the properties of <see cref="LossFileOptions"/> or <see cref="PriceFileOptions"/> that settle the fault, any one
    /// being enough. Empty when the file itself must be corrected.
    /// </summary>
    public IReadOnlyList<string> Options { get; init; } = [];

    /// <summary>The place, text, cause and options on one line that is safe to print.</summary>
    public override string ToString() => Describe(static option => option);

    internal string Describe(Func<string, string?> optionName)
    {
        string?[] parts =
            [Row is { } row ? Invariant($"row {row}") : null, Column is null ? null : $"column {Printable.Quote(Column)}"];
        string place = string.Join(", ", parts.OfType<string>());
        string remedy = string.Join(" or ", Options.Select(optionName).OfType<string>());
        return (place.Length > 0 ? $"{place}: " : "")
            + (string.IsNullOrEmpty(Text) ? "" : $"{Printable.Quote(Text)} ")
            + Cause
            + (remedy.Length > 0 ? $" (set {remedy})" : "");
    }
}
