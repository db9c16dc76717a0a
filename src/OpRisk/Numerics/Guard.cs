using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace OpRisk.Numerics;

/// <summary>Argument checks for the public boundary. Each rejects NaN, and names the argument and the cause.</summary>
internal static class Guard
{
    public static T NotNull<T>([NotNull] T? value, [CallerArgumentExpression(nameof(value))] string name = "")
        where T : class => value ?? throw new ArgumentNullException(name);

    public static double NotNaN(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        !double.IsNaN(value) ? value : throw OutOfRange(name, value, "be a number");

    public static double Finite(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        double.IsFinite(value) ? value : throw OutOfRange(name, value, "be finite");

    public static double Positive(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value > 0 && double.IsFinite(value) ? value : throw OutOfRange(name, value, "be finite and positive");

    public static double NonNegative(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value >= 0 && double.IsFinite(value) ? value : throw OutOfRange(name, value, "be finite and not negative");

    /// <summary>A probability, with 0 and 1 allowed.</summary>
    public static double Probability(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value is >= 0 and <= 1 ? value : throw OutOfRange(name, value, "lie in [0, 1]");

    /// <summary>A level or a confidence, with 0 and 1 excluded.</summary>
    public static double Level(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value is > 0 and < 1 ? value : throw OutOfRange(name, value, "lie strictly between 0 and 1");

    public static double InRange(
        double value, double min, double max, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value >= min && value <= max ? value : throw OutOfRange(name, value, Invariant($"lie in [{min}, {max}]"));

    public static int InRange(int value, int min, int max, [CallerArgumentExpression(nameof(value))] string name = "") =>
        Refuse.UnlessInRange(value, min, max, name) is { } refusal ? throw refusal.ToException() : value;

    public static TEnum Defined<TEnum>(TEnum value, [CallerArgumentExpression(nameof(value))] string name = "")
        where TEnum : struct, Enum =>
        Enum.IsDefined(value)
            ? value
            : throw new ArgumentOutOfRangeException(
                name, $"{name} must be one of {string.Join(", ", Enum.GetNames<TEnum>())}, but is {value}.");

    /// <summary>At least <paramref name="minimumCount"/> values, all finite.</summary>
    public static void Sample(
        ReadOnlySpan<double> sample, int minimumCount, [CallerArgumentExpression(nameof(sample))] string name = "") =>
        Refuse.UnlessFinite(sample, minimumCount, name)?.Throw();

    /// <summary>As <see cref="Sample"/>, with every value above zero.</summary>
    public static void PositiveSample(
        ReadOnlySpan<double> sample, int minimumCount, [CallerArgumentExpression(nameof(sample))] string name = "") =>
        Refuse.UnlessPositive(sample, minimumCount, name)?.Throw();

    /// <summary>At least two different values in a sample that is not empty.</summary>
    public static void NotConstant(
        ReadOnlySpan<double> sample, [CallerArgumentExpression(nameof(sample))] string name = "") =>
        Refuse.IfConstant(sample, name)?.Throw();

    public static void SameLength(int first, int second, string firstName, string secondName) =>
        Refuse.UnlessSameLength(first, second, firstName, secondName)?.Throw();

    /// <inheritdoc cref="Refuse.OutOfRange"/>
    public static ArgumentOutOfRangeException OutOfRange(string name, double value, string requirement) =>
        (ArgumentOutOfRangeException)Refuse.OutOfRange(name, value, requirement).ToException();

    /// <inheritdoc cref="Refuse.Element"/>
    public static ArgumentException BadElement(string name, long index, double value, string requirement) =>
        Refuse.Element(name, index, value, requirement).ToException();
}
