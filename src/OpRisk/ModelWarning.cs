using System.ComponentModel;

namespace OpRisk;

/// <summary>A reason to doubt a result that was still returned.</summary>
/// <param name="Code">One of <see cref="WarningCodes"/>. Codes never change, so programs can test them.</param>
/// <param name="Message">A sentence for people, with the figures behind it. Its wording may change.</param>
public sealed record ModelWarning(string Code, string Message)
{
    /// <summary>In a capital result, the name of the cell that it is about; otherwise null.</summary>
    public string? Cell { get; init; }

    /// <summary>How much it matters. Every grave warning of a capital run also marks its headline.</summary>
    public WarningWeight Weight { get; init; } = WarningCodes.WeightOf(Code);

    /// <summary>Several warnings as one, under the code of the first; null for none. Each kind is quoted once.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static ModelWarning? Together(IEnumerable<ModelWarning> warnings)
    {
        ArgumentNullException.ThrowIfNull(warnings);
        ModelWarning[] all = [.. warnings];
        if (all.Contains(null)) throw new ArgumentException("warnings holds a null.", nameof(warnings));
        if (all.Length == 0) return null;
        IEnumerable<string> sentences =
            from kind in all.GroupBy(warning => (warning.Code, warning.Cell is null ? warning.Message : null))
            let first = kind.First()
            let others = kind.Count() > 1 && first.Cell is not null ? Invariant($" and {kind.Count() - 1:N0} more") : ""
            select first.Cell is null ? first.Message : $"{first.Cell}{others}: {first.Message}";
        return new(all[0].Code, string.Join(' ', sentences)) { Weight = all.Max(warning => warning.Weight) };
    }

    /// <summary>The code, the cell if there is one, and the message.</summary>
    public override string ToString() => Cell is null ? $"{Code}: {Message}" : $"{Code} ({Cell}): {Message}";
}
