namespace OpRisk.Capital;

internal static class AmountText
{
    /// <summary>An amount for a message. A bank's run to millions, which an exponent makes hard to read.</summary>
    public static string Of(double amount) =>
        Math.Abs(amount) is >= 1e4 and < 1e15 ? Invariant($"{amount:N0}") : Invariant($"{amount:G6}");
}
