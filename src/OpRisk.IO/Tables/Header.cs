using OpRisk.IO.Sources;
using OpRisk.IO.Text;

namespace OpRisk.IO.Tables;

/// <summary>
/// The header row, with a column for each job. Two columns that could both have a job are a fault, never a choice.
/// </summary>
internal sealed class Header
{
    private readonly Findings findings;
    private readonly HeadRow[] sample;
    private readonly string[] usable;

    public Header(HeaderSearch search, TableRequest request, DateParser dates, Findings findings)
    {
        if (search.IsEmpty) throw Findings.Fatal(InputFaultKind.NoData, default, "it is empty");
        this.findings = findings;
        (Row, Names, usable, sample) = (search.Row.Number, search.Row.Fields, search.Headers, [.. search.Sample]);
        Width = Array.FindLastIndex(Names, name => name.Length > 0) + 1;
        if (search.Score.ColumnsFound == 0 && Names.Any(name => dates.IsDate(name)))
        {
            throw Findings.Fatal(
                InputFaultKind.NotFound, new(Row), $"no header names the date and {request.ValueRole.Noun} columns: add one");
        }

        Date = Required(ColumnRole.Date, request.Options.DateColumn, text => dates.IsDate(text), ColumnRole.Date.Option);
        string[] options = request.IsWide ? [nameof(LossFileOptions.WideColumns)]
            : request.IsPrices || request.ValueColumn is not null ? [request.ValueRole.Option]
            : [request.ValueRole.Option, nameof(LossFileOptions.WideColumns)];
        Values = [.. request.ValueNames.Select(name => Required(request.ValueRole, name, IsNumber, options))];
        Cells = request.CellColumns is { } named
            ? [.. named.Select(name => Required(ColumnRole.Cell, name, null, ColumnRole.Cell.Option))]
            : FindCells();
        findings.ThrowIfAny();

        int[] used = [Date, .. Values, .. Cells];
        if (used.CountBy(column => column).FirstOrDefault(use => use.Value > 1) is { Value: > 1 } twice)
            throw Findings.Fatal(InputFaultKind.Ambiguous, new(Row, Names[twice.Key]), "the options give this column two jobs");
        Others = [.. Enumerable.Range(0, Names.Length).Except(used)];
        Currencies = [.. Others.Where(IsCurrency)];
        if (request is { CellColumns: null, IsWide: false } && Cells.Length == 0) WarnOfGroupings();

        foreach (HeadRow row in search.Above.Where(row => dates.IsDate(row[Date]) && Values.Any(column => IsNumber(row[column]))))
        {
            findings.Add(
                InputFaultKind.BadRow, new(row.Number), "data stands above the header", nameof(TableFileOptions.SkipRows));
        }
    }

    public int Row { get; }

    public string[] Names { get; }

    /// <summary>The fields up to the last one that has a name.</summary>
    public int Width { get; }

    public int Date { get; }

    public int[] Values { get; }

    public int[] Cells { get; }

    public int[] Currencies { get; }

    /// <summary>The columns that are not a date, value or cell.</summary>
    public int[] Others { get; }

    private static bool IsNumber(string text) => NumberParser.TryParse(text, out _);

    private IEnumerable<string> Sampled(int column) => sample.Select(row => row[column]).Where(text => text.Length > 0);

    private bool IsCurrency(int column) =>
        usable[column].Length > 0 && (ColumnRole.NamesCurrency(usable[column]) || HoldsCurrencyCodes(column));

    private bool HoldsCurrencyCodes(int column) =>
        Sampled(column).Any() && Sampled(column).All(text => !text.Any(char.IsLower) && Text.Currencies.Find(text) is not null);

    private int[] FindCells()
    {
        if (Choose(ColumnRole.Cell, ColumnRole.Cell.Find(usable, null), null) is { } cell) return [cell];
        ColumnRole[] roles = [ColumnRole.BusinessLine, ColumnRole.EventType];
        return [.. roles.Select(role => Choose(role, role.Find(usable, null), null)).OfType<int>()];
    }

    private int Required(ColumnRole role, string? name, Func<string, bool>? fits, params string[] options)
    {
        if (Choose(role, role.Find(usable, name), fits) is { } column) return column;
        string wanted = name is null ? $"{role.Noun} column" : $"column {Printable.Quote(name)}";
        findings.Add(
            InputFaultKind.NotFound,
            new(Row),
            $"no {wanted} among {Printable.List(usable.Where(header => header.Length > 0))}",
            options);
        return -1;
    }

    private int? Choose(ColumnRole role, int[] columns, Func<string, bool>? fits)
    {
        if (columns.Length <= 1) return columns.Length == 0 ? null : columns[0];

        // A "loss" column of descriptions is no rival to "amount"; one that is empty so far still is.
        int[] rivals = [.. columns.Where(column => fits is null || !Sampled(column).Any() || Sampled(column).Any(fits))];
        string all = Printable.List(columns.Select(column => Names[column]));
        if (rivals is [int only])
        {
            findings.Warn(
                WarningCodes.ColumnChosen,
                $"Of the columns {all}, only {Printable.Quote(Names[only])} has values that fit, so it is the {role.Noun}.");
            return only;
        }

        if (columns.DistinctBy(column => Names[column]).Count() == 1)
            findings.Add(
                InputFaultKind.Ambiguous, new(Row, Names[columns[0]]), "several columns have this header: rename the others");
        else
            findings.Add(InputFaultKind.Ambiguous, new(Row), $"the {role.Noun} could be any of {all}", role.Option);
        return columns[0];
    }

    private void WarnOfGroupings()
    {
        string[] groupings =
        [
            .. from column in Others.Except(Currencies)
               let values = Sampled(column).ToArray()
               where usable[column].Length > 0 && values.Distinct().Count() < values.Length && !values.Any(IsNumber)
               select Names[column],
        ];
        if (groupings.Length == 0) return;
        findings.Warn(
            WarningCodes.NoCellColumn,
            $"No header names a cell, so all losses are in one. To group them by {Printable.List(groupings)}, "
            + "name the cell columns.");
    }
}
