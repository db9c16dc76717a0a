namespace OpRisk.Benchmarks.Harness;

/// <summary>
/// A simulation or a run at scale, which prints its findings as Markdown. The program finds every implementation.
/// </summary>
internal interface IStudy
{
    string Name { get; }

    string Summary { get; }

    void Run(string[] arguments);
}
