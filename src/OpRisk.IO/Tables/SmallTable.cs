using OpRisk.IO.Sources;
using OpRisk.IO.Text;

namespace OpRisk.IO.Tables;

/// <summary>
/// A table that is held whole, such as rates or scenarios, with its numbers and dates settled as a loss file's are.
/// </summary>
internal sealed class SmallTable
{
    private const int FirstPlausibleYear = 1600;
    private const string FiscalLabels =
        "fiscal years do not say which months they cover: write each one's last day in an index, and its first beside a rate";
    private const string Ignore = nameof(TableFileOptions.IgnoredColumns);

    private readonly FoundTable found;
    private readonly Findings findings;
    private readonly Dictionary<ColumnRole, int> columns = [];
    private readonly Dictionary<int, EntryList> numbers = [];
    private readonly EntryList days = new();
    private readonly List<string> notes = [];
    private readonly HashSet<(int Line, int Column)> percentages = [];
    private DateColumns? dateColumns;
    private string? currency;

    private SmallTable(FoundTable found) => (this.found, findings) = (found, found.Findings);

    public List<Row> Rows { get; } = [];

    public int HeaderRow => found.Search.Row.Number;

    /// <summary>The headers, blank for the columns that the caller ignores.</summary>
    public string[] Headers => field ??= found.Search.Headers;

    /// <summary>The unit that the headers of its numbers, the numbers themselves or its titles state.</summary>
    public string? Unit
    {
        get
        {
            string[] headers = [.. numbers.Keys.Select(column => Headers[column])];
            string? inHeader = headers.Select(header => Currencies.InHeader(header).Currency).OfType<string>().FirstOrDefault();
            string[] titles = [.. found.Search.Above.SelectMany(row => row.Fields), .. Headers, .. notes];
            return Units.Find(currency ?? inHeader, headers, titles);
        }
    }

    /// <summary>The columns that have content but no job.</summary>
    public IEnumerable<int> Unused => Enumerable.Range(0, Headers.Length).Except(columns.Values)
        .Where(column => Headers[column] == found.Search.Row[column] && Rows.Any(row => row.Text(column).Length > 0));

    /// <param name="stream">The file.</param>
    /// <param name="options">The caller's settings.</param>
    /// <param name="needed">The columns that must be there.</param>
    /// <param name="numbers">The columns, needed or not, that hold numbers.</param>
    /// <param name="others">The other columns that may be there.</param>
    public static SmallTable Read(
        Stream stream, TableFileOptions? options, ColumnRole[] needed, ColumnRole[] numbers, ColumnRole[] others)
    {
        string? NameOf(ColumnRole role) => role == ColumnRole.Date ? options?.DateColumn : null;
        TableShape shape = new(options ?? new SmallFileOptions(), [.. needed.Select(role => (role, NameOf(role)))]);
        return Read(stream, shape, table =>
        {
            foreach (ColumnRole role in needed.Union(numbers).Union(others))
                table.FindColumn(role, NameOf(role), needed.Contains(role) || NameOf(role) is not null);
            return numbers.Where(table.Has).Select(role => table.columns[role]);
        });
    }

    /// <summary>
    /// Reads a table whose columns of numbers, of which it needs one, are known by a test of their headers.
    /// </summary>
    public static SmallTable ReadUnder(
        Stream stream, TableFileOptions? options, string noun, Func<string, bool> holdsNumbers, ColumnRole other)
    {
        var role = new ColumnRole(noun, null) { Test = holdsNumbers };
        return Read(stream, new(options ?? new SmallFileOptions(), (role, null)), table =>
        {
            if (role.Find(table.Headers).Length == 0) table.FindColumn(role, null, isNeeded: true);
            table.FindColumn(other, null, isNeeded: false);
            return role.Find(table.Headers);
        });
    }

    /// <summary>Reads a table with names in its first filled column, and numbers under every header after that.</summary>
    public static (SmallTable Table, int Names, int[] Numbers) ReadMatrix(Stream stream, TableFileOptions? options, string noun)
    {
        var role = new ColumnRole(noun, null) { Test = header => header.Any(char.IsLetterOrDigit), FewestColumns = 2 };
        (int names, int[] numbers) = (0, []);
        SmallTable matrix = Read(stream, new(options ?? new SmallFileOptions(), (role, null)), table =>
        {
            names = Enumerable.Range(0, table.Headers.Length).FirstOrDefault(column => table.found.Search.Sampled(column).Any());
            return numbers = Array.FindAll(role.Find(table.Headers), column => column > names);
        });
        return (matrix, names, numbers);
    }

    public bool Has(ColumnRole role) => columns.ContainsKey(role);

