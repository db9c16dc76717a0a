using System.Collections;
using System.Numerics;
using System.Reflection;
using OpRisk;
using OpRisk.IO;

namespace Project.Tests.Sweep;

/// <summary>
/// What became of a call. It must return without a NaN anywhere in its result, or throw an
/// <see cref="ArgumentException"/> or <see cref="InputFileException"/> of its own; anything else is a fault.
/// </summary>
internal sealed record Verdict(string? Fault = null)
{
    private static readonly Assembly[] Judged = [typeof(Execution).Assembly, typeof(LossFile).Assembly];

    /// <summary>Demands an answer for an ordinary number, and no fault for any hostile one.</summary>
    public static void OnEachNumber(Func<double, object> call)
    {
        const double Ordinary = 0.5;
        FindNaN(call(Ordinary), keep: null, depth: 0).Should().BeNull();
        IEnumerable<string> faults =
            from x in HostileValues.Hostile
            let fault = On(() => call(x)).Fault
            where fault is not null
            select $"{x} gave {fault}";
        string.Join('\n', faults).Should().BeEmpty();
    }

    /// <summary>Makes the call, and passes each of the core's objects in its result to <paramref name="keep"/>.</summary>
    public static Verdict On(Func<object?> call, Action<object>? keep = null)
    {
        try
        {
            return new(FindNaN(call(), keep, depth: 0) is { } path ? $"NaN at result{path}" : null);
        }
        catch (Exception refusal) when (refusal is InputFileException || IsOwnGuard(refusal))
        {
            return new();
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            Exception cause = failure.GetBaseException();
            string? place = cause.StackTrace?.Split('\n').FirstOrDefault(line => line.Contains("OpRisk.", StringComparison.Ordinal));
            return new($"{cause.GetType().Name} '{cause.Message}' {place}");
        }
    }

    // A guard that was inlined into the compiled call has no declaring type.
    private static bool IsOwnGuard(Exception refusal) =>
        refusal is ArgumentException
        && (refusal.TargetSite?.DeclaringType is not { } thrower
            || Judged.Contains(thrower.Assembly)
            || thrower.IsAssignableTo(typeof(ArgumentException)));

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
            _ when Judged.Contains(type.Assembly) => type.GetProperties(BindingFlags.Public | BindingFlags.Instance)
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
