using OpRisk.IO.Tables;
using OpRisk.IO.Text;
using Words = OpRisk.IO.Text.Vocabulary.Scenarios;

namespace OpRisk.IO.SmallFiles;

/// <summary>The columns of a file of scenarios.</summary>
internal static class ScenarioColumns
{
    private static readonly Pattern Remark = Pattern.Holding(Words.Remark);
    private static readonly Pattern Setting = new($"{Words.Floor}|{Words.Gpd}|{Words.LogNormal}|{Words.Mode}");
    private static readonly Pattern Withdrawn = new(Words.Withdrawn);

    public static ColumnRole Cell { get; } = new("cell", null, [.. ColumnRole.Cell.Patterns, new(Words.Name)]);

    /// <summary>Beside a column of cells. Alone, such a column names the cells.</summary>
    public static ColumnRole Name { get; } = ColumnRole.Of("scenario", Words.NameInCell);

    public static ColumnRole Owner { get; } = new("owner", null, new("owner"), new(Words.Owner));

    public static ColumnRole Entity { get; } = ColumnRole.Of("entity", Words.Entity);

    public static ColumnRole Maximum { get; } = ColumnRole.OfMoney("maximum loss", Words.Maximum);

    public static ColumnRole Low { get; } = ColumnRole.OfMoney("low", Words.Low);

    public static ColumnRole High { get; } = ColumnRole.OfMoney("high", Words.High);

    public static ColumnRole Use { get; } = ColumnRole.Of("use", Words.Use);

    public static ColumnRole Amount { get; } = ColumnRole.OfMoney("amount", Words.Amount);

    public static ColumnRole Years { get; } = ColumnRole.Of("once in years", Words.OnceInYears);

    public static ColumnRole Probability { get; } = ColumnRole.Of("yearly probability", Words.Probability);

    public static ColumnRole Rate { get; } = ColumnRole.Of("rate", Words.Rate);

    public static ColumnRole Typical { get; } = ColumnRole.OfMoney("typical", Words.Typical);

    public static ColumnRole TypicalIs { get; } = ColumnRole.Of("typical is", Words.TypicalIs);

    public static ColumnRole WorstCase { get; } = ColumnRole.OfMoney("worst case", Words.WorstCase);

    public static ColumnRole OneIn { get; } = ColumnRole.Of("one in", Words.OneIn);

    public static ColumnRole Counting { get; } = ColumnRole.Of("counting", Words.Counting);

    public static ColumnRole Family { get; } = ColumnRole.Of("family", Words.Family);

    public static ColumnRole Threshold { get; } = ColumnRole.OfMoney("threshold", Words.Threshold);

    public static ColumnRole[] Numbers { get; } =
        [Amount, Years, Probability, Rate, Typical, WorstCase, OneIn, Low, High, Threshold, Maximum];

    /// <summary>Reads the table, and refuses a column that could change the answer under a header that is not known.</summary>
    public static SmallTable Read(Stream stream, SmallFileOptions? options)
    {
        ColumnRole[] words = [Use, TypicalIs, Counting, Family, ColumnRole.Currency];
        var table = SmallTable.Read(stream, options, needed: [Cell], Numbers, [.. words, Name, Owner, Entity]);
        string known = string.Join(", ", Numbers.Concat(words).Select(role => role.Noun));
        table.RefuseUnused(
            (header, texts) => !Remark.Matches(header) && !ColumnRole.EventId.IsNamedBy(header) && texts.Any(IsSetting),
            $"holds figures or settings, but is none of {known}");
        table.RefuseUnused(
            (_, texts) => texts.Any(Withdrawn.Matches), "marks rows as rejected or the like, but every row would count");
        return table;

        static bool IsSetting(string text) => NumberParser.TryParse(text.TrimEnd('%'), out _) || Setting.Matches(text);
    }
}
