using System.Collections;
using System.Numerics;
using System.Reflection;
using OpRisk;

namespace Project.Tests.Sweep;

/// <summary>
/// What became of a call. It must return without a NaN anywhere in its result, or throw an
/// <see cref="ArgumentException"/> of its own; anything else is a fault.
/// </summary>
internal sealed record Verdict(bool IsAnswer, string? Fault = null)
{
    /// <summary>Makes the call, and passes each of the core's objects in its result to <paramref name="keep"/>.</summary>
    public static Verdict On(Func<object?> call, Action<object>? keep = null)
    {
        try
        {
            return new(IsAnswer: true, FindNaN(call(), keep, depth: 0) is { } path ? $"NaN at result{path}" : null);
        }
        catch (ArgumentException refusal) when (IsOwn(refusal.TargetSite?.DeclaringType))
        {
            return new(IsAnswer: false);
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            Exception cause = failure.GetBaseException();
            string? place = cause.StackTrace?.Split('\n').FirstOrDefault(line => line.Contains("OpRisk.", StringComparison.Ordinal));
            return new(IsAnswer: false, $"{cause.GetType().Name} '{cause.Message}' {place}");
        }
    }

    // A guard that was inlined into the compiled call has no declaring type.
    private static bool IsOwn(Type? thrower) =>
        thrower is null || thrower.Assembly == typeof(Execution).Assembly || thrower.IsAssignableTo(typeof(ArgumentException));

    private static string? FindNaN(object? value, Action<object>? keep, int depth)
    {
        if (value is double or Complex)
            return value is double.NaN || (value is Complex z && (double.IsNaN(z.Real) || double.IsNaN(z.Imaginary))) ? "" : null;
        if (value is null or string or Enum or MathNet.Numerics.Distributions.IDistribution || depth > 5) return null;
        if (value is ReadOnlyMemory<double> memory) value = memory.ToArray();

        Type type = value.GetType();
        IEnumerable<(string Name, object? Value)> parts = value switch
        {
            IEnumerable items => items.Cast<object?>().Take(200).Select(item => ("[]", item)),
            System.Runtime.CompilerServices.ITuple tuple =>
                Enumerable.Range(0, tuple.Length).Select(i => ($".Item{i + 1}", tuple[i])),
            _ when type.Assembly == typeof(Execution).Assembly => type.GetProperties(BindingFlags.Public | BindingFlags.Instance)
                .Where(property => property.GetIndexParameters().Length == 0 && !property.PropertyType.IsByRefLike)
                .Select(property => ($".{property.Name}", property.GetValue(value))),
            _ => [],
        };
        foreach ((string name, object? part) in parts)
        {
            if (FindNaN(part, keep, depth + 1) is { } path) return name + path;
        }

        if (type.Assembly == typeof(Execution).Assembly) keep?.Invoke(value);
        return null;
    }
}
