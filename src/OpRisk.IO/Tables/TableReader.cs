using OpRisk.Capital;
using OpRisk.IO.Bookings;
using OpRisk.IO.Columns;
using OpRisk.IO.Sources;
using OpRisk.IO.Text;

namespace OpRisk.IO.Tables;

/// <summary>Turns the rows under a header into entries in one pass, and then settles what needed the whole file.</summary>
internal sealed class TableReader
{
    private readonly FoundTable table;
    private readonly RowSource rows;
    private readonly Findings findings;
    private readonly TableRequest request;
    private readonly Header header;
    private readonly EntryList entries;
    private readonly DateVote dates;
    private readonly RowShape shape;
    private readonly CurrencyCheck currencies;
    private readonly AmountReader amounts;
    private readonly CellNames cells;
    private readonly TotalsCheck totalsCheck;
    private readonly UndatedRows undated;
    private readonly RowFilters filters;
    private readonly DetailReader? details;
    private readonly ColumnSurvey survey;
    private readonly StoredValues stored;
    private readonly LeftOut skipped;
    private readonly LeftOut notes;
    private readonly LeftOut totals;
    private readonly LeftOut missing;
    private readonly RowTally hiddenRows = new();
    private readonly RowTally emptyValues = new();
    private readonly bool wide;
    private readonly bool seeksLabels;
    private readonly bool skipsMissing;
    private int wideRows;

    private TableReader(FoundTable table, TableRequest request)
    {
        (this.table, this.request, rows, findings) = (table, request, table.Rows, table.Findings);
        LossFileOptions losses = request.Losses;
        header = new(table, request);
        filters = new(header, losses, findings);
        entries = new() { Details = losses.NeedsDetails ? [] : null };
        skipped = new("skipped-rows", "Rows skipped by their numbers", header.Values);
        notes = new(WarningCodes.NotesLeftOut, "Notes and extra headers", header.Values);
        totals = new(WarningCodes.TotalsLeftOut, "Totals", header.Values);
        missing = new(WarningCodes.MissingAmounts, "Rows without an amount", header.Values);
        dates = new(table, header.DateColumns, request.Options, request.FirstPlausibleYear);
        shape = new(table, header);
        currencies = new(header, losses, findings);
        amounts = new(table, header, request, currencies);
        cells = new(header, losses.WideColumns, findings);
        totalsCheck = new(entries, request.IsWide, totals, findings);
        undated = new(table, header, dates, totals, notes, currencies);
        details = losses.NeedsDetails ? new(table, header, losses, amounts, currencies, filters) : null;
        survey = new(table, header, request, filters);
        bool IsUsed(int column) => header.Jobs[column] is not (ColumnJob.PassedOver or ColumnJob.Ignored);
        stored = new(table, Enumerable.Range(0, header.Jobs.Length).Where(IsUsed), canWarn: true);
        wide = request.IsWide;
        seeksLabels = !losses.DatedRowsAreLosses && header.Others.Length > 0;
        skipsMissing = request.SkipsMissingValues && !wide;
    }

    public static (Table Table, string Sha256) Read(Stream stream, TableRequest request, Findings findings) =>
        TableFile.Read(stream, request.Shape, findings, found => new TableReader(found, request).Read());

    private Table Read()
    {
        HashSet<int> skippedRows = [.. request.Options.SkipRows];
        while (rows.MoveNext())
        {
            if (rows.Number <= header.Row) continue;
            if (skippedRows.Count == 0 || !skippedRows.Contains(rows.Number)) ReadRow();
            else if (rows.NextFilled() >= 0) skipped.Add(rows);
        }

        var layout = new FileLayout
        {
            Encoding = table.Text?.EncodingName,
            Sheet = table.Sheet,
            Separator = rows.Separator,
            HeaderRow = header.Row,
            DateColumn = header.Names[header.Date],
            ValueColumns = [.. header.Values.Select(column => header.Names[column])],
            CellColumns = [.. header.Cells.Select(column => header.Names[column])],
            DecimalSeparator = amounts.Decimals.Settle(null, entries, details?.Recoveries ?? new()),
            DateOrder = dates.Settle(entries),
            DatePrecision = dates.Precision,
            Currency = currencies.Settle(survey.CurrencyColumns()),
        };
        totalsCheck.Settle(cells.Suspicions(), !request.Losses.DatedRowsAreLosses);
        string? unit = stored.Settle(UnitOf(layout));
        findings.ThrowIfAny();
        if (entries.Count == 0) throw NoData();

        Warn();
        string[] names = cells.Settle(entries);
        table.ReviewAccents(names);
        ColumnUse[] columns = request.IsPrices ? [] : survey.Account(entries, names, layout.DecimalSeparator);
        return new(entries, names, layout, details, [.. Steps(layout.DecimalSeparator)], columns, unit);
    }

    private InputFileException NoData() => filters.Refusal() ?? Findings.Fatal(
        InputFaultKind.NoData,
        new(header.Row),
        missing.Rows.Count > 0 ? $"no row has a known {request.ValueRole.Noun}" : "no data stands under this header");

    private void Warn()
    {
        findings.Warn(WarningCodes.TotalsLeftOut, totals.Rows, "Totals were left out");
        undated.Finish();
        findings.Warn(WarningCodes.EmptyValues, emptyValues, "Empty amounts were read as no event");
        string withoutAmount = $"Left out {Printable.Rows(missing.Rows.Count)} without an amount";
        if (request.IsPrices) findings.Warn(WarningCodes.EmptyValues, missing.Rows, "Days without a price were left out");
        else findings.Warn(WarningCodes.MissingAmounts, missing.Rows, withoutAmount);
        findings.Warn(
            WarningCodes.ShortRows,
            shape.ShortRows,
            "Rows with fewer fields than the header were read as lacking the last ones");
        findings.Warn(WarningCodes.HiddenRows, hiddenRows, "Hidden rows were read like the others");
        filters.Warn();
        details?.Warn();
        dates.Review(entries);
    }

