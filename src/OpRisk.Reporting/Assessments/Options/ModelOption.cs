using OpRisk.Capital;

namespace OpRisk.Reporting.Assessments;

/// <summary>A row of <see cref="OptionTable"/>: a key of the model file, and the tool's flag for it.</summary>
/// <param name="Key">Its name within its section.</param>
/// <param name="Flag">Its flag; null where only a model file can state it.</param>
/// <param name="Help">What it does, with any default in square brackets.</param>
internal abstract record ModelOption(string Key, string? Flag, string Help)
{
    /// <summary>The default, where that depends on the model that a command starts from.</summary>
    public Func<CapitalModel, string>? Default { get; init; }

    /// <summary>Whether its section cannot do without it.</summary>
    public bool IsRequired { get; init; }

    /// <summary>Whether a model file states it through another option of the same key.</summary>
    public bool IsFlagOnly { get; init; }

    /// <summary>A value in JSON, if the starting file offers this key. "CELL" stands for one of the user's cells.</summary>
    public string? Example { get; init; }

    /// <summary>The keys of a route, such as "losses.rates".</summary>
    public static string KeyOf(ModelOption[] route) => string.Join('.', route.Select(option => option.Key));

    /// <summary>A flag's key is the flag in camel case.</summary>
    protected static string KeyOf(string name) => string.Concat(
        name.Split('-', StringSplitOptions.RemoveEmptyEntries)
            .Select((word, i) => i == 0 ? word : char.ToUpperInvariant(word[0]) + word[1..]));

    protected static string? FlagOf(string name) => name.StartsWith('-') ? name : null;
}

/// <summary>An option that holds one value. Its name is a flag, or a key if it has no flag.</summary>
internal record ValueOption : ModelOption
{
    public ValueOption(string name, ValueKind kind, string help)
        : base(KeyOf(name), FlagOf(name), help) => Kind = kind;

    public ValueKind Kind { get; }

    /// <summary>The property that it sets, where the library's messages name it by that.</summary>
    public string? Property { get; init; }

    /// <summary>Whether a key may be null, to take away what a cell would otherwise have.</summary>
    public bool AllowsNull { get; init; }
}

/// <inheritdoc/>
internal sealed record ValueOption<T> : ValueOption
{
    public ValueOption(string name, ValueKind<T> kind, string help)
        : base(name, kind, help)
    {
    }
}

/// <summary>An option that holds further options.</summary>
internal sealed record Section : ModelOption
{
    public Section(string name, string help, params IEnumerable<ModelOption> options)
        : base(KeyOf(name), FlagOf(name), help) => Options = [.. options];

    public ModelOption[] Options { get; }

    /// <summary>The options that a model file may state here. Two may share a key, if just one of them is a list.</summary>
    public IEnumerable<ModelOption> Keys => Options.Where(option => !option.IsFlagOnly);

    public SectionShape Shape { get; init; }

    /// <summary>Whether it describes a file. A path alone may then stand for it, and its flag gives that path.</summary>
    public bool IsFile => Array.Exists(Options, option => option.Key == OptionTable.File.Key);

    /// <summary>Every option below this one, with the sections that lead to it and itself last.</summary>
    public IEnumerable<ModelOption[]> Routes() =>
        from option in Options
        from rest in (ModelOption[][])[[], .. (option as Section)?.Routes() ?? []]
        select (ModelOption[])[option, .. rest];

    /// <summary>The routes to the options that have a flag. Within a list or a map, a key has none.</summary>
    public IEnumerable<ModelOption[]> FlagRoutes() =>
        from route in Routes()
        where route[^1].Flag is not null && !route.Any(step => step is Section { Shape: not SectionShape.One })
        select route;
}

internal enum SectionShape
{
    /// <summary>One object.</summary>
    One,

    /// <summary>A list of objects.</summary>
    List,

    /// <summary>Objects under names of the user's own.</summary>
    Map,
}
