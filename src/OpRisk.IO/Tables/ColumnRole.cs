using OpRisk.IO.Text;
using Words = OpRisk.IO.Text.Vocabulary;

namespace OpRisk.IO.Tables;

/// <summary>
/// A job that a column can have, and the headers that name it. The patterns apply to <see cref="Spelling.Key"/>, and must match
/// all of it, so that "Loss ID" and "Recovery amount" are not amounts.
/// </summary>
/// <param name="Noun">The job, for messages.</param>
/// <param name="Option">The option that names the column; null if none does.</param>
/// <param name="Patterns">
/// Headers that name it, the surest first. A pattern counts only if those before it match nothing.
/// </param>
internal sealed record ColumnRole(string Noun, string? Option, params Pattern[] Patterns)
{
    private const int LongestKey = 60;
    private const string Order = "(?:[dmya]{6,8}|utc)?";
    private const string AnyDateWord = $"(?:{Words.DateQualifiers}|{Words.OtherDateQualifiers}|{Words.Links})*";
    private const string AmountWord = $"(?:{Words.Amount}|{Words.AmountQualifiers})";
    private const string AnyAmountWord = $"(?:{AmountWord}|{Words.OtherAmount}|{Words.OtherAmountQualifiers}|"
        + $"{Words.Links}|{Words.Thousand}|{Words.Million}|{Words.Billion})";
    private const string Level = $"(?:{Words.FirstLevel})?";
    private const string Code = $"(?:{Words.Code}|{Words.Links}|{Words.FirstLevel})*";
    private const string CurrencyWord = $"(?:{Words.CurrencyQualifiers}|{Words.Links})*";
    private const string IdWord = $"(?:{Words.IdQualifiers}|{Words.Links})*";

    public static ColumnRole Date { get; } = new(
        "date",
        nameof(TableFileOptions.DateColumn),
        new($"(?:date|data){Order}"),
        new($"(?:(?:{Words.DateQualifiers})*(?:{Words.Date})(?:{Words.DateQualifiers})*|{Words.Day}){Order}"),
        new($"{AnyDateWord}(?:{Words.Date}|{Words.OtherDate}){AnyDateWord}{Order}"),
        new($"{AnyDateWord}(?:{Words.Period})+{AnyDateWord}"),
        new(Words.RareDate));

    public static ColumnRole Amount { get; } = new(
        "amount",
        nameof(LossFileOptions.AmountColumn),
        new($"(?={AmountWord}*$){AmountWord}*?(?:{Words.Amount}).*"),
        new(Words.Value),
        new($"(?={AnyAmountWord}*$){AnyAmountWord}*?(?:{Words.Amount}|{Words.OtherAmount}).*"));

    public static ColumnRole Price { get; } = new(
        "price",
        nameof(PriceFileOptions.PriceColumn),
        new($"(?:adj|adjusted)?(?:{Words.Price})(?:price|last|(?:de)?fechamento)?(?:ajustado)?"),
        new(Words.Value));

    public static ColumnRole Cell { get; } =
        new("cell", nameof(LossFileOptions.CellColumns), new(Words.Cell), new(Words.OtherCell));

    public static ColumnRole BusinessLine { get; } = new(
        "business line",
        nameof(LossFileOptions.CellColumns),
        new($"(?:{Words.BusinessLine}){Level}"),
        new($"(?:{Words.OtherBusinessLine}){Level}"),
        new($"{Code}(?:{Words.BusinessLine}|{Words.OtherBusinessLine}){Code}"));

    public static ColumnRole EventType { get; } = new(
        "event type",
        nameof(LossFileOptions.CellColumns),
        new($"(?:{Words.EventType}){Level}"),
        new("evento"),
        new($"(?:{Words.OtherEventType}){Level}"),
        new($"{Code}(?:{Words.EventType}|{Words.OtherEventType}){Code}"));

    public static ColumnRole Currency { get; } = new(
        "currency",
        nameof(LossFileOptions.CurrencyColumn),
        new Pattern($"{CurrencyWord}(?:{Words.Currency}){CurrencyWord}"));

    public static ColumnRole EventId { get; } = new(
        "event id",
        nameof(LossFileOptions.EventIdColumn),
        new Pattern($"{IdWord}(?:{Words.Id})+{IdWord}|{Words.Event}"));

    /// <summary>A test of headers, for a job that no pattern describes.</summary>
    public Func<string, bool>? Test { get; init; }

    /// <summary>How many columns must have this job for a row to be a header.</summary>
    public int FewestColumns { get; init; } = 1;

    /// <summary>Whether a mark such as "N/A" may stand in a small table for a number that is not known.</summary>
    public bool MayBeUnknown { get; init; }

    /// <summary>The option, as the list that a fault takes.</summary>
    public string[] Options => Option is null ? [] : [Option];

    /// <summary>A column of a small table.</summary>
    public static ColumnRole Of(string noun, string words) => new(noun, null, new Pattern(words));

    /// <summary>A column of a small table whose header may end in a unit.</summary>
    public static ColumnRole OfMoney(string noun, string words) =>
        Of(noun, $"(?:{words})(?:{Words.Links}|{Words.Thousand}|{Words.Million}|{Words.Billion}|mil){{0,3}}");

    /// <summary>
    /// The columns that can have this job: those with the caller's name if one is given, else the best by their headers.
    /// </summary>
    public int[] Find(string[] headers, string? name = null)
    {
        if (name is not null) return Named(headers, name);
        if (Test is not null) return Where(headers, Test);
        string[] keys = [.. headers.Select(KeyOf)];
        return Patterns.Select(pattern => Where(keys, pattern.IsKey)).FirstOrDefault(found => found.Length > 0, []);
    }

    public bool IsNamedBy(string header) => Find([header]).Length > 0;

    public static int[] Named(string[] headers, string name)
    {
        int[] exact = Where(headers, header => header == name.Trim());
        string key = Spelling.Key(name);
        return exact.Length > 0 || key.Length == 0 ? exact : Where(headers, header => Spelling.Key(header) == key);
    }

    private static int[] Where(string[] texts, Func<string, bool> test) =>
        [.. Enumerable.Range(0, texts.Length).Where(i => test(texts[i]))];

    private static string KeyOf(string header) =>
        header.Length is 0 or > 2 * LongestKey
            ? ""
            : Spelling.Key(Currencies.InHeader(header).Remainder) is { Length: <= LongestKey } key ? key : "";
}
