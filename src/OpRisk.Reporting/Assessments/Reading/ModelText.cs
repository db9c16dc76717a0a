using System.Runtime.InteropServices;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace OpRisk.Reporting.Assessments;

/// <summary>The text of a model file: JSON that may have comments and trailing commas, in UTF-8 or UTF-16.</summary>
internal sealed class ModelText : IDisposable
{
    public const int MostBytes = 1 << 20;
    public const int MostDepth = 16;
    public const string BackslashAdvice = "In JSON a backslash must be doubled. In a path, write / instead.";

    private static readonly JsonDocumentOptions Lenient =
        new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true, MaxDepth = MostDepth };

    private static readonly JsonSerializerOptions Compact = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
    private static readonly JsonSerializerOptions Spread = new(Compact) { WriteIndented = true, NewLine = "\n" };

    private readonly byte[] utf8;
    private readonly int[] lineStarts;
    private readonly JsonDocument document;

    /// <param name="bytes">The file.</param>
    /// <param name="fault">Makes the exception for a cause on a line.</param>
    public ModelText(byte[] bytes, Func<int?, string, Exception> fault)
    {
        if (bytes.Length > MostBytes) throw fault(null, "The file is over the limit of 1 MiB for a model file.");
        string text = Decode(bytes).ReplaceLineEndings("\n");
        if (string.IsNullOrWhiteSpace(text)) throw fault(null, "The file is empty. `oprisk init` writes one to start from.");
        if (text.Contains('\0')) throw fault(null, "The file is not text, so it is no model file.");

        utf8 = Encoding.UTF8.GetBytes(text);
        lineStarts = [0, .. utf8.Index().Where(each => each.Item == '\n').Select(each => each.Index + 1)];
        if (text.IndexOf('\ufffd', StringComparison.Ordinal) is >= 0 and int unreadable)
            throw fault(text.AsSpan(0, unreadable).Count('\n') + 1, "The text is not UTF-8 or UTF-16. Save the file as UTF-8.");
        try
        {
            document = JsonDocument.Parse(utf8, Lenient);
        }
        catch (JsonException broken)
        {
            int line = (int)(broken.LineNumber ?? 0);
            int at = Math.Min(utf8.Length, lineStarts[line] + (int)(broken.BytePositionInLine ?? 0));
            throw fault(line + 1, SyntaxFault(broken, Encoding.UTF8.GetString(utf8[..at]), Encoding.UTF8.GetString(utf8[at..])));
        }
    }

    public JsonElement Root => document.RootElement;

    public static string OnOneLine(JsonNode? json) => json?.ToJsonString(Compact) ?? "null";

    public static string Indented(JsonNode json) => json.ToJsonString(Spread);

    public int LineOf(JsonElement value) => LineOf(JsonMarshal.GetRawUtf8Value(value));

    public int LineOf(JsonProperty key) => LineOf(JsonMarshal.GetRawUtf8PropertyName(key));

    public void Dispose() => document.Dispose();

    // Without a byte-order mark, UTF-16 shows in the zero byte of the first character, which is ASCII.
    private static string Decode(byte[] bytes)
    {
        Encoding unmarked = bytes switch
        {
            [not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => Encoding.UTF8,
        };
        using var reader = new StreamReader(new MemoryStream(bytes), unmarked, detectEncodingFromByteOrderMarks: true);
        return reader.ReadToEnd().TrimStart('\ufeff');
    }

    private static string SyntaxFault(JsonException broken, string before, string rest)
    {
        if (broken.Message.Contains("configured depth", StringComparison.Ordinal))
            return Invariant($"The file is nested beyond the limit of {MostDepth} levels.");
        if (string.IsNullOrWhiteSpace(rest)) return "The file ends too soon. A closing bracket, quote or */ is missing.";

        string advice = (before.TrimEnd().LastOrDefault(), rest[0]) switch
        {
            ('\\', _) => BackslashAdvice,
            (_, not '\n') when broken.Message.Contains("hex digit", StringComparison.Ordinal) => BackslashAdvice,
            (_, '\'' or '“' or '”' or '„' or '‘' or '’') => "Text needs straight double quotes.",
            (_, '#') => "A comment starts with //.",
            (_, '\n') => "A closing quote is missing.",
            (_, > '\u007f') when char.IsWhiteSpace(rest[0]) => "That is a special space. Replace it with a plain one.",
            (char last, char next and not ('"' or '{' or '[' or '}' or ']'))
                when char.IsAsciiDigit(last) || (last == ',' && char.IsAsciiDigit(next)) =>
                "Write a number like 20000.5, with no separators or unit, and a date in quotes.",
            (':', 'I' or 'N') when rest.StartsWith("Infinity", StringComparison.Ordinal)
                || rest.StartsWith("NaN", StringComparison.Ordinal) =>
                "A number must be finite. For no limit, leave its key out.",
            (':' or ',' or '{' or '[', _) when char.IsLetter(rest[0]) => "Keys and text need double quotes.",
            ('"' or '}' or ']' or 'e' or 'l' or (>= '0' and <= '9'), '"' or '{') => "A comma or colon is missing before it.",
            _ => broken.Message.Split(" LineNumber")[0],
        };
        string shown = rest[0] == '\n' ? "the end of the line" : $"'{PlainText.Visible(rest.Split('\n')[0], 20)}'";
        return $"This is not JSON, at {shown}. {advice}";
    }

    // The document reads our bytes in place, so a part of it is a part of them.
    private int LineOf(ReadOnlySpan<byte> part)
    {
        int offset = (int)System.Runtime.CompilerServices.Unsafe.ByteOffset(ref utf8[0], ref MemoryMarshal.GetReference(part));
        int found = Array.BinarySearch(lineStarts, offset);
        return found >= 0 ? found + 1 : ~found;
    }
}
