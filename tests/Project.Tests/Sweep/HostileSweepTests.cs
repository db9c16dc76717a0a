using System.Collections;
using System.Globalization;
using System.Numerics;
using System.Reflection;
using OpRisk;
using OpRisk.Distributions;

namespace Project.Tests.Sweep;

/// <summary>
/// Calls every public entry point of the core, found by reflection, with seeded hostile arguments, and feeds what one call
/// returns to the next. Each call must return without a NaN anywhere in its result, or throw an <see cref="ArgumentException"/>
/// of its own.
/// </summary>
public class HostileSweepTests
{
    // Smaller than the defaults, to keep the sweep quick.
    private static readonly (string Option, object Value)[] Economies =
        [("Replicates", 20), ("Years", 1000), ("CopulaYears", 1000), ("WindowLength", 130)];

    [Fact]
    public void Every_entry_point_answers_or_refuses_clearly()
    {
        var values = new HostileValues(
            int.Parse(Environment.GetEnvironmentVariable("OPRISK_SWEEP_SEED") ?? "1", CultureInfo.InvariantCulture));
        EntryPoint[] entries = [.. EntryPoint.All];
        HashSet<int> called = [];
        SortedDictionary<string, string> faults = [];
        for (int round = 0; round < 30; round++) Round(entries, hostility: round < 8 ? 0 : 0.4);

        // Some objects come only from a call whose arguments seldom agree, so those calls are tried further.
        for (int round = 0; round < 200 && entries.Where(entry => !called.Contains(entry.Member)).ToArray() is [_, ..] missed; round++)
        {
            Type[] lacking = [.. missed.SelectMany(entry => entry.Arguments).Where(type => !type.IsValueType)];
            Round([.. entries.Where(entry => lacking.Any(entry.Returns.IsAssignableTo)), .. missed], hostility: 0);
        }

        string.Join('\n', faults.Select(fault => $"{fault.Key} gave {fault.Value}")).Should().BeEmpty();
        string.Join('\n', entries.Where(entry => !called.Contains(entry.Member)).Select(entry => entry.Name)).Should().BeEmpty();

        void Round(EntryPoint[] chosen, double hostility)
        {
            values.Hostility = hostility;
            foreach (EntryPoint entry in chosen)
            {
                if (Arguments(entry, values) is not { } arguments) continue;
                called.Add(entry.Member);
                if (Fault(entry, arguments, values) is { } fault)
                    faults.TryAdd(entry.Name, $"{fault} with {string.Join(" | ", arguments.Select(Show))}");
            }
        }
    }

    private static object?[]? Arguments(EntryPoint entry, HostileValues values)
    {
        object?[] arguments = new object?[entry.Arguments.Length];
        for (int i = 0; i < arguments.Length; i++)
        {
            bool made = i == 0 && entry.HasInstance
                ? (arguments[0] = values.Kept(entry.Arguments[0])) is not null
                : values.TryMake(entry.Arguments[i], out arguments[i]);
            if (!made) return null;
        }

        return arguments;
    }

    private static string? Fault(EntryPoint entry, object?[] arguments, HostileValues values)
    {
        try
        {
            return FindNaN(entry.Call.Value(arguments), values, depth: 0) is { } path ? $"NaN at result{path}" : null;
        }
        catch (ArgumentException refusal) when (IsOwn(refusal.TargetSite?.DeclaringType))
        {
            return null;
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            Exception cause = failure.GetBaseException();
            return $"{cause.GetType().Name} '{cause.Message}' {cause.StackTrace?.Split('\n').FirstOrDefault(line => line.Contains("OpRisk.", StringComparison.Ordinal))}";
        }

        // A guard that was inlined into the compiled call has no declaring type.
        static bool IsOwn(Type? thrower) => thrower is null || thrower.Assembly == typeof(Execution).Assembly
            || thrower.IsAssignableTo(typeof(ArgumentException));
    }

    private static string? FindNaN(object? value, HostileValues values, int depth)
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
            if (FindNaN(part, values, depth + 1) is { } path) return name + path;
        }

        if (type.Assembly != typeof(Execution).Assembly) return null;
        foreach ((string option, object economy) in depth == 0 ? Economies : [])
        {
            if (type.GetProperty(option) is { CanWrite: true } property && type.GetConstructor([]) is not null
                && property.GetValue(value) is int count && count > (int)economy)
                property.SetValue(value, economy);
        }

        // Simulating billions of losses is allowed, but slow.
        if (value is not IFrequency { Mean: > 1e4 }) values.Keep(value);
        return null;
    }

    private static string Show(object? value) =>
        value is Array items
            ? $"{items.Length} x [{string.Join(", ", items.Cast<object?>().Take(3).Select(Show))}]"
            : $"{value ?? "null"}";
}
