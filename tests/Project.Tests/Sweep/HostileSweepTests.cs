using System.Globalization;
using OpRisk.Optimization;

namespace Project.Tests.Sweep;

/// <summary>
/// Calls every public entry point of the core, found by reflection, with seeded hostile arguments, and feeds what one call
/// returns to the next. Each call is judged by <see cref="Verdict"/>.
/// </summary>
public class HostileSweepTests
{
    [Fact]
    public void Every_entry_point_answers_or_refuses_clearly()
    {
        var values = new HostileValues(
            int.Parse(Environment.GetEnvironmentVariable("OPRISK_SWEEP_SEED") ?? "1", CultureInfo.InvariantCulture));
        EntryPoint[] entries = [.. EntryPoint.All];
        HashSet<int> called = [];
        SortedDictionary<string, string> faults = [];
        for (int round = 0; round < 24; round++) Round(entries, hostility: round < 6 ? 0 : 0.4);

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
                var verdict = Verdict.On(() => entry.Call.Value(arguments), values.Keep);
                if (verdict.Fault is { } fault)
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

            // A solver's step costs the cube of the number of parameters.
            if (entry.Returns == typeof(LeastSquaresResult) && arguments[i] is double[] { Length: > 3 } start)
                arguments[i] = start[..3];
        }

        return arguments;
    }

    private static string Show(object? value) =>
        value is Array items
            ? $"{items.Length} x [{string.Join(", ", items.Cast<object?>().Take(3).Select(Show))}]"
            : $"{value ?? "null"}";
}
