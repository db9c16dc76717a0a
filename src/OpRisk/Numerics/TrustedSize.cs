namespace OpRisk.Numerics;

/// <summary>The sizes below which a result carries the warning <see cref="WarningCodes.SmallSample"/>.</summary>
internal static class TrustedSize
{
    /// <summary>Losses behind a fitted severity, or exceedances behind a tail.</summary>
    public const int Severity = 25;

    /// <summary>The customary size from which large-sample standard errors and p-values are used.</summary>
    public const int Asymptotic = 30;

    /// <summary>Values behind a fit by the characteristic function, which estimates up to four parameters.</summary>
    public const int CharacteristicFunction = 100;

    /// <summary>Periods behind an estimate of how much counts vary.</summary>
    public const int Periods = 5;
}
