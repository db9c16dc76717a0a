using System.Numerics.Tensors;
using OpRisk.CharacteristicFunctions;
using OpRisk.Distributions;

namespace OpRisk.Benchmarks.CharacteristicFunctions;

internal sealed class HeadlineEcfComparison : IComparison
{
    public string Name => "ecf";

    public IEnumerable<ComparisonRow> Run()
    {
        const string Work = "ECF, 169,219 losses x 300 points, one thread";
        double[] losses = Inputs.Losses();
        var ours = Timed.Measure(() => EcfWork.Ours(losses, Inputs.OneThread));
        yield return new(
            Work, ours, "scalar `Math.SinCos` loop", Timed.Measure(() => EcfWork.ScalarLoop(losses)), 5500, EcfWork.Agreement);
        var both = Timed.Measure(() => EcfWork.Ours(losses, new() { MaxDegreeOfParallelism = 2 }));
        const string OnTwo = "ECF, 169,219 losses x 300 points, two cores";
        yield return new(OnTwo, both, "one core", ours, 1.5, Agreement.Absolute(0));
        foreach ((string peer, string work) in new[] { ("numpy, plain", "plain"), ("numpy, tuned", "uniform") })
        {
            Timed? theirs = Peer.Python("numpy", "ecf.py", work, losses, [EcfWork.Step, EcfWork.Count]);
            yield return new(Work, ours, peer, theirs, null, EcfWork.Agreement);
        }
    }
}

internal sealed class LargeEcfComparison : IComparison
{
    public string Name => "ecf-large";

    public IEnumerable<ComparisonRow> Run()
    {
        double[] losses = Inputs.Losses(10_000_000);
        var sum = Timed.Measure(() => [TensorPrimitives.Sum<double>(losses)]);
        var all = Timed.Measure(() => EcfWork.Ours(losses, Execution.Default));
        const string Work = "ECF, 10 million losses x 300 points, all cores";
        yield return new(Work, all, "one `TensorPrimitives.Sum`, one thread", sum, 0.5, Agreement.NotComparable);
        var one = Timed.Measure(() => EcfWork.Ours(losses, Inputs.OneThread));
        yield return new(Work, all, "itself on one thread", one, null, Agreement.Absolute(0));
    }
}

internal sealed class SmallEcfComparison : IComparison
{
    public string Name => "ecf-small";

    public IEnumerable<ComparisonRow> Run()
    {
        foreach (int size in new[] { 1, 10, 100, 500, 2000 })
        {
            double[] losses = Inputs.Losses(size);
            yield return new(
                $"ECF, {size:N0} {(size == 1 ? "loss" : "losses")} x 300 points",
                Timed.Measure(() => EcfWork.Ours(losses, Inputs.OneThread)),
                "scalar `Math.SinCos` loop",
                Timed.Measure(() => EcfWork.ScalarLoop(losses)),
                size < 100 ? 1 : 8,
                EcfWork.Agreement);
        }
    }
}

internal sealed class StableEcfFitComparison : IComparison
{
    public string Name => "ecf-fit";

    public IEnumerable<ComparisonRow> Run()
    {
        double[] losses = Inputs.Losses();
        var fitter = new StableEcfFitter { Execution = Inputs.OneThread };
        var ours = Timed.Measure(() =>
        {
            StableDistribution law = fitter.Fit(losses).Model;
            return [law.Alpha, law.Beta, law.Scale, law.Location];
        });
        yield return new(
            "Stable ECF fit, 169,219 losses, one thread", ours, "numpy and scipy", Peer.Python(
                "scipy", "ecf.py", "fit", losses), 50, Agreement.Relative(1e-5));
    }
}
