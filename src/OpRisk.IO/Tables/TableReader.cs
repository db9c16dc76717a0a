using OpRisk.IO.Sources;
using OpRisk.IO.Text;

namespace OpRisk.IO.Tables;

/// <summary>The settled content of a file.</summary>
/// <param name="Entries">Its events or prices, in the file's order.</param>
/// <param name="Cells">The name for each <see cref="Entry.Cell"/>.</param>
/// <param name="Layout">How it was read.</param>
internal sealed record Table(EntryList Entries, string[] Cells, FileLayout Layout);

/// <summary>Turns the rows under a header into entries in one pass, and then settles what needed the whole file.</summary>
internal sealed class TableReader
{
    private readonly RowSource rows;
    private readonly Header header;
    private readonly TableRequest request;
    private readonly DateParser dateParser;
    private readonly Findings findings;
    private readonly EntryList entries = new();
    private readonly DateVote dates;
    private readonly DecimalVote decimals;
    private readonly CurrencyCheck currencies;
    private readonly CellNames cells;
    private readonly TotalsCheck totals;
    private readonly UndatedRows undated;
    private readonly RowTally shortRows = new(), hiddenRows = new(), emptyValues = new();
    private readonly bool wide, seeksLabels, checksSplitsInEveryRow;

    public TableReader(RowSource rows, HeaderSearch search, TableRequest request, DateParser dateParser, Findings findings)
    {
        (this.rows, this.request, this.dateParser, this.findings) = (rows, request, dateParser, findings);
        header = new(search, request, dateParser, findings);
        dates = new(header, request, dateParser, findings);
        decimals = new(header, request.Options.DecimalSeparator, findings);
        currencies = new(header, findings);
        cells = new(header, request, findings);
        totals = new(entries, findings);
        undated = new(header, rows, dateParser, totals.LeftOut, currencies, findings);
        wide = request.IsWide;
        seeksLabels = request.SeeksDatedTotals && header.Others.Length > 0;
        checksSplitsInEveryRow = rows.Separator == ','
            && header.Values.Any(column => header.Names.ElementAtOrDefault(column + 1) == "");
    }

    public Table Read()
    {
        HashSet<int> skipped = [.. request.Options.SkipRows];
        while (rows.MoveNext())
        {
            if (rows.Number > header.Row && (skipped.Count == 0 || !skipped.Contains(rows.Number))) ReadRow();
        }

        var layout = new FileLayout
        {
            Separator = rows.Separator,
            HeaderRow = header.Row,
            DateColumn = header.Names[header.Date],
            ValueColumns = [.. header.Values.Select(column => header.Names[column])],
            CellColumns = [.. header.Cells.Select(column => header.Names[column])],
            DecimalSeparator = decimals.Settle(entries),
            DateOrder = dates.Settle(entries),
            Currency = currencies.Settle(),
        };
        totals.Settle(cells.Suspicions(), request.SeeksDatedTotals);
        findings.ThrowIfAny();
        if (entries.Count == 0) throw Findings.Fatal(InputFaultKind.NoData, new(header.Row), "no data stands under this header");

        findings.Warn(WarningCodes.TotalsLeftOut, totals.LeftOut, "Totals were left out");
        undated.Finish();
        findings.Warn(
            WarningCodes.EmptyValues,
            emptyValues,
            wide ? "Empty amounts were read as no event" : "Days without a price were left out");
        findings.Warn(
            WarningCodes.ShortRows, shortRows, "Rows with fewer fields than the header were read as lacking the last ones");
        findings.Warn(WarningCodes.HiddenRows, hiddenRows, "Hidden rows were read like the others");
        dates.Review(entries);
        return new(entries, cells.Settle(entries), layout);
    }

    private void ReadRow()
    {
        if (rows.SwallowsRows(dateParser))
        {
            findings.Add(InputFaultKind.BadRow, new(rows.Number), "a quote opens here and runs on over the next rows");
            return;
        }

        var entry = new Entry { Row = rows.Number };
        bool dated = dates.TryRead(rows, out entry.Date);
        if (!dated && undated.TryExplain()) return;
        if ((rows.Count != header.Names.Length || checksSplitsInEveryRow) && !FitsHeader()) return;

        if (!dated)
        {
            entry.Suspicion = Suspicion.Incomplete;
            Doubt(undated.DateFault(rows.NextFilled()));
        }
        else if (wide ? cells.EmptyColumn(rows) >= 0 : !cells.TryFind(rows, 0, out entry.Cell))
        {
            if (LeaveOutAsTotal()) return;
            entry.Suspicion = Suspicion.Incomplete;
            Place place = At(cells.EmptyColumn(rows));
            Doubt(Findings.Fault(InputFaultKind.BadCell, place, "the cell is empty", nameof(LossFileOptions.CellColumns)));
        }
        else if (seeksLabels && rows.MayHold(TotalsLabel.Stems) && HasLabel())
        {
            entry.Suspicion = Suspicion.Labelled;
        }

        if (dated)
        {
            undated.DataFollows();
            dates.Add(entry.Date, rows);
        }

        currencies.AddColumns(rows);
        if (rows.IsHidden) hiddenRows.Add(rows.Number);
        if (wide) ReadWideValues(entry);
        else if (TryReadValue(header.Values[0], ref entry)) entries.Add(entry);
        else ReportValue(header.Values[0]);
    }