    /// <summary>Adds a fault of the header or the whole table.</summary>
    public void Refuse(InputFaultKind kind, string cause, string? column = null, params string[] options) =>
        findings.Add(kind, new(HeaderRow, column), cause, options);

    /// <summary>Refuses each column without a job whose header and values meet a test.</summary>
    public void RefuseUnused(Func<string, string[], bool> matters, string cause)
    {
        foreach (int column in Unused)
        {
            string[] texts = [.. Rows.Select(row => row.Text(column)).Where(text => text.Length > 0)];
            if (matters(Headers[column], texts)) Refuse(InputFaultKind.Ambiguous, cause, Headers[column], Ignore);
        }
    }

    public void ThrowIfFaulty() => findings.ThrowIfAny();

    private static SmallTable Read(Stream stream, TableShape shape, Func<SmallTable, IEnumerable<int>> findNumbers) =>
        TableFile.Read(stream, shape, new(), found =>
        {
            if (found.Search.IsEmpty) throw Findings.Fatal(InputFaultKind.NoData, default, "it is empty");
            var table = new SmallTable(found);
            foreach (int column in findNumbers(table)) table.numbers[column] = new();
            table.ThrowIfFaulty();
            table.ReadRows(shape.Options);
            return table;
        }).Table;

    private void FindColumn(ColumnRole role, string? name, bool isNeeded)
    {
        int[] candidates = [.. role.Find(Headers, name).Except(columns.Values)];
        bool seeksDates = role == ColumnRole.Date && name is null;
        if (seeksDates) candidates = DateColumns.Rivals(found, candidates);
        string[] remedies = role == ColumnRole.Date ? role.Options : [];
        if (candidates is [int only])
        {
            if (role == ColumnRole.Date) dateColumns = seeksDates ? DateColumns.Finest(found, only) : new(only);
            columns[role] = role == ColumnRole.Date ? dateColumns!.Main : only;
        }
        else if (candidates.Length > 1)
        {
            string rivals = Printable.List(candidates.Select(column => Headers[column]));
            Refuse(InputFaultKind.Ambiguous, $"the {role.Noun} could be any of {rivals}", null, Ignore);
        }
        else if (isNeeded)
        {
            string all = Printable.List(Headers.Where(text => text.Length > 0));
            Refuse(InputFaultKind.NotFound, $"no {role.Noun} column among {all}", null, remedies);
        }
    }

    private void ReadRows(TableFileOptions options)
    {
        RowSource rows = found.Rows;
        HashSet<int> skipped = [.. options.SkipRows];
        var decimals = new DecimalVote(Headers, options.DecimalSeparator, findings);
        DateVote? dates = dateColumns is null ? null : new(found, dateColumns, options, FirstPlausibleYear);
        var stored = new StoredValues(found, columns.Values.Union(numbers.Keys), canWarn: false);
        while (rows.MoveNext())
        {
            if (rows.Number <= HeaderRow || skipped.Contains(rows.Number) || IsBlankOrNote(rows) || IsYearAverage(rows)) continue;
            if (Rows.Count == Limits.SmallTableRows)
                throw Findings.OverLimit("the table", Limits.SmallTableRows, "rows", rows.Number);
            if (rows.SwallowsRows(found.Dates)) findings.Add(Findings.RunawayQuote(rows.Number));
            if (rows.Separator is not null && rows.NextFilled(Headers.Length) is >= 0 and int extra)
                findings.Add(Findings.ExtraField(rows.Number, rows[extra], Headers.Length));
            foreach (int column in columns.Values.Except(numbers.Keys).Where(rows.IsUncalculated))
                findings.Add(InputFaultKind.BadRow, rows.PlaceOf(column, Headers), Findings.Uncalculated);
            foreach ((int column, EntryList values) in numbers) values.Add(ReadNumber(rows, column, decimals));
            if (columns.TryGetValue(ColumnRole.Currency, out int stated) && !rows[stated].IsEmpty)
                HoldToOneCurrency(Currencies.NameOf(rows[stated].ToString()), rows, stated);
            if (dates is not null) days.Add(ReadDate(rows, dates));
            stored.Add();
            Rows.Add(new(this, Rows.Count, new(rows.Number, rows.Copy())));
        }

        // Where commas part the fields, a point is decimal: 1.085 is a rate, and no value need prove it.
        decimals.Settle(rows.Separator == ',' ? '.' : null, [.. numbers.Values]);
        dates?.Settle(days);
        if (dates is { AreFiscalYears: true })
            Refuse(InputFaultKind.Ambiguous, FiscalLabels, Headers[dateColumns!.Main]);
        stored.Settle(Unit);
        if (Rows.Count == 0) Refuse(InputFaultKind.NoData, "no data stands under this header");
        ThrowIfFaulty();
    }

