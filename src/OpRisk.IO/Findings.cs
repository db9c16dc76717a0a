using OpRisk.IO.Text;

namespace OpRisk.IO;

/// <summary>Collects the faults and warnings of one file, so that its user sees several at once.</summary>
internal sealed class Findings
{
    // Opening and saving is not enough: LibreOffice keeps the zeros that a library wrote for results.
    public const string Recalculate =
        "recalculate all formulas (Ctrl+Alt+F9 in Excel, Ctrl+Shift+F9 in LibreOffice) and save the file";
    public const string Uncalculated = $"is a formula that was not calculated: {Recalculate}";

    private const int FaultsKept = 20;
    private const int TextKept = 200;

    private readonly List<InputFault> faults = [];
    private readonly List<ModelWarning> warnings = [];
    private int unlisted;

    public IReadOnlyList<ModelWarning> Warnings => [.. warnings];

    public bool HasFaults => faults.Count > 0;

    public static InputFault Fault(InputFaultKind kind, Place place, string cause, params string[] options) => new()
    {
        Kind = kind,
        Row = place.Row,
        Column = place.Column,
        Text = place.Text is { Length: > TextKept } text ? text[..TextKept] : place.Text,
        Cause = cause,
        Options = [.. options],
    };

    /// <summary>For a fault after which nothing more can be read.</summary>
    public static InputFileException Fatal(InputFaultKind kind, Place place, string cause, params string[] options) =>
        new([Fault(kind, place, cause, options)], 1);

    public static InputFileException OverLimit(
        string subject, long limit, string unit, int? row = null, params string[] options) =>
        Fatal(InputFaultKind.LimitExceeded, new(row), Invariant($"{subject} is over the limit of {limit:N0} {unit}"), options);

    public static InputFault ExtraField(int row, ReadOnlySpan<char> text, int columns) => Fault(
        InputFaultKind.BadRow,
        new(row, null, text.ToString()),
        Invariant($"is beyond the header's {columns} columns: a value that holds the separator needs quotes"));

    public static InputFault RunawayQuote(int row) =>
        Fault(InputFaultKind.BadRow, new(row), "a quote opens here and runs on over the next rows");

    public void Add(InputFaultKind kind, Place place, string cause, params string[] options) =>
        Add(Fault(kind, place, cause, options));

    public void Add(InputFault fault)
    {
        faults.Add(fault);
        if (faults.Count >= Limits.Faults) ThrowIfAny();
    }

    /// <summary>Counts as faults the rows of a tally beyond those that it remembers.</summary>
    public void CountUnlisted(RowTally rows) => unlisted += rows.Count - rows.First.Count;

    public void Warn(string code, string message) => warnings.Add(new(code, message));

    public void Warn(string code, string message, WarningWeight weight) => warnings.Add(new(code, message) { Weight = weight });

    /// <summary>Warns in a sentence that ends, as a fault does, with the options that settle it.</summary>
    public void Advise(string code, string message, params string[] options) =>
        Warn(code, Advice(message, options));

    public void Advise(string code, WarningWeight weight, string message, params string[] options) =>
        Warn(code, Advice(message, options), weight);

    /// <summary>Warns about the rows of a tally, if it has any.</summary>
    public void Warn(string code, RowTally rows, string message)
    {
        if (rows.Count > 0) Warn(code, $"{message}: {rows}.");
    }

    public void ThrowIfAny()
    {
        if (faults.Count == 0) return;
        // Faults of a whole column come first: they would hide behind the rows' own.
        IEnumerable<InputFault> ordered = faults
            .OrderBy(fault => fault.Kind is not (InputFaultKind.Ambiguous or InputFaultKind.MixedCurrencies))
            .ThenBy(fault => fault.Row);
        throw new InputFileException([.. ordered.Take(FaultsKept)], faults.Count + unlisted);
    }

    private static string Advice(string message, string[] options) => $"{message} (set {string.Join(" or ", options)}).";
}

/// <summary>Where something was seen, and its text.</summary>
internal readonly record struct Place(int? Row = null, string? Column = null, string? Text = null)
{
    public override string ToString() =>
        Invariant($"row {Row}") + (string.IsNullOrEmpty(Text) ? "" : $" ({Printable.Quote(Text)})");
}

/// <summary>Counts rows of one kind and remembers the first few.</summary>
internal sealed class RowTally
{
    private const int Kept = 5;

    private readonly List<Place> first = [];

    public int Count { get; private set; }

    public IReadOnlyList<Place> First => first;

    /// <summary>Further rows are only counted, so their text need not be fetched.</summary>
    public bool IsFull => Count >= Kept;

    public void Add(int row, ReadOnlySpan<char> text = default, string? column = null)
    {
        if (Count++ < Kept) first.Add(new(row, column, text.ToString()));
    }

    public override string ToString() => string.Join(", ", first) + (Count > Kept ? Invariant($" and {Count - Kept} more") : "");
}
