using System.Globalization;
using System.IO.Compression;
using OpRisk.Capital;

namespace OpRisk.Benchmarks.IO;

/// <summary>Writes the same seeded losses, in 56 cells over ten years, in the forms that banks export.</summary>
internal static class LossFileWriter
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    private static readonly string[] Cells = [.. Enumerable.Range(0, 56).Select(i => $"Line {i / 7} / Event type {i % 7}")];
    private static readonly NumberFormatInfo Brazilian = new() { NumberDecimalSeparator = ",", NumberGroupSeparator = "." };

    public static IEnumerable<LossEvent> Events(int count)
    {
        var random = new Random(1);
        return Inputs.Losses(count).Select(amount =>
            new LossEvent(
                new DateOnly(2015, 1, 1).AddDays(random.Next(3653)), Cells[random.Next(Cells.Length)], Math.Round(amount, 2)));
    }

    public static void Plain(string path, int count) =>
        File.WriteAllLines(
            path, Events(count).Select(loss => $"{loss.Date:O},{loss.Cell},{loss.Amount}").Prepend("date,cell,amount"));

    /// <summary>Seven columns, day-first dates, amounts like R$ 1.234,56, and a quoted description.</summary>
    public static void Export(string path, int count) => File.WriteAllLines(
        path,
        Events(count)
            .Select((loss, i) => $"{i};{loss.Date:dd/MM/yyyy};{loss.Cell.Replace(" / ", ";", StringComparison.Ordinal)};"
                + $"R$ {loss.Amount.ToString("N2", Brazilian)};BRL;\"Ocorrência {i}; agência {i % 900}\"")
            .Prepend("Id;Data;Linha de negócio;Evento;Valor;Moeda;Descrição"));

    /// <summary>Two rows for each event: a provision, and far below it the release of a part.</summary>
    public static void Bookings(string path, int count)
    {
        const int Released = 100;
        IEnumerable<string> Rows(Func<decimal, decimal> part) =>
            Events(count).Select((loss, i) => $"E{i},{loss.Date:O},{loss.Cell},{part((decimal)loss.Amount)}");
        File.WriteAllLines(
            path, ["id,date,cell,amount", .. Rows(amount => amount + Released), .. Rows(_ => -Released)]);
    }

    public static void Workbook(string path, int count)
    {
        using ZipArchive zip = ZipFile.Open(path, ZipArchiveMode.Create);
        void Part(string name, params IEnumerable<string> xml)
        {
            using var writer = new StreamWriter(zip.CreateEntry($"xl/{name}", CompressionLevel.Fastest).Open());
            foreach (string piece in xml) writer.Write(piece);
        }

        string[] texts = [.. Cells, "date", "cell", "amount"];
        string Text(string text) => $"<c t='s'><v>{Array.IndexOf(texts, text)}</v></c>";
        Part(
            "workbook.xml",
            $"<workbook xmlns='{Main}' xmlns:r='{Relations}'><sheets><sheet name='Losses' sheetId='1' "
            + "r:id='s'/></sheets></workbook>");
        Part(
            "_rels/workbook.xml.rels",
            "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>",
            $"<Relationship Id='s' Type='{Relations}/worksheet' Target='sheet.xml'/></Relationships>");
        Part(
            "styles.xml",
            $"<styleSheet xmlns='{Main}'><cellXfs><xf numFmtId='0'/><xf numFmtId='14' "
            + "applyNumberFormat='1'/></cellXfs></styleSheet>");
        Part("sharedStrings.xml", [$"<sst xmlns='{Main}'>", .. texts.Select(text => $"<si><t>{text}</t></si>"), "</sst>"]);
        Part("sheet.xml", Events(count)
            .Select(loss => $"<row><c s='1'><v>{loss.Date.ToDateTime(default).ToOADate()}</v></c>"
                + $"{Text(loss.Cell)}<c><v>{loss.Amount}</v></c></row>")
            .Prepend($"<worksheet xmlns='{Main}'><sheetData><row>{Text("date")}{Text("cell")}{Text("amount")}</row>")
            .Append("</sheetData></worksheet>"));
    }
}
