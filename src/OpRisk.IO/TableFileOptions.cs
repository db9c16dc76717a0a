using System.Text;

namespace OpRisk.IO;

/// <summary>
/// Settings that all files share. An ordinary file needs none: what is left null is decided from the file, and where
/// the file does not decide it, the <see cref="InputFileException"/> names the setting that does.
/// </summary>
public abstract record TableFileOptions
{
    private protected TableFileOptions()
    {
    }

    /// <summary>
    /// The header of the date column. Here and in every column name, letter case, accents and spacing do not matter.
    /// </summary>
    /// <exception cref="ArgumentException">The name is blank.</exception>
    public string? DateColumn { get; init => field = Name(value, nameof(DateColumn)); }

    /// <summary>Headers of columns to disregard, such as the original currency of amounts that were since converted.</summary>
    /// <exception cref="ArgumentException">The list is null, or a name is blank or repeated.</exception>
    public IReadOnlyList<string> IgnoredColumns { get; init => field = NameList(value, nameof(IgnoredColumns)); } = [];

    /// <summary>
    /// The order of dates such as 01/02/2024. Dates that start with a four-digit year are read as year, month, day.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is not one of the orders.</exception>
    public DateOrder? DateOrder
    {
        get;
        init => field = value is null || Enum.IsDefined(value.Value)
            ? value
            : throw Outside(nameof(DateOrder), value, "a defined order");
    }

    /// <summary>The last year that two digits can stand for; by default 2049, so that 50 is 1950.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is outside 2004 to 2099.</exception>
    public int TwoDigitYearMax
    {
        get;
        init => field = value is >= 2004 and <= 2099 ? value : throw Outside(nameof(TwoDigitYearMax), value, "from 2004 to 2099");
    } = 2049;

    /// <summary>Whether Excel serial dates in a text file count from 1904, not 1900. A workbook states its own system.</summary>
    public bool SerialDatesFrom1904 { get; init; }

    /// <summary>Whether dates are a year and a day of it, as 24031 or 2024031 for 31 January 2024.</summary>
    public bool JulianDates { get; init; }

    /// <summary>The decimal mark, '.' or ','. The other one may then group thousands.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is another character.</exception>
    public char? DecimalSeparator
    {
        get;
        init => field = value is null or '.' or ',' ? value : throw Outside(nameof(DecimalSeparator), value, "'.' or ','");
    }

    /// <summary>The character between the fields of a text file. Comma, semicolon, tab and bar are found without it.</summary>
    /// <exception cref="ArgumentOutOfRangeException">
    /// The value is not a tab, a space or ASCII punctuation, or is a quote or '#'.
    /// </exception>
    public char? Separator
    {
        get;
        init => field = value is null || CanSeparate(value.Value)
            ? value
            : throw Outside(nameof(Separator), value, "a tab, a space or ASCII punctuation other than '\"' and '#'");
    }

    /// <summary>
    /// The encoding of a text file with no byte-order mark. UTF-8, UTF-16 and Windows-1252 are found without it.
    /// </summary>
    public Encoding? Encoding { get; init; }

    /// <summary>The name of the sheet to read from a workbook; by default, the only one that has the columns.</summary>
    /// <exception cref="ArgumentException">The name is blank.</exception>
    public string? Sheet { get; init => field = Name(value, nameof(Sheet)); }

    /// <summary>
    /// Rows to leave out, by the numbers that faults give: the line of a text file or the row of a sheet, from 1.
    /// </summary>
    /// <exception cref="ArgumentException">The list is null, or a number is below 1.</exception>
    public IReadOnlyList<int> SkipRows
    {
        get;
        init
        {
            ArgumentNullException.ThrowIfNull(value, nameof(SkipRows));
            foreach (int row in value) ArgumentOutOfRangeException.ThrowIfLessThan(row, 1, nameof(SkipRows));
            field = [.. value];
        }
    } = [];

    /// <summary>Cancellation, and progress through a text file of known length. Reading uses one thread.</summary>
    /// <exception cref="ArgumentNullException">The value is null.</exception>
    public Execution Execution { get; init => field = value ?? throw new ArgumentNullException(nameof(Execution)); } =
        Execution.Default;

    internal static bool CanSeparate(char c) =>
        c is '\t' or (>= ' ' and <= '~' and not ('"' or '#')) && !char.IsAsciiLetterOrDigit(c);

    private protected static IReadOnlyList<T> Items<T>(IReadOnlyList<T> items, string option) =>
        items is null || items.Any(item => item is null) ? throw new ArgumentNullException(option) : [.. items];

    private protected static string? Name(string? name, string option) =>
        name is not null && string.IsNullOrWhiteSpace(name) ? throw new ArgumentException($"{option} is blank.", option) : name;

    private protected static IReadOnlyList<string> NameList(IReadOnlyList<string> names, string option) =>
        Names(names, option) ?? throw new ArgumentNullException(option);

    private protected static IReadOnlyList<string>? Names(IReadOnlyList<string>? names, string option)
    {
        if (names is null) return null;
        var seen = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        for (int i = 0; i < names.Count; i++)
        {
            if (string.IsNullOrWhiteSpace(names[i])) throw new ArgumentException(Invariant($"{option}[{i}] is blank."), option);
            if (!seen.Add(names[i].Trim()))
                throw new ArgumentException(Invariant($"{option}[{i}] repeats an earlier name."), option);
        }

        return [.. names];
    }

    private static ArgumentOutOfRangeException Outside(string option, object value, string requirement) =>
        new(option, value, $"{option} must be {requirement}.");
}
