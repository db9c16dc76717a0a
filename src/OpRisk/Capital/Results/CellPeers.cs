namespace OpRisk.Capital;

/// <summary>What <see cref="CellSettings.Peers"/> did to a cell.</summary>
/// <param name="Share">The peers' share of the answer, from 0 to 1. It and the shares of the cell's averaging add to 1.</param>
/// <param name="Threshold">The amount from which their shape is used.</param>
/// <param name="ValueAtRiskWithoutPeers">The cell's VaR without them.</param>
public sealed record CellPeers(double Share, double Threshold, double ValueAtRiskWithoutPeers);
