using System.Security.Cryptography;

namespace OpRisk.Capital;

/// <summary>The SHA-256 hash of some events, whatever their order. Records store it, so it never changes.</summary>
internal static class EventHash
{
    /// <summary>Sorting is slow, so it waits until the hash is asked for. A caller's list may change by then.</summary>
    public static Lazy<string?> OnDemand(IReadOnlyList<LossEvent> events)
    {
        IReadOnlyList<LossEvent> kept = events as ILossLedger ?? (IReadOnlyList<LossEvent>)events.ToArray();
        return new(() => kept.Count == 0 ? null : Of(kept));
    }

    private static string Of(IReadOnlyList<LossEvent> events)
    {
        var groups = events.GroupBy(loss => (loss.Cell, loss.Entity), loss => (Day: loss.Date.DayNumber, loss.Amount))
            .OrderBy(group => group.Key.Cell, StringComparer.Ordinal).ThenBy(group => group.Key.Entity, StringComparer.Ordinal);
        using var hash = SHA256.Create();
        using (var bytes = new BinaryWriter(new BufferedStream(new CryptoStream(Stream.Null, hash, CryptoStreamMode.Write))))
        {
            foreach (var group in groups)
            {
                WriteName(bytes, group.Key.Cell);
                WriteName(bytes, group.Key.Entity);
                bytes.Write(group.Count());
                foreach ((int day, double amount) in group.Order())
                {
                    bytes.Write(day);
                    // Zero and minus zero sort alike.
                    bytes.Write(amount == 0 ? 0 : amount);
                }
            }
        }

        return Convert.ToHexStringLower(hash.Hash!);
    }

    private static void WriteName(BinaryWriter bytes, string? name)
    {
        bytes.Write(name?.Length ?? -1);
        foreach (char c in name ?? "") bytes.Write((ushort)c);
    }
}
