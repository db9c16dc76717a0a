namespace OpRisk.Statistics;

/// <summary>
/// One bar of a <see cref="SampleHistogram"/>. It holds its lower edge; only the last holds its upper edge too.
/// </summary>
/// <param name="Lower">The lower edge.</param>
/// <param name="Upper">The upper edge.</param>
/// <param name="Count">The number of values in the bin.</param>
/// <param name="Density">The bin's share of the sample over its width, to compare with a distribution's density.</param>
public readonly record struct HistogramBin(double Lower, double Upper, int Count, double Density);