    // The US Bureau of Labor Statistics lists each year's average as a thirteenth month.
    private bool IsYearAverage(RowSource rows) => dateColumns is { Part: >= 0 and int part } && rows[part] is "M13";

    // A note is a comment, or a marked sentence that stands alone.
    private bool IsBlankOrNote(RowSource rows)
    {
        int first = rows.NextFilled();
        if (first < 0 || UndatedRows.IsRule(rows, first)) return true;
        bool isNote =
            rows[first] is ['#', ' ', ..] || (UndatedRows.IsMarkedNote(rows[first]) && rows.NextFilled(first + 1) < 0);
        if (isNote && notes.Count < Limits.RowsAboveHeader) notes.Add(rows[first].ToString());
        return isNote;
    }

    private Entry ReadNumber(RowSource rows, int column, DecimalVote decimals)
    {
        ReadOnlySpan<char> text = rows[column];
        bool isPercent = text.EndsWith('%');
        bool isNumber = isPercent
            ? NumberParser.TryParse(text[..^1].TrimEnd(), out NumberReading number)
            : rows.TryGetNumber(column, out number);
        if (isNumber)
        {
            if (isPercent || rows.ScalingOf(column) == Scaling.Percent) percentages.Add((rows.Number, column));
            if (number.Hint != DecimalHint.None) decimals.Add(number, rows, column);
            if (number.Currency is { } beside) HoldToOneCurrency(beside, rows, column);
            return new() { Amount = isPercent ? number.Value / 100 : number.Value, Hint = number.Hint };
        }

        bool mayBeUnknown = columns.Any(job => job.Value == column && job.Key.MayBeUnknown);
        if (!text.IsEmpty && !NumberParser.IsDash(text) && !(mayBeUnknown && (Spelling.IsUnknown(text) || text is ":" or "..")))
            findings.Add(
                InputFaultKind.BadNumber,
                rows.PlaceOf(column, Headers),
                text[0] == '=' ? Findings.Uncalculated : "is not a number");
        return new() { Amount = double.NaN };
    }

    private void HoldToOneCurrency(string stated, RowSource rows, int column)
    {
        if (Currencies.Common(currency ??= stated, stated) is not null) return;
        string cause = $"is not in {Printable.Quote(currency)}, as earlier amounts are";
        findings.Add(InputFaultKind.MixedCurrencies, rows.PlaceOf(column, Headers), cause);
    }

    private Entry ReadDate(RowSource rows, DateVote dates)
    {
        if (dates.TryRead(rows, out DateReading date)) dates.Add(date, rows);
        else if (!rows[columns[ColumnRole.Date]].IsEmpty) findings.Add(dates.Fault(rows));
        return new() { Date = date };
    }

    /// <summary>One row of data. A value is null, or empty, where the row or the table lacks it.</summary>
    public sealed class Row(SmallTable table, int index, HeadRow fields)
    {
        public int Line => fields.Number;

        public DateOnly? Date => Text(ColumnRole.Date).Length > 0 ? table.days[index].Date.Day : null;

        public string Text(int column) => Spelling.Tidy(fields[column]);

        public string Text(ColumnRole role) => table.columns.TryGetValue(role, out int column) ? Text(column) : "";

        public double? Number(int column) =>
            table.numbers[column][index].Amount is var value && !double.IsNaN(value) ? value : null;

        public double? Number(ColumnRole role) =>
            table.columns.TryGetValue(role, out int column) ? Number(column) : null;

        public bool Has(ColumnRole role) =>
            table.columns.TryGetValue(role, out int column)
                && (table.numbers.ContainsKey(column) ? Number(column) is not null : Text(column).Length > 0);

        /// <summary>Whether the number is written or shown as a percentage. Its value is then a fraction already.</summary>
        public bool IsPercentage(ColumnRole role) => IsPercentage(table.columns[role]);

        public bool IsPercentage(int column) => table.percentages.Contains((Line, column));

        public string HeaderOf(ColumnRole role) => table.Headers[table.columns[role]];

        public void Refuse(InputFaultKind kind, int column, string cause, params string[] options) =>
            table.findings.Add(kind, new(Line, table.Headers[column], Text(column)), cause, options);

        public void Refuse(InputFaultKind kind, ColumnRole role, string cause)
        {
            if (table.columns.TryGetValue(role, out int column)) Refuse(kind, column, cause);
            else table.findings.Add(kind, new(Line), cause);
        }
    }
}
