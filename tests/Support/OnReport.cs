namespace OpRisk.TestSupport;

/// <summary>Progress that acts at once, on the reporting thread; <see cref="Progress{T}"/> would post it for later.</summary>
internal sealed class OnReport(Action<double> action) : IProgress<double>
{
    public void Report(double value) => action(value);
}
