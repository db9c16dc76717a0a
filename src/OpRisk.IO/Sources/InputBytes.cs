using System.Security.Cryptography;

namespace OpRisk.IO.Sources;

/// <summary>One pass over the input, which hashes it, holds it to a size, reports progress and notices cancellation.</summary>
internal sealed class InputBytes : IDisposable
{
    public const int BlockLength = 32 * 1024;

    private readonly IncrementalHash hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
    private readonly Stream stream;
    private readonly Execution execution;
    private readonly byte[] block = new byte[BlockLength];
    private readonly long? length;
    private readonly long limit;
    private int blockLength;
    private long total;

    public InputBytes(Stream stream, Execution execution)
    {
        this.stream = stream;
        this.execution = execution;
        length = stream.CanSeek ? stream.Length - stream.Position : null;
        limit = BlockLength;
        Fill(kept: 0);
        IsZip = Block.StartsWith("PK\u0003\u0004"u8);
        limit = IsZip ? Limits.WorkbookBytes : Limits.TextBytes;
        if (length > limit) throw TooLarge();
    }

    public bool IsZip { get; }

    public ReadOnlySpan<byte> Block => block.AsSpan(0, blockLength);

    public bool IsLastBlock => blockLength < BlockLength;

    /// <summary>Moves to the next block, which starts with the last <paramref name="kept"/> bytes of this one.</summary>
    public bool MoveNext(int kept = 0)
    {
        if (IsLastBlock) return false;
        Block[^kept..].CopyTo(block);
        Fill(kept);
        if (length > 0 && !IsZip && total < length) execution.Progress?.Report((double)total / length.Value);
        return true;
    }

    /// <summary>
    /// The whole input from its start, since a zip archive is read from its end. Only a stream that cannot seek is copied.
    /// </summary>
    public Stream ReadSeekable()
    {
        MemoryStream? copy = stream.CanSeek && stream.Position == total ? null : new();
        do copy?.Write(Block);
        while (MoveNext());
        Stream whole = copy ?? stream;
        whole.Position = 0;
        return whole;
    }

    public string Sha256() => Convert.ToHexStringLower(hash.GetCurrentHash());

    public void Dispose() => hash.Dispose();

    private void Fill(int kept)
    {
        execution.CancellationToken.ThrowIfCancellationRequested();
        int read = stream.ReadAtLeast(block.AsSpan(kept), BlockLength - kept, throwOnEndOfStream: false);
        hash.AppendData(block, kept, read);
        blockLength = kept + read;
        total += read;
        if (total > limit) throw TooLarge();
    }

    private InputFileException TooLarge() => Findings.OverLimit(IsZip ? "the workbook" : "the file", limit >> 20, "MiB");
}
