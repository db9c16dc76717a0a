using System.ComponentModel;
using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>
/// From the rows and money of the input to the events that count: <see cref="Rows"/> less the rows of each step is
/// <see cref="Events"/>, and <see cref="Amount"/> less the amount of each step is <see cref="EventAmount"/>.
/// Both hold exactly, in any order of subtraction.
/// </summary>
public sealed record Reconciliation
{
    // One bit short of a double's 52, so that rounding up cannot carry a sum beyond them.
    private const int FractionBits = 51;

    /// <summary>For the serializer.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public Reconciliation() { }

    /// <summary>The rows with content under a file's header, or the events of a plain list.</summary>
    public required int Rows { get; init; }

    /// <summary>The sum of their amounts, in the signs and currencies in which they are written.</summary>
    public required double Amount { get; init; }

    /// <summary>Each kind of row that was left out and each restatement, in the order applied.</summary>
    public required IReadOnlyList<ReconciliationStep> Steps { get; init; }

    /// <summary>The events that remain.</summary>
    public required int Events { get; init; }

    /// <summary>The sum of their amounts.</summary>
    public required double EventAmount { get; init; }

    /// <summary>The reconciliation of an input that consists of what these steps took and these events.</summary>
    /// <param name="steps">What was taken away. A step that took nothing is omitted.</param>
    /// <param name="events">The events that remain.</param>
    /// <param name="eventAmount">The sum of their amounts.</param>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static Reconciliation Of(IEnumerable<ReconciliationStep> steps, int events, double eventAmount)
    {
        Guard.InRange(events, 0, int.MaxValue);
        Guard.NotNaN(eventAmount);
        IEnumerable<ReconciliationStep> all = Guard.NotNull(steps).Select(step => Guard.NotNull(step, nameof(steps)));
        ReconciliationStep[] taken = [.. all.Where(step => step.Rows != 0 || step.Amount != 0)];
        double size = Math.Abs(eventAmount) + taken.Sum(step => Math.Abs(step.Amount));
        taken = [.. taken.Select(step => step with { Amount = Aligned(step.Amount, size) })];
        double remaining = Aligned(eventAmount, size);
        return new()
        {
            Rows = events + taken.Sum(step => step.Rows),
            Amount = remaining + taken.Sum(step => step.Amount),
            Steps = taken,
            Events = events,
            EventAmount = remaining,
        };
    }

    /// <summary>Compares by value, lists included.</summary>
    public bool Equals(Reconciliation? other) => Structure.Equal(this, other);

    /// <inheritdoc/>
    public override int GetHashCode() => Structure.Hash(this);

    // Ours: multiples of one power of two add without rounding. A figure moves by at most 2^−52 of the size.
    private static double Aligned(double amount, double size)
    {
        if (!double.IsNormal(size)) return amount;
        int shift = FractionBits - Math.ILogB(size);
        return Math.ScaleB(Math.Round(Math.ScaleB(amount, shift)), -shift);
    }
}

/// <summary>One line of a <see cref="Reconciliation"/>.</summary>
/// <param name="Code">What it is, for programs, such as "filtered" or "outside-window". Codes never change.</param>
/// <param name="Description">What it is, for people. Its wording may change.</param>
/// <param name="Rows">The rows or events that it takes away; negative when it adds some.</param>
/// <param name="Amount">The money that it takes away; negative when it adds some.</param>
public sealed record ReconciliationStep(string Code, string Description, int Rows, double Amount);
