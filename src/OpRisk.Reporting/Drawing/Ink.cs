using OxyPlot;

namespace OpRisk.Reporting.Drawing;

/// <summary>
/// The look of a layer. The colours are Okabe and Ito's, which the colour-blind can tell apart, and layers of one chart
/// also differ in dash or marker, for printing in grey.
/// </summary>
internal sealed record Ink(OxyColor Colour, double Size = 1.8, double[]? Dashes = null, MarkerType Marker = MarkerType.Circle)
{
    private static readonly OxyColor Blue = OxyColor.FromRgb(0x00, 0x72, 0xB2), Vermilion = OxyColor.FromRgb(0xD5, 0x5E, 0x00);
    private static readonly OxyColor Charcoal = OxyColor.FromRgb(0x33, 0x33, 0x33);

    public static Ink Data { get; } = new(Blue);

    public static Ink FewData { get; } = new(Blue, 3.2);

    public static Ink Faint { get; } = new(OxyColor.FromRgb(0x8F, 0xBF, 0xDD), 1.2);

    public static Ink Bar { get; } = new(OxyColor.FromRgb(0xCF, 0xE4, 0xF2));

    public static Ink Band { get; } = new(OxyColor.FromAColor(0x2B, Blue));

    public static Ink Guide { get; } = new(Charcoal, 1.2, [4, 3]);

    public static Ink Solid { get; } = new(Charcoal, 1.4);

    public static Ink Mark { get; } = new(Vermilion, 3.8, Marker: MarkerType.Diamond);

    public static IReadOnlyList<Ink> Models { get; } =
    [
        new(Vermilion),
        new(OxyColor.FromRgb(0x00, 0x9E, 0x73), 1.8, [4, 2]),
        new(OxyColor.FromRgb(0xCC, 0x79, 0xA7), 2.2, [1, 1]),
        new(OxyColor.FromRgb(0xE6, 0x9F, 0x00), 1.8, [6, 1.5, 1, 1.5]),
        new(Charcoal, 1.4, [9, 3]),
    ];

    /// <summary>Dots that are larger when there are few.</summary>
    public static Ink Dots(int count) => count <= 40 ? FewData : count <= 300 ? Data with { Size = 2.3 } : Data;
}
