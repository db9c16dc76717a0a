using System.Text.RegularExpressions;
using OpRisk.IO.Text;

namespace OpRisk.IO.Tables;

/// <summary>
/// A job that a column can have, and the headers that name it. The patterns apply to <see cref="Spelling.Key"/>, and must match
/// all of it, so that "Loss ID" and "Recovery amount" are not amounts.
/// </summary>
/// <param name="Noun">The job, for messages.</param>
/// <param name="Option">The option that names the column.</param>
/// <param name="Usual">Headers that surely name it.</param>
/// <param name="Fallback">Headers that name it when none of the usual ones is there.</param>
internal sealed partial record ColumnRole(string Noun, string Option, Regex Usual, Regex? Fallback = null)
{
    private const int LongestKey = 60;
    private const string Links = "of|d[aeo]|in|em";
    private const string DateWords = $"{Links}|event|loss|incident|occurrence|accounting|booking|posting|discovery|transaction|"
        + "trade|trading|value|time|stamp|evento|perda|ocorrencia|contabil|contabilizacao|lancamento|descoberta|pregao|hora";
    private const string AmountCore = "amount|amt|losses|loss|valor|vlr|vl|perdas?|montante|prejuizo";
    private const string AmountWords =
        $"{AmountCore}|{Links}|gross|net|total|value|event|operational|local|original|reporting|currency|"
        + "brut[oa]|liquid[oa]|efetiv[oa]|evento|operacional|thousands?|millions?|milhoes|milhares|mil|mn|[km]|000s?";
    private const string Level = "(?:(?:level|nivel|[ln])?1|name|nome)?";

    public static ColumnRole Date { get; } = new("date", nameof(TableFileOptions.DateColumn), PlainDate(), QualifiedDate());

    public static ColumnRole Amount { get; } = new("amount", nameof(LossFileOptions.AmountColumn), AmountHeader(), ValueHeader());

    public static ColumnRole Price { get; } = new("price", nameof(PriceFileOptions.PriceColumn), PriceHeader(), ValueHeader());

    public static ColumnRole Cell { get; } = new("cell", nameof(LossFileOptions.CellColumns), CellHeader());

    public static ColumnRole BusinessLine { get; } = new(
        "business line", nameof(LossFileOptions.CellColumns), BusinessLineHeader());

    public static ColumnRole EventType { get; } = new(
        "event type", nameof(LossFileOptions.CellColumns), EventTypeHeader(), EventHeader());

    /// <summary>
    /// The columns that can have this job: those with the caller's name if one is given, else the best by their headers.
    /// </summary>
    public int[] Find(string[] headers, string? name)
    {
        if (name is not null) return Named(headers, name);
        string[] keys = [.. headers.Select(KeyOf)];
        int[] usual = Where(keys, Usual.IsMatch);
        return usual.Length > 0 || Fallback is null ? usual : Where(keys, Fallback.IsMatch);
    }

    public static int[] Named(string[] headers, string name)
    {
        int[] exact = Where(headers, header => header == name.Trim());
        string key = Spelling.Key(name);
        return exact.Length > 0 || key.Length == 0 ? exact : Where(headers, header => Spelling.Key(header) == key);
    }

    public static bool NamesCurrency(string header) => CurrencyHeader().IsMatch(Spelling.Key(header));

    private static int[] Where(string[] texts, Func<string, bool> test) =>
        [.. Enumerable.Range(0, texts.Length).Where(i => test(texts[i]))];

    private static string KeyOf(string header) =>
        header.Length is 0 or > 2 * LongestKey
            ? ""
            : Spelling.Key(Currencies.InHeader(header).Remainder) is { Length: <= LongestKey } key ? key : "";

    [GeneratedRegex("^(?:date|data)(?:[dmya]{6,8}|utc)?$")]
    private static partial Regex PlainDate();

    [GeneratedRegex($"^(?:(?:{DateWords})*(?:date|data|dt)(?:{DateWords})*|timestamp|day|dia|datum)(?:[dmya]{{6,8}}|utc)?$")]
    private static partial Regex QualifiedDate();

    [GeneratedRegex($"^(?=(?:{AmountWords})*$)(?:{AmountWords})*?(?:{AmountCore})")]
    private static partial Regex AmountHeader();

    [GeneratedRegex("^(?:value|valor)$")]
    private static partial Regex ValueHeader();

    [GeneratedRegex("^(?:adj|adjusted)?(?:price|close|closing|last|pxlast|preco|fechamento|cotacao|ultimo)"
        + "(?:price|last|(?:de)?fechamento)?(?:ajustado)?$")]
    private static partial Regex PriceHeader();

    [GeneratedRegex("^(?:(?:risk)?cell(?:name)?|celula(?:derisco)?|unitofmeasure|uom)$")]
    private static partial Regex CellHeader();

    [GeneratedRegex($"^(?:(?:basel)?(?:businessline|lineofbusiness)|linha(?:de)?negocios?|bl|lob){Level}$")]
    private static partial Regex BusinessLineHeader();

    [GeneratedRegex($"^(?:(?:basel)?(?:loss)?event(?:type|category)|typeofevent|(?:tipo|categoria)(?:d[eo])?evento|et){Level}$")]
    private static partial Regex EventTypeHeader();

    [GeneratedRegex("^evento$")]
    private static partial Regex EventHeader();

    [GeneratedRegex("^(?:original|local|loss|transaction|reporting)?(?:currency|ccy|curr|moeda|wahrung)(?:code|original|local)?$")]
    private static partial Regex CurrencyHeader();
}
