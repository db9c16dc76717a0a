namespace OpRisk.Copulas;

/// <summary>The non-parametric estimators of the Pickands function.</summary>
public enum PickandsMethod
{
    /// <summary>Capéraà, Fougères and Genest's, which averages logarithms and is usually the most accurate.</summary>
    Cfg,

    /// <summary>Pickands' own, whose raw ends need not be 1.</summary>
    Pickands,

    /// <summary>Deheuvels' linear correction of the ends.</summary>
    Deheuvels,

    /// <summary>Hall and Tajvidi's correction of the ends, by rescaling the margins.</summary>
    HallTajvidi,
}
