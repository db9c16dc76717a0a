using System.Globalization;

namespace OpRisk.Reporting.Drawing;

internal readonly record struct Tick(double Place, string Label);

/// <summary>Chooses the densest set of round values whose labels do not crowd each other.</summary>
internal static class Ticks
{
    private static readonly (double Size, string Suffix)[] Magnitudes = [(1e12, "tn"), (1e9, "bn"), (1e6, "M"), (1e3, "k")];

    /// <summary>The ticks of an axis that is about this many pixels long.</summary>
    public static Tick[] For(Scale scale, double length, bool horizontal)
    {
        if (scale.Plan.Spacing == Spacing.Rows)
            return [.. scale.Plan.RowNames.Select((name, row) => new Tick(scale.Place(row), name))];
        IEnumerable<IEnumerable<(double Value, string Label)>> choices = scale.Plan.Spacing == Spacing.Dates
            ? Dates(scale)
            : (scale.IsLogarithmic && scale.Most / scale.Least >= 5 ? Powers(scale) : Steps(scale)).Select(
                values => Labelled(values, scale));

        Tick[] best = [];
        foreach (IEnumerable<(double Value, string Label)> choice in choices)
        {
            Tick[] ticks =
            [
                .. choice.Select(tick => new Tick(scale.Place(tick.Value), tick.Label)).Where(
                    tick => tick.Place >= scale.Start && tick.Place <= scale.End),
            ];

            // One label does not show a scale, so two that are merely close are better.
            if (ticks.Length < 2 && best.Length >= 2 && Fits(best, gap: 2)) return best;
            if (ticks.Length > 0) best = ticks;
            if (ticks.Length > 1 && Fits(ticks, gap: horizontal ? 26 : 13)) break;
        }

        return best;

        bool Fits(Tick[] ticks, double gap) => ticks.Zip(ticks.Skip(1)).All(pair =>
            (pair.Second.Place - pair.First.Place) / (scale.End - scale.Start) * length
            >= gap + (horizontal ? TextWidth.Of(pair.First.Label + pair.Second.Label, 12) / 2 : 12));
    }

    private static IEnumerable<(double, string)> Labelled(IEnumerable<double> values, Scale scale)
    {
        double largest = Math.Max(Math.Abs(scale.Least), Math.Abs(scale.Most));
        return values.Where(value => double.IsFinite(value) && (!scale.Plan.Whole || double.IsInteger(value))).Select(
            value => (value, Label(value).Replace('-', '−')));

        string Label(double value)
        {
            double size = Math.Abs(value);
            if (value == 0) return "0";
            if (largest >= 1e15 || (scale.IsLogarithmic ? size < 1e-4 : largest < 1e-4))
                return value.ToString("0.###########e0", CultureInfo.InvariantCulture);
            (double unit, string suffix) = largest < 1e5
                ? (1, "")
                : Magnitudes.FirstOrDefault(magnitude => size >= magnitude.Size, (1, ""));
            return (value / unit).ToString("#,0.##############", CultureInfo.InvariantCulture) + suffix;
        }
    }

    // Parsing gives the double nearest to the round number, which a product would not.
    private static double Round(long digits, int exponent) =>
        double.Parse(Invariant($"{digits}e{exponent}"), CultureInfo.InvariantCulture);

    private static IEnumerable<IEnumerable<double>> Steps(Scale scale)
    {
        double half = (0.5 * scale.Most) - (0.5 * scale.Least);
        int first = (int)Math.Floor(Math.Log10(half)) - 1;
        return
            from exponent in Enumerable.Range(first, 3)
            from digit in (int[])[1, 2, 5]
            let step = Round(digit, exponent)
            where half / step <= 6 && double.IsFinite(step)
            let lowest = (long)Math.Floor(scale.Least / step)
            select Enumerable.Range(0, 15).Select(i => Round((lowest + i) * digit, exponent));
    }

    private static IEnumerable<IEnumerable<double>> Powers(Scale scale)
    {
        int first = (int)Math.Floor(Math.Log10(scale.Least)) - 1, count = (int)Math.Ceiling(Math.Log10(scale.Most)) - first + 2;
        IEnumerable<int> exponents = Enumerable.Range(first, count);
        foreach (int[] digits in count < 12 ? [[1, 2, 5], [1, 3]] : Array.Empty<int[]>())
            yield return exponents.SelectMany(exponent => digits.Select(digit => Round(digit, exponent)));
        foreach (int stride in (int[])[1, 2, 3, 5, 10, 20, 50, 100, 200])
            yield return exponents.Where(exponent => exponent % stride == 0).Select(exponent => Round(1, exponent)).Where(
                value => value > 0);
    }

    private static IEnumerable<IEnumerable<(double, string)>> Dates(Scale scale)
    {
        int firstDay = (int)Math.Max(scale.Least, 0), lastDay = (int)Math.Min(scale.Most, DateOnly.MaxValue.DayNumber),
            days = lastDay - firstDay + 1;
        foreach (int stride in ((int[])[1, 2, 7, 14]).Where(stride => days <= 12 * stride))
            yield return Enumerable.Range(firstDay, days).Where(day => day % stride == 0).Select(
                day => At(DateOnly.FromDayNumber(day), "yyyy-MM-dd"));

        int firstYear = DateOnly.FromDayNumber(firstDay).Year,
            months = 12 * (Math.Min(9999, DateOnly.FromDayNumber(lastDay).Year + 1) - firstYear + 1);
        foreach (int stride in ((int[])[1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200, 2400, 6000, 12_000, 24_000]).Where(
            stride => days <= 500 * stride))
        {
            yield return Enumerable.Range(12 * firstYear, months).Where(month => month % stride == 0)
                .Select(month => At(new(month / 12, (month % 12) + 1, 1), stride < 12 ? "yyyy-MM" : "yyyy"));
        }

        static (double, string) At(DateOnly date, string format) => (date.DayNumber,
            date.ToString(format, CultureInfo.InvariantCulture));
    }
}
