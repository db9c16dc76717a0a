using System.Collections;
using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;

namespace OpRisk;

/// <summary>
/// Sees an object of OpRisk's as its inputs: the public properties that its constructor takes or that can be set. Equality, the
/// stored record and the lists of settings all rest on this view, so none of them needs to be told of a new property.
/// </summary>
[UnconditionalSuppressMessage("Trimming", "IL2070", Justification = "ILLink.Descriptors.xml keeps the members of our types.")]
internal static class Structure
{
    private static readonly ConcurrentDictionary<Type, Layout?> Layouts = new();

    /// <summary>Whether the type is one of OpRisk's public classes, and its inputs are enough to build it again.</summary>
    public static bool IsKnown(Type type) => LayoutOf(type) is not null;

    /// <summary>None for a type that is not known. An <see cref="Execution"/> is no input, since it changes no result.</summary>
    public static PropertyInfo[] InputsOf(Type type) => LayoutOf(type)?.Inputs ?? [];

    /// <summary>Whether an input may be left out when its object is built.</summary>
    public static bool IsOptional(PropertyInfo input) => LayoutOf(input.ReflectedType!)?.Optional.Contains(input) == true;

    /// <summary>Whether an optional input has the value that it would have if it were left out.</summary>
    public static bool HasDefault(object owner, PropertyInfo input)
    {
        Layout layout = LayoutOf(owner.GetType())!;
        object plain = layout.Constructor.Invoke([.. layout.Arguments.Select(argument => argument.GetValue(owner))]);
        return Equal(input.GetValue(owner), input.GetValue(plain));
    }

    /// <summary>Compares known types by their inputs, collections by their items, and all else by its own Equals.</summary>
    public static bool Equal(object? first, object? second) => (first, second) switch
    {
        _ when ReferenceEquals(first, second) => true,
        (null, _) or (_, null) => false,
        (string one, _) => one.Equals(second),
        (ReadOnlyMemory<double> one, ReadOnlyMemory<double> other) => one.Span.SequenceEqual(other.Span),
        (IDictionary one, IDictionary other) => one.Count == other.Count
            && one.Keys.Cast<object>().All(key => other.Contains(key) && Equal(one[key], other[key])),
        (IEnumerable one, IEnumerable other) =>
            one.Cast<object>().SequenceEqual(other.Cast<object>(), EqualityComparer<object>.Create(Equal)),
        _ when LayoutOf(first.GetType()) is { } layout => first.GetType() == second.GetType()
            && layout.Inputs.All(input => Equal(input.GetValue(first), input.GetValue(second))),
        _ => first.Equals(second),
    };

    /// <summary>A hash that agrees with <see cref="Equal"/>. Of a collection, only the size counts.</summary>
    public static int Hash(object? value) => value switch
    {
        null => 0,
        ReadOnlyMemory<double> values => values.Length,
        IEnumerable items and not string => items.Cast<object>().Count(),
        _ when LayoutOf(value.GetType()) is { } layout =>
            layout.Inputs.Aggregate(0, (hash, input) => HashCode.Combine(hash, Hash(input.GetValue(value)))),
        _ => value.GetHashCode(),
    };

    private static Layout? LayoutOf(Type type) => Layouts.GetOrAdd(type, Inspect);

    private static Layout? Inspect(Type type)
    {
        // OpRisk.Reporting compiles this file too, for its records. A generic type may wrap code of the user's own.
        bool isOurs = type.Assembly == typeof(Execution).Assembly || type.Assembly == typeof(Structure).Assembly;
        if (!isOurs || type is not { IsClass: true, IsVisible: true, IsAbstract: false, IsGenericType: false }) return null;
        if (type.GetConstructors() is not [var constructor]) return null;

        PropertyInfo[] properties = type.GetProperties(BindingFlags.Public | BindingFlags.Instance);
        var arguments = new List<PropertyInfo>();
        foreach (ParameterInfo parameter in constructor.GetParameters())
        {
            if (Array.Find(properties, property => Shows(property, parameter)) is { } shown) arguments.Add(shown);
            else if (!parameter.IsOptional) return null;
        }

        PropertyInfo[] settable = Array.FindAll(
            properties, property => property.SetMethod?.IsPublic == true && property.PropertyType != typeof(Execution));
        IEnumerable<PropertyInfo> optional = settable.Except(arguments)
            .Where(property => !property.IsDefined(typeof(System.Runtime.CompilerServices.RequiredMemberAttribute)));
        return new(constructor, [.. arguments], [.. arguments.Union(settable)], [.. optional]);
    }

    // A sample comes in as a span, and is shown as memory under any name.
    private static bool Shows(PropertyInfo property, ParameterInfo parameter) =>
        parameter.ParameterType == typeof(ReadOnlySpan<double>)
            ? property.PropertyType == typeof(ReadOnlyMemory<double>)
            : property.Name.Equals(parameter.Name, StringComparison.OrdinalIgnoreCase);

    private sealed record Layout(
        ConstructorInfo Constructor, PropertyInfo[] Arguments, PropertyInfo[] Inputs, PropertyInfo[] Optional);
}
