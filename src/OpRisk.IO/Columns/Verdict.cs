namespace OpRisk.IO.Columns;

/// <summary>What a passed-over column holds and, if it could change the answer, how.</summary>
/// <param name="Holds">What it holds: "a status".</param>
/// <param name="Risk">What may be wrong as a result; null if nothing.</param>
/// <param name="Option">The option that settles that.</param>
/// <param name="Code">The code of the warning.</param>
internal sealed record Verdict(
    string? Holds, string? Risk = null, string? Option = null, string Code = WarningCodes.ColumnPassedOver)
{
    public static Verdict Empty { get; } = new("no values");
}
