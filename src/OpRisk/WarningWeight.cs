namespace OpRisk;

/// <summary>How much a warning matters to the figure that it came with.</summary>
public enum WarningWeight
{
    /// <summary>A fact for the record. It gives no reason to doubt the figure.</summary>
    Note,

    /// <summary>A reason to check the figure.</summary>
    Caution,

    /// <summary>The figure may be far from right, and should not be used until this is settled.</summary>
    Grave,
}
