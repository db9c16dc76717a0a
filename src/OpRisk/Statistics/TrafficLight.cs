namespace OpRisk.Statistics;

/// <summary>The Basel Committee's verdict on a number of hits.</summary>
public sealed class TrafficLight
{
    private readonly double chanceOfFewer;

    internal TrafficLight(double chanceOfFewer, double cumulativeProbability) =>
        (this.chanceOfFewer, CumulativeProbability) = (chanceOfFewer, cumulativeProbability);

    /// <summary>The chance that right forecasts give this many hits or fewer.</summary>
    public double CumulativeProbability { get; }

    /// <summary>
    /// The zone in which that chance lies. In a very short series the chance is high even for no hit at all, so a count
    /// that right forecasts reach at least half of the time is always green.
    /// </summary>
    public TrafficLightZone Zone => CumulativeProbability switch
    {
        _ when chanceOfFewer <= 0.5 => TrafficLightZone.Green,
        < 0.95 => TrafficLightZone.Green,
        < 0.9999 => TrafficLightZone.Yellow,
        _ => TrafficLightZone.Red,
    };

    /// <summary>The zone and the chance.</summary>
    public override string ToString() => Invariant($"{Zone} ({CumulativeProbability:G6})");
}

/// <summary>The zones of <see cref="TrafficLight.CumulativeProbability"/>.</summary>
public enum TrafficLightZone
{
    /// <summary>Below 0.95: the hits cast no doubt on the model.</summary>
    Green,

    /// <summary>From 0.95 to below 0.9999: the model may understate the risk.</summary>
    Yellow,

    /// <summary>From 0.9999: the model almost surely understates the risk.</summary>
    Red,
}
