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

    /// <summary>The code, the cell if there is one, and the message.</summary>
    public override string ToString() => Cell is null ? $"{Code}: {Message}" : $"{Code} ({Cell}): {Message}";
}
