using System.Globalization;
using System.Reflection;
using BenchmarkDotNet.Running;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
IComparison[] comparisons = All<IComparison>();
IStudy[] studies = All<IStudy>();

switch (args)
{
    case ["compare", .. var names] when names.All(name => comparisons.Any(c => c.Name == name)):
        return ComparisonTable.Print(comparisons.Where(c => names.Length == 0 || names.Contains(c.Name))) ? 0 : 1;
    case ["study", var name, .. var rest] when studies.FirstOrDefault(s => s.Name == name) is { } study:
        study.Run(rest);
        return 0;
    case ["micro", .. var rest]:
        BenchmarkSwitcher.FromAssembly(Assembly.GetExecutingAssembly()).Run(rest);
        return 0;
    default:
        Console.Error.WriteLine("compare [NAME...]   time OpRisk beside plain C#, R and Python, and check that they agree");
        Console.Error.WriteLine($"    {string.Join(", ", comparisons.Select(c => c.Name))}");
        Console.Error.WriteLine("micro [OPTIONS]     BenchmarkDotNet, with allocations; try --filter '*'");
        Console.Error.WriteLine("study NAME          a simulation or a run at scale");
        foreach (IStudy study in studies) Console.Error.WriteLine($"    {study.Name,-24}{study.Summary}");
        return 2;
}

static T[] All<T>() =>
[
    .. Assembly.GetExecutingAssembly().GetTypes()
        .Where(type => type is { IsClass: true, IsAbstract: false } && type.IsAssignableTo(typeof(T)))
        .OrderBy(type => type.FullName, StringComparer.Ordinal)
        .Select(type => (T)Activator.CreateInstance(type)!),
];