    private bool TryReadValue(int column, ref Entry entry)
    {
        if (!rows.TryGetNumber(column, out NumberReading number)) return false;
        (entry.Amount, entry.Hint) = (number.Value, number.Hint);
        if (number.Hint != DecimalHint.None) decimals.Add(number, rows, column);
        if (number.Currency is not null) currencies.AddAmount(number.Currency, rows, column);
        return true;
    }

    private void ReadWideValues(Entry entry)
    {
        int empty = 0;
        for (int i = 0; i < header.Values.Length; i++)
        {
            int column = header.Values[i];
            if (TryReadValue(column, ref entry))
            {
                if (entry.Amount != 0 && (entry.Suspicion == Suspicion.Incomplete || cells.TryFind(rows, i, out entry.Cell)))
                    entries.Add(entry);
            }
            else if (rows[column].IsEmpty)
            {
                empty++;
            }
            else if (!NumberParser.IsDash(rows[column]))
            {
                ReportValue(column);
            }
        }

        if (empty > 0) emptyValues.Add(rows.Number);
    }

    private void ReportValue(int column)
    {
        Place place = At(column);
        bool missing =
            place.Text!.ToUpperInvariant() is "" or "." or "-" or "NULL" or "NA" or "N/A" or "NAN" or "#N/A" or "ND" or "N/D";
        if (missing && request.SkipsMissingValues)
        {
            emptyValues.Add(rows.Number, place.Text);
            return;
        }

        string cause = place.Text switch
        {
            "" => $"the {request.ValueRole.Noun} is empty",
            ['=', ..] => "is a formula with no saved value: open and save the file in a spreadsheet program",
            _ => "is not a number",
        };
        findings.Add(
            InputFaultKind.BadNumber,
            place,
            cause,
            missing && request.IsPrices ? [nameof(PriceFileOptions.SkipMissingPrices)] : []);
    }

    private void Doubt(InputFault fault)
    {
        if (request.IsPrices) findings.Add(fault);
        else totals.Defer(fault);
    }

    private bool LeaveOutAsTotal()
    {
        int label = undated.Label();
        if (label >= 0) totals.LeftOut.Add(rows.Number, rows[label]);
        return label >= 0;
    }

    private bool HasLabel()
    {
        foreach (int column in header.Others)
        {
            if (TotalsLabel.IsPlain(rows[column])) return true;
        }

        return false;
    }

    // In a text file, a separator too many or too few moves values under the wrong headers.
    private bool FitsHeader()
    {
        if (rows.NextFilled(header.Names.Length) is >= 0 and int extra)
        {
            string cause = Invariant(
                $"is beyond the header's {header.Names.Length} columns: a value that holds the separator needs quotes");
            findings.Add(InputFaultKind.BadRow, new(rows.Number, null, rows[extra].ToString()), cause);
            return false;
        }

        if (rows.Count < header.Width) shortRows.Add(rows.Number);
        if (rows.Separator != ',') return true;
        foreach (int column in header.Values)
        {
            bool room = rows.Count > header.Names.Length || header.Names.ElementAtOrDefault(column + 1) == "";
            bool nextIsUsed = header.Values.Contains(column + 1) || column + 1 == header.Date;
            if (!room || nextIsUsed || rows[column + 1] is not [>= '0' and <= '9', ..]) continue;
            string whole = $"{rows[column]},{rows[column + 1]}";
            if (!NumberParser.TryParse(whole, out _)) continue;
            findings.Add(
                InputFaultKind.BadRow,
                new(rows.Number, header.Names[column], whole),
                "looks like one number split at its comma, which needs quotes");
            return false;
        }

        return true;
    }

    private Place At(int column) => new(rows.Number, header.Names[column], rows[column].ToString());
}
