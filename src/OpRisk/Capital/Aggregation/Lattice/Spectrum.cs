namespace OpRisk.Capital.Lattice;

/// <summary>Complex terms as a row of real parts and a row of imaginary ones, each padded to whole registers.</summary>
internal readonly ref struct Spectrum(Span<double> storage)
{
    public Span<double> Real { get; } = storage[..(storage.Length / 2)];

    public Span<double> Imaginary { get; } = storage[(storage.Length / 2)..];

    public void Clear()
    {
        Real.Clear();
        Imaginary.Clear();
    }
}
