using System.Runtime.CompilerServices;
using OpRisk.Numerics.Simd;

namespace OpRisk.Copulas.Kernels;

/// <summary>A function applied to each pair of elements of two arrays.</summary>
internal interface IPairFunction
{
    T Apply<T>(T a, T b)
        where T : struct, ILanes<T>;
}

/// <summary>Maps two arrays of one length into a third.</summary>
internal static class PairMap
{
    public static void Run<TFunction>(double[] first, double[] second, Span<double> destination, TFunction function)
        where TFunction : struct, IPairFunction
    {
        var kernel = new Kernel<TFunction>(first, second, destination[..first.Length], function);
        Lanes.Run(ref kernel);
    }

    private readonly ref struct Kernel<TFunction>(double[] first, double[] second, Span<double> destination, TFunction function)
        : IKernel
        where TFunction : struct, IPairFunction
    {
        private readonly Span<double> destination = destination;

        [MethodImpl(Lanes.KernelOptions)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            TFunction local = function;
            int i = 0;
            for (; i <= first.Length - T.Count; i += T.Count)
                T.Store(local.Apply(T.Load(in first[i], 0), T.Load(in second[i], 0)), ref destination[i], 0);
            for (; i < first.Length; i++) destination[i] = Lanes1.Sum(local.Apply(Lanes1.Of(first[i]), Lanes1.Of(second[i])));
        }
    }
}
