using System.Numerics;
using System.Runtime.CompilerServices;

namespace OpRisk.Reporting;

/// <summary>The argument checks of the charts. Each says which value was unusable, and why.</summary>
internal static class Require
{
    public static T InRange<T>(T value, T min, T max, string name)
        where T : INumber<T> =>
        value >= min && value <= max
            ? value
            : throw new ArgumentOutOfRangeException(name, Invariant($"{name} must lie from {min} to {max}, but is {value}."));

    public static ReadOnlySpan<double> Sample(
        ReadOnlySpan<double> values, [CallerArgumentExpression(nameof(values))] string name = "")
    {
        if (values.IsEmpty) throw new ArgumentException($"{name} is empty; it needs at least 1 value.", name);
        for (int i = 0; i < values.Length; i++)
        {
            if (!double.IsFinite(values[i]))
                throw new ArgumentException(Invariant($"{name}[{i}] must be finite, but is {values[i]}."), name);
        }

        return values;
    }

    public static void Length(int length, int expected, string name, string each)
    {
        if (length != expected)
            throw new ArgumentException(
                Invariant($"{name} has {length} values; it needs {expected}, one for each {each}."), name);
    }

    public static T NotNull<T>(T? value, [CallerArgumentExpression(nameof(value))] string name = "")
        where T : class => value ?? throw new ArgumentNullException(name);

    /// <summary>The models to draw: none null, and no more than there are styles of line.</summary>
    public static T[] Models<T>(IEnumerable<T>? models, [CallerArgumentExpression(nameof(models))] string name = "")
        where T : class
    {
        int most = Drawing.Ink.Models.Count;
        T[] all = [.. models?.Take(most + 1) ?? []];
        if (all.Length > most)
            throw new ArgumentException(Invariant($"{name} has over {most} models, which one chart cannot tell apart."), name);
        return Array.FindIndex(all, model => model is null) is >= 0 and var i
            ? throw new ArgumentException(Invariant($"{name}[{i}] is null."), name)
            : all;
    }
}
