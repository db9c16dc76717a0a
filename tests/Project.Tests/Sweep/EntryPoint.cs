using System.Linq.Expressions;
using System.Reflection;
using System.Runtime.CompilerServices;
using OpRisk;
using OpRisk.Capital;
using OpRisk.Copulas;
using OpRisk.Distributions;

namespace Project.Tests.Sweep;

/// <summary>
/// A public constructor, method or option, callable with arrays in place of spans. An instance comes first among the arguments.
/// </summary>
internal sealed record EntryPoint(
    string Name, int Member, bool HasInstance, Type[] Arguments, Type Returns, Lazy<Func<object?[], object?>> Call)
{
    private static readonly MethodInfo ShallowCopy =
        typeof(object).GetMethod(nameof(MemberwiseClone), BindingFlags.Instance | BindingFlags.NonPublic)!;
    private static readonly string[] Plumbing = ["Equals", "GetHashCode", "Deconstruct", "<Clone>$", "GetEnumerator", "ToString"];
    private static readonly Type[] CheckedTuples = [typeof(Insurance), typeof(ScenarioStatement)];
    private static readonly Type[] TypeArguments =
        [typeof(GammaDistribution), typeof(GpdDistribution), typeof(ExtremeValueCopula), typeof(StudentTCopula)];

    public static IEnumerable<EntryPoint> All =>
        typeof(Execution).Assembly.GetExportedTypes()
            .Where(type => !type.IsEnum && !type.IsSubclassOf(typeof(Delegate)))
            .SelectMany(type => type.IsGenericTypeDefinition ? Closed(argument => type.MakeGenericType(argument)) : [type])
            .SelectMany(Of)
            .OrderBy(entry => entry.Name, StringComparer.Ordinal);

    /// <summary>What <c>with</c> does to a record, for an object of any type.</summary>
    public static object Copy(object original) => ShallowCopy.Invoke(original, null)!;

    private static IEnumerable<EntryPoint> Of(Type type)
    {
        const BindingFlags Own = BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;
        // Results and tuples only carry what they are given; the sweep meets them as other calls return them.
        bool isCarrier = type.IsDefined(typeof(RequiredMemberAttribute))
            || type.BaseType?.IsDefined(typeof(RequiredMemberAttribute)) == true
            || (type.GetMethod("Deconstruct") is not null && !CheckedTuples.Contains(type));
        IEnumerable<MethodBase> methods = type.GetMethods(Own)
            .Where(method => !Plumbing.Contains(method.Name) && (!method.IsSpecialName || (method.IsStatic ? method.Name.StartsWith("get_", StringComparison.Ordinal) : IsOption(method))))
            .SelectMany(
                method => method.IsGenericMethodDefinition ? Closed(argument => method.MakeGenericMethod(argument)) : [method]);
        return methods.Concat(isCarrier || type.IsAbstract ? [] : type.GetConstructors()).Select(method => Create(type, method));

        bool IsOption(MethodInfo method) => !isCarrier && method.Name.StartsWith("set_", StringComparison.Ordinal);
    }

    private static List<T> Closed<T>(Func<Type, T> close)
    {
        List<T> closed = [];
        foreach (Type argument in TypeArguments)
        {
            try
            {
                closed.Add(close(argument));
            }
            catch (ArgumentException)
            {
                // The type does not meet the constraint.
            }
        }

        return closed;
    }

    private static EntryPoint Create(Type type, MethodBase method)
    {
        bool hasInstance = method is MethodInfo { IsStatic: false };
        Type[] declared =
            [.. hasInstance ? [type] : Type.EmptyTypes, .. method.GetParameters().Select(parameter => parameter.ParameterType)];
        Type[] supplied = [.. declared.Select(each => each.IsByRefLike ? each.GetGenericArguments()[0].MakeArrayType() : each)];
        return new($"{type}: {method}", method.MetadataToken, hasInstance, supplied, (method as MethodInfo)?.ReturnType ?? type, new(() =>
        {
            ParameterExpression input = Expression.Parameter(typeof(object?[]));
            Expression[] values =
                [.. declared.Select((each, i) => Expression.Convert(Expression.Convert(Expression.ArrayIndex(input, Expression.Constant(i)), supplied[i]), each))];
            Expression call = method is ConstructorInfo constructor ? Expression.New(constructor, values)
                : hasInstance ? Expression.Call(values[0], (MethodInfo)method, values[1..])
                : Expression.Call((MethodInfo)method, values);

            // A method without a result is judged by the span that it fills, and an option by the changed copy.
            bool isOption = method.Name.StartsWith("set_", StringComparison.Ordinal);
            Expression result = call.Type == typeof(void)
                ? Expression.Block(call, Expression.ArrayIndex(input, Expression.Constant(isOption ? 0 : declared.Length - 1)))
                : Expression.Convert(call, typeof(object));
            Func<object?[], object?> compiled = Expression.Lambda<Func<object?[], object?>>(result, input).Compile();
            return isOption ? arguments => compiled([Copy(arguments[0]!), arguments[1]]) : compiled;
        }));
    }
}
