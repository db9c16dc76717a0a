using OpRisk.Capital;
using OpRisk.IO.Columns;
using OpRisk.IO.Sources;
using OpRisk.IO.Text;

namespace OpRisk.IO.Tables;

/// <summary>
/// The header row, with a job for every column. Two columns that could both have a job are a fault, never a choice.
/// </summary>
internal sealed class Header
{
    private readonly Findings findings;
    private readonly HeaderSearch search;
    private readonly DateParser dates;
    private readonly string[] usable;

    public Header(FoundTable table, TableRequest request)
    {
        (search, dates, findings) = (table.Search, table.Dates, table.Findings);
        if (search.IsEmpty) throw Findings.Fatal(InputFaultKind.NoData, default, "it is empty");
        (Row, Names, usable) = (search.Row.Number, search.Row.Fields, search.Headers);
        Width = Array.FindLastIndex(Names, name => name.Length > 0) + 1;
        if (search.Score.ColumnsFound == 0 && Names.Any(name => dates.IsDate(name)))
            throw Findings.Fatal(
                InputFaultKind.NotFound, new(Row), $"no header names the {request.Shape.Nouns} columns: add one");

        LossFileOptions losses = request.Losses;
        string[] valueOptions = request.IsWide ? [nameof(losses.WideColumns)]
            : request.IsPrices || request.ValueColumn is not null ? request.ValueRole.Options
            : [.. request.ValueRole.Options, nameof(losses.WideColumns)];
        DateColumns = FindDates(table, request.Options.DateColumn);
        Values = [.. request.ValueNames.Select(name => Required(request.ValueRole, name, IsNumber, valueOptions))];
        Cells =
            losses.CellColumns is { } cells ? [.. cells.Select(name => Required(ColumnRole.Cell, name))] : FindCells();
        EventId = losses.EventIdColumn is { } id ? Required(ColumnRole.EventId, id) : -1;
        Currency = losses.CurrencyColumn is { } currency ? Required(ColumnRole.Currency, currency) : -1;
        Entity = losses.EntityColumn is { } entity ? Named(entity, nameof(losses.EntityColumn)) : -1;
        int[] direct = [.. losses.RecoveryColumns.Select(name => Named(name, nameof(losses.RecoveryColumns)))];
        int[] insured =
            [.. losses.InsuranceRecoveryColumns.Select(name => Named(name, nameof(losses.InsuranceRecoveryColumns)))];
        Recoveries = [.. direct, .. insured];
        findings.ThrowIfAny();

        Jobs = [.. Names.Select((name, i) => name == usable[i] ? ColumnJob.PassedOver : ColumnJob.Ignored)];
        Assign(ColumnJob.Date, Date, DateColumns.Part);
        Assign(ColumnJob.Amount, Values);
        Assign(ColumnJob.Cell, Cells);
        Others = [.. Enumerable.Range(0, Names.Length).Except([Date, DateColumns.Part, .. Values, .. Cells])];
        Assign(ColumnJob.EventId, EventId);
        if (!Cells.Contains(Entity)) Assign(ColumnJob.Entity, Entity);
        Assign(ColumnJob.InsuranceRecovery, insured);
        foreach (int column in direct) AssignRecovery(column);
        if (Currency < 0 && losses.Rates.Count > 0) Currency = FindCurrency();
        // The cell may well be the currency.
        if (!Cells.Contains(Currency)) Assign(ColumnJob.Currency, Currency);

        foreach (HeadRow row in search.Above.Where(IsData))
            findings.Add(
                InputFaultKind.BadRow, new(row.Number), "data stands above the header", nameof(losses.SkipRows));
    }

    public int Row { get; }

    public string[] Names { get; }

    public ColumnJob[] Jobs { get; }

    /// <summary>The fields up to the last one that has a name.</summary>
    public int Width { get; }

    public DateColumns DateColumns { get; }

    public int Date => DateColumns.Main;

    public int[] Values { get; }

    public int[] Cells { get; }

    /// <summary>The column of event ids, or −1.</summary>
    public int EventId { get; }

    /// <summary>The column of entities, or −1.</summary>
    public int Entity { get; }

    /// <summary>The column that the caller names for the currency, or that the rates apply to; or −1.</summary>
    public int Currency { get; }

    /// <summary>The columns of recoveries of both kinds.</summary>
    public int[] Recoveries { get; }

    /// <summary>The columns that are not a date, value or cell.</summary>
    public int[] Others { get; }

    /// <summary>The column that an option names; or −1, with a fault.</summary>
    public int Named(string name, string option) => Required(new("column", option), name);

