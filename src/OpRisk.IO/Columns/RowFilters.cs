using OpRisk.Capital;
using OpRisk.IO.Sources;
using OpRisk.IO.Tables;
using OpRisk.IO.Text;

namespace OpRisk.IO.Columns;

/// <summary>The caller's choices of rows by their values: those to keep, those to drop, and the credits.</summary>
internal sealed class RowFilters
{
    private readonly Findings findings;
    private readonly Test[] choices;
    private readonly Test[] credits;

    public RowFilters(Header header, LossFileOptions options, Findings findings)
    {
        this.findings = findings;

        // Two filters of a kind on one column are one with the values of both.
        Test[] Tests(IReadOnlyList<RowFilter> filters, string option) =>
        [
            .. from filter in filters
               group filter by header.Named(filter.Column, option) into column
               where column.Key >= 0
               select new Test(header, column.Key, option, [.. column.SelectMany(filter => filter.Values)], findings),
        ];

        choices = [.. Tests(options.Keep, nameof(options.Keep)), .. Tests(options.Drop, nameof(options.Drop))];
        credits = Tests(options.Credits, nameof(options.Credits));
        if (choices.Length + credits.Length < options.Keep.Count + options.Drop.Count + options.Credits.Count)
            findings.ThrowIfAny();
        foreach (Test test in choices.Concat(credits).Where(test => header.Jobs[test.Column] == ColumnJob.PassedOver))
            header.Jobs[test.Column] = ColumnJob.Filter;
    }

    public IEnumerable<LeftOut> LeftOut => choices.Select(test => test.LeftOut);

    /// <summary>Whether a column's other values were never named, so that they still deserve a look.</summary>
    public bool OnlyDrops(int column) => choices.Where(test => test.Column == column).ToArray() is [{ Keeps: false }];

    /// <summary>The first reason to leave the row out; null to keep it.</summary>
    public LeftOut? Rejecting(RowSource rows)
    {
        LeftOut? reason = null;
        foreach (Test test in choices)
        {
            if (test.Matches(rows) != test.Keeps) reason ??= test.LeftOut;
        }

        return reason;
    }

    public bool IsCredit(RowSource rows)
    {
        bool isCredit = false;
        foreach (Test test in credits) isCredit |= test.Matches(rows);
        return isCredit;
    }

    /// <summary>For a table without entries: the fault, if the filters are its cause.</summary>
    public InputFileException? Refusal() => Array.Find(choices, test => test.LeftOut.Rows.Count > 0) is { } test
        ? Findings.Fatal(
            InputFaultKind.NoData,
            test.FirstMiss ?? new(null, test.Header),
            $"{test.Outcome}, and no row is left",
            test.Option)
        : null;

    public void Warn()
    {
        foreach (Test test in choices.Concat(credits).Where(test => test.Unseen.Any()))
        {
            findings.Advise(
                WarningCodes.UnmatchedFilter,
                $"No row has {Printable.List(test.Unseen)} under {Printable.Quote(test.Header)}: check the spelling",
                test.Option);
        }
    }

    private sealed class Test
    {
        private readonly Header header;
        private readonly Findings findings;
        private readonly Dictionary<string, bool>.AlternateLookup<ReadOnlySpan<char>> seen;

        public Test(Header header, int column, string option, string[] values, Findings findings)
        {
            (this.header, this.findings, Column, Option) = (header, findings, column, option);
            Keeps = option == nameof(LossFileOptions.Keep);
            var all = new Dictionary<string, bool>(StringComparer.OrdinalIgnoreCase);
            foreach (string value in values) all[Spelling.Trim(value).ToString()] = false;
            seen = all.GetAlternateLookup<ReadOnlySpan<char>>();
            string description =
                $"Rows whose {Printable.Quote(Header)} is {(Keeps ? "not " : "")}{Printable.List(all.Keys)}";
            LeftOut = new("filtered", description, header.Values);
        }

        public int Column { get; }

        public string Header => header.Names[Column];

        public string Option { get; }

        public bool Keeps { get; }

        public LeftOut LeftOut { get; }

        /// <summary>The first value that a filter of rows to keep turned away.</summary>
        public Place? FirstMiss { get; private set; }

        public string Outcome =>
            Keeps ? $"is not among {Printable.List(seen.Dictionary.Keys)}" : "its rows were dropped";

        public IEnumerable<string> Unseen => seen.Dictionary.Where(value => !value.Value).Select(value => value.Key);

        public bool Matches(RowSource rows)
        {
            if (rows.IsUncalculated(Column))
                findings.Add(InputFaultKind.BadRow, rows.PlaceOf(Column, header.Names), Findings.Uncalculated);
            if (seen.TryGetValue(rows[Column], out bool before)) return before || (seen[rows[Column]] = true);
            if (Keeps) FirstMiss ??= rows.PlaceOf(Column, header.Names);
            return false;
        }
    }
}
