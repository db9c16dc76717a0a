namespace OpRisk.Capital;

/// <summary>What an expert means by a typical loss. A mean is not offered: it gives two lognormals, or none.</summary>
public enum TypicalLoss
{
    /// <summary>Half of the losses are larger.</summary>
    Median,

    /// <summary>The most likely amount.</summary>
    Mode,
}
