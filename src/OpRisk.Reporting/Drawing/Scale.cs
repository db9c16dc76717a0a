namespace OpRisk.Reporting.Drawing;

/// <summary>How an axis spaces and labels its values.</summary>
internal enum Spacing
{
    /// <summary>Logarithmic when the values are positive and span a wide ratio, and linear if not.</summary>
    Automatic,
    Linear,
    FromZero,

    /// <summary>Logarithmic unless a value is not positive.</summary>
    Logarithmic,

    /// <summary>The values are day numbers.</summary>
    Dates,

    /// <summary>The values 0, 1, ... are named rows, from the top down.</summary>
    Rows,
}

/// <summary>What a chart asks of an axis.</summary>
internal sealed record AxisPlan(string Title, Spacing Spacing = Spacing.Automatic)
{
    /// <summary>Whether the values are counts, which have no ticks between them.</summary>
    public bool Whole { get; init; }

    public IReadOnlyList<string> RowNames { get; init; } = [];

    /// <summary>Values that the axis must reach, besides those of its layers.</summary>
    public IReadOnlyList<double> Reach { get; init; } = [];

    public static AxisPlan Rows(IEnumerable<string> names) => new("", Spacing.Rows) { RowNames = [.. names] };
}

/// <summary>
/// Maps an axis's values to places from 0 to 1. OxyPlot sees only places, so its layout is safe at any magnitude that a double
/// holds.
/// </summary>
internal sealed class Scale
{
    private const double WideRatio = 20;
    private const double Margin = 0.04;

    private readonly double from, span;

    public Scale(AxisPlan plan, IEnumerable<double> values)
    {
        (double least, double most) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (double value in values.Concat(plan.Reach).Where(double.IsFinite))
            (least, most) = (Math.Min(least, value), Math.Max(most, value));
        if (least > most) (least, most) = (0, 1);
        if (plan.Spacing == Spacing.FromZero) (least, most) = (Math.Min(least, 0), Math.Max(most, 0));
        if (plan.Spacing == Spacing.Rows) (least, most) = (-0.6, plan.RowNames.Count - 0.4);

        bool flat = (0.5 * most) - (0.5 * least) <= Math.Max(1e-9 * Math.Abs(most), 1e-305);
        IsLogarithmic = plan.Spacing == Spacing.Automatic
            ? SuitsLogarithm(least, most)
            : plan.Spacing == Spacing.Logarithmic && least > 0 && !flat;
        if (flat && !IsLogarithmic)
        {
            double room = plan.Spacing == Spacing.Dates || plan.Whole || most == 0
                ? Math.Max(1, 1e-6 * most)
                : Math.Max(0.1 * Math.Abs(most), 1e-304);
            (least, most) = (least == 0 ? 0 : Math.Max(least - room, double.MinValue), Math.Min(most + room, double.MaxValue));
        }

        (Plan, Least, Most) = (plan, least, most);
        (from, span) = (Measure(least), Measure(most) - Measure(least));
        (Start, End) = plan.Spacing == Spacing.Rows
            ? (0, 1)
            : (plan.Spacing == Spacing.FromZero && least == 0 ? 0 : -Margin, 1 + Margin);
    }

    public AxisPlan Plan { get; }

    public bool IsLogarithmic { get; }

    public double Least { get; }

    public double Most { get; }

    /// <summary>The place at which the axis starts.</summary>
    public double Start { get; }

    /// <summary>The place at which it ends.</summary>
    public double End { get; }

    public static bool SuitsLogarithm(double least, double most) => least > 0 && most / least >= WideRatio;

    /// <summary>Values evenly spaced from one end to the other, in the logarithm if asked.</summary>
    public static IEnumerable<double> Between(double least, double most, int count, bool logarithmic) =>
        Enumerable.Range(0, count).Select(i => i / (count - 1.0)).Select(share => Math.Clamp(
            logarithmic ? Math.Exp(double.Lerp(Math.Log(least), Math.Log(most), share)) : double.Lerp(least, most, share), least,
            most));

    /// <summary>
    /// The place of a value. One far off the axis, such as 0 on a logarithmic one, is brought near enough to be clipped.
    /// </summary>
    public double Place(double value)
    {
        double place = Math.Clamp((Measure(value) - from) / span, -20, 21);
        return Plan.Spacing == Spacing.Rows ? 1 - place : place;
    }

    // Halves, so that the difference of two cannot overflow.
    private double Measure(double value) => IsLogarithmic ? Math.Log(Math.Max(value, 0)) : 0.5 * value;
}
