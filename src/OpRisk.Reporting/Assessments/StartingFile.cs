using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using OpRisk.Capital;
using OpRisk.IO;

namespace OpRisk.Reporting.Assessments;

/// <summary>
/// A commented model file for a file of losses. What the reader decided becomes keys, so that next quarter's file is read alike.
/// What it could not decide becomes a question, with its key commented out.
/// </summary>
internal sealed partial class StartingFile
{
    private const int Width = 110;
    private const int MostAttempts = 6;

    private readonly StringBuilder text = new();
    private readonly List<Question> questions = [];
    private readonly OptionValues given;
    private readonly LossTable? table;

    /// <param name="given">The loss file, with any reading options.</param>
    /// <param name="folder">The folder that the model file is for.</param>
    /// <exception cref="IOException">The losses have a fault that no option settles.</exception>
    public StartingFile(OptionValues given, string folder)
    {
        this.given = given;
        OptionValues losses = given.In(OptionTable.Losses);
        Dictionary<string, string> keys = new() { [OptionTable.File.Key] = PathFrom(folder, losses) };
        foreach (ValueOption option in ReadingOptions.OfLosses.Where(losses.Has)) keys[option.Key] = losses.JsonOf(option);
        if (losses.Has(OptionTable.Rates)) keys[OptionTable.Rates.Key] = PathFrom(folder, losses.In(OptionTable.Rates));

        table = Read(losses);
        if (table is not null)
        {
            foreach (ModelWarning warning in table.Warnings) Ask(Advice.WithoutRemedy(warning), Advice.PropertiesIn(warning), []);
            foreach ((string key, string json) in ReadingOptions.Decided(table).Where(decided => !IsAsked(decided.Key)))
                keys.TryAdd(key, json);
        }

        Write(keys);
    }

    public string Text => text.ToString();

    public int Questions => questions.Count;

    /// <summary>Whether the losses cannot be read until a question is answered.</summary>
    public bool NeedsAnswers { get; private set; }

    private static string Json(string value) => ModelText.OnOneLine(value);

    private static string PathFrom(string folder, OptionValues section) =>
        Json(Path.GetRelativePath(folder, InputFiles.PathOf(section)).Replace(Path.DirectorySeparatorChar, '/'));

    /// <summary>Reads on past a choice or a switch with a trial answer, to find the questions behind it.</summary>
    private LossTable? Read(OptionValues losses)
    {
        for (int attempt = 0; attempt < MostAttempts; attempt++)
        {
            try
            {
                return new InputFiles(given, Execution.Default).Losses(losses, OptionTable.Losses);
            }
            catch (IOException failure) when (failure.InnerException is InputFileException refusal
                && (attempt > 0 || refusal.Faults.Any(fault => fault.Options.Count > 0))
                && refusal.FileName == Path.GetFileName(losses.FilePath()))
            {
                NeedsAnswers = true;
                bool canGoOn = false;
                foreach (IGrouping<string, InputFault> alike in refusal.Faults.GroupBy(fault => string.Join(' ', fault.Options)))
                {
                    InputFault first = alike.First();
                    int[] rows = [.. alike.Select(fault => fault.Row).OfType<int>()];
                    bool isNew = Ask($"{first with { Options = [] }}.", first.Options, rows);
                    canGoOn |= isNew && TryAnswer(losses, questions[^1].Key);
                }

                if (!canGoOn) break;
            }
        }

        return null;
    }

    private static bool TryAnswer(OptionValues losses, ModelOption option)
    {
        if (option is not ValueOption { Kind: var kind } || losses.Has(option)) return false;
        object? answer = kind == Kinds.Switch ? true : kind.Words is [var first, ..] ? kind.Parse(first) : null;
        if (answer is null) return false;
        losses.Set(option, answer);
        return true;
    }

    /// <summary>False if no option settles the finding, or it was asked before.</summary>
    private bool Ask(string finding, IEnumerable<string> properties, int[] rows)
    {
        ModelOption[] options = [.. properties.Select(name => Advice.OptionOf(OptionTable.Losses, name)).OfType<ModelOption>()];
        if (options.Length == 0 || questions.Exists(asked => asked.Finding == finding)) return false;
        questions.Add(new(finding, options[0], options[1..], rows));
        return true;
    }

    private bool IsAsked(string key) => questions.Exists(question => question.Key.Key == key);

