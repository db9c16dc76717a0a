using System.Runtime.Intrinsics;
using OpRisk.Numerics.Simd;

namespace OpRisk.Tests.Numerics;

[Trait("Category", "Kernel")]
public class InstructionSetTests
{
    // The runtime ignores a switch that it does not know, and the narrower kernels would then go untested without a word.
    [Fact]
    public void The_switches_that_CI_sets_narrow_the_kernels()
    {
        Width kernel = default;
        Lanes.Run(ref kernel);
        int most = IsOff("DOTNET_EnableHWIntrinsic") ? 1
            : IsOff("DOTNET_EnableAVX2") ? 2
            : IsOff("DOTNET_EnableAVX512") ? 4
            : Lanes.Widest;
        kernel.Count.Should().BeInRange(Vector128.IsHardwareAccelerated ? 2 : 1, most);

        static bool IsOff(string name) => Environment.GetEnvironmentVariable(name) == "0";
    }

    private struct Width : IKernel
    {
        public int Count { get; private set; }

        public void Run<T>()
            where T : struct, ILanes<T> => Count = T.Count;
    }
}
