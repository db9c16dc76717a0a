namespace OpRisk.Extremes;

/// <summary>An estimator with a parallel loop of its own, which a caller that is already parallel must restrain.</summary>
internal interface INestable<out T>
{
    T Within(Execution outer);
}