    private void Write(Dictionary<string, string> keys)
    {
        Comment(0, "A model file for OpRisk. Paths start from its folder. To use a key, take away the // before it.");
        text.Append("{\n");
        Key(1, OptionTable.Schema.Key, Json(ModelSchema.FileName));
        Key(1, OptionTable.FormatVersion.Key, "1");
        text.Append('\n');
        if (table is not null && !NeedsAnswers) Comment(1, Found(table));
        text.Append("  ").Append(Json(OptionTable.Losses.Key)).Append(": {\n");
        foreach ((string key, string json) in keys) Key(2, key, json);

        // A key may be stated once, so the questions that it settles go together.
        foreach (IGrouping<ModelOption, Question> alike in questions.GroupBy(question => question.Key))
        {
            text.Append('\n');
            foreach (Question question in alike)
                Comment(2, $"QUESTION: {char.ToUpperInvariant(question.Finding[0])}{question.Finding[1..]}");
            Comment(2, Choices(alike.Key, [.. alike.SelectMany(question => question.Others).Distinct()]));
            Key(2, alike.Key.Key, ModelText.OnOneLine(Suggestion(alike.Key, [.. alike])), isOffered: true);
        }

        Offer(2, OptionTable.Losses.Options.Where(option => !keys.ContainsKey(option.Key) && !IsAsked(option.Key)));
        text.Append("  },\n");
        Offer(1, OptionTable.Root.Options.Where(option => option != OptionTable.Unit || table?.Unit is null));
        text.Append("}\n");
    }

    private static string Found(LossTable events)
    {
        string cells = NumberText.Count(events.Select(loss => loss.Cell).Distinct().Count(), "cell");
        string span = Invariant($"{events.Min(loss => loss.Date):O} to {events.Max(loss => loss.Date):O}");
        string unit = events.Unit is null ? "" : $", in {events.Unit}";
        return $"As it stands: {NumberText.Count(events.Count, "event")} in {cells}, {span}{unit}.";
    }

    private static string Choices(ModelOption option, ModelOption[] others) =>
        $"Does this key apply? {option.Help}"
        + (option is ValueOption { Kind.Words: [_, ..] words } ? $" One of: {string.Join(", ", words)}." : "")
        + (others.Length == 0 ? "" : $" If not, use {string.Join(" or ", others.Select(other => $"\"{other.Key}\""))}.");

    /// <summary>A value to start from. A finding quotes the column that it is about, and then any values.</summary>
    private JsonNode Suggestion(ModelOption option, Question[] alike)
    {
        const string Unknown = "...";
        string[] Quoted(string words) =>
            [.. Quotation().Matches(words).Select(match => match.Groups[1].Value).DefaultIfEmpty(Unknown)];
        string[] Columns(Question question) => Quoted(question.Finding.Split(": ", 2)[0]);
        RowFilter Filter(Question question) => new(Columns(question)[0], Quoted(question.Finding.Split(": ", 2)[^1]));
        if (option is not ValueOption { Kind: var kind } row) return $"{option.Key}.csv";

        string[] columns = [.. alike.SelectMany(Columns).Distinct()];
        if (row.Property == nameof(LossFileOptions.CellColumns)) columns = [.. table?.Layout.CellColumns ?? [], .. columns];
        return kind == Kinds.Switch ? true
            : kind == Kinds.Header ? columns[0]
            : kind == Kinds.Names || kind == Kinds.Headers ? kind.Write(columns)
            : kind == Kinds.Rows ? kind.Write(alike.SelectMany(question => question.Rows).Distinct().ToArray())
            : kind == Kinds.Filters ? kind.Write(Array.ConvertAll(alike, Filter))
            : kind.Words.FirstOrDefault(Unknown);
    }

    private void Offer(int depth, IEnumerable<ModelOption> options)
    {
        string cell = Json(table?[0].Cell ?? "Fraud");
        foreach (ModelOption option in options.Where(option => option.Example is not null))
        {
            text.Append('\n');
            Comment(depth, ModelSchema.Help(option, CapitalModel.Recommended));
            Key(depth, option.Key, option.Example!.Replace("\"CELL\"", cell, StringComparison.Ordinal), isOffered: true);
        }
    }

    private void Key(int depth, string key, string json, bool isOffered = false) =>
        text.Append(' ', 2 * depth).Append(isOffered ? "// " : "").Append(Json(key)).Append(": ").Append(json).Append(",\n");

    private void Comment(int depth, string words)
    {
        foreach (Match line in Regex.Matches(PlainText.Visible(words, 1000), Invariant($@"\S.{{0,{Width}}}(?=\s|$)|\S+")))
            text.Append(' ', 2 * depth).Append("// ").Append(line.Value).Append('\n');
    }

    [GeneratedRegex("\"([^\"]*\\S[^\"]*)\"")]
    private static partial Regex Quotation();

    /// <summary>What the reader found, the likeliest key to settle it, any others, and the rows that it is about.</summary>
    private sealed record Question(string Finding, ModelOption Key, ModelOption[] Others, int[] Rows);
}