    private IEnumerable<ReconciliationStep> Steps(char? mark)
    {
        foreach (LeftOut kind in (LeftOut[])[skipped, notes, totals, .. filters.LeftOut, missing])
            yield return kind.ToStep(mark);
        if (wide)
            yield return new(
                "wide-layout", "Rows with several amounts or none", wideRows - totalsCheck.Removed - entries.Count, 0);
    }

    private string? UnitOf(FileLayout layout)
    {
        string[] headers = [.. layout.ValueColumns, .. undated.UnitLine];
        string[] titles =
            [.. table.Search.Above.SelectMany(row => row.Fields), .. notes.Rows.First.Select(note => note.Text ?? "")];
        return Units.Find(layout.Currency, headers, titles);
    }

    private void ReadRow()
    {
        if (shape.SwallowsRows()) return;
        var entry = new Entry { Row = rows.Number };
        bool dated = dates.TryRead(rows, out entry.Date);
        LeftOut? filtered = filters.Rejecting(rows);
        bool isEmpty = !dated && request.SkipsMissingValues && LacksDateAndAmount();
        if ((!dated && undated.TryExplain(filtered is not null || isEmpty)) || !shape.FitsHeader()) return;
        if (dated)
        {
            undated.DataFollows();
            stored.Add();
        }

        if (filtered is not null)
        {
            Drop(filtered);
            return;
        }

        if (isEmpty || (skipsMissing && dated && LacksAmount()))
        {
            missing.Add(rows, rows[header.Values[0]]);
            return;
        }

        if (!TryPlace(dated, ref entry)) return;
        if (dated) dates.Add(entry.Date, rows);
        if (rows.IsHidden) hiddenRows.Add(rows.Number);
        details?.StartRow();
        if (wide) ReadWideValues(entry);
        else if (amounts.TryRead(header.Values[0], ref entry) || IsRecoveryAlone()) Add(entry, header.Values[0]);
        else amounts.Refuse(header.Values[0]);
        survey.Add(entry);
    }

    // Finds the row's cell, and whether it may be a total. False if it surely is one.
    private bool TryPlace(bool dated, ref Entry entry)
    {
        if (!dated)
        {
            entry.Suspicion = Suspicion.Incomplete;
            Doubt(undated.DateFault(rows.NextFilled()));
        }
        else if (wide ? cells.EmptyColumn(rows) >= 0 : !cells.TryFind(rows, 0, out entry.Cell))
        {
            if (undated.Label() is >= 0 and int label)
            {
                totals.Add(rows, rows[label]);
                return false;
            }

            entry.Suspicion = Suspicion.Incomplete;
            Place place = rows.PlaceOf(cells.EmptyColumn(rows), header.Names);
            Doubt(Findings.Fault(InputFaultKind.BadCell, place, "the cell is empty", nameof(LossFileOptions.CellColumns)));
        }
        else if (seeksLabels && rows.MayHold(TotalsLabel.Stems) && HasLabel())
        {
            entry.Suspicion = Suspicion.Labelled;
        }

        return true;
    }

    private bool LacksAmount() => amounts.IsMissing(header.Values[0]) && details?.HasRecovery() != true;

    // Other text in place of the date may mean that the fields have shifted, unless the amount says the same, such as "TBD".
    private bool LacksDateAndAmount() =>
        (Spelling.IsUnknown(rows[header.Date]) || rows[header.Date].SequenceEqual(rows[header.Values[0]]))
        && LacksAmount()
        && header.Values.All(amounts.IsMissing);

    private bool IsRecoveryAlone() => details?.HasRecovery() == true && amounts.IsBlank(header.Values[0]);

    private void Add(in Entry entry, int column)
    {
        entries.Add(entry);
        entries.Details?.Add(entry.Suspicion == Suspicion.Dropped ? default : details!.For(column));
    }

    private void Drop(LeftOut reason)
    {
        reason.Add(rows);
        var entry = new Entry { Row = rows.Number, Suspicion = Suspicion.Dropped };
        foreach (int column in header.Values)
        {
            if (amounts.TryRead(column, ref entry)) Add(entry, column);
        }
    }

    private void ReadWideValues(Entry entry)
    {
        wideRows++;
        bool anyEmpty = false;
        for (int i = 0; i < header.Values.Length; i++)
        {
            int column = header.Values[i];
            if (amounts.TryRead(column, ref entry))
            {
                if (entry.Amount != 0 && (entry.Suspicion == Suspicion.Incomplete || cells.TryFind(rows, i, out entry.Cell)))
                    Add(entry, column);
            }
            else if (!NumberParser.IsDash(rows[column]))
            {
                if (rows[column].IsEmpty || (request.SkipsMissingValues && amounts.IsMissing(column))) anyEmpty = true;
                else amounts.Refuse(column);
            }
        }

        if (anyEmpty) emptyValues.Add(rows.Number);
    }

    private void Doubt(InputFault fault)
    {
        if (request.IsPrices) findings.Add(fault);
        else totalsCheck.Defer(fault);
    }

    private bool HasLabel()
    {
        foreach (int column in header.Others)
        {
            if (TotalsLabel.IsPlain(rows[column])) return true;
        }

        return false;
    }
}
