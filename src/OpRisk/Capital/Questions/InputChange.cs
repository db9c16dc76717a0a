using System.ComponentModel;

namespace OpRisk.Capital;

/// <summary>An input file or a reading option that differs between two stored runs.</summary>
/// <param name="Key">Its key in a model file, such as "losses.rates" or "losses.drop".</param>
/// <param name="Before">The earlier file and the start of its hash, or the option's value; null if there was none.</param>
/// <param name="After">The same in the later run.</param>
public sealed record InputChange(string Key, string? Before, string? After)
{
    /// <summary>The key, and both values.</summary>
    public override string ToString() => $"{Key}: {Before ?? "none"}, then {After ?? "none"}";

    /// <summary>Where either run does not list all of its inputs, only those that both list are compared.</summary>
    internal static IEnumerable<(InputChange Change, bool IsReading)> Between(CapitalSnapshot before, CapitalSnapshot after) =>
        from key in after.Inputs.Concat(before.Inputs).Select(input => input.Key).Distinct()
        let earlier = before.Inputs.FirstOrDefault(input => input.Key == key)
        let later = after.Inputs.FirstOrDefault(input => input.Key == key)
        where (earlier is not null || before.ListsAllInputs) && (later is not null || after.ListsAllInputs)
        where earlier?.Content != later?.Content
        select (new InputChange(key, earlier?.Shown, later?.Shown), (earlier ?? later).IsReading);
}

/// <summary>A file or a reading option of a stored run.</summary>
/// <param name="Key">Its key in a model file.</param>
/// <param name="Content">What is compared: the file's hash, or the option's value.</param>
/// <param name="Shown">How it is shown.</param>
/// <param name="IsReading">Whether it decides which events a loss file gives.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record InputSnapshot(string Key, string Content, string Shown, bool IsReading);
