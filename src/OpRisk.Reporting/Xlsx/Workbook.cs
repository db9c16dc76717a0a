using System.Text.RegularExpressions;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace OpRisk.Reporting.Xlsx;

/// <summary>A table whose values are text, numbers or null, under a row of headers.</summary>
internal sealed record Sheet(string Name, string[] Headers, IEnumerable<object?[]> Rows)
{
    public static Sheet Table<T>(
        string name, IEnumerable<T> items, params (string Header, Func<T, object?> Value)[] columns) => new(
        name,
        [.. columns.Select(column => column.Header)],
        items.Select(item => Array.ConvertAll(columns, column => column.Value(item))));
}

/// <summary>A number that is shown as a percentage.</summary>
internal readonly record struct Percentage(double? Share);

/// <summary>Writes sheets as xlsx. Text is always stored as text, so none of it can become a formula.</summary>
internal static partial class Workbook
{
    // Excel's limit is 32,767 characters, and the last one kept may be spelled out.
    private const int LongestText = 32_000;
    private const int NarrowestColumn = 14;
    private const int WidestColumn = 90;

    // The stream is in memory, so every task has already finished.
    public static byte[] Of(IEnumerable<Sheet> sheets) => WriteAsync(sheets).GetAwaiter().GetResult();

    private static async Task<byte[]> WriteAsync(IEnumerable<Sheet> sheets)
    {
        using var stream = new MemoryStream();
        using Spreadsheet book = await Spreadsheet.CreateNewAsync(stream).ConfigureAwait(false);
        var styles = new Styles(book);
        foreach (Sheet sheet in sheets)
        {
            object?[][] rows = [.. sheet.Rows];
            await book.StartWorksheetAsync(sheet.Name, Layout([sheet.Headers, .. rows])).ConfigureAwait(false);
            StyledCell[] headers = [.. sheet.Headers.Select((header, i) => styles.HeaderOf(header, ColumnOf(rows, i)))];
            await book.AddRowAsync(headers).ConfigureAwait(false);
            foreach (object?[] row in rows)
                await book.AddRowAsync(Array.ConvertAll(row, styles.CellOf)).ConfigureAwait(false);
        }

        await book.FinishAsync().ConfigureAwait(false);
        return stream.ToArray();
    }

    private static IEnumerable<object?> ColumnOf(object?[][] rows, int column) =>
        rows.Select(row => row.ElementAtOrDefault(column));

    private static WorksheetOptions Layout(object?[][] rows)
    {
        var layout = new WorksheetOptions { FrozenRows = 1 };
        for (int column = 0; column < rows[0].Length; column++)
        {
            int longest = ColumnOf(rows, column).Max(value => value switch
            {
                string text => text.Length,
                double number => Wording.Money(number).Length,
                _ => 0,
            });
            layout.Column(column + 1).Width = Math.Clamp(longest + 2, NarrowestColumn, WidestColumn);
        }

        return layout;
    }

    // A spreadsheet reads _x0041_ as "A", unless its first underscore is escaped in the same way.
    private static string Literal(string text) =>
        CharacterEscape().Replace(PlainText.Visible(text, LongestText), "_x005F_");

    [GeneratedRegex("_(?=x[0-9A-Fa-f]{4}_)")]
    private static partial Regex CharacterEscape();

    private sealed class Styles(Spreadsheet book)
    {
        private readonly StyleId words = book.AddStyle(new() { Alignment = { WrapText = true } });
        private readonly StyleId amount = book.AddStyle(new() { Format = NumberFormat.Custom("#,##0.00") });
        private readonly StyleId fraction = book.AddStyle(new() { Format = NumberFormat.Custom("0.000#####") });
        private readonly StyleId percentage = book.AddStyle(new() { Format = NumberFormat.Custom("0.0%") });
        private readonly StyleId overWords = book.AddStyle(new() { Font = { Bold = true } });
        private readonly StyleId overNumbers =
            book.AddStyle(new() { Font = { Bold = true }, Alignment = { Horizontal = HorizontalAlignment.Right } });

        public StyledCell HeaderOf(string header, IEnumerable<object?> column) =>
            new(Literal(header), column.Any(value => value is not (string or null)) ? overNumbers : overWords);

        public StyledCell CellOf(object? value) => value switch
        {
            string text => new(Literal(text), words),
            int count => new(count, null),
            Percentage { Share: { } share } when double.IsFinite(share) => new(share, percentage),
            double number when double.IsInfinity(number) => new(NumberText.Number(number), null),
            double number when Math.Abs(number) is >= 1 and < 1e15 => new(number, amount),
            double number when Math.Abs(number) is >= 1e-3 and < 1 => new(number, fraction),
            double number when !double.IsNaN(number) => new(number, null),
            _ => default,
        };
    }
}
