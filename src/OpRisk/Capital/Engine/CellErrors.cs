namespace OpRisk.Capital;

internal static class CellErrors
{
    /// <summary>Runs a step whose bad input ends the run, so that the error says which of dozens of cells has it.</summary>
    public static T Named<T>(string cell, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (ArgumentException fault)
        {
            throw new ArgumentException($"In the cell '{cell}': {Refusal.Of(fault).Sentence}", fault);
        }
    }
}
