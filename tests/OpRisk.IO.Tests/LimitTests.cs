using System.Buffers.Binary;
using System.Text;
using static OpRisk.IO.Tests.Files;

namespace OpRisk.IO.Tests;

public class LimitTests
{
    private static readonly object?[][] SmallSheet = [["date", "amount"], [new DateOnly(2020, 1, 2), 5]];

    [Theory]
    [InlineData("", "x", "1,000,000 characters")]
    [InlineData("date,amount\n2020-01-02,5\n", "x", "1,000,000 characters")]
    [InlineData("date,amount\n2020-01-02,\"5\n", "2020-01-02,5\n", "a quote is not closed")]
    [InlineData("date,amount\n", "2020-01-02,?\n", "and at least 995 more")]
    [InlineData("date,amount\n", ",5\n", "the date is empty")]
    [InlineData("date,amount\n", "words\n", "has no date")]
    public void An_endless_bad_stream_is_refused_after_a_few_megabytes(string start, string repeated, string cause)
    {
        using var stream = new Endless(start, repeated);

        Assert.Throws<InputFileException>(() => LossFile.Read(stream)).Message.Should().Contain(cause);
        stream.Position.Should().BeLessThan(5_000_000);
    }

    [Theory]
    [InlineData("date,amount\n", "4,096 MiB")]
    [InlineData("PK\u0003\u0004", "512 MiB")]
    public void A_file_that_is_too_large_is_refused_by_its_length(string start, string limit)
    {
        using var stream = new Endless(start, "2020-01-02,5\n", statedLength: 5L << 30);

        Assert.Throws<InputFileException>(() => LossFile.Read(stream)).Message.Should().Contain(limit);
        stream.Position.Should().BeLessThan(100_000);
    }

    [Fact]
    public void Cells_fields_and_names_have_limits()
    {
        static string Cells(int count) => Lines(
            ["date,cell,amount", .. Enumerable.Range(0, count).Select(i => $"2020-01-02,c{i},5")]);

        Read(Cells(10_000)).Should().HaveCount(10_000);
        OnlyFault(Cells(10_001)).ShouldBe(InputFaultKind.LimitExceeded, 10_002, "CellColumns");
        OnlyFault($"{Saved()}2020-01-02,{new string('x', 501)},5").ShouldBe(InputFaultKind.LimitExceeded, 9, "CellColumns");
        OnlyFault($"{Saved()}2020-01-02,A,5{new string(',', 20_000)}").ShouldBe(InputFaultKind.LimitExceeded, 9);
    }

    [Fact]
    public void The_header_may_follow_a_hundred_titles() => (Lines(Enumerable.Repeat("title\n", 100)) + Saved()).ShouldBeClean();

    [Fact]
    public void A_workbook_that_expands_too_far_is_refused() =>
        OnlyFault(Xlsx.Book([new("S", SmallSheet)], padding: 20 << 20)).Cause.Should().Contain("200 times");

    [Theory]
    [InlineData(uint.MaxValue - 1, InputFaultKind.LimitExceeded)]
    [InlineData(50, InputFaultKind.UnreadableFile)]
    public void A_workbook_is_held_to_the_lengths_that_it_declares(uint declared, InputFaultKind kind)
    {
        byte[] bytes = Xlsx.Book([new("S", SmallSheet)]);
        // In the zip directory, a part's expanded length stands 22 bytes before its name.
        BinaryPrimitives.WriteUInt32LittleEndian(
            bytes.AsSpan(bytes.AsSpan().LastIndexOf("xl/worksheets/sheet1.xml"u8) - 22), declared);

        OnlyFault(bytes).Kind.Should().Be(kind);
    }

    [Fact]
    public void A_sheet_with_an_impossible_row_number_is_refused() =>
        OnlyFault(Xlsx.Book([new("S", SmallSheet, FirstRow: 2_000_000_000)])).Kind.Should().Be(InputFaultKind.LimitExceeded);

    [Theory]
    [InlineData("date,cell,amount", "2020-01-02,Retail,1234.56")]
    [InlineData("data;linha de negócio;evento;valor;moeda;nota", "13/01/2020 10:30;Varejo;\"Fraude \"\"A\"\"\";R$ 1.234,56;BRL;perda total")]
    public void Memory_goes_to_the_events_and_not_the_text(string header, string row)
    {
        long Allocated(int rows)
        {
            byte[] bytes = Encoding.UTF8.GetBytes(Lines([header, .. Enumerable.Repeat(row, rows)]));
            long before = GC.GetAllocatedBytesForCurrentThread();
            Read(bytes).Count.Should().Be(rows);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // The runtime's own span searches box their arguments until it has optimised them, so the first rounds may allocate.
        double perRow = double.PositiveInfinity;
        for (int round = 0; round < 10 && perRow >= 32; round++) perRow = Allocated(200_000) / 200_000.0;
        perRow.Should().BeLessThan(32, "an event takes 20 bytes, and the shortest string 24 more");
    }

    [Fact]
    public void Reading_reports_progress_and_can_be_cancelled()
    {
        var shares = new List<double>();
        Read(
            Lines(["date,amount", .. Enumerable.Repeat("2020-01-02,5", 20_000)]),
            new() { Execution = new() { Progress = new Inline(shares.Add) } });
        shares.Should().BeInAscendingOrder().And.HaveCountGreaterThan(3).And.EndWith(1);

        using var source = new CancellationTokenSource();
        using var stream = new Endless("date,amount\n", "2020-01-02,5\n", statedLength: 1 << 30);
        var execution = new Execution { CancellationToken = source.Token, Progress = new Inline(_ => source.Cancel()) };
        Assert.Throws<OperationCanceledException>(() => LossFile.Read(stream, new() { Execution = execution }));
        stream.Position.Should().BeLessThan(200_000);
    }

    private sealed class Inline(Action<double> report) : IProgress<double>
    {
        public void Report(double value) => report(value);
    }

    private sealed class Endless(string start, string repeated, long? statedLength = null) : MemoryStream
    {
        public override bool CanSeek => statedLength.HasValue;

        public override long Length => statedLength!.Value;

        public override long Position { get; set; }

        public override int Read(Span<byte> buffer)
        {
            for (int i = 0; i < buffer.Length; i++, Position++)
                buffer[i] = (byte)(Position < start.Length ? start[(int)Position] : repeated[(int)((Position - start.Length) % repeated.Length)]);
            return buffer.Length;
        }
    }
}
