using OpRisk.Numerics;

namespace OpRisk.Tests.Numerics;

public class CalculusTests
{
    [Theory]
    [InlineData(1e-200)]
    [InlineData(1)]
    [InlineData(1e200)]
    public void A_root_is_found_to_rounding_in_any_unit(double unit)
    {
        int calls = 0;
        double root = Roots.Find(x => { calls++; return Math.Log(x / unit) - 1; }, 0, 100 * unit);
        root.Should().BeRelativelyClose(Math.E * unit, 1e-15);
        calls.Should().BeLessThan(20);
    }

    [Fact]
    public void A_jump_is_located_and_a_missing_root_gives_the_nearer_end()
    {
        Roots.Find(x => x < 0.3 ? -1 : 1, -1e308, 1e308).Should().BeRelativelyClose(0.3, 1e-15);
        Roots.Find(x => x + 5, 0, 1).Should().Be(0);
    }

    [Fact]
    public void Quadrature_handles_a_singular_end_and_a_kink()
    {
        Quadrature.Integrate(Math.Log, 0, 1, 1e-13).Should().BeRelativelyClose(-1, 1e-13);
        Quadrature.Integrate(Math.Abs, [-1, 0, 2]).Should().BeRelativelyClose(2.5, 1e-15);
        Quadrature.Integrate(Math.Exp, 0, 1).Should().BeRelativelyClose(Math.E - 1, 1e-15);
    }

    [Fact]
    public void Cholesky_inverts_the_Hilbert_matrix_and_refuses_an_indefinite_one()
    {
        Cholesky factor = Cholesky.Of([[1, 0.5, 1 / 3.0], [0.5, 1 / 3.0, 0.25], [1 / 3.0, 0.25, 0.2]])!;
        factor.Inverse().SelectMany(row => row)
            .Should().Equal([9, -36, 30, -36, 192, -180, 30, -180, 180], (a, b) => Math.Abs(a - b) < 1e-10);
        factor.DeterminantLn.Should().BeRelativelyClose(-Math.Log(2160), 1e-13);
        Cholesky.Of([[1, 2], [2, 1]]).Should().BeNull();
    }
}
