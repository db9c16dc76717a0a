namespace OpRisk.Capital;

/// <summary>What becomes of the probability that a fitted distribution puts below zero.</summary>
public enum NegativeMassRule
{
    /// <summary>Negative values count as losses of zero: max(X, 0). The tail's probabilities are unchanged.</summary>
    SetToZero,

    /// <summary>Negative values do not occur: X given X ≥ 0. Every other probability rises in proportion.</summary>
    Condition,
}
