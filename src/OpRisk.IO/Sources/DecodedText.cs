using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace OpRisk.IO.Sources;

/// <summary>
/// Decodes the input block by block. Without a mark or an option it is UTF-8 until a byte says otherwise, which may be in its
/// last row.
/// </summary>
internal sealed class DecodedText
{
    private static readonly Encoding Windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    // UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
    private static readonly Encoding[] Marked =
    [
        Encoding.UTF32, new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode,
    ];

    private readonly InputBytes input;
    private readonly Encoding? stated;
    private readonly int markLength;
    private bool sawUtf8;
    private int linesBefore;

    public DecodedText(InputBytes input, Encoding? option)
    {
        this.input = input;
        Encoding? marked = Marked.FirstOrDefault(encoding => input.Block.StartsWith(encoding.Preamble));
        markLength = marked?.Preamble.Length ?? 0;
        stated = marked ?? option ?? UnmarkedUtf16(input.Block);
    }

    public bool AssumedWindows1252 { get; private set; }

    public string EncodingName => (stated ?? (AssumedWindows1252 ? Windows1252 : Encoding.UTF8)).WebName.ToLowerInvariant();

    /// <summary>The text. Each block is overwritten by the next.</summary>
    public IEnumerable<Memory<char>> Blocks()
    {
        char[] chars = new char[(stated ?? Encoding.UTF8).GetMaxCharCount(InputBytes.BlockLength)];
        Decoder? decoder = stated?.GetDecoder();
        decoder?.Fallback = new DecoderReplacementFallback("\ufffd");
        int skip = markLength, unfinished = 0;
        do
        {
            int count = decoder?.GetChars(input.Block[skip..], chars, input.IsLastBlock) ?? DecodeUnmarked(chars, out unfinished);
            skip = 0;
            yield return chars.AsMemory(0, count);
        }
        while (input.MoveNext(unfinished));
    }

    // Headers and digits are ASCII, so in UTF-16 most characters have one zero byte, always on the same side.
    private static Encoding? UnmarkedUtf16(ReadOnlySpan<byte> bytes)
    {
        int low = 0, high = 0, pairs = Math.Min(bytes.Length / 2, 500);
        for (int i = 0; i < pairs; i++)
        {
            if (bytes[2 * i] != 0 && bytes[(2 * i) + 1] == 0) low++;
            if (bytes[2 * i] == 0 && bytes[(2 * i) + 1] != 0) high++;
        }

        return 2 * low > pairs ? Encoding.Unicode : 2 * high > pairs ? Encoding.BigEndianUnicode : null;
    }

    // The UTF-8 form of an accented Latin letter, "Ã" and a symbol, is no word in Windows-1252; but "Ã" may end one before a hard
    // space.
    private static int IndexOfUtf8Letter(ReadOnlySpan<byte> bytes)
    {
        for (int at = 0; bytes[at..].IndexOf((byte)0xc3) is >= 0 and int next && (at += next + 1) < bytes.Length;)
        {
            if (bytes[at] is >= 0x80 and <= 0xbf and not (0xa0 or 0x92 or 0x94)) return at;
        }

        return -1;
    }

    private int DecodeUnmarked(Span<char> chars, out int unfinished)
    {
        ReadOnlySpan<byte> bytes = input.Block;
        int count = 0;
        unfinished = 0;
        if (!AssumedWindows1252)
        {
            OperationStatus status = Utf8.ToUtf16(
                bytes, chars, out int read, out count, replaceInvalidSequences: false, input.IsLastBlock);
            AssumedWindows1252 = status == OperationStatus.InvalidData;
            if (AssumedWindows1252 && (sawUtf8 || IndexOfUtf8Letter(bytes[..read]) >= 0)) throw Mixed(bytes[..read]);
            sawUtf8 |= read != count;
            if (!AssumedWindows1252) unfinished = bytes.Length - read;
        }

        if (AssumedWindows1252)
        {
            if (IndexOfUtf8Letter(bytes) is >= 0 and int at && !bytes.Contains((byte)0)) throw Mixed(bytes[..at]);
            count = Windows1252.GetChars(bytes, chars);
        }

        linesBefore += bytes.Count((byte)'\n');
        return count;
    }

    // Either reading would spell one cell in two ways, and so split it.
    private InputFileException Mixed(ReadOnlySpan<byte> before) => Findings.Fatal(
        InputFaultKind.Ambiguous,
        new(linesBefore + before.Count((byte)'\n') + 1),
        "the text is partly UTF-8 and partly another encoding",
        nameof(TableFileOptions.Encoding));
}
