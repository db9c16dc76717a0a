using System.Numerics;
using OpRisk;
using OpRisk.Capital;
using OpRisk.Copulas;
using OpRisk.Distributions;
using OpRisk.Optimization;

namespace Project.Tests.Sweep;

/// <summary>Makes arguments: plain values that are ordinary or hostile, and objects that earlier calls returned.</summary>
internal sealed class HostileValues(int seed)
{
    private const int KeptOfAType = 12;
    private const double CoarseTolerance = 3e-3;

    // Smaller than the defaults, to keep the sweep quick.
    private static readonly (string Option, int Most)[] Economies =
        [("Replicates", 20), ("Years", 1000), ("CopulaYears", 1000), ("WindowLength", 130)];

    private static readonly double[] Ordinary = [0.1, 0.5, 0.5, 0.9, 0.99, 0.99, 1.5, 2, 7];
    private static readonly int[] Counts = [0, -1, 1, int.MaxValue, int.MinValue];

    private readonly Random random = new(seed);
    private readonly List<(Type Type, List<object> Values)> kept = [];

    public static double[] Hostile { get; } =
    [
        double.NaN, double.PositiveInfinity, double.NegativeInfinity, 1e300, -1e300, 1e-300, double.MaxValue,
        double.Epsilon, 0, -0.0, -1, 1, 1 - 1e-16, 1e15,
    ];

    /// <summary>The chance that any one value is hostile.</summary>
    public double Hostility { get; set; }

    public void Keep(object value)
    {
        // Simulating billions of losses is allowed, but slow, and so is projecting hundreds of periods.
        if (value is IFrequency { Mean: > 1e4 } or StressCell { Path.Years.Count: > 3 }) return;
        value = Economical(value);
        if (kept.Find(entry => entry.Type == value.GetType()).Values is not { } values) kept.Add((value.GetType(), values = []));
        // The first two, made from ordinary values, always stay.
        if (values.Count < KeptOfAType) values.Add(value);
        else values[random.Next(2, KeptOfAType)] = value;
    }

    /// <summary>An object that an earlier call returned, or a ledger, which only the reader makes; else null.</summary>
    public object? Kept(Type type) =>
        type == typeof(ILossLedger) ? HostileFilesTests.Ledger()
        : kept.FindAll(entry => entry.Type.IsAssignableTo(type)) is [_, ..] fitting ? Pick(Pick(fitting).Values) : null;

    public bool TryMake(Type type, out object? value)
    {
        value = null;
        if (!type.IsValueType && random.NextDouble() < Hostility / 8) return true;
        if (Nullable.GetUnderlyingType(type) is { } inner)
            return random.Next(3) < (inner == typeof(DateOnly) ? 2 : 1) || TryMake(inner, out value);
        value = Make(type);
        return value is not null;
    }

    // On a copy, since the value may be shared with other tests, as CapitalModel.Recommended is.
    private static object Economical(object value)
    {
        // The events take a few amounts only, and a quantile on their atoms is refined for seconds at the usual tolerance.
        if (value is FftAggregator fft) return fft with { Tolerance = Math.Max(fft.Tolerance, CoarseTolerance) };
        if (value is PanjerAggregator panjer) return panjer with { Tolerance = Math.Max(panjer.Tolerance, CoarseTolerance) };
        if (value is CapitalModel model) value = model with { Aggregator = (IAggregator)Economical(model.Aggregator) };

        Type type = value.GetType();
        foreach ((string option, int most) in type.GetConstructor([]) is null ? [] : Economies)
        {
            if (type.GetProperty(option) is not { CanWrite: true } property) continue;
            if (property.GetValue(value) is int count && count > most) property.SetValue(value = EntryPoint.Copy(value), most);
        }

        return value;
    }

    private bool IsHostile() => random.NextDouble() < Hostility;

    private T Pick<T>(IReadOnlyList<T> values) => values[random.Next(values.Count)];

