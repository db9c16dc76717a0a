using System.Globalization;
using System.Text;
using OpRisk.Capital;

namespace OpRisk.IO.Tests;

/// <summary>Reads files that the tests hold in memory.</summary>
internal static class Files
{
    public static Encoding Windows1252 { get; } = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    /// <summary>
    /// Events that decide every format: a day over 12, an amount over a million, and values that alone would be ambiguous.
    /// </summary>
    public static LossEvent[] Clean { get; } =
    [
        new(new(2019, 1, 3), "Crédito", 1234.56),
        new(new(2019, 2, 14), "Retail banking", 2500),
        new(new(2020, 3, 4), "Crédito", 1_234_567.8),
        new(new(2020, 5, 5), "Retail banking", -310.25),
        new(new(2020, 2, 29), "Retail banking", 0.75),
        new(new(2021, 10, 9), "Crédito", 12.345),
        new(new(2021, 12, 31), "Trading", 0),
    ];

    /// <summary>The path of a file in the folder Cases.</summary>
    public static string Case(string name) => Path.Combine(TestData.RepositoryRoot, "tests", "OpRisk.IO.Tests", "Cases", name);

    public static MemoryStream Stream(string text) => new(Encoding.UTF8.GetBytes(text));

    public static InputFault Fault(Func<object> read) => Assert.Throws<InputFileException>(read).Faults[0];

    public static LossTable Read(string text, LossFileOptions? options = null) => Read(Encoding.UTF8.GetBytes(text), options);

    public static LossTable Read(byte[] bytes, LossFileOptions? options = null) =>
        LossFile.Read(new MemoryStream(bytes), options);

    public static InputFileException Refusal(string text, LossFileOptions? options = null) =>
        Refusal(Encoding.UTF8.GetBytes(text), options);

    public static InputFileException Refusal(byte[] bytes, LossFileOptions? options = null) =>
        Assert.Throws<InputFileException>(() => Read(bytes, options));

    public static InputFault OnlyFault(string text, LossFileOptions? options = null) =>
        Refusal(text, options).Faults.Should().ContainSingle().Subject;

    public static InputFault OnlyFault(byte[] bytes, LossFileOptions? options = null) =>
        Refusal(bytes, options).Faults.Should().ContainSingle().Subject;

    public static string Lines(params IEnumerable<string> lines) => string.Join('\n', lines) + "\n";

    /// <summary>The clean events as text, with the given parts written another way.</summary>
    public static string Saved(
        string separator =
            ",", string header = "date,cell,amount", Func<DateOnly, string>? date = null, Func<double, string>? amount = null)
    {
        date ??= day => day.ToString("O", CultureInfo.InvariantCulture);
        amount ??= value => value.ToString(CultureInfo.InvariantCulture);
        string Field(string text) => text.Contains(separator, StringComparison.Ordinal) ? $"\"{text}\"" : text;
        return Lines(
        [
            header.Replace(",", separator, StringComparison.Ordinal),
            .. Clean.Select(loss => string.Join(separator, Field(date(loss.Date)), loss.Cell, Field(amount(loss.Amount)))),
        ]);
    }

    /// <summary>Checks that a file gives exactly the clean events, whatever the machine's culture.</summary>
    public static void ShouldBeClean(this byte[] bytes, params string[] warnings)
    {
        CultureInfo original = CultureInfo.CurrentCulture;
        try
        {
            foreach (string culture in new[] { "", "pt-BR", "de-DE", "tr-TR", "th-TH" })
            {
                CultureInfo.CurrentCulture = CultureInfo.GetCultureInfo(culture);
                LossTable table = Read(bytes);
                table.Should().Equal(Clean);
                table.Codes().Should().Equal(warnings);
            }
        }
        finally
        {
            CultureInfo.CurrentCulture = original;
        }
    }

    public static void ShouldBeClean(this string text, params string[] warnings) =>
        Encoding.UTF8.GetBytes(text).ShouldBeClean(warnings);

    public static IEnumerable<string> Codes(this LossTable table) => table.Warnings.Select(warning => warning.Code);

    public static IEnumerable<double> Amounts(this LossTable table) => table.Select(loss => loss.Amount);

    public static void ShouldBe(this InputFault fault, InputFaultKind kind, int? row, params string[] options)
    {
        (fault.Kind, fault.Row).Should().Be((kind, row), fault.ToString());
        fault.Options.Should().Equal(options);
    }
}

/// <summary>A stream like a network's: it cannot seek, and gives a few bytes at a time.</summary>
internal sealed class Trickle(byte[] bytes, int most = 7) : MemoryStream(bytes)
{
    public override bool CanSeek => false;

    public override int Read(Span<byte> buffer) => base.Read(buffer[..Math.Min(most, buffer.Length)]);
}
