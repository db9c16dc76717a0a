namespace OpRisk.IO;

/// <summary>What cannot be told from a file of rates, scenarios, accounts or a price index itself.</summary>
public sealed record SmallFileOptions : TableFileOptions;
