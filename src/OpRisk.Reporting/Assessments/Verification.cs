using OpRisk.Capital;
using OpRisk.Reporting.Assessments;

namespace OpRisk.Reporting;

/// <summary>
/// Whether a stored record follows from its inputs: their hashes are checked, and every figure is computed again.
/// </summary>
/// <example>
/// <code>
/// Verification check = Verification.Of("q4.json");
/// Assert.True(check.IsVerified, check.ToString());
/// </code>
/// </example>
public sealed record Verification
{
    private const int MostShown = 10;

    internal Verification() { }

    /// <summary>Whether nothing differs. <see cref="Notes"/> says what could not be checked.</summary>
    public bool IsVerified => Differences.Count == 0;

    /// <summary>Each input that is missing or has changed, and then each figure that the rerun does not give.</summary>
    public required IReadOnlyList<string> Differences { get; init; }

    /// <summary>The inputs whose hashes are those of the record.</summary>
    public required IReadOnlyList<string> MatchingInputs { get; init; }

    /// <summary>How many figures were compared; 0 if there could be no rerun.</summary>
    public required int Figures { get; init; }

    /// <summary>How far the check went, where it could not go all the way, as with a record of an earlier release.</summary>
    public required IReadOnlyList<string> Notes { get; init; }

    /// <summary>Verifies a record against the files that it names.</summary>
    /// <param name="recordPath">The record.</param>
    /// <param name="inputFolder">Where the files are; by default, beside the record.</param>
    /// <param name="execution">Threads, cancellation and progress.</param>
    /// <exception cref="FormatException">The file is no record.</exception>
    /// <exception cref="IOException">It is missing or cannot be opened.</exception>
    public static Verification Of(string recordPath, string? inputFolder = null, Execution? execution = null) =>
        new Verifier(recordPath, inputFolder, new(), execution).Verify(events: null);

    /// <summary>Verifies a record against events in memory, or read with options that it does not hold.</summary>
    /// <param name="recordPath">The record. Any file that it names besides the losses is looked for beside it.</param>
    /// <param name="events">The losses, in any order.</param>
    /// <param name="execution">Threads, cancellation and progress.</param>
    /// <exception cref="FormatException">The file is no record.</exception>
    /// <exception cref="IOException">It is missing or cannot be opened.</exception>
    public static Verification OfEvents(string recordPath, IEnumerable<LossEvent> events, Execution? execution = null)
    {
        ArgumentNullException.ThrowIfNull(events);
        return new Verifier(recordPath, null, new(), execution).Verify(events as IReadOnlyList<LossEvent> ?? [.. events]);
    }

    /// <summary>The verdict, the first differences and the notes, one to a line.</summary>
    public override string ToString()
    {
        string inputs = MatchingInputs.Count == 0 ? "" : $" These have the recorded hashes: {string.Join(", ", MatchingInputs)}.";
        string verdict = IsVerified
            ? Invariant($"Verified: a rerun gives all {Figures:N0} figures.")
            : $"NOT VERIFIED: {NumberText.Count(Differences.Count, "difference")}.";
        string[] rest = Differences.Count > MostShown ? [Invariant($"- and {Differences.Count - MostShown:N0} more.")] : [];
        IEnumerable<string> first = Differences.Take(MostShown).Select(line => $"- {line}");
        return string.Join('\n', [verdict + inputs, .. first, .. rest, .. Notes]);
    }
}
