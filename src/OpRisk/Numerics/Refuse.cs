using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace OpRisk.Numerics;

/// <summary>
/// The checks that data can fail, each giving a refusal or null, so that <c>??</c> finds the first.
/// <see cref="Guard"/> throws the same refusals.
/// </summary>
internal static class Refuse
{
    /// <summary>Wants at least <paramref name="minimumCount"/> values, all finite.</summary>
    public static Refusal? UnlessFinite(
        ReadOnlySpan<double> sample, int minimumCount, [CallerArgumentExpression(nameof(sample))] string name = "")
    {
        if (sample.Length < minimumCount)
        {
            string found = sample.IsEmpty ? "is empty" : Invariant($"has too few values ({sample.Length})");
            return new(Invariant($"{name} {found}; it needs at least {minimumCount}."), name);
        }

        // A NaN or an infinity anywhere spoils the sum, which is much quicker than testing each value.
        if (double.IsFinite(TensorPrimitives.Sum(sample))) return null;
        for (int i = 0; i < sample.Length; i++)
        {
            if (!double.IsFinite(sample[i])) return Element(name, i, sample[i], "be finite");
        }

        return null;
    }

    /// <summary>As <see cref="UnlessFinite"/>, with every value above zero.</summary>
    public static Refusal? UnlessPositive(
        ReadOnlySpan<double> sample, int minimumCount, [CallerArgumentExpression(nameof(sample))] string name = "")
    {
        if (UnlessFinite(sample, minimumCount, name) is { } refusal) return refusal;
        for (int i = 0; i < sample.Length; i++)
        {
            if (sample[i] <= 0) return Element(name, i, sample[i], "be positive");
        }

        return null;
    }

    /// <summary>Wants two different values in a sample that is not empty.</summary>
    public static Refusal? IfConstant(
        ReadOnlySpan<double> sample, [CallerArgumentExpression(nameof(sample))] string name = "") =>
        sample.ContainsAnyExcept(sample[0])
            ? null
            : new(Invariant($"{name} is constant: all {sample.Length} values equal {sample[0]}."), name);

    public static Refusal? UnlessSameLength(int first, int second, string firstName, string secondName)
    {
        if (first == second) return null;
        string lengths = Invariant($"{first} and {second}");
        return new($"{firstName} and {secondName} must have the same length, but have {lengths} values.", secondName);
    }

    public static Refusal? UnlessInRange(int value, int min, int max, string name) =>
        value >= min && value <= max ? null : OutOfRange(name, value, Invariant($"be from {min:N0} to {max:N0}"));

    /// <summary>"name must requirement, but is value".</summary>
    public static Refusal OutOfRange(string name, double value, string requirement) =>
        new(Invariant($"{name} must {requirement}, but is {value}."), name) { IsOutOfRange = true };

    /// <summary>"name[index] is value; every value must requirement".</summary>
    public static Refusal Element(string name, long index, double value, string requirement) =>
        new(Invariant($"{name}[{index}] is {value}; every value must {requirement}."), name);
}
