using OpRisk.Numerics;

namespace OpRisk.Tests.Numerics;

public class ChunkedLoopTests
{
    [Fact]
    public void A_loop_returns_only_when_every_chunk_is_done_even_inside_another()
    {
        var execution = new Execution { MaxDegreeOfParallelism = 4 };
        int[] sums = ChunkedLoop.Map(300, execution, outer => ChunkedLoop.Map(5, execution, inner =>
        {
            // Some chunks outlast the caller's spinning.
            if ((outer + inner) % 50 == 0) Thread.Sleep(1);
            return inner + 1;
        }).Sum());

        sums.Should().OnlyContain(sum => sum == 15);
    }
}
