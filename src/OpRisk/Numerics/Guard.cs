using System.Diagnostics.CodeAnalysis;
using System.Numerics.Tensors;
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
        value >= min && value <= max ? value : throw OutOfRange(name, value, Invariant($"be from {min:N0} to {max:N0}"));

    public static TEnum Defined<TEnum>(TEnum value, [CallerArgumentExpression(nameof(value))] string name = "")
        where TEnum : struct, Enum =>
        Enum.IsDefined(value)
            ? value
            : throw new ArgumentOutOfRangeException(
                name, $"{name} must be one of {string.Join(", ", Enum.GetNames<TEnum>())}, but is {value}.");

    /// <summary>At least <paramref name="minimumCount"/> values, all finite.</summary>
    public static void Sample(
        ReadOnlySpan<double> sample, int minimumCount, [CallerArgumentExpression(nameof(sample))] string name = "")
    {
        if (sample.Length < minimumCount)
        {
            string found = sample.IsEmpty ? "is empty" : Invariant($"has too few values ({sample.Length})");
            throw new ArgumentException(Invariant($"{name} {found}; it needs at least {minimumCount}."), name);
        }

        // A NaN or an infinity anywhere spoils the sum, which is much quicker than testing each value.
        if (double.IsFinite(TensorPrimitives.Sum(sample))) return;
        for (int i = 0; i < sample.Length; i++)
        {
            if (!double.IsFinite(sample[i])) throw BadElement(name, i, sample[i], "be finite");
        }
    }

    /// <summary>As <see cref="Sample"/>, with every value above zero.</summary>
    public static void PositiveSample(
        ReadOnlySpan<double> sample, int minimumCount, [CallerArgumentExpression(nameof(sample))] string name = "")
    {
        Sample(sample, minimumCount, name);
        for (int i = 0; i < sample.Length; i++)
        {
            if (sample[i] <= 0) throw BadElement(name, i, sample[i], "be positive");
        }
    }

    /// <summary>At least two different values in a sample that is not empty.</summary>
    public static void NotConstant(ReadOnlySpan<double> sample, [CallerArgumentExpression(nameof(sample))] string name = "")
    {
        if (!sample.ContainsAnyExcept(sample[0]))
            throw new ArgumentException(Invariant($"{name} is constant: all {sample.Length} values equal {sample[0]}."), name);
    }

    public static void SameLength(int first, int second, string firstName, string secondName)
    {
        if (first != second)
        {
            throw new ArgumentException(
                Invariant($"{firstName} and {secondName} must have the same length, but have {first} and {second} values."),
                secondName);
        }
    }

    /// <summary>The error "name must requirement, but is value".</summary>
    public static ArgumentOutOfRangeException OutOfRange(string name, double value, string requirement) =>
        new(name, Invariant($"{name} must {requirement}, but is {value}."));

    /// <summary>The error "name[index] is value; every value must requirement".</summary>
    public static ArgumentException BadElement(string name, long index, double value, string requirement) =>
        new(Invariant($"{name}[{index}] is {value}; every value must {requirement}."), name);
}
