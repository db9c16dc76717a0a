namespace OpRisk.IO.Bookings;

/// <summary>Arithmetic that treats amounts as the decimals that they were written as.</summary>
internal static class Money
{
    // Where a decimal holds all 15 digits that a double is sure of.
    private const double Smallest = 1e-12;
    private const double Largest = 1e27;

    // Less than this share of its terms is what rounding left of a full reversal.
    private const double Dust = 1e-13;

    /// <summary>
    /// The sum. In binary, 100.1 + 200.2 − 300.3 is not 0, and a loss of 1e-14 would wreck a fit to logarithms.
    /// </summary>
    public static double Add(double first, double second)
    {
        if (first == 0 || second == 0) return first + second;
        double size = Math.Abs(first) + Math.Abs(second);
        double sum = size is > Smallest and < Largest ? (double)((decimal)first + (decimal)second) : first + second;
        return Math.Abs(sum) < Dust * size ? 0 : sum;
    }

    /// <summary>The product to 15 digits, so that 7,712,040 × 0.00625 is 48,200.25.</summary>
    public static double Times(double amount, double rate) =>
        rate != 1 && Math.Abs(amount * rate) is > Smallest and < Largest
            ? (double)(decimal)(amount * rate)
            : amount * rate;
}
