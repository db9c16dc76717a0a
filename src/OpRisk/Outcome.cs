using System.Diagnostics.CodeAnalysis;

namespace OpRisk;

/// <summary>
/// A result, or the reason why there is none. A result and a <see cref="OpRisk.Refusal"/> both convert to it.
/// </summary>
internal readonly struct Outcome<T>
    where T : class
{
    private Outcome(T? value, Refusal? refusal) => (Value, Refusal) = (value, refusal);

    /// <summary>The result; null after a refusal.</summary>
    public T? Value { get; }

    /// <summary>Why there is no result; null when there is one.</summary>
    public Refusal? Refusal { get; }

    [MemberNotNullWhen(true, nameof(Refusal))]
    [MemberNotNullWhen(false, nameof(Value))]
    public bool IsRefused => Refusal is not null;

    public static implicit operator Outcome<T>(T value) => new(value, null);

    public static implicit operator Outcome<T>(Refusal refusal) => new(null, refusal);

    /// <summary>
    /// The result, for a public method, which reports a refusal as an <see cref="ArgumentException"/>.
    /// </summary>
    public T OrThrow()
    {
        Refusal?.Throw();
        return Value!;
    }

    /// <summary>Converts the result, and passes a refusal on.</summary>
    public Outcome<TNext> Select<TNext>(Func<T, TNext> convert)
        where TNext : class => IsRefused ? Refusal : convert(Value);
}

internal static class Outcome
{
    /// <summary>Calls an estimator that can refuse a sample only by throwing, as a user's does.</summary>
    public static Outcome<T> Catching<T>(ReadOnlySpan<double> sample, Func<ReadOnlySpan<double>, T> estimate)
        where T : class
    {
        try
        {
            return estimate(sample);
        }
        catch (ArgumentException thrown)
        {
            return Refusal.Of(thrown);
        }
    }
}