    private static bool IsNumber(string text) => NumberParser.TryParse(text, out _);

    private bool IsData(HeadRow row) =>
        Date >= 0 && dates.IsDate(row[Date]) && Values.Any(column => column >= 0 && IsNumber(row[column]));

    private void Assign(ColumnJob job, params int[] columns)
    {
        foreach (int column in columns.Where(column => column >= 0))
        {
            if (Jobs[column] != ColumnJob.PassedOver)
                throw Findings.Fatal(
                    InputFaultKind.Ambiguous, new(Row, Names[column]), "the options give this column two jobs");
            Jobs[column] = job;
        }
    }

    private void AssignRecovery(int column)
    {
        bool isInsurance = ColumnJudge.NamesInsurance(Names[column]);
        Assign(isInsurance ? ColumnJob.InsuranceRecovery : ColumnJob.Recovery, column);
        if (!isInsurance) return;
        findings.Advise(
            WarningCodes.InsuranceKeptApart,
            $"Column {Printable.Quote(Names[column])} was taken for insurance recoveries, which the standardised "
            + "approach nets and an internal model must not",
            nameof(LossFileOptions.InsuranceRecoveryColumns));
    }

    private DateColumns FindDates(FoundTable table, string? name)
    {
        bool Fits(string text) => dates.PrecisionOf(text) is not null;
        int[] rivals = name is null ? DateColumns.Rivals(table, ColumnRole.Date.Find(usable)) : [];
        if (Choose(ColumnRole.Date, rivals, Fits) is not { } column) return new(Required(ColumnRole.Date, name, Fits));
        DateColumns finest = DateColumns.Finest(table, column);
        if (finest.Coarser < 0) return finest;
        findings.Advise(
            WarningCodes.ColumnChosen,
            WarningWeight.Note,
            $"Column {Printable.Quote(Names[finest.Main])} agrees with {Printable.Quote(Names[column])} and is more exact, "
            + "so it is the date",
            ColumnRole.Date.Options);
        return finest;
    }

    private int[] FindCells()
    {
        if (FindCell(ColumnRole.Cell) is { } cell) return [cell];
        return [.. new[] { FindCell(ColumnRole.BusinessLine), FindCell(ColumnRole.EventType) }.OfType<int>()];
    }

    // A column of codes that is doubled or has gaps is no reason to refuse a file: it is passed over, with a warning.
    private int? FindCell(ColumnRole role)
    {
        int[] columns = role.Find(usable);
        bool isSure = (role with { Patterns = role.Patterns[..^1] }).Find(usable).Length > 0;
        bool isFilled = columns is [int only] && search.Sample.All(row => row[only].Length > 0 || !IsData(row));
        return isSure || isFilled ? Choose(role, columns, null) : null;
    }

    private int FindCurrency()
    {
        bool IsCurrency(int column) => ColumnJudge.HoldsCurrencies(Names[column], [.. search.Sampled(column)]);
        IEnumerable<int> free = Others.Where(column => Jobs[column] == ColumnJob.PassedOver);
        return Choose(ColumnRole.Currency, [.. free.Where(IsCurrency)], null) ?? -1;
    }

    private int Required(ColumnRole role, string? name, Func<string, bool>? fits = null, string[]? options = null)
    {
        if (Choose(role, role.Find(usable, name), fits) is { } column) return column;
        string wanted = name is null ? $"{role.Noun} column" : $"column {Printable.Quote(name)}";
        // Of many columns, those whose values fit are the ones to list.
        bool areMany = usable.Length > Printable.MostListed;
        int Fitting(int column) => areMany && fits is not null ? search.Sampled(column).Count(fits) : 0;
        IEnumerable<int> listed = Enumerable.Range(0, usable.Length).Where(i => usable[i].Length > 0).OrderByDescending(Fitting);
        string among = Printable.List(listed.Select(i => usable[i]));
        findings.Add(InputFaultKind.NotFound, new(Row), $"no {wanted} among {among}", options ?? role.Options);
        return -1;
    }

    private int? Choose(ColumnRole role, int[] columns, Func<string, bool>? fits)
    {
        if (columns.Length <= 1) return columns.Length == 0 ? null : columns[0];

        // A "loss" column of descriptions is no rival to "amount"; one that is empty so far still is.
        bool MayFit(int column) => fits is null || !search.Sampled(column).Any() || search.Sampled(column).Any(fits);
        int[] rivals = [.. columns.Where(MayFit)];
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
            findings.Add(InputFaultKind.Ambiguous, new(Row), $"the {role.Noun} could be any of {all}", role.Options);
        return columns[0];
    }
}