    private object? Make(Type type) => type switch
    {
        _ when type == typeof(double) => Number(),
        _ when type == typeof(int) => Count(),
        _ when type == typeof(long) => (long)Count(),
        _ when type == typeof(bool) => random.Next(2) == 0,
        _ when type == typeof(string) => IsHostile() ? "" : Pick(["A", "Shape"]),
        _ when type == typeof(Complex) => new Complex(0.1, 0.2),
        _ when type == typeof(DateOnly) => Date(),
        _ when type == typeof(Random) => new Random(1),
        _ when type == typeof(Execution) => Execution.Default,
        _ when type == typeof(CancellationToken) => CancellationToken.None,
        _ when type == typeof(IProgress<double>) => new Progress<double>(),
        _ when type == typeof(ResidualFunction) && Number() is var x =>
            new ResidualFunction((parameters, residuals) => residuals.Fill(parameters[0] - x)),
        _ when type == typeof(JacobianFunction) && Number() is var x => new JacobianFunction((_, jacobian) => jacobian.Fill(x)),
        _ when type == typeof(LossEvent) => new LossEvent(Date(), Pick(["A", "B"]), Number()),
        _ when type == typeof(IReadOnlyList<double>) => Series(),
        _ when type == typeof(IReadOnlyList<(string, double)>) =>
            Pick<string[]>([[], ["A"], ["Shape"], ["A", "Shape"]]).Select(name => (name, Number())).ToArray(),
        _ when type == typeof(IReadOnlyList<GumbelGroup>) =>
            new GumbelGroup[] { new([0, IsHostile() ? Count() : 2], 7 * Number()), new([1], 7 * Number()) },
        _ when type == typeof(IReadOnlyList<PriceLevel>) && !IsHostile() =>
            Enumerable.Range(2020, 6).Select(year => new PriceLevel(new(year, 1, 1), Number())).ToArray(),
        _ when type == typeof(CellCorrelations) => new CellCorrelations(["A", "B"], [[1, 0.5], [0.5, 1]]),
        _ when type == typeof(PriceLevel) => new PriceLevel(Date(), Number()),
        _ when type == typeof(IReadOnlyDictionary<BusinessLine, double[]>) => Table<BusinessLine, double[]>(),
        _ when type == typeof(IReadOnlyDictionary<string, CellSettings>) => Table<string, CellSettings>(),
        _ when type == typeof(MathNet.Numerics.Distributions.IContinuousDistribution) =>
            new MathNet.Numerics.Distributions.LogNormal(Pick(Ordinary), Pick(Ordinary)),
        { IsEnum: true } => IsHostile() ? Enum.ToObject(type, 99) : Pick([.. Enum.GetValues(type).Cast<object>()]),
        _ => ElementOf(type) is { } element ? Many(element) : Kept(type),
    };

    private static Type? ElementOf(Type type) =>
        type.IsArray ? type.GetElementType()
        : type.IsGenericType && type.Namespace!.StartsWith("System", StringComparison.Ordinal) && type.GetGenericArguments() is [var only] ? only
        : null;

    private double Number() => Pick(IsHostile() ? Hostile : Ordinary);

    private int Count() => Pick(IsHostile() ? Counts : [2, 3, 10, 25, 30, 100]);

    private DateOnly Date() =>
        IsHostile() ? Pick([DateOnly.MinValue, DateOnly.MaxValue]) : new DateOnly(2020, 1, 1).AddDays(random.Next(2000));

    private Array? Many(Type element)
    {
        if (element == typeof(double)) return Sample();
        var items = Array.CreateInstance(element, IsHostile() ? random.Next(2) : element.IsValueType ? 150 : Pick([2, 3]));
        double hostility = Hostility;
        Hostility /= Math.Max(1, items.Length);
        bool made = Enumerable.Range(0, items.Length).All(i =>
        {
            if (!TryMake(element, out object? item)) return false;
            items.SetValue(item, i);
            return true;
        });
        Hostility = hostility;
        return made ? items : null;
    }

    private Dictionary<TKey, TValue>? Table<TKey, TValue>()
        where TKey : notnull =>
        TryMake(typeof(TValue), out object? value) ? new() { [(TKey)Make(typeof(TKey))!] = (TValue)value! } : null;

    // A list may have to be a few levels, or knots that rise, from zero or not.
    private double[] Series() => random.Next(4) switch
    {
        0 => [Number(), Number()],
        1 => [.. Sample().Order()],
        2 => [.. Sample().Order().Select((x, i) => i == 0 ? 0 : x)],
        _ => Sample(),
    };

    private double[] Sample()
    {
        double[] sample =
            [.. Enumerable.Range(0, Pick([150, 150, 150, 150, 3, 2])).Select(_ => Math.Pow(1 - random.NextDouble(), -0.5) - 0.9)];
        if (!IsHostile()) return sample;
        double odd = Pick(Hostile);
        return random.Next(8) switch
        {
            0 => sample[..random.Next(2)],
            1 => [.. sample.Select(_ => 3.0)],
            2 => [.. sample.Select(x => Math.Ceiling(x))],
            3 => [.. sample.Select(x => x * odd)],
            4 => [.. sample.Select(x => Math.Pow(10, random.Next(-300, 300)))],
            5 => [.. sample.Select(x => (random.NextDouble() - 0.5) * odd)],
            6 => [.. sample.Select(x => 1 + (x * 1e-15))],
            _ => [odd, .. sample[1..]],
        };
    }
}
